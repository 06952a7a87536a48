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
	 * @param string   $type The post's type.
	 * @return string[]
	 */
	public static function of_members( \WP_Term $term, string $type = '' ): array {
		$of_type = '' !== $type && self::is_by_type( $term->taxonomy ) ? array( "$term->term_id-$type" ) : array();
		return array_merge( Tags::of( 'in-term', array_merge( self::with_ancestors( $term ), $of_type ) ), Tags::of( 'counts', array( $term->taxonomy ) ) );
	}

	/**
	 * The tags of a list of a term's posts. A language holds every type, and a new post must not purge a menu that lists its pages.
	 *
	 * @param \WP_Term      $term  The term.
	 * @param string[]|null $types The list's post types, or null for any.
	 * @return string[]
	 */
	public static function of_list( \WP_Term $term, ?array $types ): array {
		if ( null === $types || ! self::is_by_type( $term->taxonomy ) ) {
			return array( "in-term:$term->term_id" );
		}
		return array_merge( array( "term:$term->term_id" ), Tags::of( 'in-term', array_map( static fn ( string $type ): string => "$term->term_id-$type", $types ) ) );
	}

	/**
	 * The tags for which terms some objects have, if a taxonomy is for terms or for users. Their ids may be those of posts too.
	 *
	 * @param string $taxonomy The taxonomy.
	 * @param int[]  $ids      The objects.
	 * @return string[]|null Null for any other taxonomy.
	 */
	public static function of_other_objects( string $taxonomy, array $ids ): ?array {
		$kinds = (array) ( get_taxonomy( $taxonomy )->object_type ?? array() );
		return array( 'term' ) === $kinds || array( 'user' ) === $kinds ? Tags::of( $kinds[0], $ids ) : null;
	}

	/**
	 * Whether a taxonomy is flat, and a plugin's own.
	 */
	private static function is_by_type( string $name ): bool {
		$taxonomy = get_taxonomy( $name );
		return $taxonomy && ! $taxonomy->hierarchical && ! $taxonomy->show_ui && ! $taxonomy->_builtin;
	}
}
