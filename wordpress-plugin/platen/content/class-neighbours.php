<?php
/**
 * A post's previous and next post.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Tags;

/**
 * A plugin may narrow the choice, as to the post's own language. A change purges `around:ID` for the nearest posts
 * of all, so such an answer also takes that tag of each post that was passed over.
 */
final class Neighbours {

	private const MAX_PASSED = 30;

	/**
	 * Finds one neighbour of the global post.
	 *
	 * @param \WP_Post $post The global post.
	 * @param string   $side 'previous' or 'next'.
	 * @return array{0: \WP_Post|null, 1: string[]} The neighbour, and the tags that a plugin's conditions call for.
	 */
	public static function find( \WP_Post $post, string $side ): array {
		$clauses = array();
		$note    = static function ( $clause ) use ( &$clauses ) {
			$clauses[ current_filter() ][] = is_string( $clause ) ? $clause : '';
			return $clause;
		};
		$hooks   = static function ( callable $change ) use ( $side, $note ): void {
			foreach ( array( PHP_INT_MIN, PHP_INT_MAX ) as $priority ) {
				$change( "get_{$side}_post_join", $note, $priority );
				$change( "get_{$side}_post_where", $note, $priority );
			}
		};
		$hooks( 'add_filter' );
		$found = get_adjacent_post( false, '', 'previous' === $side ) ?: null;
		$hooks( 'remove_filter' );

		$changed = implode( ' ', array_map( static fn ( array $seen ): string => reset( $seen ) === end( $seen ) ? '' : end( $seen ), $clauses ) );
		if ( '' === trim( $changed ) ) {
			return array( $found, array() );
		}
		return array( $found, str_contains( $changed, 'meta' ) ? Tags::of( 'type', array( $post->post_type ) ) : self::passed( $post, $found, $side ) );
	}

	/**
	 * The tags of the posts from a post to its neighbour, or to the end of the list.
	 *
	 * @param \WP_Post      $post  The post.
	 * @param \WP_Post|null $found Its neighbour.
	 * @param string        $side  'previous' or 'next'.
	 * @return string[]
	 */
	private static function passed( \WP_Post $post, ?\WP_Post $found, string $side ): array {
		global $wpdb;

		$end   = $found->post_date ?? ( 'previous' === $side ? '1000-01-01 00:00:00' : '9999-12-31 23:59:59' );
		$dates = array( min( $end, $post->post_date ), max( $end, $post->post_date ) );
		$sql   = "SELECT ID FROM $wpdb->posts WHERE post_type = %s AND post_status = 'publish' AND post_date >= %s AND post_date <= %s LIMIT %d";
		$ids   = $wpdb->get_col( $wpdb->prepare( $sql, $post->post_type, $dates[0], $dates[1], self::MAX_PASSED + 1 ) );
		return count( $ids ) > self::MAX_PASSED ? array( 'around' ) : Tags::of( 'around', $ids );
	}
}
