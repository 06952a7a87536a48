<?php
/**
 * The comments that a theme would show.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Owners;
use Platen\Tagging\Reads;

/**
 * Plugins hide a restricted post's comments where a theme asks for them: they empty `comments_array`, or swap `comments_template`.
 */
final class Shown_Comments {

	/**
	 * A post's approved comments, less those that plugins hide. Null when they hide the whole section.
	 *
	 * @param \WP_Post $post The post, which has to be the global one.
	 * @return \WP_Comment[]|null
	 */
	public static function of( \WP_Post $post ): ?array {
		$all      = get_comments_number( $post ) ? get_approved_comments( $post->ID, array( 'orderby' => 'comment_date_gmt' ) ) : array();
		$comments = apply_filters( 'comments_array', $all, $post->ID );
		$comments = array_filter( is_array( $comments ) ? $comments : array(), static fn ( $each ): bool => $each instanceof \WP_Comment );

		$own    = get_stylesheet_directory() . '/comments.php';
		$chosen = $own;
		$hook   = $GLOBALS['wp_filter']['comments_template']->callbacks ?? array();
		foreach ( array_column( array_merge( array(), ...array_map( 'array_values', array_values( $hook ) ) ), 'function' ) as $callback ) {
			$chosen = Owners::is_plugin( Owners::of_callback( $callback ) ) ? $callback( $chosen ) : $chosen;
		}
		// For a file that is not there, WordPress takes the theme's.
		if ( $chosen === $own || ! is_string( $chosen ) || ! is_file( $chosen ) ) {
			return array_values( $comments );
		}

		$html  = self::render( $chosen, $comments );
		$text  = new Shown_Text( $html );
		$shown = array_filter( $comments, static fn ( \WP_Comment $each ): bool => $text->has_whole( $each->comment_content ) ?? $text->has( $each->comment_author ) );
		return $shown || false !== stripos( $html, '<textarea' ) ? array_values( $shown ) : null;
	}

	/**
	 * Holds the front end's reads of the REST API to the same.
	 */
	public static function guard_rest(): void {
		if ( ! has_filter( 'comments_array' ) && ! has_filter( 'comments_template' ) ) {
			return;
		}
		$ids      = array();
		$is_busy  = false;
		$is_shown = static function ( $comment ) use ( &$ids, &$is_busy ): bool {
			$post = $is_busy || ! $comment instanceof \WP_Comment ? null : get_post( (int) $comment->comment_post_ID );
			if ( $post && ! isset( $ids[ $post->ID ] ) ) {
				list( $is_busy, $outer, $GLOBALS['post'] ) = array( true, $GLOBALS['post'] ?? null, $post );
				Reads::post( $post );
				$ids[ $post->ID ]                  = array_column( self::of( $post ) ?? array(), 'comment_ID', 'comment_ID' );
				list( $is_busy, $GLOBALS['post'] ) = array( false, $outer );
			}
			return ! $post || isset( $ids[ $post->ID ][ $comment->comment_ID ] );
		};
		$refusal  = new \WP_Error( 'rest_cannot_read', __( 'Sorry, you are not allowed to read this comment.' ), array( 'status' => 401 ) );
		$one      = static fn ( $response, array $handler, \WP_REST_Request $request ) => is_array( $handler['callback'] )
			&& $handler['callback'][0] instanceof \WP_REST_Comments_Controller
			&& $request['id'] && ! $is_shown( get_comment( (int) $request['id'] ) ) ? $refusal : $response;
		add_filter( 'the_comments', static fn ( $comments ): array => array_values( array_filter( (array) $comments, $is_shown ) ), PHP_INT_MAX );
		add_filter( 'rest_request_after_callbacks', $one, PHP_INT_MAX, 3 );
	}

	/**
	 * What a plugin's template prints. One that throws shows nothing.
	 *
	 * @param string        $file     The template.
	 * @param \WP_Comment[] $comments What it has to show.
	 */
	private static function render( string $file, array $comments ): string {
		global $wp_query, $post;

		list( $wp_query->comments, $wp_query->comment_count ) = array( array_values( $comments ), count( $comments ) );
		// Every page of them is looked for at once.
		add_filter( 'pre_option_page_comments', '__return_zero' );
		$level = ob_get_level();
		ob_start();
		try {
			require $file;
		} catch ( \Throwable $error ) {
			ob_clean();
			error_log( 'Platen left out the comments that ' . Owners::of_file( $file ) . ' draws. ' . $error->getMessage() );
		}
		remove_filter( 'pre_option_page_comments', '__return_zero' );
		for ( $html = ''; ob_get_level() > $level; ) {
			$html = ob_get_clean() . $html;
		}
		return $html;
	}
}
