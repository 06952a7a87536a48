<?php
/**
 * Reads and writes WordPress's tables in SQL of its own, past every hook.
 */

add_shortcode(
	'longest',
	static fn (): string => esc_html(
		implode( ',', $GLOBALS['wpdb']->get_col( "SELECT post_title FROM wp_posts WHERE post_type = 'post' AND post_status = 'publish' ORDER BY LENGTH(post_title) DESC, ID" ) )
	)
);
add_shortcode(
	'badges',
	static fn (): string => esc_html( implode( ',', $GLOBALS['wpdb']->get_col( "SELECT meta_value FROM wp_postmeta WHERE meta_key = 'badge' ORDER BY meta_id" ) ) )
);

// As WP Background Processing looks for its jobs.
add_shortcode(
	'jobs',
	static fn (): string => 'Jobs: ' . $GLOBALS['wpdb']->get_var( "SELECT COUNT(*) FROM wp_options WHERE option_name LIKE 'model\\_batch\\_job\\_%'" )
);

add_filter(
	'model_edits',
	static function ( array $edits, stdClass $with ): array {
		global $wpdb;
		// With a persistent object cache, WordPress itself would not see the write until its own cache is cleaned.
		$write = static function ( string $table, array $fields, array $where, callable $clean ) use ( $wpdb ): bool {
			$count = $wpdb->update( $table, $fields, $where );
			wp_using_ext_object_cache() && $clean();
			return (bool) $count;
		};
		$post  = static fn () => clean_post_cache( $with->post );
		return $edits + array(
			'post in SQL'   => array( 2, static fn () => $write( 'wp_posts', array( 'post_title' => $with->text ), array( 'ID' => $with->post ), $post ) ),
			'meta in SQL'   => array( 2, static fn () => $write( 'wp_postmeta', array( 'meta_value' => $with->text ), array( 'post_id' => $with->post, 'meta_key' => 'badge' ), $post ) ),
			'queue a job'   => array( 1, static fn () => delete_option( 'model_batch_job_a' ) || add_option( 'model_batch_job_a', $with->text ) ),
			'option in SQL' => array(
				1,
				static fn () => $write( 'wp_options', array( 'option_value' => $with->text ), array( 'option_name' => 'model_notice' ), static fn () => wp_cache_delete( 'alloptions', 'options' ) ),
			),
		);
	},
	10,
	2
);
