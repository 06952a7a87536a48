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
	 * Gives the home addresses of the languages that have a host of their own. It is not public.
	 */
	public const LANGUAGE_HOMES_FILTER = 'platen_internal_language_homes';

	/**
	 * The host of a language that the front end has sent this request to, or null. Paths are then below that host.
	 */
	public static function language_host(): ?string {
		$host = $_SERVER['HTTP_X_PLATEN_LANGUAGE_HOST'] ?? '';
		return preg_match( '/^[a-z0-9.-]+(:\d+)?$/D', $host ) && ( $_SERVER['HTTP_HOST'] ?? '' ) === $host ? $host : null;
	}

	/**
	 * The Site Address, or the language's own.
	 */
	public static function stored_home(): string {
		$home = untrailingslashit( (string) get_option( 'home' ) );
		return null === self::language_host() ? $home : preg_replace( '#(?<=//)[^/]+#', self::language_host(), $home, 1 );
	}

	/**
	 * A URL below the Site Address. Language plugins add the visit's language to `home_url()`, and a path has its own already.
	 */
	public static function home( string $path = '' ): string {
		if ( ! Config::has_language_plugin() ) {
			return home_url( $path );
		}
		return ( is_ssl() ? set_url_scheme( self::stored_home(), 'https' ) : self::stored_home() ) . $path;
	}

	/**
	 * A URL's path and query on the front end, or null when it is not one of the site's pages.
	 */
	public static function path_of( string $url ): ?string {
		if ( preg_match( '#^/(?!/)#', $url ) ) {
			return $url;
		}
		$plain = static fn ( string $address ): string => preg_replace( '#^(https?:)?//#i', '', $address );
		$homes = self::language_homes();
		$bases = array_map( $plain, array_filter( array( self::home(), site_url(), self::front(), ...$homes, ...array_map( array( Fronts::class, 'url' ), $homes ) ) ) );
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
	 * The site's address on the front end without a trailing slash, or '' when none is set.
	 */
	public static function front(): string {
		$is_elsewhere = is_multisite() ? ! is_main_site() && Network::serves( get_current_blog_id() ) : null !== self::language_host();
		return $is_elsewhere ? Fronts::url( self::home() ) : Config::frontend_url();
	}

	/**
	 * That address, and those of the languages that have a host of their own. None has a password.
	 *
	 * @return string[]
	 */
	public static function fronts(): array {
		$all = array( self::front(), ...array_map( array( Fronts::class, 'url' ), self::language_homes() ) );
		return array_map( array( self::class, 'without_password' ), $all );
	}

	/**
	 * A page's URL on the front end. Any other URL stays as it is.
	 */
	public static function on_front_end( string $url ): string {
		$path = self::path_of( $url );
		return null === $path ? $url : self::front_for( $url ) . $path;
	}

	/**
	 * The front end's address for one of the site's URLs, which may be on a language's host.
	 */
	public static function front_for( string $url ): string {
		foreach ( self::language_homes() as $home ) {
			if ( in_array( self::host_of( $url ), array( self::host_of( $home ), self::host_of( Fronts::url( $home ) ) ), true ) ) {
				return Fronts::url( $home );
			}
		}
		return self::front();
	}

	public static function host_of( string $url ): string {
		return strtolower( (string) wp_parse_url( $url, PHP_URL_HOST ) );
	}

	/**
	 * The home addresses of the languages that have a host of their own.
	 *
	 * @return string[]
	 */
	private static function language_homes(): array {
		return Config::has_language_plugin() ? array_values( (array) apply_filters( self::LANGUAGE_HOMES_FILTER, array() ) ) : array();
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
		$front = Config::has_frontend() ? self::without_password( self::front() ) : '';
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
