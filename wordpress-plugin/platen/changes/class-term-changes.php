<?php
/**
 * Purges for changes to terms.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Noise;
use Platen\Core\Tags;
use Platen\Core\Visibility;
use Platen\Journal\Purges;
use Platen\Tagging\Term_Tags;

/**
 * Follows terms, and the posts that enter and leave them.
 */
final class Term_Changes {

	private Post_Changes $posts;

	public function __construct( Post_Changes $posts ) {
		$this->posts = $posts;
	}

	public function register(): void {
		Changes::listen( 'added_term_relationship', array( $this, 'relationships_changed' ), 10, 2 );
		Changes::listen( 'deleted_term_relationships', array( $this, 'relationships_changed' ), 10, 2 );
		// `edit_terms` fires before the write and `edited_term` after it, which covers old and new parents.
		foreach ( array( 'created_term', 'edit_terms', 'edited_term', 'pre_delete_term' ) as $hook ) {
			Changes::listen( $hook, array( self::class, 'changed' ) );
		}
		Changes::listen( 'add_term_meta', static fn ( int $id, string $key ) => self::meta_changed( 0, $id, $key ), 10, 2 );
		Changes::listen( 'update_term_meta', array( self::class, 'meta_changed' ), 10, 3 );
		Changes::listen( 'delete_term_meta', array( self::class, 'meta_changed' ), 10, 3 );
	}

	/**
	 * Purges for a post that has entered or left terms.
	 *
	 * @param int|string $post_id           The post.
	 * @param int|int[]  $term_taxonomy_ids The terms.
	 */
	public function relationships_changed( $post_id, $term_taxonomy_ids ): void {
		$post = $this->posts->seen_post( (int) $post_id );
		foreach ( $post ? (array) $term_taxonomy_ids : array() as $id ) {
			$term = get_term_by( 'term_taxonomy_id', $id );
			if ( ! $term || ! Visibility::of_taxonomy( $term->taxonomy ) ) {
				continue;
			}
			Post_Purges::edited( $post );
			Purges::current()->add( Term_Tags::of_members( $term ) );
			// A permalink can hold a category.
			if ( is_taxonomy_hierarchical( $term->taxonomy ) && ( 'post' !== $post->post_type || str_contains( get_option( 'permalink_structure' ), '%category%' ) ) ) {
				Purges::current()->add( array( "link:$post->ID" ) );
			}
		}
	}

	/**
	 * Purges for a term that is created, edited or deleted.
	 *
	 * @param int|string $id The term.
	 */
	public static function changed( $id ): void {
		$term = get_term( (int) $id );
		if ( $term instanceof \WP_Term && Visibility::of_taxonomy( $term->taxonomy ) ) {
			Purges::current()->add(
				array_merge(
					array( "term:$term->term_id" ),
					Tags::of( 'taxonomy', array( $term->taxonomy ) ),
					Tags::slugs( 'term', array( $term->slug ) ),
					'created_term' === current_action() ? array() : Tags::of( 'in-term', Term_Tags::with_ancestors( $term ) )
				),
				Causes::term( $term )
			);
		}
	}

	/**
	 * Purges a term for a change to its meta, by which lists of terms may be sorted or filtered.
	 *
	 * @param int|int[] $meta_id Unused.
	 * @param int       $id      The term, or 0 for all.
	 * @param string    $key     The meta key.
	 */
	public static function meta_changed( $meta_id, int $id, string $key ): void {
		$term = $id ? get_term( $id ) : null;
		if ( Noise::is_write( 'term', $key ) ) {
			return;
		}
		if ( ! $id ) {
			Purges::current()->add( array( Tags::ALL ), $key );
		} elseif ( $term instanceof \WP_Term && Visibility::of_taxonomy( $term->taxonomy ) ) {
			Purges::current()->add( array_merge( array( "term:$id" ), Tags::of( 'taxonomy', array( $term->taxonomy ) ) ), Causes::term( $term ) );
		}
	}
}
