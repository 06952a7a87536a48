<?php
/**
 * The comments of the visited post.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Tagging\Recorder;

/**
 * Gives one page of a post's approved comments as a tree, under Settings > Discussion.
 */
final class Comments {

	/**
	 * Twice the width at which the front end shows one.
	 */
	private const AVATAR_PIXELS = 80;

	/**
	 * The comments, or null when the page shows none and takes none.
	 *
	 * @param \WP_Post $post The post.
	 * @return array<string, mixed>|null
	 */
	public static function of( \WP_Post $post ): ?array {
		Recorder::add( array( "comment:$post->ID" ) );
		$count = (int) get_comments_number( $post );
		if ( post_password_required( $post ) || ( ! $count && ! comments_open( $post ) ) ) {
			return null;
		}

		$GLOBALS['post'] = $post;
		$depth           = get_option( 'thread_comments' ) ? max( 1, (int) get_option( 'thread_comments_depth' ) ) : 1;
		$comments        = Shown_Comments::of( $post );
		if ( null === $comments || ( ! $comments && ! comments_open( $post ) ) ) {
			return null;
		}

		// A reply whose parent is not shown stands at the top level.
		$ids      = $depth > 1 ? array_column( $comments, 'comment_ID', 'comment_ID' ) : array();
		$children = array( array() );
		foreach ( $comments as $comment ) {
			$children[ $ids[ $comment->comment_parent ] ?? 0 ][] = $comment;
		}

		$per_page = get_option( 'page_comments' ) ? (int) get_option( 'comments_per_page' ) : 0;
		$pages    = $per_page > 0 ? array_chunk( $children[0], $per_page ) : array( $children[0] );
		$last     = max( 1, count( $pages ) );
		$page     = (int) get_query_var( 'cpage' ) ?: ( 'newest' === get_option( 'default_comments_page' ) ? $last : 1 );
		$shown    = $pages[ $page - 1 ] ?? array();

		return array(
			'count'          => $comments ? $count : 0,
			'open'           => comments_open( $post ),
			'requires_name'  => (bool) get_option( 'require_name_email' ),
			'requires_login' => (bool) get_option( 'comment_registration' ),
			'depth'          => $depth,
			'fields'         => comments_open( $post ) ? Comment_Fields::for_page( $post ) : null,
			'older'          => $page > 1 ? html_entity_decode( get_comments_pagenum_link( min( $page - 1, $last ), $last ) ) : null,
			'newer'          => $page < $last ? html_entity_decode( get_comments_pagenum_link( $page + 1, $last ) ) : null,
			'items'          => self::branch( 'desc' === get_option( 'comment_order' ) ? array_reverse( $shown ) : $shown, $children, $depth ),
		);
	}

	/**
	 * Some comments with their replies. Replies past the depth follow their parent at its level.
	 *
	 * @param \WP_Comment[]             $comments The comments.
	 * @param array<int, \WP_Comment[]> $children Every reply, by parent.
	 * @param int                       $depth    How many levels are left.
	 * @return array<array<string, mixed>>
	 */
	private static function branch( array $comments, array $children, int $depth ): array {
		$items = array();
		foreach ( $comments as $comment ) {
			$GLOBALS['comment'] = $comment;

			$item    = array(
				'id'          => (int) $comment->comment_ID,
				'author_name' => get_comment_author( $comment ),
				'author_url'  => esc_url_raw( $comment->comment_author_url, array( 'http', 'https' ) ),
				'date_gmt'    => mysql_to_rfc3339( $comment->comment_date_gmt ),
				'date_text'   => get_comment_date( '', $comment ),
				'avatar'      => self::avatar( $comment ),
				'content'     => force_balance_tags( apply_filters( 'comment_text', get_comment_text( $comment ), $comment, array() ) ),
			);
			$replies = self::branch( $children[ $comment->comment_ID ] ?? array(), $children, max( 1, $depth - 1 ) );
			$items[] = $item + array( 'children' => $depth > 1 ? $replies : array() );
			if ( 1 === $depth ) {
				array_push( $items, ...$replies );
			}
		}
		return $items;
	}

	/**
	 * The URL of a comment's avatar, if WordPress shows one. Plugins for local avatars often filter only the HTML.
	 */
	private static function avatar( \WP_Comment $comment ): ?string {
		$html = (string) get_avatar( $comment, self::AVATAR_PIXELS );
		// A plugin for lazy loading puts a placeholder into `src`.
		$has_url = preg_match( '/\sdata-(?:lazy-)?src=(["\'])(.+?)\1/', $html, $found ) || preg_match( '/\ssrc=(["\'])(.+?)\1/', $html, $found );
		return $has_url ? html_entity_decode( $found[2], ENT_QUOTES ) : null;
	}
}
