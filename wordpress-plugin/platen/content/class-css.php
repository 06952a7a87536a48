<?php
/**
 * Trimming CSS.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * Drops the parts of a stylesheet that some HTML cannot use.
 */
final class Css {

	/**
	 * A rule, with its prelude and its block. Strings may hold braces.
	 */
	private const RULE = '/((?:[^{}"\']++|"[^"]*+"|\'[^\']*+\')*+)(\{(?:[^{}"\']++|"[^"]*+"|\'[^\']*+\'|(?2))*+\})/';

	/**
	 * The rules that can match the HTML. Scripts only ever add the classes in $also.
	 *
	 * @param string   $css  The stylesheet.
	 * @param string   $html The HTML.
	 * @param string[] $also More classes to count as used.
	 */
	public static function used_rules( string $css, string $html, array $also = array() ): string {
		preg_match_all( '/\sclass=(?:"([^"]*)"|\'([^\']*)\')/', $html, $found );
		$classes = array_flip( array_merge( $also, wp_parse_list( implode( ' ', array_merge( $found[1], $found[2] ) ) ) ) );
		return self::filter( preg_replace( '#/\*.*?\*/|@charset [^;]+;#s', '', $css ), $classes );
	}

	/**
	 * Whether some text refers to one of WordPress's custom properties. To declare one does not count.
	 */
	public static function uses_variables( string $text ): bool {
		return 0 !== preg_match( '/--wp--[\w-]++(?!\s*:)/', $text );
	}

	/**
	 * The declarations of the custom properties that some text refers to, directly or through others.
	 */
	public static function used_variables( string $variables, string $text ): string {
		preg_match_all( '/(--wp--[\w-]+)\s*:\s*([^;{}]+)/', $variables, $found );
		// The first of each is the root's. A later one belongs to a single block.
		$values = array_combine( array_reverse( $found[1] ), array_reverse( $found[2] ) );

		$used = array();
		while ( preg_match_all( '/--wp--[\w-]+/', $text, $names ) ) {
			$more  = array_diff_key( array_intersect_key( $values, array_flip( $names[0] ) ), $used );
			$used += $more;
			$text  = implode( ' ', $more );
		}
		return $used ? ':root{' . implode( ';', array_map( static fn ( $name, $value ): string => "$name:$value", array_keys( $used ), $used ) ) . '}' : '';
	}

	/**
	 * Filters a list of rules.
	 *
	 * @param string             $css     The rules.
	 * @param array<string, int> $classes The used classes, as keys.
	 */
	private static function filter( string $css, array $classes ): string {
		$keep = static function ( array $rule ) use ( $classes ): string {
			$prelude = trim( $rule[1] );
			if ( preg_match( '/^@(media|supports|container|layer)/', $prelude ) ) {
				$inner = self::filter( substr( $rule[2], 1, -1 ), $classes );
				return '' === $inner ? '' : $prelude . '{' . $inner . '}';
			}
			if ( str_starts_with( $prelude, '@' ) ) {
				return $prelude . $rule[2];
			}
			// Commas inside parentheses or brackets do not end a selector.
			$selectors = preg_split( '/(\((?:[^()]++|(?1))*+\)|\[[^\]]*+\])(*SKIP)(*FAIL)|,/', $prelude );
			$selectors = array_filter( $selectors, static fn ( string $selector ): bool => self::can_match( $selector, $classes ) );
			return $selectors ? implode( ',', $selectors ) . $rule[2] : '';
		};
		// A stylesheet that is too much for PCRE goes out whole.
		return trim( preg_replace_callback( self::RULE, $keep, $css ) ?? $css );
	}

	/**
	 * Whether every class that a selector requires is in use.
	 *
	 * @param string             $selector One selector.
	 * @param array<string, int> $classes  The used classes, as keys.
	 */
	private static function can_match( string $selector, array $classes ): bool {
		// :where() around one selector requires it. What is in other parentheses may be optional.
		$group    = '(\((?:[^()]++|(?1))*+\))';
		$required = preg_replace( array( "/:not$group/", '/:where\(([^(),]*)\)/', "/$group|\[[^\]]*\]/" ), array( '', '$1', '' ), $selector );
		preg_match_all( '/\.((?:[\w-]|\\\\.)+)/', $required, $names );
		return ! array_diff_key( array_flip( array_map( 'stripslashes', $names[1] ) ), $classes );
	}
}
