<?php
/**
 * What the public can see.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Decides which posts and terms are worth a tag. Reads and changes must agree on this.
 */
final class Visibility {

	/**
	 * Menu items have tags of their own. The others belong to the theme, and the block editor
	 * creates them merely by being opened.
	 */
	private const SKIPPED_TYPES = array( 'nav_menu_item', 'wp_global_styles', 'wp_template', 'wp_template_part' );

	/**
	 * These follow menus and the theme.
	 */
	private const SKIPPED_TAXONOMIES = array( 'nav_menu', 'wp_theme', 'wp_template_part_area' );

	/**
	 * Whether a type is one that visitors do not see by itself, though a plugin may show its posts.
	 */
	public static function is_private_type( string $name ): bool {
		return ! self::is_skipped_type( $name ) && ! self::of_type( $name );
	}

	public static function is_skipped_type( string $name ): bool {
		return 'revision' === $name || in_array( $name, self::SKIPPED_TYPES, true );
	}

	public static function is_skipped_taxonomy( string $name ): bool {
		return in_array( $name, self::SKIPPED_TAXONOMIES, true );
	}

	public static function of_type( string $name ): bool {
		$type = get_post_type_object( $name );
		return $type && ( $type->show_in_rest || is_post_type_viewable( $type ) ) && ! in_array( $name, self::SKIPPED_TYPES, true );
	}

	public static function of_taxonomy( string $name ): bool {
		$taxonomy = get_taxonomy( $name );
		return $taxonomy && ( $taxonomy->show_in_rest || is_taxonomy_viewable( $taxonomy ) ) && 'nav_menu' !== $name;
	}

	/**
	 * An attachment counts whatever its parent's status: any post can use it as its featured image.
	 */
	public static function of_status( string $name ): bool {
		$status = get_post_status_object( $name );
		return 'inherit' === $name || ( $status && $status->public );
	}

	public static function of_post( \WP_Post $post ): bool {
		return self::of_type( $post->post_type ) && self::of_status( $post->post_status );
	}
}
