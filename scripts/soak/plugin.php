<?php
/**
 * Names each version of a post in its purge, so that the soak can tell which saves a webhook covers.
 */

add_action(
	'post_updated',
	static function ( int $id, WP_Post $post ): void {
		if ( preg_match( '/soak-(\d+-\d+)/', $post->post_excerpt, $match ) ) {
			platen_purge( "soak:$match[1]" );
		}
	},
	10,
	2
);
