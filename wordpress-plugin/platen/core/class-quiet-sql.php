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
	 * What $wpdb remembers of a statement, and what its next one depends on.
	 */
	private const STATE = array( 'insert_id', 'rows_affected', 'num_rows', 'last_error', 'last_query', 'last_result', 'suppress_errors', 'check_current_query' );

	private static int $depth = 0;

	private static bool $is_keeping = false;

	/**
	 * Whether the statement in hand is Platen's.
	 */
	public static function is_running(): bool {
		return self::$depth > 0;
	}

	/**
	 * Whether a statement asks about the one before it, so that none may come between them.
	 */
	public static function must_wait( string $sql ): bool {
		return 1 === preg_match( '/^\s*SELECT\s+(?:FOUND_ROWS|ROW_COUNT)\s*\(/i', $sql );
	}

	/**
	 * Runs a statement. It fails quietly, with the cause in `error`.
	 *
	 * @param string     $sql     The statement.
	 * @param int|string ...$args The values of its placeholders.
	 * @return array{rows: object[], affected: int, id: int, error: string}
	 */
	public static function run( string $sql, ...$args ): array {
		global $wpdb;

		self::keep_found_rows();
		$outer_id = (int) $wpdb->insert_id;
		return self::around(
			static function () use ( $wpdb, $sql, $args, $outer_id ): array {
				$count  = $wpdb->query( $args ? $wpdb->prepare( $sql, $args ) : $sql );
				$result = array(
					'rows'     => false === $count ? array() : (array) $wpdb->last_result,
					'affected' => (int) $count,
					'id'       => false === $count ? 0 : (int) $wpdb->insert_id,
					'error'    => false === $count ? ( $wpdb->last_error ?: 'unknown error' ) : '',
				);
				// A plugin's next statement may use LAST_INSERT_ID().
				if ( $outer_id && str_starts_with( $sql, 'INSERT' ) && $wpdb->dbh instanceof \mysqli ) {
					$wpdb->dbh->query( "DO LAST_INSERT_ID($outer_id)" );
				}
				return $result;
			}
		);
	}

	/**
	 * A statement of Platen's would change what FOUND_ROWS() says of the one before. So it is asked now, and whoever asks next gets that number.
	 */
	private static function keep_found_rows(): void {
		global $wpdb;

		if ( self::$depth || self::$is_keeping || doing_filter( 'query' ) || ! preg_match( '/^\s*SELECT\s+SQL_CALC_FOUND_ROWS/i', (string) $wpdb->last_query ) ) {
			return;
		}
		$count = (int) self::around( static fn () => $wpdb->get_var( 'SELECT FOUND_ROWS()' ) );
		$give  = static function ( $sql ) use ( &$give, $count ) {
			if ( self::$depth ) {
				return $sql;
			}
			self::$is_keeping = ! remove_filter( 'query', $give, PHP_INT_MIN );
			return is_string( $sql ) && self::must_wait( $sql ) ? preg_replace( '/FOUND_ROWS\s*\(\s*\)/i', (string) $count, $sql ) : $sql;
		};

		self::$is_keeping = add_filter( 'query', $give, PHP_INT_MIN );
	}

	/**
	 * Runs a callback that uses the database, and then puts back what whoever is saving may still read.
	 *
	 * @param callable $callback What to run.
	 * @return mixed Its result.
	 */
	public static function around( callable $callback ) {
		global $wpdb;

		$names = array_flip( self::STATE );
		// One of them is protected: without it, $wpdb would check an insertion's text again, by rules that may refuse it.
		$outer = ( fn (): array => array_intersect_key( get_object_vars( $this ), $names ) )->call( $wpdb );
		$wpdb->suppress_errors();
		++self::$depth;
		try {
			return $callback();
		} finally {
			--self::$depth;
			$restore = function () use ( $outer ): void {
				foreach ( $outer as $name => $value ) {
					$this->$name = $value;
				}
			};
			$restore->call( $wpdb );
		}
	}
}
