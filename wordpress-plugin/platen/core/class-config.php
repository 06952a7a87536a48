<?php
/**
 * The settings.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Reads each setting from its constant in wp-config.php, or else from what the Platen screen saved.
 * A network's site that has no settings of its own has the network's.
 */
final class Config {

	public const OPTION = 'platen_settings';

	/**
	 * The constant of each setting.
	 */
	public const CONSTANTS = array(
		'frontend_url'   => 'PLATEN_FRONTEND_URL',
		'targets'        => 'PLATEN_TARGETS',
		'secret'         => 'PLATEN_SECRET',
		'redirect'       => 'PLATEN_REDIRECT',
		'build_hook_url' => 'PLATEN_BUILD_HOOK_URL',
		'hosts'          => 'PLATEN_HOSTS',
	);

	private const MIN_KEY_BYTES = 16;

	/**
	 * The front end's address without a trailing slash, or '' when none is set. Addresses::front() has that of a network's site.
	 */
	public static function frontend_url(): string {
		return rtrim( self::text( 'frontend_url' ), '/' );
	}

	/**
	 * Whether the site's own Platen screen has been given a front end.
	 */
	public static function has_own_settings(): bool {
		return self::names_front_end( get_option( self::OPTION, array() ) );
	}

	/**
	 * Whether some saved settings do that.
	 *
	 * @param mixed $saved The option's value.
	 */
	public static function names_front_end( $saved ): bool {
		$counts = static fn ( string $name ): bool => ! empty( ( (array) $saved )[ $name ] ) && ! self::is_constant( $name );
		return (bool) array_filter( array( 'frontend_url', 'targets', 'secret', 'build_hook_url' ), $counts );
	}

	public static function has_frontend(): bool {
		return self::is_url( self::frontend_url() );
	}

	/**
	 * Whether the front end is only a static export: there is a build hook, and nothing is set up to take webhooks.
	 */
	public static function is_static(): bool {
		return self::would_be_static( array() );
	}

	/**
	 * Whether it would be, with some settings changed.
	 *
	 * @param array<string, string> $changed Their new values.
	 */
	public static function would_be_static( array $changed ): bool {
		$has = static fn ( string $name ): bool => '' !== ( $changed[ $name ] ?? self::text( $name ) );
		return $has( 'build_hook_url' ) && ! $has( 'targets' ) && ! ( $has( 'secret' ) && $has( 'frontend_url' ) );
	}

	/**
	 * A preview needs a server. Without one, it is left to the theme.
	 */
	public static function has_previews(): bool {
		return self::has_frontend() && ! self::is_static();
	}

	/**
	 * The addresses that get webhooks.
	 *
	 * @return string[]
	 */
	public static function targets(): array {
		if ( self::is_static() ) {
			return array();
		}
		return array_values( array_unique( array_map( 'untrailingslashit', wp_parse_list( self::text( 'targets' ) ?: self::frontend_url() ) ) ) );
	}

	/**
	 * The bytes of each signing key. There are two during a rotation, and none when one is malformed.
	 *
	 * @return string[]
	 */
	public static function signing_keys(): array {
		return self::keys_of( self::text( 'secret' ) );
	}

	/**
	 * Whether a plugin may give the site several languages. It can be asked before they are set up.
	 */
	public static function has_language_plugin(): bool {
		return has_filter( 'wpml_active_languages' ) || has_filter( 'platen_languages' );
	}

	public static function redirects_theme(): bool {
		return rest_sanitize_boolean( self::text( 'redirect' ) ) && self::has_frontend();
	}

	/**
	 * Whether some front end could hear of a change, from a webhook, the journal or a build.
	 */
	public static function is_in_use(): bool {
		return self::targets() || self::signing_keys() || '' !== self::text( 'build_hook_url' );
	}

	/**
	 * What is wrong with the settings that webhooks need, or ''.
	 */
	public static function problem(): string {
		return self::first_problem( array( 'frontend_url', 'targets', 'secret', 'hosts' ) );
	}

	/**
	 * What is wrong with some settings, or ''.
	 *
	 * @param string[] $names The settings.
	 */
	public static function first_problem( array $names ): string {
		foreach ( $names as $name ) {
			$rule = self::broken_rule( $name, self::text( $name ), self::is_static() );
			if ( '' !== $rule ) {
				$where = self::is_constant( $name )
					/* translators: %s: the name of a constant. */
					? __( 'Correct %s in wp-config.php.', 'platen' )
					/* translators: %s: the name of a constant. */
					: __( 'Set it on the Platen screen, or define %s in wp-config.php.', 'platen' );
				return $rule . ' ' . sprintf( $where, self::CONSTANTS[ $name ] );
			}
		}
		return '';
	}

	/**
	 * The rule that a setting's value breaks, or ''. A static site may leave any setting empty.
	 */
	public static function broken_rule( string $name, string $value, bool $is_static ): string {
		if ( '' === $value && $is_static ) {
			return '';
		}
		if ( 'build_hook_url' === $name && '' !== $value && ! preg_match( '#^https?://[^\s/?\#<>"]+([/?][^\s<>"]*)?$#iD', $value ) ) {
			return __( 'The build hook needs an address that starts with https:// or http://, and has no spaces.', 'platen' );
		}
		if ( 'frontend_url' === $name && ! self::is_url( $value ) ) {
			return __( 'The front end needs an address that starts with https:// or http://, and has no query.', 'platen' );
		}
		if ( 'targets' === $name && array_filter( wp_parse_list( $value ), static fn ( string $url ): bool => ! self::is_url( $url ) ) ) {
			return __( 'Each webhook target needs an address that starts with https:// or http://, and has no query.', 'platen' );
		}
		if ( 'hosts' === $name && preg_grep( '/^[a-z0-9.-]+=[a-z0-9.-]+$/iD', wp_parse_list( $value ), PREG_GREP_INVERT ) ) {
			return __( 'Each host needs WordPress’s name for it, an equals sign and the front end’s name, as in cms.example.org=www.example.org.', 'platen' );
		}
		if ( 'secret' === $name && ! self::keys_of( $value ) ) {
			return __( 'The secret must be that of NUXT_WORDPRESS_SECRET: whsec_ and then at least 16 bytes in base64.', 'platen' );
		}
		return '';
	}

	public static function is_constant( string $name ): bool {
		return defined( self::CONSTANTS[ $name ] );
	}

	/**
	 * A setting as text. A constant may also be a boolean or a list.
	 */
	public static function text( string $name ): string {
		$value = self::is_constant( $name ) ? constant( self::CONSTANTS[ $name ] ) : self::saved()[ $name ] ?? '';
		return trim( implode( ' ', array_filter( (array) $value, 'is_scalar' ) ) );
	}

	private static function saved(): array {
		$shared = is_multisite() && ! self::has_own_settings() ? get_site_option( self::OPTION, array() ) : array();
		return (array) $shared + (array) get_option( self::OPTION, array() );
	}

	private static function is_url( string $url ): bool {
		return (bool) preg_match( '#^https?://[^\s/?\#<>"]+(/[^\s?\#<>"]*)?$#iD', $url );
	}

	/**
	 * Decodes secrets.
	 *
	 * @param string $secrets One secret, or several with spaces or commas between them.
	 * @return string[]
	 */
	private static function keys_of( string $secrets ): array {
		$keys = array();
		foreach ( wp_parse_list( $secrets ) as $secret ) {
			$key = str_starts_with( $secret, 'whsec_' ) ? base64_decode( substr( $secret, 6 ), true ) : false;
			if ( ! is_string( $key ) || strlen( $key ) < self::MIN_KEY_BYTES ) {
				return array();
			}
			$keys[] = $key;
		}
		return $keys;
	}
}
