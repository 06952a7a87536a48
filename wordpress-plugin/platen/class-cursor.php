<?php
/**
 * A front end's place in the journal.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Reads on from a cursor, which the front end keeps without looking inside. It names the last entry
 * read, and earlier ones that were open or missing: ids can commit out of order.
 */
final class Cursor {

	/**
	 * A front end that is further behind purges everything.
	 */
	private const MAX_ENTRIES = 500;

	private const MAX_AWAITED = 5000;

	/**
	 * An id that stays missing for longer belongs to a transaction that was rolled back.
	 */
	private const AWAITED_SECONDS = HOUR_IN_SECONDS;

	/**
	 * What has been journaled since a cursor. With `reset`, that is unknown.
	 *
	 * @param string $cursor The cursor from the last answer, or ''.
	 * @return array{cursor: string, reset: bool, entries: array<array{uid: string, tags: string[], delivered: bool}>}
	 */
	public static function read( string $cursor ): array {
		list( $id, $uid, $awaited ) = (array) json_decode( $cursor, true ) + array( 0, '', array() );

		$id      = (int) $id;
		$awaited = array_filter( (array) $awaited, static fn ( $since ): bool => is_int( $since ) && $since > time() - self::AWAITED_SECONDS );
		$ids     = implode( ',', array_map( 'intval', array_merge( array( $id ), array_keys( $awaited ) ) ) );
		$sql     = "SELECT id, uid, state, tags, acknowledged FROM {journal} WHERE id > %d OR id IN ($ids) ORDER BY id LIMIT %d";
		$rows    = $id ? array_column( Journal_Table::run( $sql, $id, self::MAX_ENTRIES )['rows'], null, 'id' ) : array();

		// The entry has been pruned, or this is another database.
		$is_lost = ! isset( $rows[ $id ] ) || $rows[ $id ]->uid !== $uid;
		if ( $is_lost || count( $rows ) >= self::MAX_ENTRIES || array_key_last( $rows ) - $id + count( $awaited ) > self::MAX_AWAITED ) {
			return self::start();
		}

		$entries = array();
		foreach ( $rows as $row_id => $row ) {
			if ( '' !== $row->tags && ( $row_id > $id || isset( $awaited[ $row_id ] ) ) ) {
				$entries[] = array(
					'uid'       => $row->uid,
					'tags'      => explode( ' ', $row->tags ),
					'delivered' => 'done' === $row->state && '' !== $row->acknowledged,
				);
			}
		}
		return array(
			'cursor'  => self::after( $rows, $id, $awaited ),
			'reset'   => false,
			'entries' => $entries,
		);
	}

	/**
	 * A cursor at the journal's end.
	 *
	 * @return array{cursor: string, reset: bool, entries: array{}}
	 */
	private static function start(): array {
		$sql  = 'SELECT id, uid, state FROM {journal} ORDER BY id DESC LIMIT %d';
		$rows = Journal_Table::run( $sql, self::MAX_ENTRIES )['rows'];
		// Someone has emptied the table.
		if ( ! $rows && Journal::close( 0, array(), '' ) ) {
			$rows = Journal_Table::run( $sql, self::MAX_ENTRIES )['rows'];
		}
		$rows = array_column( array_reverse( $rows ), null, 'id' );
		return array(
			'cursor'  => $rows ? self::after( $rows, max( array_key_first( $rows ), array_key_last( $rows ) - self::MAX_ENTRIES ), array() ) : '',
			'reset'   => true,
			'entries' => array(),
		);
	}

	/**
	 * The cursor that follows some entries.
	 *
	 * @param array<int, object> $rows    The entries, by id and in order.
	 * @param int                $from    The id from which they are complete.
	 * @param array<int, int>    $awaited Since when each earlier id has been awaited.
	 */
	private static function after( array $rows, int $from, array $awaited ): string {
		$last = end( $rows );
		for ( $id = $from; $id <= (int) $last->id; $id++ ) {
			$awaited[ $id ] ??= time();
		}
		$closed = array_filter( $rows, static fn ( object $row ): bool => 'open' !== $row->state );
		return (string) wp_json_encode( array( (int) $last->id, $last->uid, (object) array_diff_key( $awaited, $closed ) ) );
	}
}
