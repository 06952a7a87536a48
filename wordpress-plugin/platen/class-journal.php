<?php
/**
 * The journal of changes.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Holds an entry for each request that wrote. An entry is `open` from before the request's first
 * write, `pending` once its tags are known, and `done` when every target has acknowledged it.
 */
final class Journal {

	/**
	 * Seconds after which an open entry means that PHP died. A request that lives renews its own: see Purges.
	 */
	public const ABANDONED_AFTER = 30;

	private const KEPT_SECONDS = WEEK_IN_SECONDS;

	private const KEPT_ENTRIES = 20000;

	/**
	 * Opens an entry. Returns its id, or 0 when the journal cannot be written.
	 */
	public static function open(): int {
		return self::insert( 'open', array(), '' );
	}

	/**
	 * Gives an open entry its tags. One that is no longer open, say after a rollback, is written anew.
	 *
	 * @param int      $id    The entry, or 0.
	 * @param string[] $tags  The tags.
	 * @param string   $cause What changed, for people.
	 * @return bool Whether the tags are in the journal.
	 */
	public static function close( int $id, array $tags, string $cause ): bool {
		$sql     = "UPDATE {journal} SET state = %s, tags = %s, cause = %s, source = %s, user_id = %d WHERE id = %d AND state = 'open'";
		$state   = self::first_state( $tags );
		$changed = $id && Journal_Table::run( $sql, $state, implode( ' ', $tags ), self::storable( $cause ), self::source(), self::user_id(), $id )['affected'];
		return $changed || self::insert( $state, $tags, $cause );
	}

	/**
	 * Closes the entries of requests that died. Nobody knows what they wrote, so they purge everything.
	 */
	public static function close_abandoned(): void {
		foreach ( Journal_Table::run( "SELECT id FROM {journal} WHERE state = 'open' AND created < %d", time() - self::ABANDONED_AFTER )['rows'] as $entry ) {
			Builds::note_edit();
			$sql   = "UPDATE {journal} SET state = %s, tags = %s, cause = %s WHERE id = %d AND state = 'open'";
			$cause = self::storable( __( 'A request wrote, and then fell silent', 'platen' ) );
			Journal_Table::run( $sql, self::first_state( array( Tags::ALL ) ), Tags::ALL, $cause, $entry->id );
		}
	}

	/**
	 * The oldest entries that a target has not acknowledged.
	 *
	 * @param string $target The target's address.
	 * @param int    $limit  How many at most.
	 * @return object[]
	 */
	public static function pending( string $target, int $limit ): array {
		$sql = "SELECT id, uid, tags FROM {journal} WHERE state = 'pending' AND acknowledged NOT LIKE %s ORDER BY id LIMIT %d";
		return Journal_Table::run( $sql, '%' . self::mark( $target ) . '%', $limit )['rows'];
	}

	public static function count_pending(): int {
		return (int) ( Journal_Table::run( "SELECT COUNT(*) AS total FROM {journal} WHERE state = 'pending'" )['rows'][0]->total ?? 0 );
	}

	/**
	 * Notes that a target has some entries.
	 *
	 * @param string $target The target's address.
	 * @param int[]  $ids    The entries.
	 * @return bool Whether it is noted.
	 */
	public static function acknowledge( string $target, array $ids ): bool {
		$list = implode( ',', array_map( 'intval', $ids ) );
		Journal_Table::run( "UPDATE {journal} SET acknowledged = CONCAT(acknowledged, %s) WHERE id IN ($list)", self::mark( $target ) );
		return '' === Journal_Table::error();
	}

	/**
	 * Marks what every target has as done. A target that was removed is no longer waited for.
	 */
	public static function settle(): void {
		$patterns = array_map( static fn ( string $target ): string => '%' . self::mark( $target ) . '%', Config::targets() );
		$has_all  = str_repeat( ' AND acknowledged LIKE %s', count( $patterns ) );
		Journal_Table::run( "UPDATE {journal} SET state = 'done' WHERE state = 'pending'$has_all", ...$patterns );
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
	 * The latest entries that purge something, newest first.
	 *
	 * @param int $limit How many at most.
	 * @return object[]
	 */
	public static function recent( int $limit ): array {
		return Journal_Table::run( "SELECT * FROM {journal} WHERE tags <> '' ORDER BY id DESC LIMIT %d", $limit )['rows'];
	}

	/**
	 * Deletes old entries but for the newest of them, on which a quiet site's cursors stand. If a
	 * target has missed any of them, that entry becomes a purge of everything for that target.
	 */
	public static function prune(): void {
		$newest = (int) ( Journal_Table::run( 'SELECT MAX(id) AS id FROM {journal}' )['rows'][0]->id ?? 0 );
		$sql    = 'SELECT MAX(id) AS id FROM {journal} WHERE created < %d OR id <= %d';
		$last   = (int) ( Journal_Table::run( $sql, time() - self::KEPT_SECONDS, $newest - self::KEPT_ENTRIES )['rows'][0]->id ?? 0 );

		$has_all = array_filter( Config::targets(), static fn ( string $target ): bool => ( self::pending( $target, 1 )[0]->id ?? PHP_INT_MAX ) > $last );
		if ( count( $has_all ) < count( Config::targets() ) ) {
			$sql   = "UPDATE {journal} SET state = 'pending', tags = %s, cause = %s, acknowledged = %s WHERE id = %d";
			$cause = self::storable( __( 'Older changes that were never delivered', 'platen' ) );
			Journal_Table::run( $sql, Tags::ALL, $cause, implode( '', array_map( array( self::class, 'mark' ), $has_all ) ), $last );
		}
		Journal_Table::run( 'DELETE FROM {journal} WHERE id < %d', $last );
	}

	/**
	 * Writes an entry, and returns its id or 0. Its `uid` tells it from one with the same id in a restored database.
	 *
	 * @param string   $state Its state.
	 * @param string[] $tags  Its tags.
	 * @param string   $cause What changed, for people.
	 */
	private static function insert( string $state, array $tags, string $cause ): int {
		$sql = "INSERT INTO {journal} (uid, created, state, tags, cause, source, user_id, acknowledged) VALUES (%s, %d, %s, %s, %s, %s, %d, '')";
		$uid = bin2hex( random_bytes( 8 ) );
		return Journal_Table::run( $sql, $uid, time(), $state, implode( ' ', $tags ), self::storable( $cause ), self::source(), self::user_id() )['id'];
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
