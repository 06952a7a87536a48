<?php
/**
 * The tokens of a statement.
 *
 * @package Platen
 */

namespace Platen\Sql;

/**
 * Splits MySQL's dialect into tokens. A token is its text, and what stands in parentheses is an array of tokens.
 * No parser that runs on PHP 7.4 without Composer is small enough to load in each request.
 */
final class Sql_Tokens {

	private const TOKEN = <<<'REGEX'
~(?: \s++ | (?:--(?=\s|$)|\#)[^\n]*+ | /\*M?!\d*+ | \*/ | /\*.*?\*/ ) (*SKIP)(*FAIL)
| '(?:[^'\\]++|\\.|'')*+' | "(?:[^"\\]++|\\.|"")*+" | `(?:[^`]++|``)*+`
| \d++\.\d++ | [\w$\x80-\xFF]++ | <=> | [<>!:]= | <> | \|\| | && | .
~xs
REGEX;

	/**
	 * A token takes about 400 bytes of memory, and a backup's INSERT has hundreds of thousands.
	 */
	private const MAX_TOKENS = 10000;

	public static function is_too_long( string $sql ): bool {
		return strlen( $sql ) > self::MAX_TOKENS && preg_match_all( self::TOKEN, $sql ) > self::MAX_TOKENS;
	}

	/**
	 * The tokens, or null when the text is not one whole statement, or is too long.
	 *
	 * @param string $sql     The statement.
	 * @param int[]  $offsets Gets the place in the text of each token outside parentheses.
	 * @return array<string|array>|null
	 */
	public static function of( string $sql, ?array &$offsets = null ): ?array {
		if ( self::is_too_long( $sql ) || ! preg_match_all( self::TOKEN, rtrim( $sql, "; \t\r\n" ), $found, PREG_OFFSET_CAPTURE ) ) {
			return null;
		}
		$offsets = array();
		$outer   = array();
		$tokens  = array();
		$before  = '';
		foreach ( $found[0] as list( $text, $offset ) ) {
			if ( in_array( $text, array( "'", '"', '`', ';' ), true ) || ( ')' === $text && ! $outer ) ) {
				return null;
			}
			if ( ! $outer ) {
				$offsets[] = $offset;
			}
			if ( '(' === $text ) {
				$outer[] = $tokens;
				$tokens  = array();
			} elseif ( ')' === $text ) {
				$group    = $tokens;
				$tokens   = array_pop( $outer );
				$tokens[] = $group;
			} else {
				// After a dot, a keyword is a name.
				$tokens[] = '.' === $before && ctype_alpha( $text ) ? "`$text`" : $text;
			}
			$before = $text;
		}
		return $outer ? null : $tokens;
	}

	/**
	 * A token in lower case, to compare with keywords and signs. Parentheses give ''.
	 *
	 * @param string|array|null $token The token.
	 */
	public static function word( $token ): string {
		return is_string( $token ) && strlen( $token ) < 20 ? strtolower( $token ) : '';
	}

	/**
	 * The name that a token is, in lower case, or null.
	 *
	 * @param string|array|null $token The token.
	 */
	public static function name( $token ): ?string {
		$is_name = is_string( $token ) && ! is_numeric( $token ) && preg_match( '/^[`\w$\x80-\xFF]/', $token );
		return $is_name ? strtolower( trim( $token, '`' ) ) : null;
	}

	/**
	 * The value of some tokens that are one plain string or number, or null.
	 *
	 * @param array<string|array> $tokens The tokens.
	 */
	public static function literal( array $tokens ): ?string {
		$token = 1 === count( $tokens ) ? reset( $tokens ) : null;
		if ( ! is_string( $token ) || is_numeric( $token ) ) {
			return is_string( $token ) ? $token : null;
		}
		if ( "'" !== $token[0] && '"' !== $token[0] ) {
			return null;
		}
		$escapes  = array_combine( str_split( '0bnrtZ%_' ), array( "\0", "\x08", "\n", "\r", "\t", "\x1A", '\\%', '\\_' ) );
		$unescape = static fn ( array $match ): string => isset( $match[1] ) ? $escapes[ $match[1] ] ?? $match[1] : $token[0];
		return preg_replace_callback( "/\\\\(.)|$token[0]{2}/s", $unescape, substr( $token, 1, -1 ) );
	}

	/**
	 * The place of the first of some words, or the number of tokens when there is none.
	 *
	 * @param array<string|array> $tokens The tokens.
	 * @param string[]            $words  The words, in lower case.
	 * @param int                 $from   Where to begin.
	 */
	public static function find( array $tokens, array $words, int $from = 0 ): int {
		for ( $count = count( $tokens ); $from < $count; $from++ ) {
			// An index hint can end in FOR JOIN or FOR ORDER BY.
			if ( in_array( self::word( $tokens[ $from ] ), $words, true ) && 'for' !== self::word( $tokens[ $from - 1 ] ?? null ) ) {
				return $from;
			}
		}
		return $count;
	}

	/**
	 * The runs of tokens between some words.
	 *
	 * @param array<string|array> $tokens The tokens.
	 * @param string[]            $words  The words, in lower case.
	 * @return array<array<string|array>>
	 */
	public static function split( array $tokens, array $words ): array {
		$parts = array();
		for ( $from = 0, $count = count( $tokens ); $from <= $count; $from = $to + 1 ) {
			$to      = self::find( $tokens, $words, $from );
			$parts[] = self::between( $tokens, $from, $to );
		}
		return $parts;
	}

	/**
	 * The tokens from one place up to another.
	 *
	 * @param array<string|array> $tokens The tokens.
	 * @param int                 $from   The first.
	 * @param int                 $to     The one after the last.
	 * @return array<string|array>
	 */
	public static function between( array $tokens, int $from, int $to ): array {
		return array_slice( $tokens, $from, max( 0, $to - $from ) );
	}
}
