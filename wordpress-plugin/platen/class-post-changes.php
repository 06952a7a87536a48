<?php
/**
 * Purges for changes to posts.
 *
 * @package Platen
 */

namespace Platen;

/**
 * An edit purges the post. A rename also purges what links to it. A move also purges its lists.
 */
final class Post_Changes {

	/**
	 * What another page can show of a post by linking to it.
	 */
	private const LINK_FIELDS = array( 'post_title', 'post_name', 'post_status', 'post_type', 'post_parent', 'post_password' );

	/**
	 * What else a permalink can hold, for any type but pages.
	 */
	private const PERMALINK_FIELDS = array( 'post_date', 'post_author' );

	/**
	 * What decides whether, and where, a post stands in its lists.
	 */
	private const PLACE_FIELDS = array( 'post_status', 'post_type', 'post_date', 'post_parent', 'menu_order', 'post_password' );

	/**
	 * Bookkeeping that no visitor sees.
	 */
	private const NOISE_META = '/^_(edit_lock|edit_last|encloseme|pingme|trackbackme|wp_trash_meta_|wp_desired_post_slug|oembed_)/';

	/**
	 * The posts that were public when an update began, by id. Within one update WordPress writes
	 * the status first and the terms next, so the status alone would miss the terms that a post left.
	 *
	 * @var array<int, true>
	 */
	private static array $was_public = array();

	public static function register(): void {
		add_action( 'pre_post_update', array( self::class, 'before_update' ) );
		add_action( 'post_updated', array( self::class, 'updated' ), 10, 3 );
		add_action( 'attachment_updated', array( self::class, 'updated' ), 10, 3 );
		add_action( 'save_post', array( self::class, 'saved' ) );
		add_action( 'transition_post_status', array( self::class, 'status_changed' ), 10, 3 );
		foreach ( array( 'add_attachment', 'delete_attachment', 'before_delete_post' ) as $hook ) {
			add_action( $hook, array( self::class, 'added_or_deleted' ) );
		}
		foreach ( array( 'added_post_meta', 'updated_post_meta', 'deleted_post_meta' ) as $hook ) {
			add_action( $hook, array( self::class, 'meta_changed' ), 10, 3 );
		}
	}

	/**
	 * The post with this id, if visitors can see it or could when this request began to change it.
	 */
	public static function seen_post( int $id ): ?\WP_Post {
		$post = $id ? get_post( $id ) : null;
		return $post && ( isset( self::$was_public[ $id ] ) || Visibility::of_post( $post ) ) ? $post : null;
	}

	public static function before_update( int $id ): void {
		if ( self::seen_post( $id ) ) {
			self::$was_public[ $id ] = true;
		}
	}

	public static function updated( int $id, \WP_Post $after, \WP_Post $before ): void {
		$changed = static fn ( array $fields ): bool => (bool) array_filter(
			$fields,
			static fn ( string $field ): bool => (string) $before->$field !== (string) $after->$field
		);

		foreach ( array_filter( array( $before, $after ), array( Visibility::class, 'of_post' ) ) as $post ) {
			self::edited( $post );
			if ( $changed( self::PLACE_FIELDS ) ) {
				self::moved( $post );
			}
			if ( $changed( self::LINK_FIELDS ) || ( 'page' !== $post->post_type && $changed( self::PERMALINK_FIELDS ) ) ) {
				self::renamed( $post );
			}
			if ( $changed( array( 'post_author' ) ) ) {
				Webhook::purge( 'attachment' === $post->post_type ? array( 'list:attachment' ) : array( "by-author:$post->post_author" ) );
			}
		}
		if ( $changed( array( 'post_name', 'post_parent' ) ) ) {
			self::path_changed( $after );
		}
	}

	public static function saved( int $id ): void {
		$post = self::seen_post( $id );
		if ( $post ) {
			self::edited( $post );
		}
	}

	/**
	 * Covers new posts, and scheduled ones, which are published without `post_updated`.
	 */
	public static function status_changed( string $new_status, string $old_status, \WP_Post $post ): void {
		if ( Visibility::of_type( $post->post_type ) && Visibility::of_status( $new_status ) !== Visibility::of_status( $old_status ) ) {
			self::moved( $post );
			self::renamed( $post );
		}
	}

	public static function added_or_deleted( int $id ): void {
		$post = self::seen_post( $id );
		if ( $post ) {
			self::moved( $post );
			self::renamed( $post );
		} else {
			self::path_changed( get_post( $id ) );
		}
	}

	/**
	 * Purges a post for a change to its meta.
	 *
	 * @param int|int[] $meta_id Unused.
	 * @param int       $id      The post.
	 * @param string    $key     The meta key.
	 */
	public static function meta_changed( $meta_id, int $id, string $key ): void {
		// A view counter writes while the front end reads, and would purge each answer as it is made.
		if ( ! ( Front_End_Request::is_current() && Front_End_Request::is_read() ) && ! preg_match( self::NOISE_META, $key ) ) {
			self::saved( $id );
		}
	}

	public static function edited( \WP_Post $post ): void {
		Webhook::purge( array_merge( array( "post:$post->ID" ), Tags::of( 'type', array( $post->post_type ) ), Tags::slugs( 'post', array( $post->post_name ) ) ) );
	}

	/**
	 * A parent's slug is in its children's URLs even while the parent is a draft or private.
	 */
	private static function path_changed( ?\WP_Post $post ): void {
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
			Webhook::purge( array( "link:$post->ID" ) );
		}
	}

	private static function renamed( \WP_Post $post ): void {
		Webhook::purge( array_merge( array( "link:$post->ID" ), Tags::of( 'titles', array( $post->post_type ) ) ) );
	}

	private static function moved( \WP_Post $post ): void {
		self::edited( $post );
		Webhook::purge( array_merge( Tags::of( 'list', array( $post->post_type ) ), Relatives::reached_by( $post ) ) );
		// An upload would otherwise purge the archive of whoever made it.
		if ( 'attachment' !== $post->post_type ) {
			Webhook::purge( array( "by-author:$post->post_author" ) );
		}

		$terms = wp_get_object_terms( $post->ID, array_filter( get_object_taxonomies( $post->post_type ), array( Visibility::class, 'of_taxonomy' ) ) );
		foreach ( is_array( $terms ) ? $terms : array() as $term ) {
			Term_Changes::members_changed( $term );
		}
	}
}
