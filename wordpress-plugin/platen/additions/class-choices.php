<?php
/**
 * Whose styles, scripts and markup reach pages.
 *
 * @package Platen
 */

namespace Platen\Additions;

/**
 * The owner's choices, from the Platen screen or from code. Head tags are no part of them.
 */
final class Choices {

	/**
	 * Holds true or false by a plugin's folder or file name, and under `default` for every other.
	 */
	public const OPTION = 'platen_additions';

	/**
	 * Version 0.1.0 has left one of these on any site where it ran.
	 */
	private const EARLIER_OPTIONS = array( 'platen_schema', 'platen_fields', 'platen_settings' );

	/**
	 * Tells a new install from an upgraded one, before anything else writes one of the options above.
	 */
	public static function register(): void {
		if ( ! isset( wp_load_alloptions()[ self::OPTION ] ) && ! wp_installing() && is_blog_installed() && false === get_option( self::OPTION ) ) {
			$is_new = ! array_filter( array_map( 'get_option', self::EARLIER_OPTIONS ) );
			add_option( self::OPTION, $is_new ? array( 'default' => true ) : array_fill_keys( array( 'default', 'reviewed' ), false ) );
		}
	}

	/**
	 * What is stored.
	 *
	 * @return array<string, bool>
	 */
	public static function all(): array {
		return (array) get_option( self::OPTION, array() ) + array( 'default' => true );
	}

	/**
	 * Whether they are off only because of an upgrade, and nobody has looked at that.
	 */
	public static function need_review(): bool {
		return false === ( self::all()['reviewed'] ?? true );
	}

	/**
	 * Whether an owner's additions reach pages.
	 *
	 * @param string $owner As Owners names it.
	 */
	public static function is_on( string $owner ): bool {
		$all = self::all();

		/**
		 * Filters whether a plugin's styles, scripts and markup reach the front end's pages.
		 *
		 * @param bool   $is_on  What the option says.
		 * @param string $plugin Its folder or file name; 'wordpress' for core's own scripts; 'other' when it is unknown.
		 */
		return (bool) apply_filters( 'platen_additions', (bool) ( $all[ basename( $owner ) ] ?? $all['default'] ), basename( $owner ) );
	}
}
