<?php
/**
 * Writes that come through the front end.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Core\Network;
use Platen\Core\Signature;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Purges;

/**
 * The front end signs X-Platen-Visitor on a form or a write that it passes on. WordPress then sees the visitor's
 * address, and says what the write has changed, so that its author need not wait for the webhook.
 */
final class Writes {

	private const MAX_HEADER_BYTES = 2000;

	public static function register(): void {
		if ( isset( $_SERVER['HTTP_X_PLATEN_VISITOR'] ) ) {
			add_filter( 'rest_pre_dispatch', array( self::class, 'begin' ), PHP_INT_MIN, 3 );
			add_filter( 'rest_post_dispatch', array( self::class, 'drop_location' ), PHP_INT_MAX );
		}
	}

	/**
	 * A web server makes a redirect of a 200 with a Location header, and Apache's CGI modules then drop the body.
	 *
	 * @param mixed $response The response.
	 * @return mixed
	 */
	public static function drop_location( $response ) {
		if ( $response instanceof \WP_HTTP_Response && 200 === $response->get_status() ) {
			$response->set_headers( array_diff_ukey( $response->get_headers(), array( 'Location' => true ), 'strcasecmp' ) );
		}
		return $response;
	}

	/**
	 * Checks the signature, which is over the header, as PHP keeps no copy of a multipart body.
	 *
	 * @param mixed            $result  Passed through.
	 * @param mixed            $server  Unused.
	 * @param \WP_REST_Request $request The request.
	 * @return mixed
	 */
	public static function begin( $result, $server, \WP_REST_Request $request ) {
		remove_filter( 'rest_pre_dispatch', array( self::class, 'begin' ), PHP_INT_MIN );
		$signed = clone $request;
		$signed->set_body( (string) $request->get_header( 'x-platen-visitor' ) );
		if ( true === Signature::check( $signed ) ) {
			parse_str( $signed->get_body(), $visitor );
			self::become( $visitor );
			add_filter( 'rest_pre_serve_request', array( self::class, 'send_tags' ), PHP_INT_MIN );
		}
		return $result ?? self::refuse_dropped_form();
	}

	/**
	 * PHP drops a form that is over its post_max_size, and a form plugin would then ask for fields that were filled in.
	 */
	private static function refuse_dropped_form(): ?\WP_Error {
		$limit   = wp_convert_hr_to_bytes( (string) ini_get( 'post_max_size' ) );
		$is_form = str_starts_with( $_SERVER['CONTENT_TYPE'] ?? '', 'multipart/form-data' );
		if ( ! $is_form || $limit <= 0 || (int) ( $_SERVER['CONTENT_LENGTH'] ?? 0 ) <= $limit ) {
			return null;
		}
		/* translators: %s: a number of megabytes. */
		$message = sprintf( __( 'This is too large to send. The files may be %s MB in all.', 'platen' ), round( $limit / MB_IN_BYTES, 2 ) );
		return new \WP_Error( 'platen_body_too_large', $message, array( 'status' => 413 ) );
	}

	/**
	 * Shows spam filters and logs the visitor in place of the front end.
	 *
	 * @param mixed $visitor Their `address` and `agent`.
	 */
	public static function become( $visitor ): void {
		if ( is_string( $visitor['address'] ?? null ) && rest_is_ip_address( $visitor['address'] ) ) {
			$_SERVER['REMOTE_ADDR']     = $visitor['address'];
			$_SERVER['HTTP_USER_AGENT'] = wp_slash( (string) ( $visitor['agent'] ?? '' ) );
		}
	}

	/**
	 * Names the tags that this request has changed so far.
	 *
	 * @param mixed $served Passed through.
	 * @return mixed
	 */
	public static function send_tags( $served ) {
		$tags = Tags::clean( Purges::current()->pending() );
		$tags = implode( ' ', is_multisite() && ! Network::asked_site() ? Site_Scope::unmark( $tags, Site_Scope::own() ) : $tags );
		if ( '' !== $tags && ! headers_sent() ) {
			// In a purge, a bare family does not stand for its tags, so they cannot collapse.
			header( 'X-Platen-Purge: ' . ( strlen( $tags ) > self::MAX_HEADER_BYTES ? Tags::ALL : $tags ) );
		}
		return $served;
	}
}
