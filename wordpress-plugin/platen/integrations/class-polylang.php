<?php
/**
 * Polylang.
 *
 * @package Platen
 */

namespace Platen\Integrations;

/**
 * Its copy of WPML's hooks lacks a language's locale and its cookie.
 */
final class Polylang {

	public static function register(): void {
		add_filter( 'platen_language_detection', array( self::class, 'detection' ), 5 );
		add_filter( 'platen_languages', array( self::class, 'add_locales' ), 5 );
		( new Polylang_Counts() )->register();
	}

	/**
	 * Its cookie. This is also asked before Polylang has read its languages.
	 *
	 * @return array{cookie: string, seconds: int}|null
	 */
	public static function detection(): ?array {
		if ( did_action( 'setup_theme' ) && function_exists( 'pll_languages_list' ) && count( pll_languages_list() ) < 2 ) {
			return null;
		}
		return array(
			'cookie'  => (string) ( defined( 'PLL_COOKIE' ) ? PLL_COOKIE : 'pll_language' ),
			'seconds' => (int) apply_filters( 'pll_cookie_expiration', YEAR_IN_SECONDS ),
		);
	}

	/**
	 * Gives each language its tag.
	 *
	 * @param array<string, array<string, mixed>> $all The languages.
	 * @return array<string, array<string, mixed>>
	 */
	public static function add_locales( array $all ): array {
		foreach ( $all && function_exists( 'pll_languages_list' ) ? pll_languages_list( array( 'fields' => '' ) ) : array() as $language ) {
			if ( isset( $all[ $language->slug ] ) ) {
				$all[ $language->slug ]['tag'] = $language->w3c;
			}
		}
		return $all;
	}
}
