<?php
/**
 * A gate over the whole site.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Config;
use Platen\Core\Quiet_Sql;
use Platen\Core\Tags;
use Platen\Journal\Journal;
use Platen\Journal\Purges;
use Platen\Rest\Site;
use Platen\Tagging\Answer_Tags;
use Platen\Tagging\Recorder;

/**
 * A maintenance or password plugin hides pages, and mostly leaves the REST API open. The front end must not give out what it
 * hides. Only a visit can tell, so after each change one read turns into a visit, and is then redirected to itself.
 * The site is hidden when both its oldest post, or else page, and its home page are.
 */
final class Site_Gate {

	/**
	 * Holds the time at which the last visit began, and then what it found as JSON. It is read and written in SQL, past any cache.
	 */
	private const OPTION = 'platen_gate';

	/**
	 * Marks a read that has been redirected, as `step_time_signature`. The steps are `running`, `home`, `open` and `hidden`.
	 */
	private const PARAMETER = '_platen_gate';

	/**
	 * A gate may also open or close with the time, or with a file.
	 */
	private const MAX_AGE = 60;

	/**
	 * How many twentieths of a second a read waits for a visit that has sent it on early.
	 */
	private const MAX_WAITS = 100;

	/**
	 * The tags of a visit that say where a gate may keep its switch. The others are about the post that was visited.
	 */
	private const SWITCHES = '/^(\d+::)?(option|table|rows?|transient|cache|group|absent)(:|$)/';

	private static bool $is_closed = false;

	private string $query;

	private string $marker;

	/**
	 * Stands for the code that runs, as a must-use plugin comes and goes with no write.
	 */
	private string $code;

	/**
	 * Decides for one of the front end's reads. It runs before plugins load, and returns false if it has turned the read into a visit.
	 */
	public static function check(): bool {
		$others = array_diff( array_map( 'basename', wp_get_mu_plugins() ), array( 'platen.php', '0-platen.php' ) );
		return ! ( $others || get_option( 'active_plugins' ) || is_multisite() ) || ( new self( md5( implode( ' ', $others ) ) ) )->decide();
	}

	/**
	 * Whether check() has found a gate.
	 */
	public static function is_closed(): bool {
		return self::$is_closed;
	}

	private function __construct( string $code ) {
		$this->code  = $code;
		$this->query = (string) preg_replace( '/&' . self::PARAMETER . '=[^&]*/', '', $_SERVER['QUERY_STRING'] ?? '' );
		parse_str( $this->query, $sent );
		$this->marker = is_string( $sent['_platen'] ?? null ) ? $sent['_platen'] : '';
	}

	private function decide(): bool {
		$given = is_string( $_GET[ self::PARAMETER ] ?? null ) ? $_GET[ self::PARAMETER ] : '';
		unset( $_GET[ self::PARAMETER ], $_REQUEST[ self::PARAMETER ] );
		list( $step, $since ) = explode( '_', $given ) + array( '', '' );
		$step                 = hash_equals( $this->token( $step, $since ), $given ) ? $step : '';

		list( $stamp, $time, $found ) = $this->load();
		for ( $waits = 0; 'running' === $step && $time < $since && $waits < self::MAX_WAITS; $waits++ ) {
			usleep( 50000 );
			list( $stamp, $time, $found ) = $this->load();
		}
		$is_current = '' !== $stamp && $found['stamp'] === $stamp && $time > time() - self::MAX_AGE && 'home' !== $found['step'];
		if ( 'running' === $step ? $time >= $since : '' === $step && $is_current ) {
			list( $step, $since ) = array( $found['step'], $time );
		}
		if ( 'open' === $step || 'hidden' === $step ) {
			$this->apply( 'hidden' === $step, $time >= $since && $found['step'] === $step ? $found['tags'] : array( Tags::ANY ) );
			return true;
		}
		$this->probe( 'home' === $step, $stamp, $found['was_open'] );
		return false;
	}

	/**
	 * What a finding has to be of to hold now, or '' if none can; the time of the last one; and that finding.
	 *
	 * @return array{string, string, array{step: string, tags: string[], stamp: string, was_open: bool}}
	 */
	private function load(): array {
		$sql = "SELECT MAX(id) AS latest, (SELECT COUNT(*) FROM {journal} WHERE state = 'open') AS writing,"
			. " (SELECT option_value FROM {$GLOBALS['wpdb']->options} WHERE option_name = %s) AS found FROM {journal}";
		$row = Journal::current()->table->run( $sql, self::OPTION )['rows'][0] ?? null;

		list( $time, $json ) = explode( ' ', $row->found ?? '', 2 ) + array( '', '' );
		$none                = array_combine( array( 'step', 'tags', 'stamp', 'was_open' ), array( '', array(), '', false ) );
		// An entry that is open may be about to switch a gate, and has its id already.
		return array( $row && ! $row->writing ? "$row->latest $this->code" : '', $time ?: '0', (array) json_decode( $json, true ) + $none );
	}

	private function probe( bool $is_home, string $stamp, bool $was_open ): void {
		$sql  = "SELECT ID FROM {$GLOBALS['wpdb']->posts} WHERE post_type = %s AND post_status = 'publish' AND post_password = '' AND ID <> %d"
			. ' ORDER BY post_date LIMIT 1';
		$find = static fn ( string $type ): int => (int) ( Quiet_Sql::run( $sql, $type, get_option( 'page_on_front' ) )['rows'][0]->ID ?? 0 );
		$id   = $is_home ? 0 : ( $find( 'post' ) ?: $find( 'page' ) );
		$time = sprintf( '%.6F', microtime( true ) );

		$conclude = function ( ?bool $is_hidden ) use ( $id, $stamp, $time, $was_open ): string {
			if ( null === $is_hidden ) {
				return $this->location( 'running', $time );
			}
			$step = $is_hidden ? ( $id ? 'home' : 'hidden' ) : 'open';
			$tags = array_values( preg_grep( self::SWITCHES, Answer_Tags::finish() ) );
			if ( 'hidden' === $step && $was_open ) {
				// Its switch may be where no tag reaches.
				Purges::current()->add( array( Tags::ALL ), 'A plugin hides the site' );
			}
			list( $tags, $was_open ) = array( $is_hidden ? array( Tags::ANY ) : $tags, 'home' === $step ? $was_open : ! $is_hidden );
			self::save( "$time " . wp_json_encode( compact( 'step', 'tags', 'stamp', 'was_open' ) ) );
			return $this->location( $step, $time );
		};
		new Gate_Probe( $id, $conclude );
	}

	/**
	 * Holds the read in hand to what has been found.
	 *
	 * @param bool     $is_hidden Whether there is a gate.
	 * @param string[] $tags      What a gate would be switched by.
	 */
	private function apply( bool $is_hidden, array $tags ): void {
		self::$is_closed = $is_hidden;

		$is_site = '/platen/v1/site' === $_GET['rest_route'];
		// Every page has the site's tags, and a table's or a transient's change too often for that.
		$add = static fn () => Recorder::add( $is_site && ! $is_hidden ? preg_grep( '/^(0::)?option:/', $tags ) : $tags );
		add_action( 'wp_loaded', $add );
		if ( ! $is_hidden ) {
			return;
		}
		$refusal = new \WP_Error( 'platen_site_hidden', 'A plugin hides this site from visitors, as in maintenance.', array( 'status' => 403 ) );
		add_filter( 'rest_authentication_errors', static fn () => $is_site ? true : $refusal, PHP_INT_MAX );
		$is_site && Site::hide();
	}

	private function location( string $step, string $time ): string {
		return "?$this->query&" . self::PARAMETER . '=' . $this->token( $step, $time );
	}

	/**
	 * The proxy passes a visitor's parameters on, but never the marker.
	 */
	private function token( string $step, string $time ): string {
		return "{$step}_{$time}_" . hash_hmac( 'sha256', "gate $step $time $this->marker", implode( '', Config::signing_keys() ) . DB_PASSWORD );
	}

	/**
	 * Of two visits at once, the one that began later counts.
	 */
	private static function save( string $value ): void {
		global $wpdb;
		Quiet_Sql::run( "INSERT IGNORE INTO $wpdb->options (option_name, option_value, autoload) VALUES (%s, '', 'no')", self::OPTION );
		Quiet_Sql::run( "UPDATE $wpdb->options SET option_value = %s WHERE option_name = %s AND option_value < %s", $value, self::OPTION, $value );
	}
}
