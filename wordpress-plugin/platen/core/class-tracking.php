<?php
/**
 * Tracking parameters.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Knows the parameters that are meant for analytics in the browser, and never change a page.
 */
final class Tracking {

	/**
	 * The front end's own list, in shared/page-path.ts. A test holds the two to the same text.
	 */
	private const NAMES = '/^(?:utm_\w+|gad_\w+|(?:fb|g|d|y|tw|tt)clid|[gw]braid|msclkid|mc_[ce]id|igshid|li_fat_id|srsltid|mkt_tok|_ga|_gl|_hsenc|_hsmi)$/D';

	/**
	 * The names that are not of that kind.
	 *
	 * @param array<int|string> $names The names of some parameters.
	 * @return array<int|string>
	 */
	public static function others( array $names ): array {
		return preg_grep( self::NAMES, $names, PREG_GREP_INVERT );
	}

	/**
	 * A query as the front end asks for it, decoded: with no tracking parameter, and with `=` after each name.
	 */
	public static function strip( string $query ): string {
		$kept = array();
		foreach ( array_filter( explode( '&', $query ), 'strlen' ) as $pair ) {
			list( $name, $value ) = array_map( 'urldecode', explode( '=', $pair, 2 ) ) + array( 1 => '' );
			if ( ! preg_match( self::NAMES, $name ) ) {
				$kept[] = "$name=$value";
			}
		}
		return implode( '&', $kept );
	}
}
