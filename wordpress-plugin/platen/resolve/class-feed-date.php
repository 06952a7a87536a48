<?php
/**
 * The date in a feed's headers.
 *
 * @package Platen
 */

namespace Platen\Resolve;

/**
 * Spares a visit the search for the site's last change. WordPress reads through all posts twice for
 * a feed's Last-Modified and ETag, which the resolver drops. As each post has a feed of comments, an
 * export would take time in the square of the posts. A date in the feed itself stays the real one.
 */
final class Feed_Date {

	public static function register(): void {
		// These are the hooks on either side of that search, in WP::main().
		add_filter( 'pre_handle_404', array( self::class, 'skip_search' ), PHP_INT_MAX );
		add_filter( 'wp_headers', array( self::class, 'allow_search' ), PHP_INT_MIN );
	}

	/**
	 * From here on, the last change is now.
	 *
	 * @param mixed $value Passed through.
	 * @return mixed
	 */
	public static function skip_search( $value ) {
		add_filter( 'pre_get_lastpostmodified', array( self::class, 'now' ) );
		return $value;
	}

	/**
	 * From here on, WordPress looks it up again.
	 *
	 * @param mixed $value Passed through.
	 * @return mixed
	 */
	public static function allow_search( $value ) {
		remove_filter( 'pre_get_lastpostmodified', array( self::class, 'now' ) );
		return $value;
	}

	public static function now(): string {
		return gmdate( 'Y-m-d H:i:s' );
	}
}
