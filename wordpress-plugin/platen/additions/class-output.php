<?php
/**
 * What the hooks print.
 *
 * @package Platen
 */

namespace Platen\Additions;

/**
 * Gathers it by its place in the page and its owner, whatever plugins do with output buffers meanwhile.
 */
final class Output {

	/**
	 * The place and owner of each part, by its number. A discarded part has no owner.
	 *
	 * @var array<array{string, string}>
	 */
	private array $parts = array();

	private string $place = '';

	private string $text = '';

	/**
	 * Begins each mark. It is plain text, as a plugin's minifier would drop a comment.
	 */
	private string $mark;

	private int $level;

	public function __construct() {
		$this->mark = 'platen' . bin2hex( random_bytes( 8 ) );
		ob_start();
		$this->level = ob_get_level();
	}

	/**
	 * Moves on.
	 *
	 * @param string $place 'head', 'body_open' or 'footer'.
	 */
	public function begin_place( string $place ): void {
		$this->place = $place;
		$this->begin_part( '' );
	}

	/**
	 * Says who prints from now on. With '', nobody whose output counts.
	 */
	public function begin_part( string $owner ): void {
		if ( ob_get_level() <= $this->level ) {
			$this->take();
		}
		echo $this->mark, count( $this->parts ), ';';
		$this->parts[] = array( $this->place, $owner );
	}

	public function discard_part(): void {
		$this->parts[ array_key_last( $this->parts ) ][1] = '';
	}

	/**
	 * Ends the gathering. What one owner has printed in a row is one part.
	 *
	 * @return array<array{place: string, owner: string, html: string}>
	 */
	public function end(): array {
		while ( ob_get_level() > $this->level && ob_end_flush() ) {
			continue;
		}
		$this->take();
		ob_end_clean();

		$parts  = array();
		$pieces = array_slice( (array) preg_split( "/$this->mark(\\d+);/", $this->text, -1, PREG_SPLIT_DELIM_CAPTURE ), 1 );
		foreach ( array_chunk( $pieces, 2 ) as list( $number, $html ) ) {
			list( $place, $owner ) = $this->parts[ $number ];
			$last                  = count( $parts ) - 1;
			if ( '' === $owner || '' === trim( $html ) ) {
				continue;
			}
			if ( $parts && $parts[ $last ]['place'] === $place && $parts[ $last ]['owner'] === $owner ) {
				$parts[ $last ]['html'] .= $html;
			} else {
				$parts[] = compact( 'place', 'owner', 'html' );
			}
		}
		return $parts;
	}

	/**
	 * Empties the buffer into the text. If a plugin has closed it, what it printed since is in the one below, and a new one opens.
	 */
	private function take(): void {
		if ( ob_get_level() && ob_get_status()['flags'] & PHP_OUTPUT_HANDLER_CLEANABLE ) {
			$this->text .= ob_get_contents();
			ob_clean();
		}
		if ( ob_get_level() < $this->level ) {
			ob_start();
			$this->level = ob_get_level();
		}
	}
}
