<?php
/**
 * The tags of the answer in hand.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Collects tags while WordPress answers. Reads feeds it.
 */
final class Recorder {

	/**
	 * The tags so far, as keys. Null while nothing is recorded.
	 *
	 * @var array<string, true>|null
	 */
	private static ?array $tags = null;

	public static function start(): void {
		if ( null === self::$tags ) {
			self::$tags = array();
			Reads::forget();
			Reads::register();
		}
	}

	public static function is_recording(): bool {
		return null !== self::$tags;
	}

	/**
	 * Adds tags to the answer.
	 *
	 * @param string[] $tags The tags.
	 */
	public static function add( array $tags ): void {
		if ( null !== self::$tags ) {
			self::$tags += array_fill_keys( $tags, true );
		}
	}

	/**
	 * Runs a callback and keeps its reads out of the answer.
	 *
	 * @param callable $callback What to run.
	 * @return array{0: mixed, 1: string[]} The callback's result, and the tags of what it read.
	 */
	public static function apart( callable $callback ): array {
		if ( null === self::$tags ) {
			return array( $callback(), array() );
		}
		$outer      = self::$tags;
		$outer_open = Reads::swap_queries( array() );
		self::$tags = array();
		Reads::forget();
		try {
			$result = $callback();
			Reads::record_results();
			return array( $result, array_keys( self::$tags ) );
		} finally {
			self::$tags = $outer;
			Reads::swap_queries( $outer_open );
			Reads::forget();
		}
	}

	public static function send_header(): void {
		if ( null !== self::$tags && ! headers_sent() ) {
			Reads::record_results();
			Fields::save();

			/**
			 * Filters the tags of an answer to the front end.
			 *
			 * @param string[] $tags The tags.
			 */
			header( 'X-Platen-Tags: ' . Tags::to_header( Tags::clean( apply_filters( 'platen_answer_tags', array_keys( self::$tags ) ) ) ) );
		}
	}
}
