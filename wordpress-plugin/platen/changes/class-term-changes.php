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
		Changes::listen( 'add_term_meta', static fn ( int $id, string $key, $value ) => self::meta_changed( 0, $id, $key, $value ), 10, 3 );
		Changes::listen( 'update_term_meta', array( self::class, 'meta_changed' ), 10, 4 );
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
		if ( ! $post ) {
			$this->hidden_post_changed( get_post( (int) $post_id ), (array) $term_taxonomy_ids );
			return;
		}
		foreach ( (array) $term_taxonomy_ids as $id ) {
			$term = get_term_by( 'term_taxonomy_id', $id );
			if ( ! $term ) {
				continue;
			}
			// A permalink can hold a category.
			$is_in_url = is_taxonomy_hierarchical( $term->taxonomy )
				&& ( 'post' !== $post->post_type || str_contains( get_option( 'permalink_structure' ), '%category%' ) );
			$tags      = array_merge( Post_Purges::tags_of_edit( $post ), Term_Tags::of_members( $term ), $is_in_url ? array( "link:$post->ID" ) : array() );
			self::purge( $term->taxonomy, $tags, Causes::post( $post ) );
		}
	}

	/**
	 * Purges for a term that is created, edited or deleted.
	 *
	 * @param int|string $id The term.
	 */
	public static function changed( $id ): void {
		$term = get_term( (int) $id );
		if ( $term instanceof \WP_Term ) {
			$tags = array_merge(
				array( "term:$term->term_id" ),
				Tags::of( 'taxonomy', array( $term->taxonomy ) ),
				Tags::slugs( 'term', array( $term->slug ) ),
				'created_term' === current_action() ? array() : Tags::of( 'in-term', Term_Tags::with_ancestors( $term ) )
			);
			self::purge( $term->taxonomy, $tags, Causes::term( $term ) );
		}
	}

	/**
	 * Purges a term for a change to its meta, by which lists of terms may be sorted or filtered.
	 *
	 * @param int|int[] $meta_id Unused.
	 * @param int       $id      The term, or 0 for all.
	 * @param string    $key     The meta key.
	 * @param mixed     $value   Its new value, if it gets one.
	 */
	public static function meta_changed( $meta_id, int $id, string $key, $value = null ): void {
		if ( Bookkeeping::is_meta_count( 'term', $id, $key, $value ) || Noise::is_write( 'term', $key ) ) {
			return;
		}
		$term = $id ? get_term( $id ) : null;
		if ( ! $id ) {
			Purges::current()->add( array( Tags::ALL ), $key );
		} elseif ( $term instanceof \WP_Term ) {
			Source_Changes::current()->count( 'term', $key );
			self::purge( $term->taxonomy, array_merge( array( "term:$id" ), Tags::of( 'taxonomy', array( $term->taxonomy ) ) ), Causes::term( $term ) );
		}
	}

	/**
	 * Terms count the published posts of private types too.
	 *
	 * @param \WP_Post|null $post              The post.
	 * @param int[]         $term_taxonomy_ids The terms.
	 */
	private function hidden_post_changed( ?\WP_Post $post, array $term_taxonomy_ids ): void {
		Post_Purges::if_hidden( $post );
		foreach ( $post && 'publish' === $post->post_status && Visibility::is_private_type( $post->post_type ) ? $term_taxonomy_ids : array() as $id ) {
			$term = get_term_by( 'term_taxonomy_id', $id );
			$term && self::purge( $term->taxonomy, Tags::of( 'counts', array( $term->taxonomy ) ), Causes::term( $term ) );
		}
	}

	/**
	 * Purges tags, unless they are for a private taxonomy that no answer has read.
	 *
	 * @param string   $taxonomy The taxonomy.
	 * @param string[] $tags     The tags.
	 * @param string   $cause    What changed.
	 */
	private static function purge( string $taxonomy, array $tags, string $cause ): void {
		if ( Visibility::of_taxonomy( $taxonomy ) ) {
			Purges::current()->add( $tags, $cause );
		} elseif ( ! Visibility::is_skipped_taxonomy( $taxonomy ) ) {
			Source_Changes::current()->changed( 'taxonomy', $taxonomy, compact( 'taxonomy' ), $tags, $cause );
		}
	}
}
