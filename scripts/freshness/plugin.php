<?php
/**
 * What a client's site adds to WordPress: a post type, a taxonomy, a widget area, and shortcodes
 * that read an option and each kind of meta. None of it knows of Platen.
 */

add_action(
	'init',
	static function (): void {
		$public = array(
			'public'       => true,
			'show_in_rest' => true,
		);
		register_post_type( 'place', $public + array( 'has_archive' => 'places', 'supports' => array( 'title', 'editor', 'author', 'thumbnail' ) ) );
		register_taxonomy( 'region', array( 'place', 'post' ), $public + array( 'hierarchical' => true ) );
	}
);
add_action( 'widgets_init', static fn () => register_sidebar( array( 'id' => 'footer', 'name' => 'Footer' ) ) );
add_action( 'after_setup_theme', static fn () => add_theme_support( 'post-thumbnails' ) );

add_shortcode( 'notice', static fn (): string => esc_html( get_option( 'model_notice' ) ) );
add_shortcode( 'badge', static fn (): string => esc_html( get_the_author_meta( 'badge' ) . get_term_meta( 1, 'badge', true ) . get_post_meta( get_the_ID(), 'badge', true ) ) );
add_shortcode( 'badged', static fn (): string => esc_html( implode( ',', wp_list_pluck( get_posts( array( 'meta_key' => 'badge', 'orderby' => 'ID' ) ), 'post_title' ) ) ) );

// MariaDB gives rows that sort alike in any order, which may differ between two reads of the same data.
// The model would take that for a stale page, so here the id decides.
add_filter( 'posts_orderby', static fn ( string $orderby ): string => $orderby ? "$orderby, {$GLOBALS['wpdb']->posts}.ID" : '' );
add_filter( 'terms_clauses', static fn ( array $clauses ): array => ( $clauses['orderby'] ? array( 'order' => "{$clauses['order']}, t.term_id" ) : array() ) + $clauses );
add_action( 'pre_user_query', static fn ( WP_User_Query $query ): string => $query->query_orderby .= ", {$GLOBALS['wpdb']->users}.ID" );
