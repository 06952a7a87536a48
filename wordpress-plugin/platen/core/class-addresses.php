<?php
/**
 * The front end's addresses.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Turns WordPress's URLs into the front end's.
 */
final class Addresses {

	/**
	 * A URL below the Site Address. Language plugins add the visit's language to `home_url()`, and a path has its own already.
	 */
	public static function home( string $path = '' ): string {
		if ( ! Config::has_language_plugin() ) {
			return home_url( $path );
		}
		$home = untrailingslashit( (string) get_option( 'home' ) );
		return ( is_ssl() ? set_url_scheme( $home, 'https' ) : $home ) . $path;
	}

	/**
	 * A URL's path and query on the front end, or null when it is not one of the site's pages.
	 */
	public static function path_of( string $url ): ?string {
		if ( preg_match( '#^/(?!/)#', $url ) ) {
			return $url;
		}
		$plain = static fn ( string $address ): string => preg_replace( '#^(https?:)?//#i', '', $address );
		$bases = array_map( $plain, array_filter( array( self::home(), site_url(), Config::frontend_url() ) ) );
		// The longer address first: WordPress may be in a folder of the site.
		usort( $bases, static fn ( string $a, string $b ): int => strlen( $b ) <=> strlen( $a ) );
		foreach ( $bases as $base ) {
			if ( preg_match( '#^' . preg_quote( $base, '#' ) . '(?:/+|(?=\?)|$)(.*)#is', $plain( $url ), $match ) ) {
				return preg_match( '#^wp-(admin/|content/|includes/|login\.php)#', $match[1] ) ? null : "/$match[1]";
			}
		}
		return null;
	}

	/**
	 * A page's URL on the front end. Any other URL stays as it is.
	 */
	public static function on_front_end( string $url ): string {
		$path = self::path_of( $url );
		return null === $path ? $url : Config::frontend_url() . $path;
	}

	public static function origin_of( string $url ): string {
		return strtolower( (string) preg_replace( '#^(\w+://[^/]+).*#', '$1', $url ) );
	}

	/**
	 * The front end may reach a secure site over plain HTTP, inside a private network.
	 */
	public static function assume_scheme(): void {
		if ( str_starts_with( get_option( 'siteurl' ), 'https:' ) ) {
			$_SERVER['HTTPS'] = 'on';
		}
	}

	/**
	 * The header that tells the front end which URLs in an answer are the site's.
	 *
	 * @return array<string, string>
	 */
	public static function header(): array {
		$front = Config::has_frontend() ? self::without_password( Config::frontend_url() ) : '';
		$all   = array( self::home(), site_url(), content_url(), $front, self::has_php_pages() );
		return array( 'X-Platen-Addresses' => (string) wp_json_encode( $all, JSON_UNESCAPED_SLASHES ) );
	}

	/**
	 * Whether permalinks end in `.php`, so that such a link need not be to a script.
	 */
	public static function has_php_pages(): bool {
		$rewrite    = $GLOBALS['wp_rewrite'] ?? null;
		$structures = array( get_option( 'permalink_structure' ), $rewrite->page_structure ?? '', ...array_column( $rewrite->extra_permastructs ?? array(), 'struct' ) );
		return (bool) preg_grep( '/(?<!index)\.php/', $structures );
	}

	/**
	 * Where WordPress is, below the index.php that has got this request. Bedrock has one above it, and people give that address.
	 */
	public static function folder(): string {
		$own    = wp_normalize_path( (string) realpath( ABSPATH ) );
		$script = wp_normalize_path( (string) realpath( dirname( $_SERVER['SCRIPT_FILENAME'] ?? '' ) ) );
		$folder = '' !== $script && str_starts_with( $own, "$script/" ) ? substr( $own, strlen( $script ) ) : '';
		return str_ends_with( untrailingslashit( site_url() ), $folder ) ? $folder : '';
	}

	public static function send_header(): void {
		headers_sent() || header( 'X-Platen-Addresses: ' . current( self::header() ) );
	}

	/**
	 * A target's address as it may be shown or logged.
	 */
	public static function without_password( string $url ): string {
		return preg_replace( '#//[^/]*@#', '//', $url );
	}
}
