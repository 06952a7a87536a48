<?php
/**
 * Purges for changes to comments.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Noise;
use Platen\Core\Visibility;
use Platen\Journal\Purges;
use Platen\Tagging\Read_Names;

/**
 * Follows approved comments. Spam and the moderation queue purge nothing.
 */
final class Comment_Changes {

	public static function register(): void {
		Changes::listen( 'wp_insert_comment', array( self::class, 'written' ) );
		Changes::listen( 'edit_comment', array( self::class, 'written' ) );
		Changes::listen( 'transition_comment_status', array( self::class, 'status_changed' ), 10, 3 );
		Changes::listen( 'wp_update_comment_count', array( self::class, 'recounted' ), 10, 3 );
		// A post takes its comments into the trash, and out again, in SQL.
		Changes::listen( 'trashed_post_comments', static fn ( $post_id ) => self::purge( (int) $post_id ) );
		Changes::listen( 'untrashed_post_comments', static fn ( $post_id ) => self::purge( (int) $post_id ) );
		// An edit can move a comment to another post.
		Changes::listen( 'wp_update_comment_data', static fn ( $data, array $comment ) => self::written( $comment['comment_ID'] ), 10, 2 );
		Changes::listen( 'delete_comment', array( self::class, 'deleting' ), 10, 2 );
		Changes::listen( 'add_comment_meta', static fn ( int $id, string $key ) => self::meta_changed( 0, $id, $key ), 10, 2 );
		Changes::listen( 'update_comment_meta', array( self::class, 'meta_changed' ), 10, 3 );
		Changes::listen( 'delete_comment_meta', array( self::class, 'meta_changed' ), 10, 3 );
	}

	/**
	 * The replies to a deleted comment move up, even when it was in the trash.
	 *
	 * @param int|string  $id      The comment.
	 * @param \WP_Comment $comment The comment.
	 */
	public static function deleting( $id, \WP_Comment $comment ): void {
		if ( $comment->get_children( array( 'status' => 'approve' ) ) ) {
			self::purge( (int) $comment->comment_post_ID );
		}
	}

	/**
	 * Purges for meta that some answer has read, such as a rating.
	 *
	 * @param int|int[] $meta_id Unused.
	 * @param int       $id      The comment.
	 * @param string    $key     The meta key.
	 */
	public static function meta_changed( $meta_id, int $id, string $key ): void {
		if ( $id && ! Noise::is_write( 'comment', $key ) && Read_Names::current()->has( 'comment', $key ) ) {
			self::written( $id );
		}
	}

	/**
	 * Purges for a new or edited comment.
	 *
	 * @param int|string $id The comment.
	 */
	public static function written( $id ): void {
		$comment = get_comment( $id );
		if ( $comment && '1' === (string) $comment->comment_approved ) {
			self::purge( (int) $comment->comment_post_ID );
		}
	}

	/**
	 * Purges for a comment that appears or goes. Deletion counts as a status.
	 *
	 * @param int|string  $new_status Its status now.
	 * @param int|string  $old_status Its status before.
	 * @param \WP_Comment $comment    The comment.
	 */
	public static function status_changed( $new_status, $old_status, \WP_Comment $comment ): void {
		if ( 'approved' === $new_status || 'approved' === $old_status ) {
			self::purge( (int) $comment->comment_post_ID );
		}
	}

	/**
	 * A change to any comment, even to spam, corrects a count that was wrong.
	 *
	 * @param int|string $post_id The post.
	 * @param int|string $after   Its count now.
	 * @param int|string $before  Its count before.
	 */
	public static function recounted( $post_id, $after, $before ): void {
		if ( (int) $after !== (int) $before ) {
			self::purge( (int) $post_id );
		}
	}

	public static function purge( int $post_id ): void {
		// The REST API's totals count the comments on unpublished posts too.
		$post = $post_id ? get_post( $post_id ) : null;
		if ( $post && ( Visibility::of_type( $post->post_type ) || Read_Names::current()->has( 'type', $post->post_type ) ) ) {
			Purges::current()->add( array( "comment:$post->ID" ), Causes::comment( $post ) );
		}
	}
}
