<?php
/**
 * What a client's site adds to WordPress: a post type, a taxonomy, a widget area, and shortcodes
 * that read an option and each kind of meta. The type `shows` holds a page for each of the other plugins' shortcodes.
 */

add_action(
	'init',
	static function (): void {
		$public = array(
			'public'       => true,
			'show_in_rest' => true,
		);
		register_post_type( 'place', $public + array( 'has_archive' => 'places', 'supports' => array( 'title', 'editor', 'author', 'thumbnail' ) ) );
		register_post_type( 'shows', array( 'public' => true, 'exclude_from_search' => true ) );
		register_taxonomy( 'region', array( 'place', 'post' ), $public + array( 'hierarchical' => true ) );
	}
);
add_action( 'widgets_init', static fn () => register_sidebar( array( 'id' => 'footer', 'name' => 'Footer' ) ) );
add_action( 'after_setup_theme', static fn () => add_theme_support( 'post-thumbnails' ) );

add_shortcode( 'notice', static fn (): string => esc_html( get_option( 'model_notice' ) ) );
add_shortcode( 'badge', static fn (): string => esc_html( get_the_author_meta( 'badge' ) . get_term_meta( 1, 'badge', true ) . get_post_meta( get_the_ID(), 'badge', true ) ) );
add_shortcode( 'badged', static fn (): string => esc_html( implode( ',', wp_list_pluck( get_posts( array( 'meta_key' => 'badge', 'orderby' => 'ID' ) ), 'post_title' ) ) ) );
