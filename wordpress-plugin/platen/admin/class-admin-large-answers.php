<?php
/**
 * What is too large for the front end, on the Platen screen.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Journal\Large_Answers;

/**
 * Names each address that visitors cannot see for its size, with the posts that make it so.
 */
final class Admin_Large_Answers {

	public static function show(): void {
		$rows = array();
		foreach ( Large_Answers::all() as $report ) {
			$posts  = implode( '<br>', array_map( array( self::class, 'name' ), $report['posts'] ) );
			$rows[] = array(
				$posts ?: esc_html__( 'No single post', 'platen' ),
				'<code>' . esc_html( $report['url'] ) . '</code>',
				/* translators: %s: a number of megabytes. */
				esc_html( sprintf( __( '%s MB', 'platen' ), $report['limit_mb'] ) ),
				Admin_Table::ago( $report['time'] ),
			);
		}
		if ( $rows ) {
			$cause  = __( 'Visitors are told that these are unavailable, as they are over the front end’s NUXT_WORDPRESS_MAX_ANSWER_MB.', 'platen' );
			$advice = __( 'Shorten the post, or raise that limit. Look first for an image that was pasted into its text.', 'platen' );
			printf( '<h2>%s</h2><p>%s</p>', esc_html__( 'Too large to show', 'platen' ), esc_html( "$cause $advice" ) );
			$columns = array( __( 'Post', 'platen' ), __( 'URL', 'platen' ), __( 'Limit', 'platen' ), __( 'Last', 'platen' ) );
			Admin_Table::show( 'platen-too-large', $columns, $rows );
		}
	}

	private static function name( int $id ): string {
		// esc_html() would leave what looks like an entity to be decoded.
		$name = esc_textarea( Large_Answers::title_of( $id ) ) . " (#$id)";
		$link = get_edit_post_link( $id );
		return $link ? sprintf( '<a href="%s">%s</a>', esc_url( $link ), $name ) : $name;
	}
}
