<?php
/**
 * The options and meta that answers depend on.
 *
 * @package Platen
 */

namespace Platen\Tagging;

/**
 * Plugins keep their bookkeeping beside their settings, and no list could tell the two apart. So this
 * remembers which names the front end's answers have ever read, and only a change to those purges.
 */
final class Read_Names {

	/**
	 * Holds a hash for each name. It is read and written in SQL, so that two answers at once lose none.
	 */
	private const OPTION = 'platen_fields';

	/**
	 * Past this, every name counts as read.
	 */
	private const MAX_BYTES = 45000;

	public static function is_read( string $kind, string $name ): bool {
		$stored = (string) self::stored();
		return strlen( $stored ) >= self::MAX_BYTES || str_contains( $stored, self::hash( $kind, $name ) );
	}

	/**
	 * Adds the names that an answer has read.
	 *
	 * @param array<string, array<string, true>> $read The names, as keys, by kind: 'option', 'boot' for an option that is read while plugins load, 'user' or 'comment'.
	 */
	public static function save( array $read ): void {
		global $wpdb;

		$stored = self::stored();
		$new    = '';
		foreach ( $read as $kind => $names ) {
			foreach ( array_keys( $names ) as $name ) {
				$hash = self::hash( $kind, (string) $name );
				$new .= str_contains( (string) $stored, $hash ) ? '' : "$hash ";
			}
		}
		if ( '' === $new || strlen( (string) $stored ) >= self::MAX_BYTES ) {
			return;
		}
		if ( null === $stored ) {
			$wpdb->query( $wpdb->prepare( "INSERT IGNORE INTO $wpdb->options (option_name, option_value, autoload) VALUES (%s, '', 'no')", self::OPTION ) );
		}
		$wpdb->query( $wpdb->prepare( "UPDATE $wpdb->options SET option_value = CONCAT(option_value, %s) WHERE option_name = %s", $new, self::OPTION ) );
	}

	public static function hash( string $kind, string $name ): string {
		return hash( 'crc32b', "$kind $name" );
	}

	private static function stored(): ?string {
		global $wpdb;

		return $wpdb->get_row( $wpdb->prepare( "SELECT option_value FROM $wpdb->options WHERE option_name = %s", self::OPTION ) )->option_value ?? null;
	}
}
