<?php
/**
 * What works, and should be changed all the same.
 *
 * @package Platen
 */

namespace Platen\Admin;

/**
 * Gathers the warnings for the Platen screen, Site Health and WP-CLI.
 */
final class Warnings {

	/**
	 * Each names its cause and the next step.
	 *
	 * @return string[]
	 */
	public static function all(): array {
		$warnings = array();
		return apply_filters( 'platen_internal_warnings', $warnings );
	}

	public static function show(): void {
		foreach ( Admin_Form::is_allowed( 'save' ) ? self::all() : array() as $warning ) {
			printf( '<div class="notice notice-warning"><p>%s</p></div>', esc_html( $warning ) );
		}
	}
}
