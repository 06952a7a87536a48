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
		return self::named( __( 'Setting', 'platen' ), $name );
	}

	private static function named( string $kind, string $name ): string {
		/* translators: 1: a kind of thing, such as Post, 2: its name. */
		return sprintf( __( '%1$s “%2$s”', 'platen' ), $kind, html_entity_decode( wp_html_excerpt( $name, 80, '…' ), ENT_QUOTES, 'UTF-8' ) );
	}
}
