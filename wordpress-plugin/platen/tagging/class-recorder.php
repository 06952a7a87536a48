<?php
/**
 * The tags of the answer in hand.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Quiet_Sql;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;

/**
 * Leads to the recording that is under way, if there is one. Answer_Tags starts it, and Reads feeds it.
 */
final class Recorder {

	private static ?Recording $current = null;

	/**
	 * The site that WordPress has switched to, or 0.
	 */
	private static int $other_site = 0;

	public static function start(): void {
		if ( ! self::$current && is_multisite() ) {
			Site_Scope::follow( static fn ( int $site ) => self::switched( $site ) );
		}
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
			self::$current->tags += array_fill_keys( self::$other_site ? self::of_other_site( $tags ) : $tags, true );
		}
	}

	/**
	 * Has something recorded when the recording ends.
	 */
	public static function defer( callable $record ): void {
		self::$current->deferred[] = Site_Scope::bind( $record );
	}

	/**
	 * Follows switch_to_blog(). Some options have no tag, so the answer goes with everything of the other site.
	 */
	private static function switched( int $site ): void {
		if ( Site_Scope::NETWORK === $site ) {
			return;
		}
		self::$other_site    = Site_Scope::own() === $site ? 0 : $site;
		self::$current->seen = array_intersect_key( self::$current->seen, array( 'clauses' => true ) );
		// Platen's own switches read nothing for the answer.
		if ( self::$other_site && ! Quiet_Sql::is_running() ) {
			Read_Names::current()->claim( 'site', Source_Tags::site( $site ) );
			self::add( array( Tags::ALL ) );
		}
	}

	/**
	 * A type that is not registered here looks private, though it may be public there.
	 *
	 * @param string[] $tags Tags that were read on another site.
	 * @return string[]
	 */
	private static function of_other_site( array $tags ): array {
		return Site_Scope::mark( preg_grep( '/^hidden\b/', $tags ) ? array_merge( $tags, array( Tags::ANY ) ) : $tags, self::$other_site );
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
