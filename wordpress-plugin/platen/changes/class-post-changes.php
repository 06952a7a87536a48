<?php
/**
 * Purges for changes to posts.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Followers;
use Platen\Core\Noise;
use Platen\Core\Site_Scope;
use Platen\Core\Visibility;
use Platen\Journal\Purges;
use Platen\Tagging\Read_Names;

/**
 * Follows one request's writes to posts, and tells edits, renames and moves apart.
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
	private array $was_public = array();

	/**
	 * The posts whose update has begun and not ended, as they were before it.
	 *
	 * @var array<int, \WP_Post|null>
	 */
	private array $updating = array();

	/**
	 * The posts that have been purged for a new status since their update began, as they were then.
	 *
	 * @var array<int, \WP_Post>
	 */
	private array $placed = array();

	/**
	 * Whether WordPress is writing a post of a private type that no answer has read, such as an entry of a log.
	 */
	private bool $is_writing_unread = false;

	public function register(): void {
		Site_Scope::keep_apart( $this, array( 'was_public', 'updating', 'placed', 'is_writing_unread' ) );
		foreach ( array( 'wp_insert_post_data', 'wp_insert_attachment_data' ) as $hook ) {
			Changes::listen( $hook, fn ( array $data ) => $this->before_write( (string) $data['post_type'] ), PHP_INT_MAX );
		}
		Changes::listen( 'wp_insert_post', fn () => $this->is_writing_unread = false, PHP_INT_MIN );
		Changes::listen( 'clean_post_cache', static fn ( $id, \WP_Post $post ) => Post_Purges::if_hidden( $post ), 10, 2 );
		add_action( Purges::LAST_CALL_ACTION, array( $this, 'purge_unfinished' ) );
		Changes::listen( 'pre_post_update', array( $this, 'before_update' ) );
		Changes::listen( 'post_updated', array( $this, 'updated' ), 10, 3 );
		Changes::listen( 'attachment_updated', array( $this, 'updated' ), 10, 3 );
		Changes::listen( 'save_post', array( $this, 'saved' ) );
		Changes::listen( 'transition_post_status', array( $this, 'status_changed' ), PHP_INT_MIN, 3 );
		foreach ( array( 'add_attachment', 'delete_attachment', 'before_delete_post' ) as $hook ) {
			Changes::listen( $hook, array( $this, 'added_or_deleted' ) );
		}
		// These fire before the write, so that the journal's entry is open by then.
		Changes::listen( 'add_post_meta', fn ( int $id, string $key, $value ) => $this->meta_changed( 0, $id, $key, $value ), 10, 3 );
		Changes::listen( 'update_post_meta', array( $this, 'meta_changed' ), 10, 4 );
		Changes::listen( 'delete_post_meta', array( $this, 'meta_changed' ), 10, 3 );
		// A file that is replaced under its old name may leave the metadata as it was.
		Changes::listen( 'wp_update_attachment_metadata', fn ( $data, $id ) => $this->saved( (int) $id ), 10, 2 );
		// The media library attaches and detaches in SQL.
		Changes::listen( 'wp_media_attach_action', fn ( $action, $id ) => $this->added_or_deleted( (int) $id ), 10, 2 );
	}

	/**
	 * The post with this id, if visitors can see it or could when this request began to change it.
	 */
	public function seen_post( int $id ): ?\WP_Post {
		$post = $id ? get_post( $id ) : null;
		return $post && ( isset( $this->was_public[ $id ] ) || Visibility::of_post( $post ) ) ? $post : null;
	}

	/**
	 * Makes up for `post_updated` where a plugin ended the request ahead of it, say with a redirect.
	 */
	public function purge_unfinished(): void {
		foreach ( array_filter( $this->updating ) as $id => $before ) {
			wp_cache_delete( $id, 'posts' );
			$this->updated( $id, get_post( $id ) ?? $before, $before );
		}
	}

	public function is_writing_unread(): bool {
		return $this->is_writing_unread;
	}

	/**
	 * Purges for a post that was written in SQL.
	 *
	 * @param \WP_Post|null $before Its row before, or null if it is new.
	 * @param \WP_Post|null $after  Its row now, or null if it is gone.
	 */
	public function written( ?\WP_Post $before, ?\WP_Post $after ): void {
		if ( $before && $after && get_object_vars( $before ) === get_object_vars( $after ) ) {
			return;
		}
		foreach ( array_filter( array( $before, $after ) ) as $post ) {
			Post_Purges::if_hidden( $post );
			Menu_Changes::item_changed( $post->ID, $post );
			Site_Changes::changed( $post->ID, $post );
			if ( ( ! $before || ! $after ) && Visibility::of_post( $post ) ) {
				Post_Purges::replaced( $post );
			}
		}
		if ( $before && $after ) {
			$this->updated( $after->ID, $after, $before );
		}
	}

	private function before_write( string $type ): void {
		$this->is_writing_unread = Followers::exist() && Visibility::is_private_type( $type ) && ! Read_Names::current()->has( 'type', $type );
		if ( ! $this->is_writing_unread ) {
			Purges::current()->open_entry();
		}
	}

	public function before_update( int $id ): void {
		$this->updating[ $id ] ??= get_post( $id );
		unset( $this->placed[ $id ] );
		if ( $this->seen_post( $id ) ) {
			$this->was_public[ $id ] = true;
		}
	}

	public function updated( int $id, \WP_Post $after, \WP_Post $before ): void {
		// Publishing fires both hooks, and a move takes several queries.
		$is_placed = isset( $this->placed[ $id ] ) && get_object_vars( $this->placed[ $id ] ) === get_object_vars( $after );
		unset( $this->updating[ $id ], $this->placed[ $id ] );
		$changed = static fn ( array $fields ): bool => (bool) array_filter(
			$fields,
			static fn ( string $field ): bool => (string) $before->$field !== (string) $after->$field
		);

		foreach ( array_filter( array( $before, $after ), array( Visibility::class, 'of_post' ) ) as $post ) {
			Post_Purges::edited( $post );
			if ( $changed( self::PLACE_FIELDS ) && ! ( $is_placed && $post === $after ) ) {
				Post_Purges::moved( $post );
			}
			if ( $changed( self::LINK_FIELDS ) || ( 'page' !== $post->post_type && $changed( self::PERMALINK_FIELDS ) ) ) {
				Post_Purges::renamed( $post );
			}
			if ( $changed( array( 'post_author' ) ) ) {
				Purges::current()->add( 'attachment' === $post->post_type ? array( 'list:attachment' ) : array( "by-author:$post->post_author" ) );
			}
		}
		if ( $changed( array( 'post_name', 'post_parent' ) ) ) {
			Post_Purges::path_changed( $after );
		}
		if ( $changed( array( 'post_name', 'post_parent', 'post_status', 'post_date' ) ) ) {
			array_map( array( Post_Purges::class, 'hidden_changed' ), array( $before, $after ) );
		}
	}

	public function saved( int $id ): void {
		$post = $this->seen_post( $id );
		if ( $post ) {
			Post_Purges::edited( $post );
		} elseif ( $id ) {
			Post_Purges::if_hidden( get_post( $id ) );
		}
	}

	/**
	 * Covers new posts, and scheduled ones, which are published without `post_updated`.
	 */
	public function status_changed( string $new_status, string $old_status, \WP_Post $post ): void {
		if ( Visibility::of_type( $post->post_type ) && Visibility::of_status( $new_status ) !== Visibility::of_status( $old_status ) ) {
			Post_Purges::replaced( $post );
			if ( isset( $this->updating[ $post->ID ] ) ) {
				$this->placed[ $post->ID ] = clone $post;
			}
		} elseif ( 'new' === $old_status ) {
			Post_Purges::hidden_changed( $post );
		}
	}

	public function added_or_deleted( int $id ): void {
		$post = $this->seen_post( $id );
		if ( $post ) {
			Post_Purges::replaced( $post );
		} else {
			Post_Purges::if_hidden( get_post( $id ) );
			Post_Purges::path_changed( get_post( $id ) );
			Post_Purges::hidden_changed( get_post( $id ) );
			doing_action( 'before_delete_post' ) && Post_Purges::orphaned( $id );
			// The file of a trashed or private attachment is public, and the front end may have copies of it.
			if ( doing_action( 'delete_attachment' ) ) {
				Post_Purges::edited( get_post( $id ) );
			}
		}
	}

	/**
	 * Purges posts for a change to their meta.
	 *
	 * @param int|int[] $meta_ids The rows.
	 * @param int       $id       The post, or 0 when a key goes from many, as a deleted featured image does.
	 * @param ?string   $key      The meta key.
	 * @param mixed     $value    Its new value, if it gets one.
	 */
	public function meta_changed( $meta_ids, int $id, ?string $key, $value = null ): void {
		global $wpdb;

		$key = (string) $key;
		if ( Noise::is_name( 'post', $key ) || Bookkeeping::is_meta_count( 'post', $id, $key, $value ) || Noise::is_write( 'post', $key ) ) {
			return;
		}
		$rows = implode( ',', array_map( 'intval', (array) $meta_ids ?: array( 0 ) ) );
		foreach ( $id ? array( $id ) : $wpdb->get_col( "SELECT DISTINCT post_id FROM $wpdb->postmeta WHERE meta_id IN ($rows)" ) as $post_id ) {
			if ( '' !== $key && $this->seen_post( (int) $post_id ) ) {
				Source_Changes::current()->count( 'post', $key );
			}
			$this->saved( (int) $post_id );
			Menu_Changes::item_changed( (int) $post_id, get_post( $post_id ) );
		}
	}
}
