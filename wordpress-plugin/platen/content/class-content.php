<?php
/**
 * The body of the visited post.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * Prepares the one post of a singular page, as a theme's loop would render it.
 */
final class Content {

	/**
	 * The post in core's REST shape, and under `platen` what a theme would print around it.
	 *
	 * @param \WP_Post $post The post.
	 * @return array<string, mixed>
	 */
	public static function prepare( \WP_Post $post ): array {
		global $wp_query;

		// The REST API renders every page of a post at once.
		$pages               = post_password_required( $post ) ? array( $post->post_content ) : $wp_query->generate_postdata( $post )['pages'];
		$shown               = clone $post;
		$shown->post_content = self::with_more_anchor( $pages[ min( self::page(), count( $pages ) ) - 1 ], $post->ID );

		$markers = new Block_Markers();
		$item    = array();
		$render  = static function () use ( $shown, &$item ): string {
			$item = ( new Items( true ) )->prepare( $shown );
			return 'attachment' === $shown->post_type ? self::attachment( $shown ) : $item['content']['rendered'] ?? '';
		};

		// Many plugins add to the content only here.
		$wp_query->in_the_loop = true;
		$styled                = Block_Styles::around( static fn (): string => $markers->around( $render ) );
		$wp_query->in_the_loop = false;

		$numbers         = count( $pages ) > 1 ? range( 1, count( $pages ) ) : array();
		$item['content'] = array(
			'rendered'  => self::with_image_loading( $styled['html'], ! has_post_thumbnail( $post ) ),
			'protected' => '' !== $post->post_password,
		);
		$item['platen'] += array(
			'css'         => $styled['css'],
			'stylesheets' => $styled['stylesheets'],
			'blocks'      => $markers->found_in( $styled['html'] ),
			'pages'       => array_map( static fn ( int $page ): string => self::page_link( $post, $page ), $numbers ),
		);
		return $item;
	}

	/**
	 * Which page of the post is asked for.
	 */
	public static function page(): int {
		return max( 1, (int) get_query_var( 'page' ) );
	}

	/**
	 * Marks where the teaser ends, for links that end in #more-ID.
	 */
	private static function with_more_anchor( string $content, int $id ): string {
		return preg_replace( '/<!--more(.*?)?-->/', "<span id=\"more-$id\"></span>", $content, 1 );
	}

	private static function page_link( \WP_Post $post, int $page ): string {
		$GLOBALS['post'] = $post;
		return ( Preview::current() ? Preview::current()->page_link( $page ) : null )
			?? ( preg_match( '/href="([^"]*)"/', _wp_link_page( $page ), $link ) ? html_entity_decode( $link[1] ) : get_permalink( $post ) );
	}

	private static function attachment( \WP_Post $post ): string {
		if ( post_password_required( $post ) ) {
			return '';
		}
		$url = wp_get_attachment_url( $post->ID );
		if ( wp_attachment_is( 'audio', $post ) || wp_attachment_is( 'video', $post ) ) {
			$media = sprintf( '<%1$s controls src="%2$s"></%1$s>', wp_attachment_is( 'audio', $post ) ? 'audio' : 'video', esc_url( $url ) );
		} else {
			$media = wp_get_attachment_image( $post->ID, 'large' ) ?: esc_html( wp_basename( $url ) );
			$media = sprintf( '<a href="%s" aria-label="%s">%s</a>', esc_url( $url ), esc_attr( wp_basename( $url ) ), $media );
		}
		$caption = $post->post_excerpt ? '<figcaption>' . wp_kses_post( $post->post_excerpt ) . '</figcaption>' : '';

		remove_filter( 'the_content', 'prepend_attachment' );
		return "<figure>$media$caption</figure>" . apply_filters( 'the_content', $post->post_content );
	}

	/**
	 * Loads images lazily, but for the page's first. WordPress's own guess needs a theme's header.
	 *
	 * @param string $html      The content.
	 * @param bool   $has_first Whether the page's first image is in the content.
	 */
	private static function with_image_loading( string $html, bool $has_first ): string {
		$set = static function ( array $image ) use ( &$has_first ): string {
			if ( isset( $image[1] ) || str_starts_with( $image[0], '<!' ) ) {
				return $image[0];
			}
			$rest = preg_replace( '/\s(?:loading|fetchpriority)=(["\']).*?\1/', '', substr( $image[0], 4 ) );
			if ( ! $has_first ) {
				return '<img loading="lazy"' . $rest;
			}
			$has_first = false;
			// Only a lazy image may have `auto` among its sizes.
			return '<img loading="eager" fetchpriority="high"' . str_replace( ' sizes="auto, ', ' sizes="', $rest );
		};
		return preg_replace_callback( '#<!--.*?-->|<(script|style|textarea)\b.*?</\1|<img\s[^>]*+>#is', $set, $html ) ?? $html;
	}
}
