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
		$term_taxonomy_ids = array_filter( (array) $term_taxonomy_ids, static fn ( $id ): bool => ! self::other_object_changed( (int) $post_id, (int) $id ) );
		if ( ! $term_taxonomy_ids ) {
			return;
		}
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
			$tags      = array_merge( Post_Purges::tags_of_edit( $post ), Term_Tags::of_members( $term, $post->post_type ), array( "around:$post->ID" ) );
			// A taxonomy with no screen is a plugin's own, such as the post's language. It may be in the URL, and choose among a parent's children.
			$is_plugins = ! ( get_taxonomy( $term->taxonomy )->show_ui ?? true ) && 'post_format' !== $term->taxonomy;
			$tags       = array_merge( $tags, $is_in_url || $is_plugins ? array( "link:$post->ID" ) : array() );
			$tags       = array_merge( $tags, $is_plugins && $post->post_parent ? array( "around:$post->post_parent" ) : array() );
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
	 * Purges for a term or a user that has entered or left a term. Returns whether it is one.
	 */
	private static function other_object_changed( int $id, int $term_taxonomy_id ): bool {
		$term = get_term_by( 'term_taxonomy_id', $term_taxonomy_id );
		$tags = $term ? Term_Tags::of_other_objects( $term->taxonomy, array( $id ) ) : null;
		if ( null === $tags ) {
			return false;
		}
		// A plugin may filter the lists of a term's taxonomy by it, and put it in the term's URL.
		$member = in_array( "term:$id", $tags, true ) ? get_term( $id ) : null;
		if ( $member instanceof \WP_Term ) {
			$tags = array_merge( $tags, Tags::of( 'taxonomy', array( $member->taxonomy ) ), Tags::slugs( 'term', array( $member->slug ) ) );
		}
		self::purge( $term->taxonomy, array_merge( $tags, Term_Tags::of_members( $term ) ), Causes::term( $term ) );
		return true;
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
