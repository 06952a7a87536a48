<?php
/**
 * The tags of the answer in hand.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Tags;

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
	 * Makes the answer age by a Unix time, whichever part of it asks.
	 */
	public static function expire_at( int $time ): void {
		if ( self::$current ) {
			self::$current->expires = min( self::$current->expires, $time );
		}
	}

	/**
	 * An answer whose reads cannot be followed goes with every purge.
	 */
	public static function lost_track( string $hook, \Error $error ): void {
		error_log( "Platen could not follow $hook, so every edit purges this answer. " . $error->getMessage() );
		self::add( array( Tags::ANY ) );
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
			$outer->expires = min( $outer->expires, self::$current->expires );
			self::$current  = $outer;
		}
	}
}
