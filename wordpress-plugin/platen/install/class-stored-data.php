<?php
/**
 * All that the plugin stores.
 *
 * @package Platen
 */

namespace Platen\Install;

/**
 * Deletes it. The names are written out, as Platen is not running by then. docs/purging.md lists them too, and a test checks both lists.
 */
final class Stored_Data {

	public const TABLE = 'platen_journal';

	public const OPTIONS = array(
		'platen_additions',
		'platen_build',
		'platen_editor_tools',
		'platen_failures',
		'platen_fields',
		'platen_frequent',
		'platen_gate',
		'platen_missed',
		'platen_relay',
		'platen_schema',
		'platen_settings',
		'platen_silenced',
		'platen_sources',
		'platen_too_large',
		'platen_weights',
	);

	public const NETWORK_OPTIONS = array( 'platen_network', 'platen_settings' );

	public const POST_META = array( '_platen_id', '_platen_locked', '_platen_hide_editor' );

	public const SITE_META = 'platen_due';

	public const EVENTS = array( 'platen_build', 'platen_retry', 'platen_tidy' );

	/**
	 * Each goes on with the id of a user or a post.
	 */
	public const TRANSIENTS = array( 'platen_outcome_', 'platen_refused_id_' );

	public const MENU_LOCATIONS = array( 'platen-header', 'platen-footer' );

	public const CACHE_GROUP = 'platen-expiry';

	public static function delete(): void {
		self::on_each_site( array( self::class, 'delete_from_site' ) );
		if ( is_multisite() ) {
			foreach ( get_networks( array( 'fields' => 'ids' ) ) as $network ) {
				array_map( static fn ( string $name ): bool => delete_network_option( $network, $name ), self::NETWORK_OPTIONS );
			}
			is_site_meta_supported() && delete_site_meta_by_key( self::SITE_META );
		}
	}

	/**
	 * Platen schedules these again when it next runs.
	 */
	public static function unschedule(): void {
		self::on_each_site( static fn (): array => array_map( 'wp_unschedule_hook', self::EVENTS ) );
	}

	private static function delete_from_site(): void {
		global $wpdb;

		array_map( 'wp_unschedule_hook', self::EVENTS );
		array_map( 'delete_post_meta_by_key', self::POST_META );
		array_map( 'delete_option', self::OPTIONS );
		// In a persistent object cache they cannot be listed, and expire within a day.
		foreach ( self::TRANSIENTS as $start ) {
			foreach ( self::options_from( "_transient_$start" ) as $name ) {
				delete_transient( substr( $name, strlen( '_transient_' ) ) );
			}
		}
		foreach ( self::options_from( 'theme_mods_' ) as $name ) {
			$mods = get_option( $name );
			if ( is_array( $mods ) && is_array( $mods['nav_menu_locations'] ?? null ) ) {
				$mods['nav_menu_locations'] = array_diff_key( $mods['nav_menu_locations'], array_flip( self::MENU_LOCATIONS ) );
				update_option( $name, $mods );
			}
		}
		if ( wp_cache_supports( 'flush_group' ) ) {
			wp_cache_flush_group( self::CACHE_GROUP );
		}
		$wpdb->query( 'DROP TABLE IF EXISTS ' . $wpdb->prefix . self::TABLE );
	}

	/**
	 * The names of the options that start so.
	 *
	 * @return string[]
	 */
	private static function options_from( string $start ): array {
		global $wpdb;

		return $wpdb->get_col( $wpdb->prepare( "SELECT option_name FROM $wpdb->options WHERE option_name LIKE %s", $wpdb->esc_like( $start ) . '%' ) );
	}

	private static function on_each_site( callable $callback ): void {
		if ( ! is_multisite() ) {
			$callback();
			return;
		}
		foreach ( get_sites( array( 'fields' => 'ids' ) + array( 'number' => 0 ) ) as $site ) {
			switch_to_blog( $site );
			$callback();
			restore_current_blog();
		}
	}
}
