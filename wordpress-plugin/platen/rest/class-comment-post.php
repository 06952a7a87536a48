<?php
/**
 * A comment as wp-comments-post.php would get it.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Content\Comment_Fields;
use Platen\Core\Charset;
use Platen\Core\Front_End_Request;

/**
 * Spam filters look at a request's address and at $_POST from `init` on. So before plugins load, the front end's
 * request is made to look like the form's.
 */
final class Comment_Post {

	private const SCRIPT = '/wp-comments-post.php';

	/**
	 * WordPress's names for the route's parameters.
	 */
	private const NAMES = array(
		'post'    => 'comment_post_ID',
		'parent'  => 'comment_parent',
		'name'    => 'author',
		'email'   => 'email',
		'url'     => 'url',
		'content' => 'comment',
	);

	/**
	 * Whether the request looks like that, and whether it has brought the fields that plugins add.
	 */
	private static bool $is_disguised = false;
	private static bool $has_layout   = false;

	/**
	 * Fields that the form did not have, such as a captcha's token. Only the checks on a comment get to see them.
	 *
	 * @var array<string, mixed>
	 */
	private static array $late = array();

	public static function register(): void {
		$sent = Front_End_Request::is_current() ? json_decode( (string) file_get_contents( 'php://input' ), true ) : null;
		// An older front end sends no `fields`, and a filter would take their lack for spam.
		if ( ! is_string( $sent['fields'] ?? null ) ) {
			return;
		}
		parse_str( $sent['fields'], $added );
		$layout = Comment_Fields::layout( $added[ Comment_Fields::LAYOUT_FIELD ] ?? null );
		unset( $added[ Comment_Fields::LAYOUT_FIELD ], $added['rest_route'] );
		parse_str( implode( '&', array_map( 'rawurlencode', $layout['names'] ?? array() ) ), $known );

		// The REST API would take that nonce for its own.
		$_POST = array_intersect_key( $added, array_diff_key( $known, array( '_wpnonce' => 1 ) ) );
		foreach ( self::NAMES as $parameter => $name ) {
			$_POST[ ( $layout['own'][ $name ] ?? '' ) ?: $name ] = is_scalar( $sent[ $parameter ] ?? null ) ? (string) $sent[ $parameter ] : '';
		}
		$_POST    = Charset::from_utf8( $_POST );
		$_REQUEST = $_POST + $_REQUEST;

		self::$late         = $layout ? Charset::from_utf8( array_diff_key( $added, $_POST ) ) : array();
		self::$has_layout   = null !== $layout;
		self::$is_disguised = true;

		$script                  = untrailingslashit( (string) wp_parse_url( get_option( 'siteurl' ), PHP_URL_PATH ) ) . self::SCRIPT;
		$_SERVER                 = array_fill_keys( array( 'REQUEST_URI', 'SCRIPT_NAME', 'PHP_SELF' ), $script ) + $_SERVER;
		$_SERVER['HTTP_REFERER'] = trailingslashit( get_option( 'home' ) ) . '?p=' . (int) ( $sent['post'] ?? 0 );
	}

	/**
	 * The fields to submit. A form that lacks the plugins' fields, as a site's own may, is told them and asked to come again.
	 *
	 * @return array<string, mixed>|\WP_Error
	 */
	public static function fields( \WP_REST_Request $request ) {
		$post = get_post( $request['post'] );
		if ( ! self::$is_disguised ) {
			$_POST = wp_slash( array_combine( self::NAMES, array_map( static fn ( string $name ) => $request[ $name ] ?? 0, array_keys( self::NAMES ) ) ) );
		} elseif ( ! self::$has_layout && $post && is_post_publicly_viewable( $post ) && comments_open( $post ) && Comment_Fields::owners() ) {
			$GLOBALS['wp_query']->query( array( 'p' => $post->ID ) + array( 'post_type' => $post->post_type ) );
			$GLOBALS['post'] = $post;
			$data            = array( 'status' => 428 ) + array( 'fields' => Comment_Fields::defaults( $post ) );
			return new \WP_Error( 'platen_needs_fields', __( 'Send the comment again, with these fields.', 'platen' ), $data );
		}
		$_POST    += wp_slash( self::$late );
		$_REQUEST += $_POST;
		return wp_unslash( $_POST );
	}
}
