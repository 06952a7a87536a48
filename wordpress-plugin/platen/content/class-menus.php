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
		// WordPress honours `primary` under a block theme too, which registers no location.
		$ids = array_intersect_key( array_filter( get_nav_menu_locations(), 'is_nav_menu' ), get_registered_nav_menus() + array( 'primary' => '' ) );
		Recorder::add( Tags::of( 'menu', array_merge( array( 'locations' ), $ids ) ) );
		$blocks = ! isset( $ids[ self::HEADER ] ) && wp_is_block_theme() ? Block_Header::blocks( 'core/navigation' ) : null;

		list( $menus, $reads ) = Recorder::apart(
			static function () use ( $ids, $blocks ): array {
				$menus = array();
				foreach ( $ids as $location => $id ) {
					$menus[ $location ] = Classic_Menu::items( (int) $id, (string) $location );
				}
				$menus[ self::HEADER ] ??= null === $blocks ? self::of_classic_header( $ids, $menus ) : Navigation::items_of( $blocks );
				return $menus;
			}
		);

		// A menu shows a post's title and URL. Every page has the menu, so other edits must not purge it.
		Recorder::add( Tags::as_links( array_diff( $reads, array( 'sticky' ) ) ) );
		return $menus;
	}

	/**
	 * The items in a classic theme's header. A theme that has no header gets what wp_nav_menu() falls back to.
	 *
	 * @param array<string, int>                         $ids   The menu at each location.
	 * @param array<string, array<array<string, mixed>>> $menus Their items.
	 * @return array<array<string, mixed>>
	 */
	private static function of_classic_header( array $ids, array $menus ): array {
		$header = new Classic_Header();
		$id     = $header->menu( $ids ) ?: ( $header->takes_any_menu() ? $ids['primary'] ?? 0 : 0 );
		$at     = array_search( (int) $id, array_map( 'intval', $ids ), true );
		if ( false !== $at ) {
			return $menus[ $at ];
		}
		if ( $id ) {
			return Classic_Menu::items( $id );
		}

		foreach ( $header->takes_any_menu() ? self::all() : array() as $menu ) {
			$items = Classic_Menu::items( $menu->term_id );
			if ( $items ) {
				return $items;
			}
		}
		return $header->lists_pages() ? Menu_Items::pages() : array();
	}

	/**
	 * Every menu.
	 *
	 * @return \WP_Term[]
	 */
	private static function all(): array {
		Recorder::add( array( 'menu' ) );
		return wp_get_nav_menus();
	}
}
