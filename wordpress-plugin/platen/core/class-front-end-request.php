<?php
/**
 * Requests that come from the front end.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * The front end shares each answer among all visitors, so its requests are always anonymous.
 */
final class Front_End_Request {

	/**
	 * Marks the front end's requests. Its value is unique, to get past any cache in front of WordPress.
	 */
	private const PARAMETER = '_platen';

	private static bool $is_current = false;

	public static function register(): void {
		if ( self::is_index() && isset( $_GET[ self::PARAMETER ], $_GET['rest_route'] ) && ! isset( $_SERVER['HTTP_X_PLATEN_RELAY'] ) ) {
			self::begin();
		}
	}

	/**
	 * Whether this is a GET request to WordPress's index.php.
	 */
	public static function is_read(): bool {
		return self::is_index() && 'GET' === ( $_SERVER['REQUEST_METHOD'] ?? '' );
	}

	public static function is_index(): bool {
		return defined( 'WP_USE_THEMES' ) && WP_USE_THEMES;
	}

	public static function is_current(): bool {
		return self::$is_current;
	}

	/**
	 * Treats the rest of this request as the front end's.
	 */
	public static function begin(): void {
		if ( self::$is_current ) {
			return;
		}
		self::$is_current = true;

		// WordPress would take a staging site's Basic auth for an application password.
		unset( $_SERVER['PHP_AUTH_USER'], $_SERVER['PHP_AUTH_PW'], $_SERVER['HTTP_AUTHORIZATION'], $_SERVER['REDIRECT_HTTP_AUTHORIZATION'] );
		unset( $_GET[ self::PARAMETER ], $_REQUEST[ self::PARAMETER ] );
		$_COOKIE = array();
		Addresses::assume_scheme();
		add_filter( 'determine_current_user', '__return_zero', PHP_INT_MAX );

		// WordPress has loaded its options by now.
		if ( Replicas::avoid() && ! wp_using_ext_object_cache() ) {
			wp_cache_delete_multiple( array( 'alloptions', 'notoptions' ), 'options' );
		}

		// Stray output would otherwise send the headers before the tags are known.
		self::hold_output();
	}

	/**
	 * Holds back any page, and no more of a large file.
	 */
	public static function hold_output(): void {
		ob_start( null, 4 * MB_IN_BYTES );
	}

	/**
	 * Takes back the cookies and cache headers that other plugins sent for a visitor who is not there.
	 */
	public static function share_answer(): void {
		if ( ! headers_sent() ) {
			array_map( 'header_remove', array( 'Set-Cookie', 'Expires', 'Pragma' ) );
			header( 'Cache-Control: no-cache' );
		}
	}

	/**
	 * The value of a response header that has been set so far, or null.
	 */
	public static function response_header( string $name ): ?string {
		foreach ( headers_list() as $line ) {
			if ( 0 === stripos( $line, "$name:" ) ) {
				return trim( substr( $line, strlen( $name ) + 1 ) );
			}
		}
		return null;
	}
}
