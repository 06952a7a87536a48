<?php
/**
 * Purges for changes to menus.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Tags;
use Platen\Journal\Purges;

/**
 * Follows menus and their items. Only wp-admin ends a save with `wp_update_nav_menu`:
 * the REST API, WP-CLI and the Customizer change items one by one.
 */
final class Menu_Changes {

	public static function register(): void {
		foreach ( array( 'wp_create_nav_menu', 'wp_update_nav_menu', 'wp_delete_nav_menu', 'wp_update_nav_menu_item' ) as $hook ) {
			Changes::listen( $hook, array( self::class, 'changed' ) );
		}
		Changes::listen( 'save_post', array( self::class, 'item_changed' ), 10, 2 );
		Changes::listen( 'before_delete_post', array( self::class, 'item_changed' ), 10, 2 );
		// Before an item moves to another menu.
		Changes::listen( 'delete_term_relationships', array( self::class, 'item_leaving' ), 10, 3 );
	}

	/**
	 * Purges a menu. An item that has been added in wp-admin, but not yet saved, has none.
	 *
	 * @param int|string $menu_id The menu, or 0.
	 */
	public static function changed( $menu_id ): void {
		$menu = $menu_id ? get_term( (int) $menu_id ) : null;
		Purges::current()->add( Tags::of( 'menu', array_filter( array( (int) $menu_id ) ) ), $menu instanceof \WP_Term ? Causes::term( $menu ) : '' );
	}

	public static function item_changed( int $id, ?\WP_Post $post = null ): void {
		if ( $post && 'nav_menu_item' === $post->post_type ) {
			self::item_leaving( $id, array(), 'nav_menu' );
		}
	}

	/**
	 * Purges the menu that an item is in.
	 *
	 * @param int    $id                The item.
	 * @param int[]  $term_taxonomy_ids Unused.
	 * @param string $taxonomy          The taxonomy that it is leaving terms of.
	 */
	public static function item_leaving( int $id, array $term_taxonomy_ids, string $taxonomy ): void {
		$menus = 'nav_menu' === $taxonomy ? get_the_terms( $id, 'nav_menu' ) : false;
		array_map( array( self::class, 'changed' ), is_array( $menus ) ? wp_list_pluck( $menus, 'term_id' ) : array() );
	}
}
