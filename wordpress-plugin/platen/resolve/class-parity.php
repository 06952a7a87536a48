<?php
/**
 * The ids that the theme shows.
 *
 * @package Platen
 */

namespace Platen\Resolve;

/**
 * Tells the parity check which posts the theme's main query holds. Themes have no common markup for that.
 */
final class Parity {

	public static function register(): void {
		if ( self::is_asked() ) {
			add_filter( 'template_include', array( self::class, 'send_ids' ), PHP_INT_MAX );
		}
	}

	public static function is_asked(): bool {
		return isset( $_SERVER['HTTP_X_PLATEN_PARITY'] );
	}

	/**
	 * Sends the ids as X-Platen-Posts, and has the page marked for the comparison.
	 *
	 * @param mixed $template Passed through.
	 * @return mixed
	 */
	public static function send_ids( $template ) {
		( new Theme_Only_Files() )->register();
		// The page is not quite a visitor's, so no page cache may keep it.
		defined( 'DONOTCACHEPAGE' ) || define( 'DONOTCACHEPAGE', true );
		if ( ! headers_sent() ) {
			nocache_headers();
			header( 'X-Platen-Posts: [' . implode( ',', is_404() ? array() : wp_list_pluck( (array) $GLOBALS['wp_query']->posts, 'ID' ) ) . ']' );
		}
		return $template;
	}
}
