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
	 * The posts that were public when an update began, by id. Within one update WordPress writes
	 * the status first and the terms next, so the status alone would miss the terms that a post left.
	 *
	 * @var array<int, true>
	 */
	private static array $was_public = array();

	/**
	 * The posts whose update has begun and not ended, as they were before it.
	 *
	 * @var array<int, \WP_Post|null>
	 */
	private static array $updating = array();

	/**
	 * The posts that have been purged for a new status since their update began, as they were then.
	 *
	 * @var array<int, \WP_Post>
	 */
	private static array $placed = array();

	public static function register(): void {
		Changes::listen( 'pre_post_update', array( self::class, 'before_update' ) );
		Changes::listen( 'post_updated', array( self::class, 'updated' ), 10, 3 );
		Changes::listen( 'attachment_updated', array( self::class, 'updated' ), 10, 3 );
		Changes::listen( 'save_post', array( self::class, 'saved' ) );
		Changes::listen( 'transition_post_status', array( self::class, 'status_changed' ), PHP_INT_MIN, 3 );
		foreach ( array( 'add_attachment', 'delete_attachment', 'before_delete_post' ) as $hook ) {
			Changes::listen( $hook, array( self::class, 'added_or_deleted' ) );
		}
		// These fire before the write, so that the journal's entry is open by then.
		Changes::listen( 'add_post_meta', static fn ( int $id, string $key ) => self::meta_changed( 0, $id, $key ), 10, 2 );
		Changes::listen( 'update_post_meta', array( self::class, 'meta_changed' ), 10, 3 );
		Changes::listen( 'delete_post_meta', array( self::class, 'meta_changed' ), 10, 3 );
		// The media library attaches and detaches in SQL.
		Changes::listen( 'wp_media_attach_action', static fn ( $action, $id ) => self::added_or_deleted( (int) $id ), 10, 2 );
	}

	/**
	 * The post with this id, if visitors can see it or could when this request began to change it.
	 */
	public static function seen_post( int $id ): ?\WP_Post {
		$post = $id ? get_post( $id ) : null;
		return $post && ( isset( self::$was_public[ $id ] ) || Visibility::of_post( $post ) ) ? $post : null;
	}

	/**
	 * Makes up for `post_updated` where a plugin ended the request ahead of it, say with a redirect.
	 */
	public static function settle(): void {
		foreach ( array_filter( self::$updating ) as $id => $before ) {
			wp_cache_delete( $id, 'posts' );
			self::updated( $id, get_post( $id ) ?? $before, $before );
		}
	}

	public static function before_update( int $id ): void {
		self::$updating[ $id ] ??= get_post( $id );
		unset( self::$placed[ $id ] );
		if ( self::seen_post( $id ) ) {
			self::$was_public[ $id ] = true;
		}
	}

	public static function updated( int $id, \WP_Post $after, \WP_Post $before ): void {
		// Publishing fires both hooks, and a move takes several queries.
		$is_placed = isset( self::$placed[ $id ] ) && get_object_vars( self::$placed[ $id ] ) === get_object_vars( $after );
		unset( self::$updating[ $id ], self::$placed[ $id ] );
		$changed = static fn ( array $fields ): bool => (bool) array_filter(
			$fields,
			static fn ( string $field ): bool => (string) $before->$field !== (string) $after->$field
		);

		foreach ( array_filter( array( $before, $after ), array( Visibility::class, 'of_post' ) ) as $post ) {
			self::edited( $post );
			if ( $changed( self::PLACE_FIELDS ) && ! ( $is_placed && $post === $after ) ) {
				self::moved( $post );
			}
			if ( $changed( self::LINK_FIELDS ) || ( 'page' !== $post->post_type && $changed( self::PERMALINK_FIELDS ) ) ) {
				self::renamed( $post );
			}
			if ( $changed( array( 'post_author' ) ) ) {
				Purges::add( 'attachment' === $post->post_type ? array( 'list:attachment' ) : array( "by-author:$post->post_author" ) );
			}
		}
		if ( $changed( array( 'post_name', 'post_parent' ) ) ) {
			self::path_changed( $after );
		}
		if ( $changed( array( 'post_name', 'post_parent', 'post_status', 'post_date' ) ) ) {
			array_map( array( self::class, 'hidden_changed' ), array( $before, $after ) );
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
			self::replaced( $post );
			if ( isset( self::$updating[ $post->ID ] ) ) {
				self::$placed[ $post->ID ] = clone $post;
			}
		} elseif ( 'new' === $old_status ) {
			self::hidden_changed( $post );
		}
	}

	public static function added_or_deleted( int $id ): void {
		$post = self::seen_post( $id );
		if ( $post ) {
			self::replaced( $post );
		} else {
			self::path_changed( get_post( $id ) );
			self::hidden_changed( get_post( $id ) );
		}
	}

	/**
	 * Purges posts for a change to their meta.
	 *
	 * @param int|int[] $meta_ids The rows.
	 * @param int       $id       The post, or 0 when a key goes from many, as a deleted featured image does.
	 * @param ?string   $key      The meta key.
	 */
	public static function meta_changed( $meta_ids, int $id, ?string $key ): void {
		global $wpdb;

		if ( Noise::is_write( 'post', (string) $key ) ) {
			return;
		}
		$rows = implode( ',', array_map( 'intval', (array) $meta_ids ?: array( 0 ) ) );
		foreach ( $id ? array( $id ) : $wpdb->get_col( "SELECT DISTINCT post_id FROM $wpdb->postmeta WHERE meta_id IN ($rows)" ) as $post_id ) {
			self::saved( (int) $post_id );
			Menu_Changes::item_changed( (int) $post_id, get_post( $post_id ) );
		}
	}

	/**
	 * Purges for a post of which anything may have changed.
	 */
	public static function replaced( \WP_Post $post ): void {
		self::moved( $post );
		self::renamed( $post );
	}

	public static function edited( \WP_Post $post ): void {
		$tags = array_merge( array( "post:$post->ID" ), Tags::of( 'type', array( $post->post_type ) ), Tags::slugs( 'post', array( $post->post_name ) ) );
		Purges::add( $tags, Causes::post( get_post( $post->ID ) ?? $post ) );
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
			Purges::add( array( "link:$post->ID" ), Causes::post( $post ) );
		}
	}

	/**
	 * WordPress may find a draft first, and then answers 404 at the URL of a public post with the same slug.
	 */
	private static function hidden_changed( ?\WP_Post $post ): void {
		global $wpdb;

		if ( ! $post || '' === $post->post_name || ! Visibility::of_type( $post->post_type ) || Visibility::of_post( $post ) ) {
			return;
		}
		$sql = "SELECT ID FROM $wpdb->posts WHERE post_name = %s AND post_status IN ('publish', 'inherit') AND ID <> %d LIMIT 1";
		if ( $wpdb->get_var( $wpdb->prepare( $sql, $post->post_name, $post->ID ) ) ) {
			Purges::add( Tags::slugs( 'post', array( $post->post_name ) ), Causes::post( $post ) );
		}
	}

	private static function renamed( \WP_Post $post ): void {
		Purges::add( array_merge( array( "link:$post->ID" ), Tags::of( 'titles', array( $post->post_type ) ) ) );
	}

	private static function moved( \WP_Post $post ): void {
		self::edited( $post );
		Purges::add( array_merge( Tags::of( 'list', array( $post->post_type ) ), Relatives::reached_by( $post ) ) );
		// Lists of recent comments show only those on public posts.
		if ( $post->comment_count ) {
			Purges::add( array( "comment:$post->ID" ) );
		}
		// An upload would otherwise purge the archive of whoever made it.
		if ( 'attachment' !== $post->post_type ) {
			Purges::add( array( "by-author:$post->post_author" ) );
		}

		$terms = wp_get_object_terms( $post->ID, array_filter( get_object_taxonomies( $post->post_type ), array( Visibility::class, 'of_taxonomy' ) ) );
		foreach ( is_array( $terms ) ? $terms : array() as $term ) {
			Term_Changes::members_changed( $term );
		}
	}
}
