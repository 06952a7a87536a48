<?php
/**
 * A front end's place in the journal.
 *
 * @package Platen
 */

namespace Platen\Journal;

/**
 * Names the last entry that a front end has read, and earlier ones that were open or missing: ids can
 * commit out of order. The front end keeps it as text, without looking inside.
 */
final class Cursor {

	private const MAX_AWAITED = 5000;

	/**
	 * An id that stays missing for longer belongs to a transaction that was rolled back.
	 */
	private const AWAITED_SECONDS = HOUR_IN_SECONDS;

	public int $id;

	/**
	 * Tells the entry from its namesake in another database.
	 *
	 * @var mixed
	 */
	private $uid;

	/**
	 * Since when each earlier id has been awaited.
	 *
	 * @var array<int, int>
	 */
	private array $awaited;

	private int $now;

	/**
	 * Reads a cursor. Any other text gives one that is lost.
	 */
	public function __construct( string $text, int $now ) {
		list( $id, $this->uid, $awaited ) = (array) json_decode( $text, true ) + array( 0, '', array() );

		$this->id      = (int) $id;
		$this->now     = $now;
		$this->awaited = array_filter( (array) $awaited, static fn ( $since ): bool => is_int( $since ) && $since > $now - self::AWAITED_SECONDS );
	}

	/**
	 * The entries to read beside those that follow it.
	 *
	 * @return int[]
	 */
	public function ids(): array {
		return array_map( 'intval', array_merge( array( $this->id ), array_keys( $this->awaited ) ) );
	}

	/**
	 * Whether its entry has been pruned, this is another database, or it would await too much.
	 *
	 * @param array<int, object> $rows The entries that were read, by id and in order.
	 */
	public function is_lost( array $rows ): bool {
		return ! isset( $rows[ $this->id ] )
			|| $rows[ $this->id ]->uid !== $this->uid
			|| array_key_last( $rows ) - $this->id + count( $this->awaited ) > self::MAX_AWAITED;
	}

	public function lacks( int $id ): bool {
		return $id > $this->id || isset( $this->awaited[ $id ] );
	}

	/**
	 * The text of the cursor that follows some entries.
	 *
	 * @param array<int, object> $rows The entries, by id and in order.
	 * @param int                $from The id from which they are complete.
	 */
	public function after( array $rows, int $from ): string {
		$last    = end( $rows );
		$awaited = $this->awaited;
		for ( $id = $from; $id <= (int) $last->id; $id++ ) {
			$awaited[ $id ] ??= $this->now;
		}
		$closed = array_filter( $rows, static fn ( object $row ): bool => 'open' !== $row->state );
		return (string) wp_json_encode( array( (int) $last->id, $last->uid, (object) array_diff_key( $awaited, $closed ) ) );
	}
}
