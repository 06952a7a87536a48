<?php
/**
 * A menu of Appearance > Menus.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Owners;

/**
 * Reads a menu as items, through the filters that wp_nav_menu() has for each item. Plugins add images and attributes there.
 */
final class Classic_Menu {

	/**
	 * The classes that WordPress gives an item by its kind, or by the page that is shown.
	 */
	private const AUTOMATIC = '/^(menu-item(-(type|object)-.*|-home|-privacy-policy)?|current[-_].*|page[-_]item(-\d+)?)$/';

	/**
	 * What filters expect wp_nav_menu() to have been called with.
	 */
	private const ARGUMENTS = array(
		'container'            => 'div',
		'container_class'      => '',
		'container_id'         => '',
		'container_aria_label' => '',
		'menu_class'           => 'menu',
		'menu_id'              => '',
		'echo'                 => false,
		'fallback_cb'          => false,
		'before'               => '',
		'after'                => '',
		'link_before'          => '',
		'link_after'           => '',
		'items_wrap'           => '%3$s',
		'item_spacing'         => 'preserve',
		'depth'                => 0,
		'walker'               => '',
	);

	/**
	 * One menu's items. Those that lead to an unpublished post are left out.
	 *
	 * @param int    $menu_id  The menu.
	 * @param string $location Where it is shown.
	 * @return array<array<string, mixed>>
	 */
	public static function items( int $menu_id, string $location = '' ): array {
		$items = array_filter(
			wp_get_nav_menu_items( $menu_id ) ?: array(),
			static fn ( object $item ): bool => 'post_type' !== $item->type || is_post_publicly_viewable( (int) $item->object_id )
		);
		$args  = (object) ( array( 'menu' => wp_get_nav_menu_object( $menu_id ) ) + array( 'theme_location' => $location ) + self::ARGUMENTS );
		_wp_menu_item_classes_by_context( $items );
		$items = array_filter( (array) apply_filters( 'wp_nav_menu_objects', array_column( $items, null, 'menu_order' ), $args ), 'is_object' );

		// As in WordPress's walker, `db_id` makes the tree. The items that a plugin adds may share one, or have none.
		$ids      = array_column( $items, 'db_id', 'db_id' );
		$children = array();
		foreach ( $items as $item ) {
			$parent_id = (int) ( $item->menu_item_parent ?? 0 );

			$children[ isset( $ids[ $parent_id ] ) && (int) ( $item->db_id ?? 0 ) !== $parent_id ? $parent_id : 0 ][] = $item;
		}

		$branch = static function ( int $parent_id, int $depth ) use ( &$branch, &$children, $args ): array {
			$own = $children[ $parent_id ] ?? array();
			unset( $children[ $parent_id ] );
			return array_map( static fn ( object $item ): array => self::item( $item, $args, $depth, $branch( (int) ( $item->db_id ?? 0 ), $depth + 1 ) ), $own );
		};
		return $branch( 0, 0 );
	}

	/**
	 * One item, as Walker_Nav_Menu would print it.
	 *
	 * @param object                      $item     The item.
	 * @param object                      $args     The menu's arguments.
	 * @param int                         $depth    Its level, from 0.
	 * @param array<array<string, mixed>> $children The items under it.
	 * @return array<string, mixed>
	 */
	private static function item( object $item, object $args, int $depth, array $children ): array {
		$classes = (array) apply_filters( 'nav_menu_css_class', array_filter( (array) ( $item->classes ?? array() ) ), $item, $args, $depth );
		$link    = array(
			'title'  => $item->attr_title ?? '',
			'target' => $item->target ?? '',
			'rel'    => $item->xfn ?? '',
			'href'   => $item->url ?? '',
		);
		$link    = array_filter( (array) apply_filters( 'nav_menu_link_attributes', $link + array( 'aria-current' => '' ), $item, $args, $depth ), 'is_string' );
		$classes = preg_grep( self::AUTOMATIC, array_filter( $classes, 'is_string' ), PREG_GREP_INVERT );

		$link['class'] = implode( ' ', $classes );
		$id            = is_numeric( $item->ID ) ? (int) $item->ID : -crc32( (string) $item->ID );
		return Menu_Items::item( $id, self::label( $item, $args, $depth ), $link, $children );
	}

	/**
	 * An item's label. What a theme adds to it is the arrow of its own drop-down, so only plugins have a say.
	 */
	private static function label( object $item, object $args, int $depth ): string {
		$label = apply_filters( 'the_title', $item->title, $item->ID );
		foreach ( $GLOBALS['wp_filter']['nav_menu_item_title']->callbacks ?? array() as $priority => $callbacks ) {
			foreach ( array_column( $callbacks, 'function' ) as $callback ) {
				Owners::is_theme( Owners::of_callback( $callback ) ) && remove_filter( 'nav_menu_item_title', $callback, $priority );
			}
		}
		return (string) apply_filters( 'nav_menu_item_title', $label, $item, $args, $depth );
	}
}
