<?php
/**
 * Files beside WordPress.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Addresses;

/**
 * Finds the visits that WordPress's web server would answer by itself: uploads, other files, and wp-admin.
 */
final class Files {

	/**
	 * The URL of the file or folder at a path, or null when the path is for WordPress to resolve.
	 */
	public static function url( string $visited ): ?string {
		return self::find( $visited, \Closure::fromCallable( array( self::class, 'is_served' ) ) );
	}

	/**
	 * The URL of a path within another application's folder, whose own rules may know it. It is for paths that WordPress does not.
	 */
	public static function application( string $visited ): ?string {
		$is_within = static function ( string $folder, string $path ): bool {
			for ( $above = dirname( $path ); strlen( $above ) > 1; $above = dirname( $above ) ) {
				if ( self::is_plain( $path ) && self::is_application( $folder . $above ) && is_file( "$folder$above/index.php" ) ) {
					return true;
				}
			}
			return false;
		};
		return self::find( $visited, $is_within );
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

	/**
	 * Looks for a path in each folder that the web server shows.
	 *
	 * @param string   $visited The path and query.
	 * @param callable $has     Takes a folder and a path below it.
	 */
	private static function find( string $visited, callable $has ): ?string {
		$path = explode( '?', $visited )[0];
		$base = static fn ( string $url ): string => untrailingslashit( (string) wp_parse_url( $url, PHP_URL_PATH ) );

		foreach ( array( content_url() => WP_CONTENT_DIR ) + array( site_url() => ABSPATH ) + self::web_root() as $url => $folder ) {
			// An image's root-relative URL still has the site's subdirectory, and a link has lost it.
			foreach ( array( $base( Addresses::home() ) . $path, $path ) as $full ) {
				$below = str_starts_with( $full, $base( $url ) . '/' ) ? substr( $full, strlen( $base( $url ) ) ) : '/';
				$found = untrailingslashit( $url ) . $below . substr( $visited, strlen( $path ) );
				if ( $has( untrailingslashit( $folder ), rawurldecode( $below ) ) && Addresses::front() . $visited !== $found ) {
					return $found;
				}
			}
		}
		return null;
	}

	/**
	 * The folder above WordPress's whose index.php loads it, by its URL. Bedrock has one.
	 *
	 * @return array<string, string>
	 */
	private static function web_root(): array {
		list( $url, $folder ) = array( untrailingslashit( site_url() ), untrailingslashit( ABSPATH ) );
		while ( wp_parse_url( $url, PHP_URL_PATH ) && basename( $url ) === basename( $folder ) ) {
			list( $url, $folder ) = array( dirname( $url ), dirname( $folder ) );
			// phpcs:ignore Generic.PHP.NoSilencedErrors.Discouraged -- open_basedir may forbid the look.
			$index = (string) @file_get_contents( "$folder/index.php", false, null, 0, 4096 );
			if ( Addresses::home() === $url || str_contains( $index, basename( ABSPATH ) . '/wp-blog-header.php' ) ) {
				return array( $url => $folder );
			}
		}
		return array();
	}

	/**
	 * Nobody follows a link to a hidden file.
	 */
	private static function is_plain( string $path ): bool {
		return ! preg_match( '#^/*$|/\.(?!well-known/)|[\\\\\x00]#', $path );
	}

	/**
	 * Whether a script or a folder is none of WordPress's, whose index.php files are blank or load WordPress itself.
	 */
	private static function is_application( string $file ): bool {
		$file = (string) preg_replace( '#/+#', '/', wp_normalize_path( "$file/" ) );
		$own  = preg_quote( wp_normalize_path( ABSPATH ), '#' );
		return ! str_starts_with( $file, wp_normalize_path( WP_CONTENT_DIR . '/' ) )
			&& ! preg_match( "#^$own(wp-(admin|includes|[\\w-]+\\.php)/|xmlrpc\\.php|$)#", $file );
	}

	private static function is_served( string $folder, string $path ): bool {
		if ( ! self::is_plain( $path ) ) {
			return false;
		}
		if ( preg_match( '#^/(wp-admin/|wp-login\.php$)#', $path ) && is_file( $folder . $path ) ) {
			return true;
		}
		if ( preg_match( '#\.php#i', $path ) ) {
			return ! preg_match( '#^/+(index|wp-config)\.php#i', $path ) && self::is_application( $folder . $path ) && is_file( $folder . $path );
		}
		$has_script = is_file( "$folder$path/index.php" ) && ( '/wp-admin' === untrailingslashit( $path ) || self::is_application( $folder . $path ) );
		return $has_script || is_file( $folder . $path ) || is_file( "$folder$path/index.html" ) || is_file( "$folder$path/index.htm" );
	}
}
