<?php
/**
 * Plugin Name: Platen (loader)
 * Description: Starts the Platen plugin ahead of other plugins. Platen puts this file here, and removes it when it is deactivated.
 * License: GPL-2.0-or-later
 *
 * @package Platen
 */

defined( 'ABSPATH' ) || exit;

( static function (): void {
	// A must-use copy goes first. Version 0.1.0 would not start beside another.
	if ( is_file( WPMU_PLUGIN_DIR . '/platen.php' ) ) {
		return;
	}
	$active = is_multisite() ? array_keys( (array) get_site_option( 'active_sitewide_plugins', array() ) ) : (array) get_option( 'active_plugins' );
	// Upload Plugin names the folder after the zip, which a browser may have renamed.
	foreach ( preg_grep( '#^[^/]+/platen\.php$#D', array_filter( $active, 'is_string' ) ) as $name ) {
		$file = WP_PLUGIN_DIR . "/$name";
		if ( is_file( $file ) && is_file( dirname( $file ) . '/platen/autoload.php' ) ) {
			wp_register_plugin_realpath( $file );
			add_filter( 'platen_internal_is_early', '__return_true' );
			require_once $file;
			remove_filter( 'platen_internal_is_early', '__return_true' );
			return;
		}
	}
} )();
