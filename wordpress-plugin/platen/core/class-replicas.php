<?php
/**
 * Database replicas.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * A replica may lag behind a purge, and what was read from it would then be stored as new.
 */
final class Replicas {

	/**
	 * Sends the rest of this request's reads to the primary.
	 *
	 * @return bool Whether the database class knows of replicas.
	 */
	public static function avoid(): bool {
		// The names in LudicrousDB, and in HyperDB and older versions of LudicrousDB.
		foreach ( array( 'send_reads_to_primaries', 'send_reads_to_masters' ) as $method ) {
			if ( method_exists( $GLOBALS['wpdb'], $method ) ) {
				$GLOBALS['wpdb']->$method();
				return true;
			}
		}
		return false;
	}
}
