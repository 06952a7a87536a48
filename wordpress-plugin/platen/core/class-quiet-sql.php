<?php
/**
 * Platen's own statements.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Runs SQL without disturbing the save that is under way.
 */
final class Quiet_Sql {

	/**
	 * Runs a statement. It fails quietly, with the cause in `error`.
	 *
	 * @param string     $sql     The statement.
	 * @param int|string ...$args The values of its placeholders.
	 * @return array{rows: object[], affected: int, id: int, error: string}
	 */
	public static function run( string $sql, ...$args ): array {
		global $wpdb;

		return self::around(
			static function () use ( $wpdb, $sql, $args ): array {
				$count = $wpdb->query( $args ? $wpdb->prepare( $sql, $args ) : $sql );
				return array(
					'rows'     => false === $count ? array() : (array) $wpdb->last_result,
					'affected' => (int) $count,
					'id'       => false === $count ? 0 : (int) $wpdb->insert_id,
					'error'    => false === $count ? ( $wpdb->last_error ?: 'unknown error' ) : '',
				);
			}
		);
	}

	/**
	 * Runs a callback that uses the database, and then puts back what whoever is saving may still read.
	 *
	 * @param callable $callback What to run.
	 * @return mixed Its result.
	 */
	public static function around( callable $callback ) {
		global $wpdb;

		$outer  = array( $wpdb->insert_id, $wpdb->rows_affected, $wpdb->last_error, $wpdb->suppress_errors() );
		$result = $callback();
		list( $wpdb->insert_id, $wpdb->rows_affected, $wpdb->last_error ) = $outer;
		$wpdb->suppress_errors( $outer[3] );
		return $result;
	}
}
