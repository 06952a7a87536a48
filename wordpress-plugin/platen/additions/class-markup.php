<?php
/**
 * Reading what a plugin has printed.
 *
 * @package Platen
 */

namespace Platen\Additions;

/**
 * Splits HTML into its outermost elements, each of which is closed, so that none can swallow what follows it in a page.
 * WordPress 6.1 has no HTML parser, and DOMDocument rewrites scripts.
 */
final class Markup {

	private const TAG = '~\G<(/?)([a-z][^\s/>]*+)((?:=\s*+"[^"]*+"|=\s*+\'[^\']*+\'|=(?!\s*+["\'])|[^>=])*+)>~i';

	private const ATTRIBUTE = '~([^\s/=]++)(?:\s*+=\s*+(?|"([^"]*+)"|\'([^\']*+)\'|(\S*+)))?~';

	private const RAW_TEXT = array( 'script', 'style', 'textarea', 'title', 'noscript', 'iframe', 'xmp', 'noembed', 'noframes', 'plaintext' );

	private const VOID = array( 'area', 'base', 'br', 'col', 'embed', 'hr', 'img', 'input', 'link', 'meta', 'param', 'source', 'track', 'wbr' );

	/**
	 * The next of their kind closes these.
	 */
	private const SELF_ENDING = array( 'p', 'li', 'dt', 'dd', 'option', 'tr', 'td', 'th' );

	/**
	 * Each element as its `tag`, `attributes`, raw `text` if it has that, whole `html`, and whether it `has_script`. Text has the tag ''.
	 *
	 * @var array<array{tag: string, attributes: array<string, string>, text: string, html: string, has_script: bool}>
	 */
	public array $nodes = array();

	/**
	 * Whether it ends within a tag, a comment or raw text. That part is left out.
	 */
	public bool $is_broken = false;

	/**
	 * The elements that are open, the innermost last.
	 *
	 * @var string[]
	 */
	private array $open = array();

	public function __construct( string $html ) {
		for ( $at = 0, $end = strlen( $html ); $at < $end; $at = $next ) {
			$next = $this->read( $html, $at );
			if ( null === $next ) {
				$this->is_broken = true;
				break;
			}
		}
		$this->close_from( 0 );
	}

	/**
	 * Whether a browser runs a script element with these attributes.
	 *
	 * @param array<string, string> $attributes The attributes.
	 */
	public static function is_runnable( array $attributes ): bool {
		return 1 === preg_match( '#^\s*(module|(text|application)/(x-)?(java|ecma)script|)\s*$#i', $attributes['type'] ?? '' );
	}

	/**
	 * Reads one token, and returns where the next begins.
	 */
	private function read( string $html, int $at ): ?int {
		if ( '<!--' === substr( $html, $at, 4 ) ) {
			return preg_match( '/--!?>/', $html, $end, PREG_OFFSET_CAPTURE, $at + 2 ) ? $end[0][1] + strlen( $end[0][0] ) : null;
		}
		if ( preg_match( '~\G<(?:[!?]|/(?![a-z]))[^>]*+(>?)~i', $html, $bogus, 0, $at ) ) {
			return $bogus[1] ? $at + strlen( $bogus[0] ) : null;
		}
		if ( ! preg_match( '~\G</?[a-z]~i', $html, $start, 0, $at ) ) {
			$text = substr( $html, $at, 1 + strcspn( $html, '<', $at + 1 ) );
			( $this->open || '' !== trim( $text ) ) && $this->add( '', array(), '', str_replace( '<', '&lt;', $text ) );
			return $at + strlen( $text );
		}
		if ( ! preg_match( self::TAG, $html, $match, 0, $at ) ) {
			return null;
		}

		$tag  = strtolower( $match[2] );
		$next = $at + strlen( $match[0] );
		if ( '/' === $match[1] ) {
			$depth = array_search( $tag, array_reverse( $this->open, true ), true );
			false !== $depth && $this->close_from( $depth );
		} elseif ( in_array( $tag, self::RAW_TEXT, true ) && ! $this->is_closed_at_once( $match[0], $tag ) ) {
			$is_ended = 'plaintext' !== $tag && preg_match( "~</$tag(?:[\\s/][^>]*+)?>~i", $html, $end, PREG_OFFSET_CAPTURE, $next );
			$text     = $is_ended ? substr( $html, $next, $end[0][1] - $next ) : '';
			// After these two, a browser takes the end tag for a part of the script.
			if ( ! $is_ended || ( 'script' === $tag && preg_match( '~<!--(?!.*-->).*<script[\s/>]~is', $text ) ) ) {
				return null;
			}
			$this->add( $tag, self::attributes( $match[3] ), $text, "$match[0]$text</$tag>" );
			return $end[0][1] + strlen( $end[0][0] );
		} elseif ( ! in_array( $tag, array( 'html', 'head', 'body', 'frameset' ), true ) ) {
			if ( end( $this->open ) === $tag && in_array( $tag, self::SELF_ENDING, true ) ) {
				$this->close_from( count( $this->open ) - 1 );
			}
			$this->add( $tag, self::attributes( $match[3] ), '', $match[0] );
			if ( ! in_array( $tag, self::VOID, true ) && ! $this->is_closed_at_once( $match[0], $tag ) ) {
				$this->open[] = $tag;
			}
		}
		return $next;
	}

	private function is_closed_at_once( string $start, string $tag ): bool {
		return str_ends_with( $start, '/>' ) && array_intersect( array( 'svg', 'math' ), array_merge( $this->open, array( $tag ) ) );
	}

	/**
	 * Adds to the element that is open, or begins a new one.
	 *
	 * @param string                $tag        Its name.
	 * @param array<string, string> $attributes Its attributes.
	 * @param string                $text       Its raw text.
	 * @param string                $html       Its source.
	 */
	private function add( string $tag, array $attributes, string $text, string $html ): void {
		$has_script = 'script' === $tag && self::is_runnable( $attributes );
		if ( ! $this->open ) {
			$this->nodes[] = compact( 'tag', 'attributes', 'text', 'html', 'has_script' );
			return;
		}
		$last = array_key_last( $this->nodes );

		$this->nodes[ $last ]['html']      .= $html;
		$this->nodes[ $last ]['has_script'] = $this->nodes[ $last ]['has_script'] || $has_script;
	}

	/**
	 * Closes the open elements from a depth inwards.
	 */
	private function close_from( int $depth ): void {
		foreach ( array_reverse( array_splice( $this->open, $depth ) ) as $tag ) {
			$this->nodes[ array_key_last( $this->nodes ) ]['html'] .= "</$tag>";
		}
	}

	/**
	 * The attributes in a start tag, as text.
	 *
	 * @return array<string, string>
	 */
	public static function attributes( string $source ): array {
		preg_match_all( self::ATTRIBUTE, $source, $found, PREG_SET_ORDER );
		$attributes = array();
		foreach ( $found as $match ) {
			$attributes[ strtolower( $match[1] ) ] ??= html_entity_decode( $match[2] ?? '', ENT_QUOTES | ENT_HTML5, 'UTF-8' );
		}
		return $attributes;
	}
}
