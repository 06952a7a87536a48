<?php
/**
 * The site's languages.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Fronts;

/**
 * Asks through WPML's documented hooks, which Polylang has too. Any other plugin, or the site, answers the filter `platen_languages`.
 * A site with one language has none.
 */
final class Languages {

	/**
	 * Each language by its code. `url` is the visited page in that language, or '' where it has no translation.
	 *
	 * @return array<string, array{name: string, tag: string, home: string, url: string, is_current: bool}>
	 */
	public static function all(): array {
		$all = array();
		foreach ( array_filter( (array) apply_filters( 'wpml_active_languages', null, array( 'skip_missing' => 0 ) ), 'is_array' ) as $code => $given ) {
			$all[ $code ] = array(
				'name'       => $given['native_name'] ?? $code,
				'tag'        => $given['default_locale'] ?? $code,
				'home'       => apply_filters( 'wpml_permalink', Addresses::home( '/' ), $code ),
				'url'        => empty( $given['missing'] ) ? $given['url'] ?? '' : '',
				'is_current' => ! empty( $given['active'] ),
			);
		}

		/**
		 * Filters the site's languages.
		 *
		 * @param array $all By code: `name`, `tag` (a locale), `home`, `url` (of the visited page's translation) and `is_current`.
		 */
		$all   = array_filter( (array) apply_filters( 'platen_languages', $all ), 'is_array' );
		$whole = static fn ( array $language ): array => array(
			'name'       => (string) ( $language['name'] ?? '' ),
			'tag'        => str_replace( '_', '-', (string) ( $language['tag'] ?? '' ) ),
			'home'       => html_entity_decode( (string) ( $language['home'] ?? '' ) ),
			'url'        => html_entity_decode( (string) ( $language['url'] ?? '' ) ),
			'is_current' => ! empty( $language['is_current'] ),
		);
		return count( $all ) > 1 ? array_map( $whole, $all ) : array();
	}

	/**
	 * The home addresses of those that have a host of their own, by their codes. A network gives each host to one site.
	 *
	 * @return array<string, string>
	 */
	public static function other_homes(): array {
		static $homes = null;
		if ( is_multisite() || ! Config::has_language_plugin() || ! did_action( 'wp_loaded' ) ) {
			return array();
		}
		// A screen asks for each of its links, and a plugin may link while it lists its languages.
		if ( null === $homes ) {
			$homes = array();
			$homes = array_map( 'untrailingslashit', array_filter( wp_list_pluck( self::all(), 'home' ) ) );
		}
		$usual = array( '', Addresses::host_of( get_option( 'home' ) ) );
		return array_filter( $homes, static fn ( string $home ): bool => ! in_array( Addresses::host_of( $home ), $usual, true ) );
	}

	/**
	 * How the plugin sends a visitor of the home page on to their language, or null if it does not.
	 *
	 * @return array{cookie: string, seconds: int}|null
	 */
	public static function detection(): ?array {
		/**
		 * Filters that. With an array, the front end asks what a visitor of the home page prefers.
		 *
		 * @param array|null $detection `cookie` holds a visitor's last language, and lasts for `seconds`, or with 0 for the session. It may be ''.
		 */
		$given = apply_filters( 'platen_language_detection', defined( 'ICL_SITEPRESS_VERSION' ) ? array( 'cookie' => 'wp-wpml_current_language' ) : null );
		return is_array( $given ) ? array( 'cookie' => (string) ( $given['cookie'] ?? '' ) ) + array( 'seconds' => (int) ( $given['seconds'] ?? 0 ) ) : null;
	}

	/**
	 * What a resolve says of the visited page's language.
	 *
	 * @return array<string, mixed>
	 */
	public static function of_page(): array {
		$all          = Config::has_language_plugin() ? self::all() : array();
		$translations = array();
		foreach ( $all as $code => $language ) {
			if ( '' !== $language['url'] && ! $language['is_current'] && ! is_404() ) {
				$translations[] = array( 'language' => (string) $code ) + wp_array_slice_assoc( $language, array( 'name', 'url' ) );
			}
		}
		$current = key( wp_list_filter( $all, array( 'is_current' => true ) ) );
		return null === $current ? array() : array( 'language' => (string) $current ) + compact( 'translations' );
	}

	/**
	 * What the site's data says of them.
	 *
	 * @return array<string, mixed>
	 */
	public static function of_site(): array {
		$languages = array();
		$is_visit  = null !== $GLOBALS['wp_the_query']->query;
		foreach ( Config::has_language_plugin() ? self::all() : array() as $code => $language ) {
			// Outside a visit, a plugin would take the REST API's address for the page's.
			$languages[] = array( 'code' => (string) $code ) + ( $is_visit ? array() : array( 'url' => '' ) ) + $language;
		}
		return $languages ? compact( 'languages' ) + array_filter( array( 'detection' => self::with_domain( self::detection() ) ) ) : array();
	}

	/**
	 * Languages on subdomains share their cookie.
	 */
	private static function with_domain( ?array $detection ): ?array {
		$domain = preg_replace( '/^www\./', '', Addresses::host_of( Config::frontend_url() ) );
		$hosts  = array_map( static fn ( string $home ): string => Fronts::place( $home )['host'], $detection ? self::other_homes() : array() );
		$others = array_filter( $hosts, static fn ( string $host ): bool => ! str_ends_with( $host, ".$domain" ) );
		return $hosts && ! $others && str_contains( $domain, '.' ) ? $detection + compact( 'domain' ) : $detection;
	}
}
