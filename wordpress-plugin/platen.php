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
 *
 * @package Platen
 */

namespace Platen;

defined( 'ABSPATH' ) || exit;

spl_autoload_register(
	static function ( string $name ): void {
		if ( ! preg_match( '/^Platen\\\\(\w+)$/', $name, $match ) ) {
			return;
		}
		$file = __DIR__ . '/platen/class-' . strtolower( strtr( $match[1], '_', '-' ) ) . '.php';
		if ( is_file( $file ) ) {
			require $file;
		}
	}
);

require __DIR__ . '/platen/functions.php';

// Answering the front end.
Front_End_Request::register();
Resolver::register();
Site::register();
Menus::register();
Forms::register();
Writes::register();
Parity::register();
Urls::register();
Rest_Tags::register();
Rest_Items::register();
Rest_Address::register();

// Following changes, and delivering them.
Post_Changes::register();
Unannounced_Changes::register();
Term_Changes::register();
Menu_Changes::register();
Comment_Changes::register();
User_Changes::register();
Option_Changes::register();
Site_Changes::register();
Purges::register();
Delivery::register();
Catch_Up::register();
Cron::register();
Builds::register();
Build_Timer::register();

// Other plugins. Each class is loaded only when its plugin is.
add_action( 'acf/init', array( Acf::class, 'register' ) );
add_action( 'wpseo_loaded', array( Yoast::class, 'register' ) );
add_action( 'wpcf7_init', array( Contact_Form_7::class, 'register' ) );
add_action( 'gform_loaded', array( Gravity_Forms::class, 'register' ) );

// For editors, developers and operators.
Developer_Ids::register();
Preview_Gate::register();
View_Links::register();
Theme_Redirect::register();
Status::register();
Site_Health::register();
if ( is_admin() ) {
	Admin_Screen::register();
	Admin_Actions::register();
	Admin_Notice::register();
	Developer_Box::register();
}
if ( defined( 'WP_CLI' ) && WP_CLI ) {
	\WP_CLI::add_command( 'platen', Command::class );
}
