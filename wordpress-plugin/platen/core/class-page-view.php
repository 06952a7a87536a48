<?php
/**
 * What kind of request this is.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Tells a visitor who only looks at a page from a request that may mean to change something.
 */
final class Page_View {

	/**
	 * Whether a page of the site is asked for, by any method. The REST API is no page.
	 */
	public static function is_current(): bool {
		$is_rest = defined( 'REST_REQUEST' ) || isset( $_GET['rest_route'] ) || str_contains( $_SERVER['REQUEST_URI'] ?? '', '/wp-json/' );
		return defined( 'WP_USE_THEMES' ) && WP_USE_THEMES && ! $is_rest && ! wp_doing_cron();
	}

	/**
	 * Whether it is only read, with no parameter that could tell a plugin to act.
	 */
	public static function is_plain(): bool {
		$others = array_diff( Tracking::others( array_keys( $_GET ) ), get_class_vars( 'WP' )['public_query_vars'] );
		return self::is_current() && ! $others && self::is_read();
	}

	/**
	 * Whether a parameter has put something into a cart. With nobody's cookies, that is lost.
	 */
	public static function has_filled_cart(): bool {
		return ! self::is_plain() && preg_grep( '/^set-cookie:\s*[^=]*(cart|basket)[^=]*=(?!deleted|;)/i', headers_list() );
	}

	public static function is_read(): bool {
		return in_array( $_SERVER['REQUEST_METHOD'] ?? '', array( 'GET', 'HEAD' ), true );
	}
}
