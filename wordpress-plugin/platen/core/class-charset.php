<?php
/**
 * Sites that are not in UTF-8.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * The front end speaks only UTF-8. On a site with another `blog_charset`, text is converted on its way in and out.
 * WordPress's own JSON encoder would turn each letter that is not ASCII into a question mark.
 */
final class Charset {

	/**
	 * Browsers read these as Windows-1252.
	 */
	private const WESTERN = '/^(iso-?8859-1|latin-?1|(us-)?ascii|windows-1252|cp1252)$/i';

	/**
	 * The site's charset, or '' for UTF-8.
	 */
	public static function other(): string {
		$charset = trim( (string) get_option( 'blog_charset' ) );
		return preg_match( '/^(utf-?[78])?$/i', $charset ) ? '' : ( preg_match( self::WESTERN, $charset ) ? 'Windows-1252' : $charset );
	}

	/**
	 * Converts what a request has brought, and the answer of the REST API.
	 */
	public static function register(): void {
		if ( '' === self::other() ) {
			return;
		}
		self::convert_request();
		add_filter( 'rest_pre_dispatch', array( self::class, 'convert_body' ), PHP_INT_MIN, 3 );
		add_filter( 'rest_pre_echo_response', array( self::class, 'to_utf8' ), PHP_INT_MAX - 1 );
		// A search in a path is decoded later.
		$search = static fn ( array $vars ): array => is_string( $vars['s'] ?? null ) && ! isset( $_GET['s'] )
			? array( 's' => self::from_url( $vars['s'] ) ) + $vars
			: $vars;
		add_filter( 'request', $search );
	}

	/**
	 * Converts the query and the form. It has to run before WordPress adds slashes.
	 */
	private static function convert_request(): void {
		// A path to resolve is converted once it is the query.
		$_GET     = array_intersect_key( $_GET, array( 'path' => 1 ) ) + self::from_utf8( $_GET );
		$_POST    = self::from_utf8( $_POST );
		$_REQUEST = $_POST + $_GET;
	}

	/**
	 * Converts a JSON body's parameters. The body itself stays, as it may be signed.
	 *
	 * @param mixed            $result  Passed through.
	 * @param mixed            $server  Unused.
	 * @param \WP_REST_Request $request The request.
	 * @return mixed
	 */
	public static function convert_body( $result, $server, \WP_REST_Request $request ) {
		foreach ( (array) $request->get_json_params() as $name => $value ) {
			$request->set_param( $name, self::from_utf8( $value ) );
		}
		return $result;
	}

	/**
	 * The same data with its text in UTF-8.
	 *
	 * @param mixed $data Anything that JSON can hold.
	 * @return mixed
	 */
	public static function to_utf8( $data ) {
		$charset = self::other();
		// Translations and decoded JSON are UTF-8 on any site.
		$convert = static fn ( string $text ): string => self::is_utf8( $text, $charset ) ? $text : self::convert_mixed( $text, $charset );
		return '' === $charset ? $data : self::map( $data, $convert );
	}

	/**
	 * The same data with its text as a browser would send it to the theme: a character that the charset lacks is an entity.
	 *
	 * @param mixed $data Anything that JSON can hold.
	 * @return mixed
	 */
	public static function from_utf8( $data ) {
		$charset = self::other();
		$letter  = static function ( array $found ) use ( $charset ): string {
			return self::has( $charset, $found[0] ) ? $found[0] : '&#' . hexdec( bin2hex( self::convert( $found[0], 'UTF-8', 'UTF-32BE' ) ) ) . ';';
		};
		// What is not UTF-8 is in the site's charset already.
		$convert = static fn ( string $text ): string => preg_match( '//u', $text )
			? self::convert( (string) preg_replace_callback( '/[^\x00-\x7F]/u', $letter, $text ), 'UTF-8', $charset )
			: $text;
		return '' === $charset ? $data : self::map( $data, $convert );
	}

	/**
	 * A page or a feed in UTF-8, which it then also says of itself.
	 *
	 * @param string $type Its Content-Type.
	 * @param string $body Its bytes.
	 * @return array{type: string, body: string}
	 */
	public static function document( string $type, string $body ): array {
		if ( '' !== self::other() ) {
			$type = preg_replace( '/;\s*charset=[^;]*/i', '', $type ) . '; charset=utf-8';
			$body = (string) preg_replace( '/(<\?xml\s[^>]*?encoding|<meta\s[^>]*?charset)=["\']?\K[\w-]+/i', 'UTF-8', self::to_utf8( $body ), 1 );
		}
		return compact( 'type', 'body' );
	}

	private static function from_url( string $encoded ): string {
		return str_contains( $encoded, '%' ) ? rawurlencode( self::from_utf8( urldecode( $encoded ) ) ) : $encoded;
	}

	/**
	 * Converts a text that may have parts in UTF-8 already. Only where each letter is one byte can they be told apart.
	 */
	private static function convert_mixed( string $text, string $charset ): string {
		if ( ! preg_match( '/^(windows-125|cp125|iso-?8859|koi8)/i', $charset ) ) {
			return self::convert( $text, $charset, 'UTF-8' );
		}
		// In Cyrillic, a capital and a closing quote look like one letter in UTF-8.
		$least = 'Windows-1252' === $charset ? 2 : 4;
		$part  = static fn ( array $run ): string => strlen( $run[0] ) >= $least && self::is_utf8( $run[0], $charset )
			? $run[0]
			: self::convert( $run[0], $charset, 'UTF-8' );
		return (string) preg_replace_callback( '/[\x80-\xFF]+/', $part, $text );
	}

	/**
	 * A few bytes of another charset may happen to be valid UTF-8. They then make a letter or two of some far language.
	 */
	private static function is_utf8( string $text, string $charset ): bool {
		$unusual = preg_replace( '/[\x{C0}-\x{FF}\x{2000}-\x{2BFF}\x{1F000}-\x{1FAFF}]/u', '', $text );
		return null !== $unusual && ( preg_match( '/[^\x00-\x7F]{3}|[\x{800}-\x{10FFFF}]{2}/u', $text ) || self::has( $charset, $unusual ) );
	}

	private static function has( string $charset, string $text ): bool {
		return self::convert( self::convert( $text, 'UTF-8', $charset ), $charset, 'UTF-8' ) === $text;
	}

	/**
	 * Neither extension knows every charset, and a host may lack either.
	 */
	private static function convert( string $text, string $from, string $to ): string {
		static $known = null;

		$known ??= function_exists( 'mb_list_encodings' ) ? array_map( 'strtoupper', mb_list_encodings() ) : array();
		if ( ! array_diff( array_map( 'strtoupper', array( $from, $to ) ), $known ) ) {
			return (string) mb_convert_encoding( $text, $to, $from );
		}
		// phpcs:ignore Generic.PHP.NoSilencedErrors.Discouraged -- It has no other way to say that it lacks a charset.
		$converted = function_exists( 'iconv' ) ? @iconv( $from, "$to//IGNORE", $text ) : false;
		return false === $converted ? $text : $converted;
	}

	/**
	 * Changes each text in some data that is not ASCII, and each such key.
	 *
	 * @param mixed    $data   The data.
	 * @param callable $change Takes a text, and gives another.
	 * @return mixed
	 */
	private static function map( $data, callable $change ) {
		if ( $data instanceof \JsonSerializable ) {
			return self::map( $data->jsonSerialize(), $change );
		}
		if ( ! is_array( $data ) && ! is_object( $data ) ) {
			return is_string( $data ) && preg_match( '/[\x80-\xFF]/', $data ) ? $change( $data ) : $data;
		}
		$changed = array();
		foreach ( is_array( $data ) ? $data : get_object_vars( $data ) as $key => $value ) {
			$changed[ self::map( $key, $change ) ] = self::map( $value, $change );
		}
		return is_array( $data ) ? $changed : (object) $changed;
	}
}
