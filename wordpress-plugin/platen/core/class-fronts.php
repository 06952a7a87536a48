<?php
/**
 * Where a network's site, or a language with a host of its own, is on the front end.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Works that out from the main site's two addresses. With WordPress at cms.example.com and the front end at www.example.com,
 * cms.example.com/two is at www.example.com/two, and two.cms.example.com at two.example.com. Any other host stays as it is.
 */
final class Fronts {

	/**
	 * The front end's address for a home address.
	 */
	public static function url( string $home ): string {
		list( 'host' => $host, 'path' => $path ) = self::place( $home );

		$front = Config::frontend_url();
		return '' === $front ? '' : ( '' === $host ? $front : preg_replace( '#(?<=//)(?:[^/@]*@)?(?:\[[^]]*]|[^/:]+)#', $host, $front, 1 ) ) . $path;
	}

	/**
	 * Its host name there, which is '' for the main site's, and its path below the front end's address.
	 *
	 * @return array{host: string, path: string}
	 */
	public static function place( string $home ): array {
		$main  = self::parts( is_multisite() ? '//' . get_network()->domain . get_network()->path : (string) get_option( 'home' ) );
		$front = self::parts( Config::frontend_url() );
		$own   = self::parts( $home );
		$plain = static fn ( array $address ): string => preg_replace( '/^www\./', '', $address['host'] );
		$below = static fn ( array $root ): string => str_starts_with( "$own[path]/", "$root[path]/" ) ? substr( $own['path'], strlen( $root['path'] ) ) : $own['path'];
		$named = self::named_hosts()[ $own['host'] ] ?? null;

		if ( null === $named && ( $plain( $own ) === $plain( $main ) || $own['host'] === $front['host'] ) ) {
			return array( 'host' => '' ) + array( 'path' => $below( $plain( $own ) === $plain( $main ) ? $main : $front ) );
		}
		$is_below = str_ends_with( $own['host'], '.' . $plain( $main ) ) && preg_match( '/^[a-z0-9.-]*[a-z]$/D', $front['host'] );
		$host     = $named ?? ( $is_below ? substr( $own['host'], 0, -strlen( $plain( $main ) ) ) . $plain( $front ) : $own['host'] );
		return compact( 'host' ) + array( 'path' => $below( $main ) );
	}

	/**
	 * The setting `hosts`: the front end's host name for each of WordPress's.
	 *
	 * @return array<string, string>
	 */
	private static function named_hosts(): array {
		preg_match_all( '/([a-z0-9.-]+)=([a-z0-9.-]+)/', strtolower( Config::text( 'hosts' ) ), $pairs );
		return array_combine( $pairs[1], $pairs[2] );
	}

	/**
	 * An address's host name, and its path without a slash at the end.
	 *
	 * @return array{host: string, path: string}
	 */
	private static function parts( string $url ): array {
		$parts = wp_parse_url( $url );
		return array( 'host' => strtolower( $parts['host'] ?? '' ) ) + array( 'path' => untrailingslashit( $parts['path'] ?? '' ) );
	}
}
