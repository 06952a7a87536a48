<?php
/**
 * What a page shows.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Charset;

/**
 * A plugin's template says in no other way whether it hides something, so this looks for the words in its output.
 * It compares letters and digits alone, which survive WordPress's typography.
 */
final class Shown_Text {

	private string $text;

	public function __construct( string $html ) {
		$this->text = self::plain( (string) preg_replace( '#<(head|script|style|title)\b.*?</\1\s*>#is', '', $html ) );
	}

	/**
	 * Whether some text is there, such as a title.
	 */
	public function has( string $html ): bool {
		return '' !== self::plain( $html ) && str_contains( $this->text, self::plain( $html ) );
	}

	/**
	 * Whether the first, the longest and the last stretch of words in some stored content are there. Null if it has none.
	 */
	public function has_whole( string $content ): ?bool {
		// Tags, shortcodes, addresses that become embeds, and smilies.
		$parts = (array) preg_split( '#<(script|style)\b.*?</\1\s*>|<!--.*?-->|<[^>]*>|\[[^\]]*\]|https?://\S+|(?<!\S)[:;8]\S{1,9}|\n#is', $content );
		$runs  = array_values( array_filter( array_map( array( self::class, 'plain' ), $parts ), 'strlen' ) );
		if ( ! $runs ) {
			return null;
		}
		$lengths = array_map( 'strlen', $runs );
		$lacks   = fn ( string $run ): bool => ! str_contains( $this->text, $run );
		return ! array_filter( array( $runs[0], $runs[ array_search( max( $lengths ), $lengths, true ) ], end( $runs ) ), $lacks );
	}

	private static function plain( string $html ): string {
		$text = html_entity_decode( (string) preg_replace( '#<!--.*?-->|<[^>]*>#s', '', Charset::to_utf8( $html ) ), ENT_QUOTES | ENT_HTML5, 'UTF-8' );
		// WordPress turns the x of 3x4 into a sign, and (tm) too.
		return strtolower( (string) preg_replace( '/\(tm\)|(?<=\d)x(?=\d)|[^\pL\pN]/u', '', wp_check_invalid_utf8( $text, true ) ) );
	}
}
