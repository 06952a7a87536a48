<?php
/**
 * Gives each language a menu with a switcher. Under the classic theme, French has none, and gets the list of pages.
 */

$menus = array();
foreach ( pll_languages_list() as $code ) {
	$menus[ $code ] = wp_create_nav_menu( "Main $code" );

	$item = wp_update_nav_menu_item( $menus[ $code ], 0, array( 'menu-item-title' => 'Languages', 'menu-item-url' => '#pll_switcher', 'menu-item-status' => 'publish' ) );
	update_post_meta( $item, '_pll_menu_item', PLL_Switcher::get_switcher_options( 'menu', 'default' ) );
}
PLL()->options['nav_menus'] = array(
	'twentytwentythree' => array( 'platen-header' => $menus ),
	'classic'           => array( 'platen-header' => array( 'fr' => 0 ) + $menus ),
);
set_theme_mod( 'nav_menu_locations', array( 'platen-header' => $menus['en'] ) );
delete_option( 'rewrite_rules' );
