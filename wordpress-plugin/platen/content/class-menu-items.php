<?php
/**
 * The items of menus.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Addresses;

/**
 * Makes items, and lists pages as items.
 */
final class Menu_Items {

	private const MAX_PAGES = 100;

	/**
	 * What a label may hold. None of it can close the link or the list around it.
	 */
	private const LABEL_TAGS = array( 'img', 'br', 'span', 'b', 'strong', 'i', 'em', 'small', 'sub', 'sup', 's', 'del', 'mark', 'code', 'abbr' );

	private const SVG_TAGS = array( 'svg', 'g', 'path', 'circle', 'rect', 'line', 'polygon', 'polyline' );

	private const SVG_ATTRIBUTES = 'class viewbox width height d fill fill-rule stroke stroke-width stroke-linecap stroke-linejoin'
		. ' points transform x y x1 x2 y1 y2 cx cy r rx';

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
				static fn ( \WP_Post $page ): array => self::item( $page->ID, get_the_title( $page ), array( 'href' => get_permalink( $page ) ), $branch( $page->ID ) ),
				array_values( wp_list_filter( $pages, array( 'post_parent' => $id ) ) )
			);
		};
		return $branch( $parent_id );
	}

	/**
	 * One item. What is empty is left out, as every page carries it.
	 *
	 * @param int                         $id       Its id.
	 * @param string                      $title    Its label, as HTML.
	 * @param array<string, string>       $link     The link's `href`, `target`, `rel` and `title`, and the item's `class`.
	 * @param array<array<string, mixed>> $children The items under it.
	 * @return array<string, mixed>
	 */
	public static function item( int $id, string $title, array $link, array $children = array() ): array {
		$more = array(
			'label'      => str_contains( $title, '<' ) ? self::label( $title ) : '',
			'attr_title' => esc_attr( $link['title'] ?? '' ),
			'hreflang'   => (string) ( $link['hreflang'] ?? '' ),
			'rel'        => trim( $link['rel'] ?? '' ),
			'classes'    => array_values( array_unique( wp_parse_list( $link['class'] ?? '' ) ) ),
		);
		$url  = esc_url_raw( $link['href'] ?? '' );
		return array(
			// In a network, a path may be another site's. The front end tells those by their whole address.
			'url'    => is_multisite() && preg_match( '#^/(?!/)#', $url ) ? Addresses::origin_of( Addresses::home() ) . $url : $url,
			'target' => $link['target'] ?? '',
		) + compact( 'id', 'title', 'children' ) + array_filter( $more );
	}

	private static function label( string $html ): string {
		$allowed = array_intersect_key( wp_kses_allowed_html( 'post' ), array_flip( self::LABEL_TAGS ) )
			+ array_fill_keys( self::SVG_TAGS, array_fill_keys( wp_parse_list( self::SVG_ATTRIBUTES ), true ) );
		// wp_kses() would keep their text.
		$html = (string) preg_replace( '#<(script|style|title)\b.*?</\1>#is', '', $html );
		return force_balance_tags( wp_kses( $html, $allowed ) );
	}
}
