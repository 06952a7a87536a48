<?php
/**
 * The addresses of WordPress's styles, scripts and fonts.
 *
 * @package Platen
 */

namespace Platen\Additions;

use Platen\Core\Addresses;

/**
 * Browsers load fonts and modules from another origin only if its web server allows that. So the front end
 * serves these files itself, and whatever they refer to by a relative URL follows.
 */
final class File_Urls {

	private const SERVED = '/\.(css|m?js|woff2?|ttf|otf|eot)$/i';

	private string $prefix;

	/**
	 * Sets where they are.
	 *
	 * @param string $prefix The path under which the front end serves them.
	 */
	public function __construct( string $prefix ) {
		$this->prefix = $prefix;
	}

	/**
	 * A URL's path, if it is in one of the folders that WordPress serves files from.
	 */
	public static function path( string $url ): ?string {
		return self::locate( $url )[0];
	}

	/**
	 * The file at a URL, if it is on this server.
	 */
	public static function file( string $url ): ?string {
		$file = self::locate( $url )[1];
		return null !== $file && is_file( $file ) ? $file : null;
	}

	/**
	 * A URL's path, and where its file would be.
	 *
	 * @return array{?string, ?string}
	 */
	private static function locate( string $given ): array {
		static $known = array(), $site = null, $folders = null;
		if ( isset( $known[ $given ] ) ) {
			return $known[ $given ];
		}
		$bare      = static fn ( string $address ): string => (string) preg_replace( '#^(https?:)?//#i', '', $address );
		$site    ??= site_url();
		$folders ??= array_combine( array_map( $bare, array( content_url( '/' ), includes_url() ) ), array( WP_CONTENT_DIR, ABSPATH . WPINC ) );
		// WordPress registers its own files relative to its address.
		$url = $bare( str_starts_with( $given, '/' . WPINC . '/' ) ? $site . $given : \WP_Http::make_absolute_url( $given, "$site/" ) );
		foreach ( $folders as $base => $folder ) {
			if ( str_starts_with( $url, $base ) && strtok( $url, '/' ) === strtok( $bare( $site ), '/' ) ) {
				$file = "$folder/" . substr( $url, strlen( $base ), strcspn( $url, '?#' ) - strlen( $base ) );
				return $known[ $given ] = array( (string) wp_parse_url( "//$url", PHP_URL_PATH ), $file );
			}
		}
		return $known[ $given ] = array( null, null );
	}

	/**
	 * The size of the file at a URL, or 0 if it is not on this server.
	 */
	public static function size( string $url ): int {
		static $sizes = array();
		return $sizes[ $url ] ??= null === self::file( $url ) ? 0 : (int) filesize( self::file( $url ) );
	}

	/**
	 * A URL as the front end's pages need it. One that is relative to WordPress's host becomes whole.
	 */
	public function url( string $url ): string {
		$whole = preg_match( '#^/(?!/)#', $url ) ? Addresses::origin_of( site_url() ) . $url : $url;
		$path  = preg_match( '#^(https?:)?//#i', $whole ) ? self::path( $whole ) : null;
		return null !== $path && preg_match( self::SERVED, $path ) ? $this->prefix . $path . substr( $whole, strcspn( $whole, '?#' ) ) : $whole;
	}

	/**
	 * An element's HTML with such URLs.
	 *
	 * @param array<string, mixed> $node As Markup gives it.
	 */
	public function in_node( array $node ): string {
		$pattern = 'style' === $node['tag']
			? '/(url\(\s*["\']?|@import\s*["\'])([^\s"\'()]+)/i'
			: '/^(<(?:script|link)\s(?:[^>]*?\s)?(?:src|href)\s*=\s*["\']?)([^\s"\'>]+)/i';
		$html    = preg_replace_callback( $pattern, fn ( array $match ): string => $match[1] . $this->url( $match[2] ), $node['html'] ) ?? $node['html'];
		if ( ! $node['has_script'] ) {
			return $html;
		}
		// Inline data names files for a script to load, perhaps in JSON.
		$in_data = function ( array $match ): string {
			$url   = str_replace( '\/', '/', $match[0] );
			$moved = $this->url( $url );
			return $moved === $url ? $match[0] : $moved;
		};
		return preg_replace_callback( '#(?<=["\'])https?:(?:\\\\?/){2}(?:\\\\/|[\w.:~%@/-])++(?=["\'?])#i', $in_data, $html ) ?? $html;
	}
}
