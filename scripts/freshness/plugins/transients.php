<?php
/**
 * Keeps the newest title in a transient until a post is saved, and shows a site transient that something else sets.
 */

add_action( 'save_post', static fn () => delete_transient( 'newest_title' ) );

add_shortcode(
	'newest',
	static function (): string {
		$title = get_transient( 'newest_title' );
		if ( false === $title ) {
			$title = get_posts( array( 'numberposts' => 1, 'orderby' => 'ID' ) )[0]->post_title ?? '';
			set_transient( 'newest_title', $title, WEEK_IN_SECONDS );
		}
		return esc_html( $title );
	}
);
add_shortcode( 'rate', static fn (): string => esc_html( get_site_transient( 'rate' ) ) );

add_filter(
	'model_edits',
	static fn ( array $edits, stdClass $with ): array => $edits + array(
		'set a transient'    => array( 2, static fn () => set_site_transient( 'rate', $with->text ) ),
		'delete a transient' => array( 2, static fn () => ( $with->int )( 2 ) ? delete_site_transient( 'rate' ) : delete_transient( 'newest_title' ) ),
	),
	10,
	2
);
