<?php
/**
 * The menu of a block theme.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Tagging\Reads;
use Platen\Tagging\Recorder;

/**
 * Reads the Navigation block in a block theme's header as menu items.
 */
final class Navigation {

	/**
	 * The items. A menu that only lists the pages has none, as that is the editor's placeholder.
	 *
	 * @return array<array<string, mixed>>
	 */
	public static function header_items(): array {
		if ( ! wp_is_block_theme() ) {
			return array();
		}
		Recorder::add( array( 'type:wp_navigation', 'template-part' ) );
		$header = get_block_template( get_stylesheet() . '//header', 'wp_template_part' );
		$block  = self::find( parse_blocks( $header->content ?? '' ) );

		$blocks = $block['innerBlocks'] ?? array();
		if ( isset( $block['attrs']['ref'] ) || ! $blocks ) {
			// With no menu named, WordPress takes the newest.
			$menus  = get_posts(
				array(
					'post_type'   => 'wp_navigation',
					'post__in'    => array_filter( array( $block['attrs']['ref'] ?? 0 ) ),
					'numberposts' => 1,
				)
			);
			$blocks = parse_blocks( $menus[0]->post_content ?? '' );
		}
		return array_diff( array_filter( array_column( $blocks, 'blockName' ) ), array( 'core/page-list' ) ) ? self::items( $blocks ) : array();
	}

	/**
	 * The first Navigation block among some blocks, or in the patterns that they use.
	 *
	 * @param array<array<string, mixed>> $blocks Parsed blocks.
	 * @param int                         $depth  Stops a pattern that includes itself.
	 * @return array<string, mixed>|null
	 */
	private static function find( array $blocks, int $depth = 0 ): ?array {
		foreach ( $depth < 20 ? $blocks : array() as $block ) {
			$slug    = 'core/pattern' === $block['blockName'] ? $block['attrs']['slug'] ?? '' : '';
			$pattern = \WP_Block_Patterns_Registry::get_instance()->get_registered( $slug );
			$inner   = $pattern ? parse_blocks( $pattern['content'] ) : $block['innerBlocks'];
			$found   = 'core/navigation' === $block['blockName'] ? $block : self::find( $inner, $depth + 1 );
			if ( $found ) {
				return $found;
			}
		}
		return null;
	}

	/**
	 * The items of a Navigation block's inner blocks.
	 *
	 * @param array<array<string, mixed>> $blocks Parsed blocks.
	 * @return array<array<string, mixed>>
	 */
	private static function items( array $blocks ): array {
		static $id = 0;

		$items = array();
		foreach ( $blocks as $block ) {
			$attributes = $block['attrs'];
			if ( 'core/page-list' === $block['blockName'] ) {
				$items = array_merge( $items, Menu_Items::pages( (int) ( $attributes['parentPageID'] ?? 0 ) ) );
			} elseif ( 'core/home-link' === $block['blockName'] ) {
				$items[] = Menu_Items::item( --$id, $attributes['label'] ?? __( 'Home' ), home_url( '/' ) );
			} elseif ( in_array( $block['blockName'], array( 'core/navigation-link', 'core/navigation-submenu' ), true ) && ! empty( $attributes['label'] ) ) {
				$url    = self::url( $attributes );
				$target = empty( $attributes['opensInNewTab'] ) ? '' : '_blank';
				if ( null !== $url ) {
					$items[] = Menu_Items::item( --$id, $attributes['label'], $url, $target, self::items( $block['innerBlocks'] ) );
				}
			}
		}
		return $items;
	}

	/**
	 * Where a link leads now, or null when its post is not public.
	 *
	 * @param array<string, mixed> $attributes The link's attributes.
	 */
	private static function url( array $attributes ): ?string {
		$id   = is_numeric( $attributes['id'] ?? null ) ? (int) $attributes['id'] : 0;
		$kind = $id ? $attributes['kind'] ?? '' : '';
		if ( 'post-type' === $kind ) {
			Reads::post( $id );
			return is_post_publicly_viewable( $id ) ? get_permalink( $id ) : null;
		}
		$link = 'taxonomy' === $kind ? get_term_link( $id ) : null;
		return is_string( $link ) ? $link : (string) ( $attributes['url'] ?? '' );
	}
}
