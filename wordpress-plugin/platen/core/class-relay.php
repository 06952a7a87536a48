<?php
/**
 * A visitor's own request.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * The front end's relay passes on what depends on the visitor, with their cookies. Such a request is the visitor's,
 * and may do no more than one that came straight from them. Only the address that it names needs the front end's proof.
 */
final class Relay {

	/**
	 * Holds whether the front end has its relay on, as it last said.
	 */
	private const OPTION = 'platen_relay';

	private const HEADER = 'HTTP_X_PLATEN_RELAY';

	private static bool $is_current = false;
	private static bool $is_proven  = false;

	private static bool $is_for_file = false;

	public static function register(): void {
		parse_str( $_SERVER[ self::HEADER ], $sent );
		$sent = array_filter( $sent, 'is_string' ) + array_fill_keys( array( 'address', 'front', 'time', 'proof', 'hidden', 'file' ), '' );
		unset( $_SERVER[ self::HEADER ] );
		self::$is_current  = true;
		self::$is_for_file = '' !== $sent['file'];

		if ( self::has_proof( $sent ) ) {
			$_SERVER['REMOTE_ADDR'] = $sent['address'];
			self::$is_proven        = true;
		}
		Addresses::assume_scheme();
		self::come_from_wordpress( $sent['front'] );

		$hosts = array_filter( array( wp_parse_url( $sent['front'], PHP_URL_HOST ), wp_parse_url( Addresses::front(), PHP_URL_HOST ) ) );
		add_filter( 'allowed_redirect_hosts', static fn ( $allowed ): array => array_merge( (array) $allowed, $hosts ) );
		$guard = static fn ( $result, $server, $request ) => self::refusal( $request->get_route(), '' !== $sent['hidden'] ) ?? $result;
		add_filter( 'rest_pre_dispatch', $guard, PHP_INT_MAX, 3 );
		Addresses::send_header();
	}

	public static function is_current(): bool {
		return self::$is_current;
	}

	/**
	 * Whether it is the front end that has sent the visitor's address, and the list of blocks to mark.
	 */
	public static function is_proven(): bool {
		return self::$is_proven;
	}

	/**
	 * Whether the front end has its relay off, and only fetches a file that a resolve has found.
	 */
	public static function is_for_file(): bool {
		return self::$is_for_file;
	}

	public static function is_on(): bool {
		return Network::journal_site( get_current_blog_id() ) === get_current_blog_id() ? (bool) get_option( self::OPTION ) : Network::has_relay();
	}

	public static function set_on( bool $is_on ): void {
		self::is_on() === $is_on || update_option( self::OPTION, (int) $is_on );
	}

	/**
	 * Whether the front end vouches for the visitor's address. Its key is good for nothing else.
	 *
	 * @param array<string, string> $sent The header's fields.
	 */
	private static function has_proof( array $sent ): bool {
		$message = "$sent[time] $sent[address] " . ( $_SERVER['HTTP_X_PLATEN_BLOCKS'] ?? '' );
		$proves  = static function ( string $key ) use ( $sent, $message ): bool {
			$expected = hash_hmac( 'sha256', $message, hash_hmac( 'sha256', 'relay', $key, true ) );
			return (bool) array_filter( explode( ',', $sent['proof'] ), static fn ( string $given ): bool => hash_equals( $expected, $given ) );
		};
		return abs( time() - (int) $sent['time'] ) <= Signature::MAX_SKEW && rest_is_ip_address( $sent['address'] ) && array_filter( Config::signing_keys(), $proves );
	}

	/**
	 * Plugins check that a form comes from the site's own pages.
	 */
	private static function come_from_wordpress( string $front ): void {
		$home = Addresses::stored_home();
		if ( '' !== $front && Addresses::origin_of( $front ) === ( $_SERVER['HTTP_ORIGIN'] ?? '' ) ) {
			$_SERVER['HTTP_ORIGIN'] = Addresses::origin_of( $home );
		}
		if ( '' !== $front && str_starts_with( $_SERVER['HTTP_REFERER'] ?? '', "$front/" ) ) {
			$_SERVER['HTTP_REFERER'] = $home . substr( $_SERVER['HTTP_REFERER'], strlen( $front ) );
		}
	}

	/**
	 * Whether the gate guards the REST API too, and has let this visitor in: without their cookies, it would not.
	 */
	private static function has_passed_gate(): bool {
		list( $cookies, $_COOKIE ) = array( $_COOKIE, array() );
		$is_guarded                = is_wp_error( rest_get_server()->check_authentication() );
		$_COOKIE                   = $cookies;
		return $is_guarded;
	}

	/**
	 * Keeps the relay from being a way around the proxy's own rules.
	 */
	private static function refusal( string $route, bool $is_hidden ): ?\WP_Error {
		$is_content = $is_hidden && preg_match( '#^/*(wp|oembed|batch)/#i', $route ) && ! is_user_logged_in();
		$is_refused = self::$is_for_file || preg_match( '#^/*platen/#i', $route ) || ( $is_content && ! self::has_passed_gate() );
		return $is_refused ? new \WP_Error( 'platen_not_relayed', __( 'This route is not passed on for visitors.', 'platen' ), array( 'status' => 403 ) ) : null;
	}
}
