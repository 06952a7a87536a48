<?php
/**
 * Reading the journal for a front end.
 *
 * @package Platen
 */

namespace Platen\Journal;

/**
 * Reads on from a cursor.
 */
final class Journal_Reader {

	/**
	 * A front end that is further behind purges everything.
	 */
	private const MAX_ENTRIES = 500;

	private const MAX_EARLIER = 20000;

	/**
	 * What has been journaled since a cursor. With `reset`, that is unknown.
	 *
	 * @param Journal $journal The journal.
	 * @param string  $text    The cursor from the last answer, or ''.
	 * @return array{cursor: string, reset: bool, entries: array<array{uid: string, tags: string[], delivered: bool}>}
	 */
	public static function read( Journal $journal, string $text ): array {
		$cursor = new Cursor( $text, time() );
		$ids    = implode( ',', $cursor->ids() );
		$sql    = "SELECT id, uid, state, tags, acknowledged FROM {journal} WHERE id > %d OR id IN ($ids) ORDER BY id LIMIT %d";
		$rows   = $cursor->id ? array_column( $journal->table->run( $sql, $cursor->id, self::MAX_ENTRIES )['rows'], null, 'id' ) : array();
		if ( $cursor->is_lost( $rows ) || count( $rows ) >= self::MAX_ENTRIES ) {
			return self::start( $journal );
		}

		$entries = array();
		foreach ( $rows as $id => $row ) {
			if ( '' !== $row->tags && $cursor->lacks( $id ) ) {
				$entries[] = array(
					'uid'       => $row->uid,
					'tags'      => explode( ' ', $row->tags ),
					'delivered' => 'done' === $row->state && '' !== $row->acknowledged,
				);
			}
		}
		return array(
			'cursor'  => $cursor->after( $rows, $cursor->id ),
			'reset'   => false,
			'entries' => $entries,
		);
	}

	/**
	 * A cursor at the journal's end.
	 *
	 * @param Journal $journal The journal.
	 * @return array{cursor: string, reset: bool, entries: array{}, earlier: string[]}
	 */
	private static function start( Journal $journal ): array {
		$sql  = 'SELECT id, uid, state FROM {journal} ORDER BY id DESC LIMIT %d';
		$rows = $journal->table->run( $sql, self::MAX_ENTRIES )['rows'];
		// Someone has emptied the table.
		if ( ! $rows && $journal->close( 0, array(), '' ) ) {
			$rows = $journal->table->run( $sql, self::MAX_ENTRIES )['rows'];
		}
		$rows  = array_column( array_reverse( $rows ), null, 'id' );
		$blank = new Cursor( '', time() );
		// The front end has read nothing yet, or purges everything now. These entries' webhooks are still to come.
		$waiting = $journal->table->run( "SELECT uid FROM {journal} WHERE state = 'pending' ORDER BY id LIMIT %d", self::MAX_EARLIER )['rows'];
		return array(
			'cursor'  => $rows ? $blank->after( $rows, max( array_key_first( $rows ), array_key_last( $rows ) - self::MAX_ENTRIES ) ) : '',
			'reset'   => true,
			'entries' => array(),
			'earlier' => array_column( $waiting, 'uid' ),
		);
	}
}
