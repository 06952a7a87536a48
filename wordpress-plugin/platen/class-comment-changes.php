<?php
/**
 * Purges for changes to comments.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Follows approved comments. Spam and the moderation queue purge nothing.
 */
final class Comment_Changes {

	public static function register(): void {
		add_action( 'wp_insert_comment', array( self::class, 'written' ) );
		add_action( 'edit_comment', array( self::class, 'written' ) );
		add_action( 'transition_comment_status', array( self::class, 'status_changed' ), 10, 3 );
	}

	/**
	 * Purges for a new or edited comment.
	 *
	 * @param int|string $id The comment.
	 */
	public static function written( $id ): void {
		$comment = get_comment( $id );
		if ( $comment && '1' === (string) $comment->comment_approved ) {
			self::purge( $comment );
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
			self::purge( $comment );
		}
	}

	private static function purge( \WP_Comment $comment ): void {
		if ( Post_Changes::seen_post( (int) $comment->comment_post_ID ) ) {
			Webhook::purge( array( "comment:$comment->comment_post_ID" ) );
		}
	}
}
