<?php
/**
 * The build hook's settings.
 *
 * @package Platen
 */

namespace Platen\Builds;

use Platen\Core\Config;

/**
 * Reads its address and its two waits.
 */
final class Build_Config {

	/**
	 * The default of each constant, in seconds.
	 */
	private const WAITS = array(
		'PLATEN_BUILD_QUIET'    => 30,
		'PLATEN_BUILD_MAX_WAIT' => 300,
	);

	/**
	 * Whoever has this address can start builds, so no message may hold more of it than host().
	 */
	public static function url(): string {
		return Config::text( 'build_hook_url' );
	}

	public static function has_hook(): bool {
		return '' !== self::url();
	}

	public static function host(): string {
		return '' === self::url_problem() ? (string) wp_parse_url( self::url(), PHP_URL_HOST ) : '';
	}

	/**
	 * Seconds without an edit after which a build is due.
	 */
	public static function quiet(): int {
		return self::seconds( 'PLATEN_BUILD_QUIET' ) ?? self::WAITS['PLATEN_BUILD_QUIET'];
	}

	/**
	 * Seconds after an edit by which a build is due, however many edits follow.
	 */
	public static function max_wait(): int {
		return max( self::quiet(), self::seconds( 'PLATEN_BUILD_MAX_WAIT' ) ?? self::WAITS['PLATEN_BUILD_MAX_WAIT'] );
	}

	/**
	 * Why the hook cannot be called, or ''.
	 */
	public static function url_problem(): string {
		return Config::first_problem( array( 'build_hook_url' ) );
	}

	/**
	 * What is wrong with any of the settings, or ''.
	 */
	public static function problem(): string {
		foreach ( self::has_hook() ? self::WAITS : array() as $constant => $default ) {
			if ( defined( $constant ) && null === self::seconds( $constant ) ) {
				/* translators: 1: the name of a constant, 2: a number. */
				$text = __( '%1$s must be a whole number of seconds, up to a day. Correct it in wp-config.php. Until then, it is %2$d.', 'platen' );
				return sprintf( $text, $constant, $default );
			}
		}
		return self::url_problem();
	}

	private static function seconds( string $constant ): ?int {
		$value = defined( $constant ) ? constant( $constant ) : null;
		return ( is_int( $value ) || is_string( $value ) ) && preg_match( '/^\d+$/D', (string) $value ) && $value <= DAY_IN_SECONDS ? (int) $value : null;
	}
}
