<?php
/**
 * What goes into the document head.
 *
 * @package Platen
 */

namespace Platen\Resolve;

/**
 * Gives the facts that WordPress's wp_head would print for the visited page.
 */
final class Head {

	/**
	 * The facts.
	 *
	 * @return array<string, mixed>
	 */
	public static function describe(): array {
		$robots = array();
		foreach ( array_filter( apply_filters( 'wp_robots', array() ) ) as $name => $value ) {
			$robots[] = is_string( $value ) ? "$name:$value" : $name;
		}
		return array(
			'canonical' => self::canonical(),
			'robots'    => implode( ', ', $robots ),
			'feeds'     => self::feeds(),
		);
	}

	/**
	 * The URL of a page of the visited list, without the parameters that WordPress ignores.
	 */
	private static function canonical(): string {
		if ( is_singular() ) {
			// A page of comments comes with its anchor.
			return explode( '#', (string) wp_get_canonical_url( get_queried_object_id() ) )[0];
		}
		$unknown = array_diff( array_keys( $_GET ), $GLOBALS['wp']->public_query_vars );
		return remove_query_arg( $unknown, get_pagenum_link( max( 1, (int) get_query_var( 'paged' ) ), false ) );
	}

	/**
	 * The site's feeds, and that of the visited archive or post.
	 *
	 * @return array<array{title: string, url: string}>
	 */
	private static function feeds(): array {
		add_theme_support( 'automatic-feed-links' );
		ob_start();
		feed_links();
		feed_links_extra();
		preg_match_all( '/title="([^"]*)" href="([^"]*)"/', (string) ob_get_clean(), $links, PREG_SET_ORDER );
		return array_map(
			static fn ( array $link ): array => array(
				'title' => $link[1],
				'url'   => html_entity_decode( $link[2] ),
			),
			$links
		);
	}
}
