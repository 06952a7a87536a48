<?php
/**
 * Menus for anonymous readers.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Tags;
use Platen\Tagging\Recorder;

/**
 * Gives the menus that are in use, as trees.
 */
final class Menus {

	private const HEADER = 'platen-header';

	private const FOOTER = 'platen-footer';

	public static function register(): void {
		// Late, so that the theme's own first location stays the first.
		add_action( 'init', array( self::class, 'register_location' ), 100 );
	}

	/**
	 * Adds locations for the front end. With a block theme, this also brings back Appearance > Menus.
	 */
	public static function register_location(): void {
		register_nav_menu( self::HEADER, __( 'Platen header', 'platen' ) );
		register_nav_menu( self::FOOTER, __( 'Platen footer', 'platen' ) );
	}

	/**
	 * The items of each location that has a menu. The header always has some.
	 *
	 * @return array<string, array<array<string, mixed>>>
	 */
	public static function by_location(): array {
		list( $menus, $reads ) = Recorder::apart(
			static function (): array {
				// WordPress honours `primary` under a block theme too, which registers no location.
				$ids = array_intersect_key( array_filter( get_nav_menu_locations(), 'is_nav_menu' ), get_registered_nav_menus() + array( 'primary' => '' ) );
				Recorder::add( Tags::of( 'menu', array_merge( array( 'locations' ), $ids ) ) );

				$menus                 = array_map( array( self::class, 'items' ), $ids );
				$menus[ self::HEADER ] ??= self::stand_in( $menus );
				return $menus;
			}
		);

		// A menu shows a post's title and URL. Every page has the menu, so other edits must not purge it.
		Recorder::add( Tags::as_links( array_diff( $reads, array( 'sticky' ) ) ) );
		return $menus;
	}

	/**
	 * The header's items when it has no menu: the theme's main menu, classic or block, and else as
	 * wp_nav_menu() falls back.
	 *
	 * @param array<string, array<array<string, mixed>>> $menus The items of the other locations.
	 * @return array<array<string, mixed>>
	 */
	private static function stand_in( array $menus ): array {
		$themes    = array_diff( array_keys( $menus ), array( self::FOOTER ) );
		$locations = array_merge( preg_grep( '/primary|main|header|top|menu-1/', $themes ), $themes );
		$items     = $locations ? $menus[ $locations[0] ] : Navigation::header_items();
		if ( $locations || $items ) {
			return $items;
		}

		Recorder::add( array( 'menu' ) );
		foreach ( wp_get_nav_menus() as $menu ) {
			$items = self::items( $menu->term_id );
			if ( $items ) {
				return $items;
			}
		}
		return Menu_Items::pages();
	}

	/**
	 * One menu's items. Those that lead to an unpublished post are left out.
	 *
	 * @param int $menu_id The menu.
	 * @return array<array<string, mixed>>
	 */
	private static function items( int $menu_id ): array {
		$items = array_filter(
			wp_get_nav_menu_items( $menu_id ) ?: array(),
			static fn ( object $item ): bool => 'post_type' !== $item->type || is_post_publicly_viewable( (int) $item->object_id )
		);

		$ids      = array_column( $items, 'ID', 'ID' );
		$children = array();
		foreach ( $items as $item ) {
			$children[ $ids[ $item->menu_item_parent ] ?? 0 ][] = $item;
		}

		$branch = static function ( int $parent_id ) use ( &$branch, $children ): array {
			$describe = static fn ( object $item ): array =>
				Menu_Items::item( $item->ID, (string) $item->title, (string) $item->url, (string) $item->target, $branch( $item->ID ) );
			return array_map( $describe, $children[ $parent_id ] ?? array() );
		};
		return $branch( 0 );
	}
}
