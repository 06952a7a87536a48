<?php
/**
 * The language that a visitor prefers.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Content\Languages;
use Platen\Core\Addresses;

/**
 * A plugin may send a visitor of the home page on to their language. The front end asks with what that depends on,
 * and keeps each answer for visitors who bring the same.
 */
final class Preference {

	/**
	 * Gives the visit what the front end has sent. It runs before plugins load.
	 *
	 * @param array<string, mixed> $sent The resolve's own parameters: `prefers`, `last` and `inside`.
	 */
	public static function apply( array $sent ): void {
		$text = static fn ( string $name ): string => is_string( $sent[ $name ] ?? null ) && preg_match( '/^[\w,-]{1,100}$/D', $sent[ $name ] ) ? $sent[ $name ] : '';
		$tags = array_filter( explode( ',', $text( 'prefers' ) ) );

		unset( $_SERVER['HTTP_ACCEPT_LANGUAGE'] );
		foreach ( array_slice( $tags, 0, 9 ) as $at => $tag ) {
			$_SERVER['HTTP_ACCEPT_LANGUAGE'] = $at ? "$_SERVER[HTTP_ACCEPT_LANGUAGE],$tag;q=0." . ( 10 - $at ) : $tag;
		}
		if ( '' !== $text( 'inside' ) ) {
			$_SERVER['HTTP_REFERER'] = Addresses::home( '/?inside' );
		}
		// No other cookie can be given, and its name is known only once plugins have loaded.
		$last = $text( 'last' );
		$set  = static function () use ( $last ): void {
			$_COOKIE = array_fill_keys( array_filter( array( Languages::detection()['cookie'] ?? '' ) ), $last );
		};
		'' === $last || add_action( 'plugins_loaded', $set, PHP_INT_MIN + 1 );
	}

	/**
	 * A visit's headers, less those by which the language follows a visitor. The front end sees to that.
	 *
	 * @param string[] $headers Each as a line.
	 * @return string[]
	 */
	public static function without_headers( array $headers, string $path ): array {
		$cookie = Languages::detection()['cookie'] ?? '';
		$own    = '/^(set-cookie:\s*' . preg_quote( $cookie, '/' ) . '=' . ( self::counts( $path ) ? '|vary:\s*accept-language\s*$' : '' ) . ')/i';
		return preg_grep( $own, $headers, PREG_GREP_INVERT );
	}

	/**
	 * Whether a path's answer may depend on it.
	 */
	public static function counts( string $path ): bool {
		return '/' === $path && null !== Languages::detection();
	}
}
