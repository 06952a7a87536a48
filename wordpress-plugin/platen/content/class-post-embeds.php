<?php
/**
 * Embeds of the site's own posts.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Addresses;
use Platen\Tagging\Reads;

/**
 * WordPress shows such an embed in a frame, from its own address. Here the card is part of the page, and is purged with its post.
 */
final class Post_Embeds {

	private const QUOTE = '<blockquote class="wp-embedded-content" data-platen-post="%d"><a href="%s">%s</a></blockquote>';

	private const IMAGE = array(
		'alt'   => '',
		'sizes' => '(min-width: 32rem) 12rem, 90vw',
	);

	/**
	 * Runs a callback that renders content. Its cards are made afterwards: two posts may embed each other, and
	 * a card's text must not pass through the filters of the post around it.
	 *
	 * @param callable(): string $render Returns the HTML.
	 */
	public static function around( callable $render ): string {
		// A handler comes ahead of the oEmbed cache, and of any request. Core's, for audio and video files, are at 9999.
		wp_embed_register_handler( 'platen-post', '#^https?://#i', array( self::class, 'quote' ), 10000 );
		$html = $render();
		wp_embed_unregister_handler( 'platen-post', 10000 );

		$card = static fn ( array $quote ): string => self::is_shown( (int) $quote[1] ) ? self::card( get_post( (int) $quote[1] ) ) : $quote[0];
		return preg_replace_callback( '#<blockquote class="wp-embedded-content" data-platen-post="([1-9]\d*)">.*?</blockquote>#s', $card, $html ) ?? $html;
	}

	/**
	 * What stands in for a card, or false for a URL that is not a post of this site.
	 *
	 * @param string[] $matches    Unused.
	 * @param mixed    $attributes Unused.
	 * @param string   $url        What is embedded.
	 * @return string|false
	 */
	public static function quote( array $matches, $attributes, string $url ) {
		$id = self::post_at( $url );
		if ( ! self::is_shown( $id ) ) {
			return false;
		}
		return sprintf( self::QUOTE, $id, esc_url( get_permalink( $id ) ), str_replace( '[', '&#91;', wp_strip_all_tags( get_the_title( $id ) ) ) );
	}

	/**
	 * Whether the theme's frame would show a post. A plugin may keep it out of every query.
	 */
	private static function is_shown( int $id ): bool {
		Reads::post( $id );
		if ( ! $id || ! is_post_publicly_viewable( $id ) || ( function_exists( 'is_post_embeddable' ) && ! is_post_embeddable( $id ) ) ) {
			return false;
		}
		$query = new \WP_Query( array( 'p' => $id ) + array( 'post_type' => get_post_type( $id ) ) + array( 'no_found_rows' => true ) );
		return in_array( $id, wp_list_pluck( $query->posts, 'ID' ), true );
	}

	/**
	 * The post at a URL of WordPress or of the front end, or 0.
	 */
	private static function post_at( string $url ): int {
		$bare = static fn ( string $address ): string => untrailingslashit( preg_replace( '#^https?://(www\.)?#i', '', $address ) );
		foreach ( array_filter( array( Addresses::home(), Addresses::front() ) ) as $base ) {
			if ( preg_match( '#^' . preg_quote( $bare( $base ), '#' ) . '([/?].*)$#i', $bare( $url ), $found ) ) {
				return (int) apply_filters( 'oembed_request_post_id', url_to_postid( Addresses::home( $found[1] ) ) ?: self::renamed_post( $found[1] ), $url );
			}
		}
		return 0;
	}

	/**
	 * The post that once had a path's slug. The theme's frame follows that redirect.
	 */
	private static function renamed_post( string $path ): int {
		$slug  = sanitize_title( wp_basename( (string) wp_parse_url( $path, PHP_URL_PATH ) ) );
		$query = array(
			'post_type'   => 'any',
			'meta_key'    => '_wp_old_slug',
			'meta_value'  => $slug,
			'numberposts' => 1,
			'fields'      => 'ids',
		);
		return '' === $slug ? 0 : (int) ( get_posts( $query )[0] ?? 0 );
	}

	private static function card( \WP_Post $post ): string {
		// Plugins that restrict a post look at the global one.
		list( $outer, $GLOBALS['post'] ) = array( $GLOBALS['post'] ?? null, $post );

		$excerpt         = apply_filters( 'the_excerpt_embed', apply_filters( 'the_excerpt', get_the_excerpt( $post ) ) );
		$title           = wp_strip_all_tags( get_the_title( $post ) ) ?: __( 'Untitled' );
		$image_id        = wp_attachment_is_image( $post ) ? $post->ID : get_post_thumbnail_id( $post );
		$image           = wp_get_attachment_image( (int) apply_filters( 'embed_thumbnail_id', $image_id ), 'medium_large', false, self::IMAGE );
		$GLOBALS['post'] = $outer;

		return sprintf(
			'<div class="post-embed">%s<div><a href="%s">%s</a><p>%s</p></div></div>',
			$image,
			esc_url( get_permalink( $post ) ),
			esc_html( $title ),
			esc_html( wp_strip_all_tags( $excerpt ) )
		);
	}
}
