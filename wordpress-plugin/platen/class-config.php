<?php
/**
 * The settings from wp-config.php.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Reads PLATEN_FRONTEND_URL and PLATEN_SECRET, and tells admins when they are wrong.
 */
final class Config {

	private const MIN_KEY_BYTES = 16;

	public static function register(): void {
		add_action( 'admin_notices', array( self::class, 'show_problem' ) );
	}

	/**
	 * The front end's address without a trailing slash, or '' when none is set.
	 */
	public static function frontend_url(): string {
		return rtrim( self::constant( 'PLATEN_FRONTEND_URL' ), '/' );
	}

	/**
	 * The bytes of the signing key, or '' when the secret is missing or malformed.
	 */
	public static function signing_key(): string {
		$key = preg_match( '/^whsec_(\S+)$/', self::constant( 'PLATEN_SECRET' ), $match ) ? base64_decode( $match[1], true ) : false;
		return is_string( $key ) && strlen( $key ) >= self::MIN_KEY_BYTES ? $key : '';
	}

	/**
	 * Why no webhook can be sent, or '' when one can.
	 */
	public static function problem(): string {
		if ( ! preg_match( '#^https?://[^\s/]+#i', self::frontend_url() ) ) {
			return __( 'Define PLATEN_FRONTEND_URL in wp-config.php as the address of the front end, starting with https:// or http://.', 'platen' );
		}
		if ( '' === self::signing_key() ) {
			return __( 'Define PLATEN_SECRET in wp-config.php with the value of NUXT_WORDPRESS_SECRET: whsec_ and then at least 16 bytes in base64.', 'platen' );
		}
		return '';
	}

	public static function show_problem(): void {
		$problem = self::problem();
		if ( '' !== $problem && current_user_can( 'manage_options' ) ) {
			printf(
				'<div class="notice notice-warning"><p><strong>%s</strong> %s</p></div>',
				esc_html__( 'Platen cannot tell the front end about edits.', 'platen' ),
				esc_html( $problem )
			);
		}
	}

	private static function constant( string $name ): string {
		return defined( $name ) && is_string( constant( $name ) ) ? trim( constant( $name ) ) : '';
	}
}
