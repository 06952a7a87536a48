<?php
/**
 * Whose code or file something is.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * An owner is a path below wp-content, such as `plugins/akismet` or `themes/astra`, or one of the constants here.
 */
final class Owners {

	public const WORDPRESS = 'wordpress';

	public const PLATEN = 'platen';

	public const UNKNOWN = 'other';

	public static function of_file( string $file ): string {
		static $known = array();

		return $known[ $file ] ??= self::is_wordpress( $file ) ? self::WORDPRESS : ( self::is_platen( $file ) ? self::PLATEN : self::of_content( $file ) );
	}

	public static function is_platen( string $file ): bool {
		return str_starts_with( $file, dirname( __DIR__ ) . DIRECTORY_SEPARATOR );
	}

	public static function is_wordpress( string $file ): bool {
		// ABSPATH may lead through a link, which PHP has resolved in the names of files.
		static $root = null;

		$root ??= dirname( ( new \ReflectionFunction( 'add_filter' ) )->getFileName(), 2 ) . DIRECTORY_SEPARATOR;
		return str_starts_with( $file, $root . WPINC . DIRECTORY_SEPARATOR ) || str_starts_with( $file, $root . 'wp-admin' . DIRECTORY_SEPARATOR );
	}

	/**
	 * The owner of a hook's callback.
	 *
	 * @param mixed $callback The callback.
	 */
	public static function of_callback( $callback ): string {
		try {
			$file = ( new \ReflectionFunction( \Closure::fromCallable( $callback ) ) )->getFileName();
			// A method that only __call() answers has no file.
			return self::of_file( (string) ( $file ?: ( is_array( $callback ) ? ( new \ReflectionClass( $callback[0] ) )->getFileName() : '' ) ) );
		} catch ( \Throwable $error ) {
			return self::UNKNOWN;
		}
	}

	/**
	 * The owner of a script or a stylesheet, by its folder.
	 */
	public static function of_url( string $url ): string {
		static $includes = null, $folders = null;
		$path_of    = static fn ( string $base ): string => wp_parse_url( $base, PHP_URL_PATH ) . '/';
		$includes ??= includes_url();
		$folders  ??= array_combine( array( 'plugins', 'mu-plugins', 'themes' ), array_map( $path_of, array( WP_PLUGIN_URL, WPMU_PLUGIN_URL, get_theme_root_uri() ) ) );
		if ( preg_match( '#^/(?:' . WPINC . '|wp-admin)/#', $url ) || str_starts_with( $url, $includes ) ) {
			return self::WORDPRESS;
		}
		$path = (string) wp_parse_url( $url, PHP_URL_PATH );
		foreach ( $folders as $kind => $folder ) {
			if ( str_starts_with( $path, $folder ) ) {
				return "$kind/" . explode( '/', substr( $path, strlen( $folder ) ) )[0];
			}
		}
		return self::UNKNOWN;
	}

	public static function is_plugin( string $owner ): bool {
		return str_starts_with( $owner, 'plugins/' ) || str_starts_with( $owner, 'mu-plugins/' );
	}

	public static function is_theme( string $owner ): bool {
		return str_starts_with( $owner, 'themes/' );
	}

	/**
	 * What wp-admin calls an owner.
	 */
	public static function name( string $owner ): string {
		list( $folder, $name ) = explode( '/', $owner, 2 ) + array( '', '' );
		if ( 'themes' === $folder ) {
			return (string) wp_get_theme( $name )->get( 'Name' ) ?: $name;
		}
		foreach ( 'plugins' === $folder ? get_plugins() : get_mu_plugins() as $file => $plugin ) {
			if ( explode( '/', $file )[0] === $name ) {
				return $plugin['Name'];
			}
		}
		return $name ?: ( self::WORDPRESS === $owner ? 'WordPress' : __( 'Other code', 'platen' ) );
	}

	private static function of_content( string $file ): string {
		// This also finds a plugin whose folder is a link. Code that is run with eval() names its file, and then more.
		$name = explode( '(', explode( '/', plugin_basename( $file ) )[0] )[0];
		$file = wp_normalize_path( $file );
		if ( '' !== $name && ! str_contains( $file, '/mu-plugins/' ) && file_exists( WP_PLUGIN_DIR . "/$name" ) ) {
			return "plugins/$name";
		}
		foreach ( did_action( 'setup_theme' ) ? array( get_stylesheet_directory(), get_template_directory() ) : array() as $folder ) {
			if ( str_starts_with( $file, wp_normalize_path( (string) realpath( $folder ) ) . '/' ) ) {
				return 'themes/' . basename( $folder );
			}
		}
		return preg_match( '#/((?:mu-plugins|themes)/[^/(]+)#', $file, $match ) ? $match[1] : self::UNKNOWN;
	}
}
