<?php
/**
 * The journal's table.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Creates the table, and runs statements on it without disturbing the save that is under way.
 */
final class Journal_Table {

	public const SCHEMA = 1;

	private const SCHEMA_OPTION = 'platen_schema';

	private static bool $has_installed = false;

	private static string $error = '';

	public static function name(): string {
		return $GLOBALS['wpdb']->prefix . 'platen_journal';
	}

	/**
	 * Why the last statement failed, or ''.
	 */
	public static function error(): string {
		return self::$error;
	}

	/**
	 * Runs a statement, in which `{journal}` is the table. It fails quietly: see error().
	 *
	 * @param string     $sql     The statement.
	 * @param int|string ...$args The values of its placeholders.
	 * @return array{rows: object[], affected: int, id: int}
	 */
	public static function run( string $sql, ...$args ): array {
		global $wpdb;

		// Whoever is saving may still read these.
		$outer = array( $wpdb->insert_id, $wpdb->rows_affected, $wpdb->last_error, $wpdb->suppress_errors() );
		$sql   = str_replace( '{journal}', self::name(), $sql );
		$sql   = $args ? $wpdb->prepare( $sql, $args ) : $sql;
		if ( (int) get_option( self::SCHEMA_OPTION ) < self::SCHEMA ) {
			self::install();
		}
		$count = $wpdb->query( $sql );
		$error = $wpdb->last_error;
		// A restore or a clean-up tool may have dropped the table.
		if ( false === $count && ! self::$has_installed && ! self::exists() ) {
			self::install();
			$count = $wpdb->query( $sql );
			$error = $wpdb->last_error;
		}

		self::$error = false === $count ? ( $error ?: 'unknown error' ) : '';
		$result      = array(
			'rows'     => false === $count ? array() : (array) $wpdb->last_result,
			'affected' => (int) $count,
			'id'       => false === $count ? 0 : (int) $wpdb->insert_id,
		);
		list( $wpdb->insert_id, $wpdb->rows_affected, $wpdb->last_error ) = $outer;
		$wpdb->suppress_errors( $outer[3] );
		return $result;
	}

	private static function exists(): bool {
		return false !== $GLOBALS['wpdb']->query( 'SELECT 1 FROM ' . self::name() . ' LIMIT 1' );
	}

	private static function install(): void {
		global $wpdb;

		if ( self::$has_installed ) {
			return;
		}
		self::$has_installed = true;
		// A table without its option is left over from before a restore, so nothing that was cached can be trusted.
		$is_left_over = self::exists();

		$created = $wpdb->query(
			'CREATE TABLE IF NOT EXISTS ' . self::name() . " (
				id bigint(20) unsigned NOT NULL AUTO_INCREMENT,
				uid char(16) NOT NULL,
				created bigint(20) unsigned NOT NULL,
				state varchar(10) NOT NULL,
				tags longtext NOT NULL,
				cause text NOT NULL,
				source varchar(20) NOT NULL,
				user_id bigint(20) unsigned NOT NULL,
				acknowledged text NOT NULL,
				PRIMARY KEY (id),
				KEY state (state)
			) " . $wpdb->get_charset_collate()
		);
		if ( false !== $created ) {
			update_option( self::SCHEMA_OPTION, self::SCHEMA );
			// A cursor needs an entry to stand on.
			Journal::close( 0, $is_left_over ? array( Tags::ALL ) : array(), $is_left_over ? __( 'The database was restored', 'platen' ) : '' );
		}
	}
}
