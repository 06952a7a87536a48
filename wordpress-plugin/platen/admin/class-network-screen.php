<?php
/**
 * The Platen screen in the network admin.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Core\Config;
use Platen\Core\Network;

/**
 * Sets up one front end for all sites, and shows their purges.
 */
final class Network_Screen {

	public static function add_page(): void {
		$title = __( 'Platen', 'platen' );
		add_submenu_page( 'settings.php', $title, $title, Admin_Form::NETWORK_CAPABILITIES['save_network'], Admin_Page::SLUG, array( self::class, 'show' ) );
	}

	public static function show(): void {
		$outcome = Admin_Screen::open();
		$about   = __( 'One front end serves every site that has no front end of its own. Give it the main site’s address as NUXT_WORDPRESS_URL.', 'platen' );
		printf( '<p>%s</p>', esc_html( $about ) );
		if ( Network::is_offered() && Config::is_in_use() && ! Config::is_static() ) {
			echo '<div style="display:flex;flex-wrap:wrap;column-gap:2em">';
			Admin_Form::show( 'purge_network', __( 'Purge every site', 'platen' ) );
			Admin_Form::show( 'test_network', __( 'Test the connection', 'platen' ) );
			echo '</div>';
			Admin_Journal::show();
		}
		Admin_Settings::show( $outcome['typed'] ?? array(), 'save_network' );
		echo '</div>';
	}
}
