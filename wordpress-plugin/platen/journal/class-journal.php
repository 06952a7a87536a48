<?php
/**
 * The journal of changes.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Config;
use Platen\Core\Network;
use Platen\Core\Tags;

/**
 * Holds an entry for each request that wrote. An entry is `open` from before the request's first
 * write, `pending` once its tags are known, and `done` when every target has acknowledged it.
 */
final class Journal {

	/**
	 * Seconds after which an open entry means that PHP died. A request that lives renews its own: see Purges.
	 */
	public const ABANDONED_AFTER = 30;

	/**
	 * Fires before an entry gets tags, while PHP can still die without the edit being lost. It is not public.
	 */
	public const EDIT_ACTION = 'platen_internal_edit';

	private const KEPT_SECONDS = WEEK_IN_SECONDS;

	private const KEPT_ENTRIES = 20000;

	/**
	 * The journals that this request has met, by site.
	 *
	 * @var array<int, self>
	 */
	private static array $by_site = array();

	public Journal_Table $table;

	/**
	 * The site that has its table.
	 */
	public int $site;

	/**
	 * The journal that has the changes of the site that WordPress has switched to.
	 */
	public static function current(): self {
		return self::of( Network::journal_site( get_current_blog_id() ) );
	}

	public static function of( int $site ): self {
		return self::$by_site[ $site ] ??= new self( $site );
	}

	private function __construct( int $site ) {
		$this->site = $site;
		// A cursor needs an entry to stand on. A table without its option is left over from before a restore, so nothing that was cached can be trusted.
		$begin       = fn ( bool $is_left_over ): bool => $is_left_over
			? $this->close( 0, array( Tags::ALL ), __( 'The database was restored', 'platen' ) )
			: $this->close( 0, array(), '' );
		$this->table = new Journal_Table( $site, $begin );
	}

	/**
	 * Opens an entry. Returns its id, or 0 when the journal cannot be written.
	 */
	public function open(): int {
		return $this->insert( 'open', array(), '' );
	}

	/**
	 * Gives an open entry its tags. One that is no longer open, say after a rollback, is written anew.
	 *
	 * @param int      $id    The entry, or 0.
	 * @param string[] $tags  The tags.
	 * @param ?string  $cause What changed, for people. Null for a new entry that names neither what another site has changed, nor who.
	 * @return bool Whether the tags are in the journal.
	 */
	public function close( int $id, array $tags, ?string $cause ): bool {
		if ( null === $cause ) {
			return (bool) $this->insert( self::first_state( $tags ), $tags, __( 'A change on another site', 'platen' ), false );
		}
		$sql     = "UPDATE {journal} SET state = %s, tags = %s, cause = %s, source = %s, user_id = %d WHERE id = %d AND state = 'open'";
		$state   = self::first_state( $tags );
		$changed = $id && $this->table->run( $sql, $state, implode( ' ', $tags ), self::storable( $cause ), self::source(), self::user_id(), $id )['affected'];
		return $changed || $this->insert( $state, $tags, $cause );
	}

	/**
	 * Closes the entries of requests that died. Nobody knows what they wrote, so they purge everything.
	 */
	public function close_abandoned(): void {
		foreach ( $this->table->run( "SELECT id FROM {journal} WHERE state = 'open' AND created < %d", time() - self::ABANDONED_AFTER )['rows'] as $entry ) {
			do_action( self::EDIT_ACTION );
			$sql   = "UPDATE {journal} SET state = %s, tags = %s, cause = %s WHERE id = %d AND state = 'open'";
			$cause = self::storable( __( 'A request wrote, and then fell silent', 'platen' ) );
			$this->table->run( $sql, self::first_state( array( Tags::ALL ) ), Tags::ALL, $cause, $entry->id );
		}
	}

	/**
	 * The oldest entries that a target has not acknowledged.
	 *
	 * @param string $target The target's address.
	 * @param int    $limit  How many at most.
	 * @return object[]
	 */
	public function pending( string $target, int $limit ): array {
		$sql = "SELECT id, uid, tags FROM {journal} WHERE state = 'pending' AND acknowledged NOT LIKE %s ORDER BY id LIMIT %d";
		return $this->table->run( $sql, '%' . self::mark( $target ) . '%', $limit )['rows'];
	}

	public function has_open(): bool {
		return (bool) $this->table->run( "SELECT id FROM {journal} WHERE state = 'open' LIMIT 1" )['rows'];
	}

	/**
	 * Whether a change of one user's is still being written, or has yet to reach a target.
	 */
	public function has_undelivered( int $user_id ): bool {
		$sql = "SELECT id FROM {journal} WHERE user_id = %d AND (state = 'pending' OR (state = 'open' AND created >= %d)) LIMIT 1";
		return (bool) $this->table->run( $sql, $user_id, time() - self::ABANDONED_AFTER )['rows'];
	}

	public function count_pending(): int {
		return (int) ( $this->table->run( "SELECT COUNT(*) AS total FROM {journal} WHERE state = 'pending'" )['rows'][0]->total ?? 0 );
	}

	/**
	 * Notes that a target has some entries.
	 *
	 * @param string $target The target's address.
	 * @param int[]  $ids    The entries.
	 * @return bool Whether it is noted.
	 */
	public function acknowledge( string $target, array $ids ): bool {
		$list = implode( ',', array_map( 'intval', $ids ) );
		$this->table->run( "UPDATE {journal} SET acknowledged = CONCAT(acknowledged, %s) WHERE id IN ($list)", self::mark( $target ) );
		return '' === $this->table->error();
	}

	/**
	 * Marks what every target has as done. A target that was removed is no longer waited for.
	 */
	public function mark_delivered(): void {
		$patterns = array_map( static fn ( string $target ): string => '%' . self::mark( $target ) . '%', Config::targets() );
		$has_all  = str_repeat( ' AND acknowledged LIKE %s', count( $patterns ) );
		$this->table->run( "UPDATE {journal} SET state = 'done' WHERE state = 'pending'$has_all", ...$patterns );
	}

	/**
	 * The targets that an entry still has to reach.
	 *
	 * @param object $entry The entry.
	 * @return string[]
	 */
	public static function waiting_for( object $entry ): array {
		$lacks = static fn ( string $target ): bool => ! str_contains( $entry->acknowledged, self::mark( $target ) );
		return 'pending' === $entry->state ? array_values( array_filter( Config::targets(), $lacks ) ) : array();
	}

	/**
	 * The latest entries that purge something, newest first. With `$site`, only those that name that site of a network.
	 *
	 * @param int $limit How many at most.
	 * @return object[]
	 */
	public function recent( int $limit, ?int $site = null ): array {
		$sql = "SELECT * FROM {journal} WHERE tags <> '' AND (tags LIKE %s OR tags LIKE %s) ORDER BY id DESC LIMIT %d";
		return $this->table->run( $sql, $site ? "$site::%" : '%', "% $site::%", $limit )['rows'];
	}

	/**
	 * Deletes old entries but for the newest of them, on which a quiet site's cursors stand. If a
	 * target has missed any of them, that entry becomes a purge of everything for that target.
	 */
	public function prune(): void {
		$newest = (int) ( $this->table->run( 'SELECT MAX(id) AS id FROM {journal}' )['rows'][0]->id ?? 0 );
		$sql    = 'SELECT MAX(id) AS id FROM {journal} WHERE created < %d OR id <= %d';
		$last   = (int) ( $this->table->run( $sql, time() - self::KEPT_SECONDS, $newest - self::KEPT_ENTRIES )['rows'][0]->id ?? 0 );

		$has_all = array_filter( Config::targets(), fn ( string $target ): bool => ( $this->pending( $target, 1 )[0]->id ?? PHP_INT_MAX ) > $last );
		if ( count( $has_all ) < count( Config::targets() ) ) {
			$sql   = "UPDATE {journal} SET state = 'pending', tags = %s, cause = %s, acknowledged = %s WHERE id = %d";
			$cause = self::storable( __( 'Older changes that were never delivered', 'platen' ) );
			$this->table->run( $sql, Tags::ALL, $cause, implode( '', array_map( array( self::class, 'mark' ), $has_all ) ), $last );
		}
		$this->table->run( 'DELETE FROM {journal} WHERE id < %d', $last );
	}

	/**
	 * Writes an entry, and returns its id or 0. Its `uid` tells it from one with the same id in a restored database.
	 *
	 * @param string   $state      Its state.
	 * @param string[] $tags       Its tags.
	 * @param string   $cause      What changed, for people.
	 * @param bool     $names_user Whether it says who has made the change.
	 */
	private function insert( string $state, array $tags, string $cause, bool $names_user = true ): int {
		$sql = "INSERT INTO {journal} (uid, created, state, tags, cause, source, user_id, acknowledged) VALUES (%s, %d, %s, %s, %s, %s, %d, '')";
		$uid = bin2hex( random_bytes( 8 ) );
		return $this->table->run( $sql, $uid, time(), $state, implode( ' ', $tags ), self::storable( $cause ), self::source(), $names_user ? self::user_id() : 0 )['id'];
	}

	/**
	 * The state of an entry that has just got its tags.
	 *
	 * @param string[] $tags The tags.
	 */
	private static function first_state( array $tags ): string {
		return $tags && Config::targets() ? 'pending' : 'done';
	}

	private static function mark( string $target ): string {
		return hash( 'crc32b', $target ) . ' ';
	}

	/**
	 * A cause as a JSON string. That is ASCII, so no title can make a table of any charset refuse the entry.
	 */
	private static function storable( string $cause ): string {
		return (string) wp_json_encode( mb_substr( $cause, 0, 500 ) );
	}

	/**
	 * Whoever WordPress has recognized so far. Asking it to find out could run before it is able to.
	 */
	private static function user_id(): int {
		return (int) ( $GLOBALS['current_user']->ID ?? 0 );
	}

	private static function source(): string {
		$sources = array(
			'import'   => defined( 'WP_IMPORTING' ),
			'cron'     => wp_doing_cron(),
			'WP-CLI'   => defined( 'WP_CLI' ),
			'REST'     => defined( 'REST_REQUEST' ),
			'wp-admin' => is_admin(),
		);
		return (string) array_search( true, $sources, true );
	}
}
