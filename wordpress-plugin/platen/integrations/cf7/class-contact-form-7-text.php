<?php
/**
 * The text of a form of Contact Form 7.
 *
 * @package Platen
 */

namespace Platen\Integrations\Cf7;

/**
 * Walks the HTML around the form-tags, and parts it into labels and notes.
 */
final class Contact_Form_7_Text {

	private const INLINE = array( 'a', 'abbr', 'b', 'em', 'font', 'i', 'small', 'span', 'strong', 'sup' );

	private const NOTE_TAGS = array( 'p', 'br', 'b', 'strong', 'i', 'em', 'small', 'h2', 'h3', 'h4', 'ul', 'ol', 'li' );

	private const UNSEEN = '#<!--.*?-->|<(script|style)\b.*?</\1>#si';

	/**
	 * A longer line is a paragraph that happens to stand ahead of a field.
	 */
	private const MAX_LINE_BYTES = 400;

	private string $unseen;

	/**
	 * What is ahead of the current tag, and not yet taken.
	 */
	private string $before = '';

	private string $after;

	/**
	 * The labels that name their field, by its id.
	 *
	 * @var array<string, string>
	 */
	private array $named = array();

	/**
	 * Starts ahead of the first tag.
	 *
	 * @param string $template The form's HTML.
	 * @param array  $ids      Its tags' ids.
	 */
	public function __construct( string $template, array $ids ) {
		preg_match_all( self::UNSEEN, $template, $found );
		$this->unseen = implode( $found[0] );
		$this->after  = (string) preg_replace_callback(
			'#<label\b[^>]*\sfor=["\']?([^"\'\s>]+)[^>]*>([^[]*?)</label>#i',
			function ( array $label ) use ( $ids ): string {
				$this->named[ $label[1] ] = $label[2];
				return in_array( $label[1], $ids, true ) ? '' : $label[0];
			},
			str_replace( $found[0], '', $template )
		);
	}

	/**
	 * Goes on to the next tag. False when that is commented out.
	 */
	public function move_past( \WPCF7_FormTag $tag ): bool {
		$name    = $tag->raw_name ? '\s+' . preg_quote( $tag->raw_name, '/' ) : '';
		$pattern = '/\[' . preg_quote( $tag->type, '/' ) . $name . '(?:\s[^\]]*)?\](?:[^[]*\[\/' . preg_quote( $tag->type, '/' ) . '\])?/';
		$parts   = preg_split( $pattern, $this->after, 2 );
		if ( ! isset( $parts[1] ) ) {
			return ! preg_match( $pattern, $this->unseen );
		}
		$this->before .= $parts[0];
		$this->after   = $parts[1];
		return true;
	}

	/**
	 * The current tag's label as HTML, or nothing.
	 */
	public function take_label( string $id ): string {
		return trim( force_balance_tags( wp_kses_data( $this->named[ $id ] ?? $this->take_label_element() ?? $this->take_last_line() ) ) );
	}

	/**
	 * A note of what is left ahead of the current tag, if that has text.
	 *
	 * @return array<array<string, string>>
	 */
	public function take_note(): array {
		list( $html, $this->before ) = array( $this->before, '' );

		$allowed = array_fill_keys( self::NOTE_TAGS, array() ) + array( 'a' => array( 'href' => true ) );
		return self::has_text( $html ) ? array( array( 'type' => 'note' ) + array( 'label' => trim( force_balance_tags( wp_kses( $html, $allowed ) ) ) ) ) : array();
	}

	/**
	 * A note of all that is left.
	 *
	 * @return array<array<string, string>>
	 */
	public function last_note(): array {
		$this->before .= $this->after;
		return $this->take_note();
	}

	private function take_label_element(): ?string {
		preg_match_all( '/<(?:label|legend)\b[^>]*>/i', $this->before, $starts, PREG_OFFSET_CAPTURE );
		$last    = end( $starts[0] );
		$is_open = $last && 0 === stripos( $last[0], '<label' ) && false === stripos( $this->before, '</label', $last[1] );

		// The text follows a checkbox inside its label, and a floating label follows its field inside their wrapper.
		$pattern = $is_open ? '#^([^[]*?)</label>#i' : '#^\s*<label\b[^>]*>([^[]*?)</label>(?=\s*</)#i';
		if ( ! ( $last && self::has_text( substr( $this->before, $last[1] ) ) ) && preg_match( $pattern, $this->after, $next ) && self::has_text( $next[1] ) ) {
			$this->after = substr( $this->after, strlen( $next[0] ) );
			return $next[1];
		}
		foreach ( array_reverse( array_column( $starts[0], 1 ) ) as $start ) {
			if ( self::has_text( substr( $this->before, $start ) ) ) {
				return $this->take_from( $start );
			}
		}
		return null;
	}

	private function take_last_line(): string {
		$start = strlen( $this->before );
		$line  = '';
		foreach ( array_reverse( preg_split( '/(<[^>]*>|\n)/', $this->before, -1, PREG_SPLIT_DELIM_CAPTURE ) ) as $piece ) {
			$element = preg_match( '#^</?(\w+)#', $piece, $found ) ? strtolower( $found[1] ) : null;
			if ( self::has_text( $line ) && ( "\n" === $piece || ( $element && ! in_array( $element, self::INLINE, true ) ) ) ) {
				break;
			}
			if ( preg_match( '#^</h[1-6]#i', $piece ) ) {
				return '';
			}
			$line   = $piece . $line;
			$start -= strlen( $piece );
		}
		return strlen( trim( wp_strip_all_tags( $line ) ) ) > self::MAX_LINE_BYTES ? '' : $this->take_from( $start );
	}

	private function take_from( int $start ): string {
		list( $this->before, $taken ) = array( substr( $this->before, 0, $start ), (string) substr( $this->before, $start ) );
		return $taken;
	}

	private static function has_text( string $html ): bool {
		return '' !== trim( wp_strip_all_tags( $html ) );
	}
}
