<?php
/**
 * The items of menus.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * Makes items, and lists pages as items.
 */
final class Menu_Items {

	private const MAX_PAGES = 100;

	/**
	 * The pages under a page, or all of them, as items.
	 *
	 * @param int $parent_id The page, or 0.
	 * @return array<array<string, mixed>>
	 */
	public static function pages( int $parent_id = 0 ): array {
		$pages = get_posts(
			array(
				'post_type'   => 'page',
				'orderby'     => 'parent menu_order title',
				'order'       => 'ASC',
				'numberposts' => self::MAX_PAGES,
			)
		);

		$branch = static function ( int $id ) use ( &$branch, $pages ): array {
			return array_map(
				static fn ( \WP_Post $page ): array => self::item( $page->ID, get_the_title( $page ), get_permalink( $page ), '', $branch( $page->ID ) ),
				array_values( wp_list_filter( $pages, array( 'post_parent' => $id ) ) )
			);
		};
		return $branch( $parent_id );
	}

	/**
	 * One item.
	 *
	 * @param int                         $id       Its id.
	 * @param string                      $title    Its title, as HTML.
	 * @param string                      $url      Where it leads.
	 * @param string                      $target   The link's target attribute.
	 * @param array<array<string, mixed>> $children The items under it.
	 * @return array<string, mixed>
	 */
	public static function item( int $id, string $title, string $url, string $target = '', array $children = array() ): array {
		return array( 'url' => esc_url_raw( $url ) ) + compact( 'id', 'title', 'target', 'children' );
	}
}
