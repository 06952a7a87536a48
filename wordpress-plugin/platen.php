<?php
/**
 * Plugin Name: Platen
 * Description: Resolves URLs for a Platen front end, tags what it reads, and tells it what has changed.
 * Version: 0.1.0
 * Requires at least: 6.1
 * Requires PHP: 7.4
 * License: GPL-2.0-or-later
 * License URI: https://www.gnu.org/licenses/gpl-2.0.html
 * Text Domain: platen
 * Network: true
 * Update URI: false
 *
 * @package Platen
 */

namespace Platen;

defined( 'ABSPATH' ) || exit;

( static function (): void {
	$start = static function (): void {
		require __DIR__ . '/platen/autoload.php';
		require __DIR__ . '/platen/public-functions.php';
		Plugin::register();
	};

	// In mu-plugins/, there is nothing to install.
	if ( realpath( WP_PLUGIN_DIR . '/' . plugin_basename( __FILE__ ) ) !== __FILE__ ) {
		function_exists( 'platen_tag' ) || $start();
		return;
	}

	// Another copy's autoloader may be in place, so this one's files are named.
	if ( ! class_exists( Install\Uploaded_Copy::class, false ) ) {
		require __DIR__ . '/platen/install/class-loader-file.php';
		require __DIR__ . '/platen/install/class-uploaded-copy.php';
	}
	( new Install\Uploaded_Copy( __FILE__, $start ) )->register();
} )();
