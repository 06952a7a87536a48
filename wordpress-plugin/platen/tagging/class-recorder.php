<?php
/**
 * The tags of the answer in hand.
 *
 * @package Platen
 */

namespace Platen\Tagging;

/**
 * Leads to the recording that is under way, if there is one. Answer_Tags starts it, and Reads feeds it.
 */
final class Recorder {

	private static ?Recording $current = null;

	public static function start(): void {
		self::$current ??= new Recording();
	}

	public static function current(): ?Recording {
		return self::$current;
	}

	public static function is_recording(): bool {
		return null !== self::$current;
	}

	/**
	 * Adds tags to the answer.
	 *
	 * @param string[] $tags The tags.
	 */
	public static function add( array $tags ): void {
		if ( self::$current ) {
			self::$current->tags += array_fill_keys( $tags, true );
		}
	}

	/**
	 * Runs a callback and keeps its reads out of the answer.
	 *
	 * @param callable $callback What to run.
	 * @return array{0: mixed, 1: string[]} The callback's result, and the tags of what it read.
	 */
	public static function apart( callable $callback ): array {
		$outer = self::$current;
		if ( ! $outer ) {
			return array( $callback(), array() );
		}
		self::$current = new Recording();
		try {
			return array( $callback(), self::$current->end() );
		} finally {
			self::$current = $outer;
		}
	}
}
