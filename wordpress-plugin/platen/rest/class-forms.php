<?php
/**
 * POST /platen/v1/comment and /platen/v1/unlock.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Core\Charset;
use Platen\Core\Signature;

/**
 * Does for the front end what wp-comments-post.php and wp-login.php?action=postpass do for the theme.
 */
final class Forms {

	public static function register(): void {
		add_action( 'rest_api_init', array( self::class, 'register_routes' ) );
		if ( str_ends_with( (string) ( is_string( $_GET['rest_route'] ?? null ) ? $_GET['rest_route'] : $_SERVER['REQUEST_URI'] ?? '' ), '/platen/v1/comment' ) ) {
			// Many spam filters refuse a comment with wp_die().
			add_filter( 'wp_die_json_handler', static fn (): callable => array( self::class, 'refuse' ) );
			Comment_Post::register();
		}
	}

	public static function register_routes(): void {
		$text = array(
			'type'    => 'string',
			'default' => '',
		);
		$post = array(
			'type'     => 'integer',
			'minimum'  => 1,
			'required' => true,
		);
		$args = array(
			'comment' => array(
				'post'   => $post,
				'parent' => array( 'type' => 'integer' ),
			) + array_fill_keys( array( 'name', 'email', 'url', 'content' ), $text ),
			'unlock'  => array(
				'post'     => $post,
				'password' => $text,
			),
		);
		foreach ( array_keys( $args ) as $name ) {
			register_rest_route(
				'platen/v1',
				"/$name",
				array(
					'methods'             => \WP_REST_Server::CREATABLE,
					'permission_callback' => '__return_true',
					'callback'            => array( self::class, $name ),
					'args'                => $args[ $name ],
				)
			);
		}
	}

	/**
	 * Submits a comment, with every check and hook that the theme's form has.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return array<string, mixed>|\WP_Error
	 */
	public static function comment( \WP_REST_Request $request ) {
		self::become_visitor( $request );
		$fields = Comment_Post::fields( $request );
		if ( is_wp_error( $fields ) ) {
			return $fields;
		}

		$comment = wp_handle_comment_submission( $fields );
		if ( is_wp_error( $comment ) ) {
			// The data is an HTTP status, and 200 for a field that is missing or wrong.
			$status = (int) $comment->get_error_data();
			return new \WP_Error(
				$comment->get_error_code(),
				$comment->get_error_message() ?: __( 'Sorry, comments are not allowed for this item.' ),
				array( 'status' => $status >= 400 ? $status : 400 )
			);
		}
		// Spam is told that it is held, as it is by the theme.
		$approved = 'approved' === wp_get_comment_status( $comment );
		return array(
			'approved' => $approved,
			'link'     => $approved ? get_comment_link( $comment ) : null,
		);
	}

	/**
	 * Answers for a plugin that calls wp_die() on a comment. Its default status would read as an outage.
	 *
	 * @param string|\WP_Error $message Its message.
	 */
	public static function refuse( $message ): void {
		$error = new \WP_Error( 'comment_refused', is_wp_error( $message ) ? $message->get_error_message() : (string) $message, array( 'status' => 403 ) );
		status_header( 403 );
		echo wp_json_encode( Charset::to_utf8( rest_convert_error_to_response( $error )->get_data() ) );
		exit;
	}

	/**
	 * Trades a post's password for the hash that WordPress would keep in its cookie.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return array{key: string}|\WP_Error
	 */
	public static function unlock( \WP_REST_Request $request ) {
		require_once ABSPATH . WPINC . '/class-phpass.php';

		$post = get_post( $request['post'] );
		$key  = ( new \PasswordHash( 8, true ) )->HashPassword( $request['password'] );
		self::use_key( $key );
		if ( ! $post || ! is_post_publicly_viewable( $post ) || post_password_required( $post ) ) {
			return new \WP_Error( 'rest_post_incorrect_password', __( 'Incorrect post password.' ), array( 'status' => 403 ) );
		}
		return compact( 'key' );
	}

	/**
	 * Unlocks posts for the rest of this request, if the front end has sent a visitor's key.
	 */
	public static function use_sent_key(): bool {
		$key = $_SERVER['HTTP_X_PLATEN_UNLOCK'] ?? '';
		if ( '' !== $key ) {
			self::use_key( wp_unslash( $key ) );
		}
		return '' !== $key;
	}

	private static function use_key( string $key ): void {
		$_COOKIE[ 'wp-postpass_' . COOKIEHASH ] = wp_slash( $key );
	}

	/**
	 * Shows WordPress the visitor in place of the front end, if the front end has signed for that.
	 */
	private static function become_visitor( \WP_REST_Request $request ): void {
		self::use_sent_key();
		if ( true === Signature::check( $request ) ) {
			Writes::become( $request->get_json_params()['visitor'] ?? null );
		}
	}
}
