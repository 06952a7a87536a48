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
 * Reads Navigation blocks as menu items.
 */
final class Navigation {

	/**
	 * The front end's header has these of its own.
	 */
	private const LEFT_OUT = array( 'core/search', 'core/site-logo', 'core/site-title' );

	/**
	 * The items of some Navigation blocks. A header may have one menu twice, for two widths.
	 *
	 * @param array<array<string, mixed>> $blocks Parsed Navigation blocks.
	 * @return array<array<string, mixed>>
	 */
	public static function items_of( array $blocks ): array {
		$menus = array();
		foreach ( $blocks as $block ) {
			$id  = (int) ( $block['attrs']['ref'] ?? $block['attrs']['navigationMenuId'] ?? 0 );
			$key = $id ?: serialize_blocks( $block['innerBlocks'] );

			$menus[ $key ] ??= self::menu( $id, $block['innerBlocks'] );
		}
		return array_merge( array(), ...array_values( $menus ) );
	}

	/**
	 * Whether an editor has hidden a block.
	 *
	 * @param array<string, mixed> $block A parsed block.
	 */
	public static function is_hidden( array $block ): bool {
		return false === ( $block['attrs']['metadata']['blockVisibility'] ?? null );
	}

	/**
	 * One block's items.
	 *
	 * @param int                         $id    The menu that it names, or 0.
	 * @param array<array<string, mixed>> $inner Its own inner blocks.
	 * @return array<array<string, mixed>>
	 */
	private static function menu( int $id, array $inner ): array {
		if ( ! $id && $inner ) {
			return self::items( $inner );
		}
		Recorder::add( array( 'type:wp_navigation' ) );
		$menu = $id ? get_post( $id ) : null;
		// WordPress shows nothing for a menu that is gone, and falls back for one that is a draft or in the trash.
		if ( $id && ( ! $menu || 'publish' === $menu->post_status ) ) {
			return self::items( parse_blocks( $menu->post_content ?? '' ) );
		}
		return self::fallback();
	}

	/**
	 * What WP_Navigation_Fallback gives: the newest menu, a classic one, or the pages. That class would store its choice.
	 *
	 * @return array<array<string, mixed>>
	 */
	private static function fallback(): array {
		$newest  = get_posts( 'post_type=wp_navigation&numberposts=1' )[0] ?? null;
		$classic = ! $newest && apply_filters( 'wp_navigation_should_create_fallback', true ) ? self::classic_items() : array();
		$blocks  = array_values( wp_list_filter( parse_blocks( $newest->post_content ?? '' ), array( 'blockName' => null ), 'NOT' ) );
		$blocks  = $blocks ?: parse_blocks( '<!-- wp:page-list /-->' );
		$chosen  = apply_filters( 'block_core_navigation_render_fallback', $blocks );
		return $classic && $chosen === $blocks ? $classic : self::items( is_array( $chosen ) ? $chosen : array() );
	}

	/**
	 * The items of the classic menu at `primary`, of the one with that slug, or of the newest.
	 *
	 * @return array<array<string, mixed>>
	 */
	private static function classic_items(): array {
		// WordPress 6.1 has no such fallback.
		if ( version_compare( $GLOBALS['wp_version'], '6.2-alpha', '<' ) ) {
			return array();
		}
		Recorder::add( array( 'menu' ) );
		$menus = wp_list_sort( wp_get_nav_menus(), 'term_id', 'DESC' );
		$menu  = wp_get_nav_menu_object( get_nav_menu_locations()['primary'] ?? 0 ) ?: current( wp_list_filter( $menus, array( 'slug' => 'primary' ) ) ?: $menus );
		return $menu ? Classic_Menu::items( $menu->term_id ) : array();
	}

	/**
	 * The items of a Navigation block's inner blocks.
	 *
	 * @param array<array<string, mixed>> $blocks Parsed blocks.
	 * @return array<array<string, mixed>>
	 */
	private static function items( array $blocks ): array {
		$items = array();
		foreach ( $blocks as $block ) {
			$is_shown = ! empty( $block['blockName'] ) && ! in_array( $block['blockName'], self::LEFT_OUT, true ) && ! self::is_hidden( $block );
			$items    = array_merge( $items, $is_shown ? self::of_block( $block ) : array() );
		}
		return $items;
	}

	/**
	 * The items that one inner block makes.
	 *
	 * @param array<string, mixed> $block A parsed block.
	 * @return array<array<string, mixed>>
	 */
	private static function of_block( array $block ): array {
		$attributes = (array) ( $block['attrs'] ?? array() );
		switch ( $block['blockName'] ) {
			case 'core/page-list':
				return Menu_Items::pages( (int) ( $attributes['parentPageID'] ?? 0 ) );
			case 'core/home-link':
				return array( self::item( ( $attributes['label'] ?? '' ) ?: __( 'Home' ), (string) apply_filters( 'wpml_home_url', home_url( '/' ) ), $attributes ) );
			case 'core/loginout':
				return array( self::item( __( 'Log in' ), wp_login_url(), $attributes ) );
			case 'core/navigation-link':
			case 'core/navigation-submenu':
				$url = empty( $attributes['label'] ) ? null : self::url( $attributes );
				// A plugin may hide a block from visitors as it is rendered.
				$url = null === $url || '' === trim( render_block( array( 'innerBlocks' => array() ) + array( 'innerContent' => array() ) + $block ) ) ? null : $url;
				return null === $url ? array() : array( self::item( $attributes['label'], $url, $attributes, self::items( $block['innerBlocks'] ) ) );
			default:
				return self::links_in( render_block( $block ) );
		}
	}

	/**
	 * The links that buttons, social icons or a plugin's block print.
	 *
	 * @return array<array<string, mixed>>
	 */
	private static function links_in( string $html ): array {
		preg_match_all( '#<a\s([^>]*)>(.*?)</a>|<(/?(?:ul|li))\b#is', $html, $parts, PREG_SET_ORDER );
		return self::links_of_list( $parts );
	}

	/**
	 * Takes the links up to the end of a list. A list that follows a link in the same item is its submenu.
	 *
	 * @param array<string[]> $parts Links, and the tags of lists.
	 * @return array<array<string, mixed>>
	 */
	private static function links_of_list( array &$parts ): array {
		$items      = array();
		$after_link = false;
		while ( $parts ) {
			list( , $tag, $label, $name ) = array_shift( $parts ) + array( 3 => '' );

			$given = array_map( 'wp_specialchars_decode', array_column( wp_kses_hair( $tag, wp_allowed_protocols() ), 'value', 'name' ) );
			if ( '/ul' === strtolower( $name ) ) {
				break;
			} elseif ( 'ul' === strtolower( $name ) && $after_link ) {
				$items[ count( $items ) - 1 ]['children'] = self::links_of_list( $parts );
			} elseif ( 'ul' === strtolower( $name ) ) {
				array_push( $items, ...self::links_of_list( $parts ) );
			} elseif ( ! empty( $given['href'] ) ) {
				$items[] = self::item( $label, $given['href'], array( 'opensInNewTab' => '_blank' === ( $given['target'] ?? '' ) ) + $given );
			}
			$after_link = ! empty( $given['href'] );
		}
		return $items;
	}

	/**
	 * One item. A block has no id, so these count down from -1.
	 *
	 * @param string                      $label      As HTML.
	 * @param string                      $url        Where it leads.
	 * @param array<string, mixed>        $attributes The block's.
	 * @param array<array<string, mixed>> $children   The items under it.
	 * @return array<string, mixed>
	 */
	private static function item( string $label, string $url, array $attributes, array $children = array() ): array {
		static $id = 0;

		$link = array(
			'href'     => $url,
			'target'   => empty( $attributes['opensInNewTab'] ) ? '' : '_blank',
			'rel'      => $attributes['rel'] ?? ( empty( $attributes['nofollow'] ) ? '' : 'nofollow' ),
			'title'    => $attributes['title'] ?? '',
			'class'    => $attributes['className'] ?? '',
			'hreflang' => $attributes['hreflang'] ?? '',
		);
		return Menu_Items::item( --$id, $label, array_filter( $link, 'is_string' ), $children );
	}

	/**
	 * Where a link leads now, or null when its post is not public.
	 *
	 * @param array<string, mixed> $attributes The link's attributes.
	 */
	private static function url( array $attributes ): ?string {
		$id   = is_numeric( $attributes['id'] ?? null ) ? (int) $attributes['id'] : 0;
		$kind = $id ? $attributes['kind'] ?? '' : '';
		// Older blocks have only a type.
		if ( 'post-type' === $kind || ( $id && in_array( $attributes['type'] ?? '', array( 'post', 'page' ), true ) ) ) {
			Reads::post( $id );
			return is_post_publicly_viewable( $id ) ? get_permalink( $id ) : null;
		}
		$link = 'taxonomy' === $kind ? get_term_link( $id ) : null;
		return is_string( $link ) ? $link : (string) ( $attributes['url'] ?? '' );
	}
}
