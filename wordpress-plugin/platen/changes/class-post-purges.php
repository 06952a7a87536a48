<?php
/**
 * What a change to a post purges.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Content\Relatives;
use Platen\Core\Tags;
use Platen\Core\Visibility;
use Platen\Journal\Purges;
use Platen\Tagging\Read_Names;
use Platen\Tagging\Source_Tags;
use Platen\Tagging\Term_Tags;

/**
 * An edit purges the post. A rename also purges what links to it. A move also purges its lists.
 */
final class Post_Purges {

	/**
	 * Purges for a post of which anything may have changed.
	 */
	public static function replaced( \WP_Post $post ): void {
		self::moved( $post );
		self::renamed( $post );
	}

	/**
	 * Purges for a post that is not public, if a plugin has shown it or others of its type.
	 */
	public static function if_hidden( ?\WP_Post $post ): void {
		if ( ! $post || 'auto-draft' === $post->post_status || Visibility::is_skipped_type( $post->post_type ) || Visibility::of_post( $post ) ) {
			return;
		}
		$reads = array( 'type' => $post->post_type ) + ( Visibility::of_type( $post->post_type ) ? array( 'hidden' => Source_Tags::post( $post->ID ) ) : array() );
		$tags  = array_merge( array( "post:$post->ID", "link:$post->ID" ), Tags::of( 'hidden', array( $post->post_type ) ) );
		Source_Changes::current()->changed( 'type', $post->post_type, $reads, $tags, Causes::post( $post ) );
	}

	/**
	 * A hidden post's attachments are hidden with it, until WordPress deletes it and gives them no parent.
	 */
	public static function orphaned( int $parent ): void {
		array_map( array( self::class, 'replaced' ), get_children( array( 'post_parent' => $parent ) + array( 'post_type' => 'attachment' ) ) );
	}

	public static function edited( \WP_Post $post ): void {
		Purges::current()->add( self::tags_of_edit( $post ), Causes::post( get_post( $post->ID ) ?? $post ) );
	}

	/**
	 * The tags that any change to a public post purges.
	 *
	 * @param \WP_Post $post The post.
	 * @return string[]
	 */
	public static function tags_of_edit( \WP_Post $post ): array {
		return array_merge( array( "post:$post->ID" ), Tags::of( 'type', array( $post->post_type ) ), Tags::slugs( 'post', array( $post->post_name ) ) );
	}

	/**
	 * A parent's slug is in its children's URLs even while the parent is a draft or private.
	 */
	public static function path_changed( ?\WP_Post $post ): void {
		if ( ! $post || ! is_post_type_hierarchical( $post->post_type ) ) {
			return;
		}
		$children = array(
			'post_type'   => $post->post_type,
			'post_parent' => $post->ID,
			'post_status' => 'any',
			'numberposts' => 1,
		);
		if ( Visibility::of_type( $post->post_type ) && get_posts( $children ) ) {
			Purges::current()->add( array( "link:$post->ID" ), Causes::post( $post ) );
		}
	}

	/**
	 * WordPress may find a draft first, and then answers 404 at the URL of a public post with the same slug.
	 */
	public static function hidden_changed( ?\WP_Post $post ): void {
		global $wpdb;

		if ( ! $post || '' === $post->post_name || ! Visibility::of_type( $post->post_type ) || Visibility::of_post( $post ) ) {
			return;
		}
		$sql = "SELECT ID FROM $wpdb->posts WHERE post_name = %s AND post_status IN ('publish', 'inherit') AND ID <> %d LIMIT 1";
		if ( $wpdb->get_var( $wpdb->prepare( $sql, $post->post_name, $post->ID ) ) ) {
			Purges::current()->add( Tags::slugs( 'post', array( $post->post_name ) ), Causes::post( $post ) );
		}
	}

	public static function renamed( \WP_Post $post ): void {
		Purges::current()->add( array_merge( array( "link:$post->ID" ), Tags::of( 'titles', array( $post->post_type ) ) ) );
	}

	public static function moved( \WP_Post $post ): void {
		self::edited( $post );
		Purges::current()->add( array_merge( Tags::of( 'list', array( $post->post_type ) ), Relatives::reached_by( $post ) ) );
		// Lists of recent comments show only those on public posts.
		if ( $post->comment_count ) {
			Purges::current()->add( array( "comment:$post->ID" ) );
		}
		// An upload would otherwise purge the archive of whoever made it.
		if ( 'attachment' !== $post->post_type ) {
			Purges::current()->add( array( "by-author:$post->post_author" ) );
		}

		$is_shown = static fn ( string $taxonomy ): bool => Visibility::of_taxonomy( $taxonomy ) || Read_Names::current()->has( 'taxonomy', $taxonomy );
		$terms    = wp_get_object_terms( $post->ID, array_filter( get_object_taxonomies( $post->post_type ), $is_shown ) );
		foreach ( is_array( $terms ) ? $terms : array() as $term ) {
			Purges::current()->add( Term_Tags::of_members( $term, $post->post_type ) );
		}
	}
}
