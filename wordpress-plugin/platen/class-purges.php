<?php
/**
 * The purges of one request.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Gathers the tags of a request's changes. When it ends, they go into the journal and out in one webhook.
 */
final class Purges {

	/**
	 * With more tags, a webhook could pass the front end's limit on its size, so everything is purged.
	 */
	private const MAX_TAGS = 5000;

	private const MAX_CAUSES = 3;

	private const FATAL_ERRORS = E_ERROR | E_PARSE | E_CORE_ERROR | E_COMPILE_ERROR | E_USER_ERROR | E_RECOVERABLE_ERROR;

	/**
	 * Seconds after which a long request, such as an import, closes its entry and opens another.
	 */
	private const RENEW_AFTER = 10;

	/**
	 * The tags since the entry was opened, as keys.
	 *
	 * @var array<string, true>
	 */
	private static array $tags = array();

	/**
	 * The tags of the entry before. Some hooks fire ahead of their write, so these are purged once more.
	 *
	 * @var array<string, true>
	 */
	private static array $earlier = array();

	/**
	 * What changed, as keys.
	 *
	 * @var array<string, true>
	 */
	private static array $causes = array();

	private static int $entry = 0;

	private static int $opened = 0;

	private static bool $is_journaled = true;

	private static bool $has_renewed = false;

	/**
	 * Whether finish() has yet to run.
	 */
	private static bool $is_due = false;

	public static function register(): void {
		add_filter( 'query', array( self::class, 'before_query' ) );
	}

	/**
	 * Opens the entry ahead of a write to content, as not every such write has a hook before it.
	 * Any query also shows that the request still lives.
	 *
	 * @param mixed $sql Passed through.
	 * @return mixed
	 */
	public static function before_query( $sql ) {
		if ( is_string( $sql ) && ! str_contains( $sql, 'platen_journal' ) ) {
			self::renew();
		}
		$pattern = '/^\s*(?:INSERT INTO|UPDATE|DELETE FROM) `?\w*?(?:posts|terms|term_taxonomy|term_relationships|comments|users)\b/';
		if ( ! self::$opened && is_string( $sql ) && preg_match( $pattern, $sql ) ) {
			self::expect();
		}
		return $sql;
	}

	/**
	 * Notes in the journal that this request is writing, in case PHP dies before it can say what.
	 */
	public static function expect(): void {
		self::renew();
		if ( self::$opened || defined( 'WP_INSTALLING' ) || ! Config::is_in_use() ) {
			return;
		}
		self::$opened = time();
		self::$entry  = Journal::open();
		if ( ! self::$is_due ) {
			self::$is_due = true;
			ignore_user_abort( true );
			// The second registration queues behind every other shutdown function, any of which may write.
			register_shutdown_function( 'register_shutdown_function', array( self::class, 'finish' ) );
		}
	}

	/**
	 * Closes an entry that has been open for a while. Another follows unless the request has stopped changing things.
	 */
	private static function renew(): void {
		if ( self::$entry && time() - self::$opened >= self::RENEW_AFTER ) {
			self::$opened      = time();
			self::$has_renewed = true;
			self::close( self::$tags ? Journal::open() : 0 );
			self::$opened = self::$entry ? self::$opened : 0;
		}
	}

	/**
	 * Queues tags.
	 *
	 * @param string[] $tags  The tags.
	 * @param string   $cause What changed, in a few words of plain text.
	 */
	public static function add( array $tags, string $cause = '' ): void {
		if ( ! $tags ) {
			return;
		}
		self::expect();
		if ( '' !== $cause && count( self::$causes ) <= self::MAX_CAUSES ) {
			self::$causes[ $cause ] = true;
		}
		self::$tags += array_fill_keys( $tags, true );
		if ( isset( self::$tags[ Tags::ALL ] ) || count( self::$tags ) > self::MAX_TAGS ) {
			self::$tags = array( Tags::ALL => true );
		}
	}

	/**
	 * The tags that are queued.
	 *
	 * @return string[]
	 */
	public static function pending(): array {
		return array_keys( self::$tags + self::$earlier );
	}

	/**
	 * Ends the entry and delivers it.
	 *
	 * @param bool $is_last Whether the response may be ended first.
	 */
	public static function finish( bool $is_last = true ): void {
		if ( ! self::$is_due ) {
			return;
		}
		try {
			if ( ( error_get_last()['type'] ?? 0 ) & self::FATAL_ERRORS ) {
				// It may have come between a write and its hook.
				self::add( array( Tags::ALL ), __( 'A save did not finish', 'platen' ) );
			}
			if ( self::$has_renewed && defined( 'WP_IMPORTING' ) ) {
				// The importer ends by correcting its posts in SQL, and the first of them may be cached by then.
				self::add( array( Tags::ALL ), __( 'An import', 'platen' ) );
			}
			Post_Changes::settle();
			Unannounced_Changes::settle();
			Option_Changes::settle();
			$tags          = self::close( 0 );
			self::$earlier = array();
			self::$opened  = 0;
			self::$is_due  = false;
			if ( $tags || self::$has_renewed ) {
				$timeout = $is_last ? ( self::release_client() ? Webhook::TIMEOUT : Webhook::TIMEOUT_ATTACHED ) : null;
				Delivery::send( $timeout, self::$is_journaled ? array() : $tags );
				Builds::follow_up();
			}
		} catch ( \Throwable $error ) {
			error_log( 'Platen could not purge the front end. ' . $error->getMessage() );
		}
	}

	/**
	 * Closes the entry.
	 *
	 * @param int $next The entry that follows it, or 0.
	 * @return string[] Its tags.
	 */
	private static function close( int $next ): array {
		$causes = array_keys( self::$causes );
		$cause  = implode( ', ', array_slice( $causes, 0, self::MAX_CAUSES ) ) . ( count( $causes ) > self::MAX_CAUSES ? ', …' : '' );
		$tags   = self::pending();

		list( $entry, self::$entry, self::$earlier, self::$tags, self::$causes ) = array( self::$entry, $next, self::$tags, array(), array() );

		/**
		 * Filters the tags that a request purges.
		 *
		 * @param string[] $tags The tags.
		 */
		$tags = $tags ? Tags::clean( apply_filters( 'platen_purge_tags', $tags ) ) : array();
		$tags = in_array( Tags::ALL, $tags, true ) || count( $tags ) > self::MAX_TAGS ? array( Tags::ALL ) : $tags;

		if ( $tags ) {
			// While the entry is open, PHP can die without the edit being lost.
			Builds::note_edit();
		}
		self::$is_journaled = Journal::close( $entry, $tags, $cause );
		if ( ! self::$is_journaled ) {
			error_log( 'Platen cannot write its journal, so a webhook that fails is not sent again. ' . Journal_Table::error() );
		}
		return $tags;
	}

	/**
	 * Ends the HTTP response where the server can, so that nobody waits for the webhook.
	 */
	private static function release_client(): bool {
		foreach ( array( 'fastcgi_finish_request', 'litespeed_finish_request' ) as $finish ) {
			if ( function_exists( $finish ) ) {
				// A plugin's session would hold up the editor's next request.
				function_exists( 'session_write_close' ) && session_write_close();
				$finish();
				return true;
			}
		}
		return false;
	}
}
