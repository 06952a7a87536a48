<?php
/**
 * Names for what changed.
 *
 * @package Platen
 */

namespace Platen\Changes;

/**
 * Gives the plain text that the Platen screen shows as the cause of a purge.
 */
final class Causes {

	public static function post( \WP_Post $post ): string {
		return self::named( get_post_type_object( $post->post_type )->labels->singular_name ?? $post->post_type, $post->post_title ?: "#$post->ID" );
	}

	public static function term( \WP_Term $term ): string {
		return self::named( get_taxonomy( $term->taxonomy )->labels->singular_name ?? $term->taxonomy, $term->name );
	}

	public static function comment( \WP_Post $post ): string {
		return self::named( __( 'Comment on', 'platen' ), $post->post_title ?: "#$post->ID" );
	}

	public static function user( int $id ): string {
		return self::named( __( 'User', 'platen' ), get_userdata( $id )->display_name ?? "#$id" );
	}

	public static function option( string $name ): string {
		return self::source( 'option', $name );
	}

	public static function source( string $kind, string $name ): string {
		return self::named( self::kind( $kind ), $name );
	}

	/**
	 * A kind of source, as Noise knows it, in words.
	 */
	public static function kind( string $kind ): string {
		// A write may come before translations can be loaded.
		if ( ! did_action( 'init' ) ) {
			return ucfirst( $kind );
		}
		$words = array(
			'option'    => __( 'Setting', 'platen' ),
			'transient' => __( 'Transient', 'platen' ),
			'table'     => __( 'Table', 'platen' ),
			'cache'     => __( 'Cache group', 'platen' ),
			'type'      => __( 'Post type', 'platen' ),
			'taxonomy'  => __( 'Taxonomy', 'platen' ),
			'post'      => __( 'Post meta', 'platen' ),
			'term'      => __( 'Term meta', 'platen' ),
			'user'      => __( 'User meta', 'platen' ),
			'comment'   => __( 'Comment meta', 'platen' ),
		);
		return $words[ $kind ] ?? $kind;
	}

	private static function named( string $kind, string $name ): string {
		/* translators: 1: a kind of thing, such as Post, 2: its name. */
		$pattern = did_action( 'init' ) ? __( '%1$s “%2$s”', 'platen' ) : '%1$s “%2$s”';
		return sprintf( $pattern, $kind, html_entity_decode( wp_html_excerpt( $name, 80, '…' ), ENT_QUOTES, 'UTF-8' ) );
	}
}
