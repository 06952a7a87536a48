<?php
/**
 * Reads its snippets from an option while it loads, and saves them in a request that also saves a post, as WPCode does.
 */

add_action(
	'plugins_loaded',
	static function (): void {
		$snippets = get_option( 'early_snippets', array() );
		add_shortcode( 'early', static fn (): string => esc_html( implode( $snippets ) ) );
	}
);

function save_early_snippet( string $text ): bool {
	wp_delete_post( wp_insert_post( array( 'post_type' => 'early_snippet', 'post_title' => $text ) ), true );
	return update_option( 'early_snippets', array( $text ) );
}

add_filter(
	'model_edits',
	static fn ( array $edits, stdClass $with ): array => $edits + array(
		'option read at load' => array( 1, static fn () => save_early_snippet( $with->text ) ),
	),
	10,
	2
);
