<?php
/**
 * The tags of terms.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Tags;

/**
 * A term's URL holds its ancestors' slugs, and their archives list its posts.
 */
final class Term_Tags {

	/**
	 * A term's id and those of its ancestors.
	 *
	 * @param \WP_Term $term The term.
	 * @return int[]
	 */
	public static function with_ancestors( \WP_Term $term ): array {
		return array_merge( array( $term->term_id ), $term->parent ? get_ancestors( $term->term_id, $term->taxonomy, 'taxonomy' ) : array() );
	}

	/**
	 * The tags of a term that a post has entered, left or moved in.
	 *
	 * @param \WP_Term $term The term.
	 * @return string[]
	 */
	public static function of_members( \WP_Term $term ): array {
		return array_merge( Tags::of( 'in-term', self::with_ancestors( $term ) ), Tags::of( 'counts', array( $term->taxonomy ) ) );
	}
}
