<?php
/**
 * Keeps content in a private post type and taxonomy, and shows it by shortcode, as TablePress and WPForms do.
 */

add_action(
	'init',
	static function (): void {
		register_post_type( 'snippet' );
		register_taxonomy( 'snippet_kind', 'snippet', array( 'public' => false ) );
	}
);
add_action( 'stand_in_install', static fn () => update_option( 'first_snippet', add_snippet( 'First' ) ) );

function add_snippet( string $text ): int {
	return wp_insert_post( array( 'post_type' => 'snippet', 'post_status' => 'publish', 'post_title' => $text, 'post_content' => $text ) );
}

// get_post() fires no hook.
add_shortcode( 'snippet', static fn (): string => esc_html( get_post( (int) get_option( 'first_snippet' ) )->post_content ) );
add_shortcode(
	'snippets',
	static function (): string {
		$describe = static fn ( WP_Post $post ): string => "$post->post_title $post->colour "
			. implode( wp_get_object_terms( $post->ID, 'snippet_kind', array( 'fields' => 'names' ) ) );
		return esc_html( implode( ',', array_map( $describe, get_posts( array( 'post_type' => 'snippet', 'orderby' => 'ID' ) ) ) ) );
	}
);

add_filter(
	'model_edits',
	static function ( array $edits, stdClass $with ): array {
		$ids  = ( $with->posts )( 'snippet' );
		$id   = ( $with->pick )( $ids );
		$kind = ( $with->pick )( ( $with->terms )( 'snippet_kind' ) );
		return $edits + array(
			'add a private post'    => array( 1, static fn () => count( $ids ) < 3 && add_snippet( $with->text ) ),
			'private post'          => array( 2, static fn () => wp_update_post( array( 'ID' => $id, 'post_title' => $with->text, 'post_content' => $with->text ) ) ),
			'first private post'    => array( 1, static fn () => wp_update_post( array( 'ID' => get_option( 'first_snippet' ), 'post_content' => $with->text ) ) ),
			'private meta'          => array( 1, static fn () => update_post_meta( $id, 'colour', $with->text ) ),
			'private terms'         => array( 1, static fn () => wp_set_object_terms( $id, $kind ?: $with->text, 'snippet_kind' ) ),
			'private term name'     => array( 1, static fn () => $kind && is_array( wp_update_term( $kind, 'snippet_kind', array( 'name' => $with->text ) ) ) ),
			'delete a private post' => array( 1, static fn () => (int) get_option( 'first_snippet' ) !== $id && wp_delete_post( $id, true ) ),
		);
	},
	10,
	2
);
