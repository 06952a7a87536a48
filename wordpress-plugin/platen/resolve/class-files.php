<?php
/**
 * Files beside WordPress.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Config;

/**
 * Finds the visits that WordPress's web server would answer by itself: uploads, other files, and wp-admin.
 */
final class Files {

	/**
	 * The URL of the file or folder at a path, or null when the path is for WordPress to resolve.
	 *
	 * @param string $visited A path and query on the front end.
	 */
	public static function url( string $visited ): ?string {
		$path = explode( '?', $visited )[0];
		$base = static fn ( string $url ): string => untrailingslashit( (string) wp_parse_url( $url, PHP_URL_PATH ) );
		foreach ( array( array( content_url(), WP_CONTENT_DIR ), array( site_url(), ABSPATH ) ) as list( $url, $folder ) ) {
			// An image's root-relative URL still has the site's subdirectory, and a link has lost it.
			foreach ( array( $base( home_url() ) . $path, $path ) as $full ) {
				$below = str_starts_with( $full, $base( $url ) . '/' ) ? substr( $full, strlen( $base( $url ) ) ) : '/';
				$found = untrailingslashit( $url ) . $below . substr( $visited, strlen( $path ) );
				if ( self::is_served( $folder, rawurldecode( $below ) ) && Config::frontend_url() . $visited !== $found ) {
					return $found;
				}
			}
		}
		return null;
	}

	/**
	 * The text of a sitemap's stylesheet, if a path names one in wp-content. A browser applies none from another origin.
	 */
	public static function stylesheet( string $visited ): ?string {
		$folder = untrailingslashit( (string) wp_parse_url( content_url(), PHP_URL_PATH ) );
		preg_match( '#^' . preg_quote( $folder, '#' ) . '(/(?:mu-plugins|plugins|themes)/[^?]+\.xslt?)(?:\?|$)#D', $visited, $match );
		$below = rawurldecode( $match[1] ?? '' );
		return self::is_served( WP_CONTENT_DIR, $below ) && is_file( WP_CONTENT_DIR . $below ) ? (string) file_get_contents( WP_CONTENT_DIR . $below ) : null;
	}

	private static function is_served( string $folder, string $path ): bool {
		// Nobody follows a link to a hidden file or to any other script.
		if ( preg_match( '#^/*$|/\.|[\\\\\x00]#', $path ) || ( preg_match( '#\.php#i', $path ) && ! preg_match( '#^/(wp-admin/|wp-login\.php$)#', $path ) ) ) {
			return false;
		}
		return is_file( $folder . $path ) || is_file( "$folder$path/index.html" ) || '/wp-admin' === untrailingslashit( $path );
	}
}
