<?php
/**
 * What works, and should be changed all the same.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Core\Config;

/**
 * Gathers the warnings for the Platen screen, Site Health and WP-CLI.
 */
final class Warnings {

	/**
	 * The least that Standard Webhooks allows. A shorter secret still works, as version 0.1.0 took 16 bytes.
	 */
	private const ADVISED_KEY_BYTES = 24;

	/**
	 * Each names its cause and the next step.
	 *
	 * @return string[]
	 */
	public static function all(): array {
		$warnings = array();
		$bytes    = min( array_map( 'strlen', Config::signing_keys() ) ?: array( self::ADVISED_KEY_BYTES ) );
		if ( $bytes < self::ADVISED_KEY_BYTES ) {
			/* translators: 1: a number of bytes, 2: a larger one. */
			$text       = __( 'The secret has %1$d bytes, and should have at least %2$d. Make one with “npx platen secret”, and give it to both sides.', 'platen' );
			$warnings[] = sprintf( $text, $bytes, self::ADVISED_KEY_BYTES );
		}
		return apply_filters( 'platen_internal_warnings', $warnings );
	}

	public static function show(): void {
		foreach ( Admin_Form::is_allowed( 'save' ) ? self::all() : array() as $warning ) {
			printf( '<div class="notice notice-warning"><p>%s</p></div>', esc_html( $warning ) );
		}
	}
}
