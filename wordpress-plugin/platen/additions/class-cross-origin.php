<?php
/**
 * Letting the front end's pages call admin-ajax.php.
 *
 * @package Platen
 */

namespace Platen\Additions;

use Platen\Core\Addresses;
use Platen\Core\Fronts;
use Platen\Core\Relay;

/**
 * The REST API allows any origin by itself. WordPress lets an allowed origin send cookies, so such a call is made
 * nobody's: a script on the front end must not act for an editor who reads it.
 */
final class Cross_Origin {

	public static function register(): void {
		$origin = $_SERVER['HTTP_ORIGIN'] ?? '';
		$is_own = Relay::is_current() || Addresses::origin_of( get_option( 'siteurl' ) ) === $origin;
		// A language's plugin has not loaded yet, but its scripts call the language's own host.
		$fronts = array( Addresses::front(), is_multisite() ? '' : Fronts::url( '//' . ( $_SERVER['HTTP_HOST'] ?? '' ) ) );
		if ( '' === $origin || $is_own || ! wp_doing_ajax() || ! in_array( $origin, array_map( array( Addresses::class, 'origin_of' ), $fronts ), true ) ) {
			return;
		}
		add_filter( 'allowed_http_origins', static fn ( $origins ): array => array_merge( (array) $origins, array( $origin ) ) );
		add_filter( 'determine_current_user', '__return_zero', PHP_INT_MAX );
		// A nonce is made from the login's token too.
		$_COOKIE = array_intersect_key( $_COOKIE, array_flip( preg_grep( '/^wordpress_/', array_keys( $_COOKIE ), PREG_GREP_INVERT ) ) );

		// WordPress answers a preflight without naming any header.
		$asked = $_SERVER['HTTP_ACCESS_CONTROL_REQUEST_HEADERS'] ?? '';
		if ( preg_match( '/^[\w\s,-]+$/D', $asked ) && ! headers_sent() ) {
			header( "Access-Control-Allow-Headers: $asked" );
		}
	}
}
