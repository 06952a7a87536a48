<?php
/**
 * The entries that an answer is newer than.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Quiet_Sql;

/**
 * A webhook may come long after its entry. So each answer names the entries that were closed, and still
 * undelivered, before it read anything. Their webhooks need not purge it. No clock is involved.
 */
final class Waiting_Entries {

	private const MAX_ENTRIES = 20;

	/**
	 * WordPress loads its options before Platen can ask the journal, so an entry may be named only if it is about none of them.
	 */
	private const READ_LATER = '/^(?:\d+::any ?|(?:\d+::)?(?:post|link|slug|around|list|in-term|by-author|titles|type|hidden'
		. '|term|taxonomy|counts|user|profile|comment|table|rows?):\S+ ?)+$/D';

	/**
	 * Sends their uids as X-Platen-After.
	 */
	public static function send_header(): void {
		// A must-use plugin that loads ahead of Platen may have read anything by now.
		if ( ! empty( apply_filters( 'platen_internal_early_reads', array() )['queries'] ) ) {
			return;
		}
		$table = Journal::current()->table->name;
		$sql   = "SELECT uid, tags FROM $table WHERE state = 'pending' AND LENGTH(tags) < 4000 ORDER BY id DESC LIMIT " . self::MAX_ENTRIES;
		$uids  = array_keys( preg_grep( self::READ_LATER, array_column( Quiet_Sql::run( $sql )['rows'], 'tags', 'uid' ) ) );
		if ( $uids && ! headers_sent() ) {
			header( 'X-Platen-After: ' . implode( ' ', $uids ) );
		}
	}
}
