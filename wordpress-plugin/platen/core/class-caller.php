<?php
/**
 * Who made the call in hand.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * WordPress's own reads and writes come with hooks. What a plugin does by itself is known only by where it comes from.
 */
final class Caller {

	/**
	 * The plugin's or theme's file that runs the statement in hand, or null when it is WordPress's or Platen's.
	 */
	public static function of_query(): ?string {
		$file = null;
		foreach ( debug_backtrace( DEBUG_BACKTRACE_IGNORE_ARGS, 16 ) as $frame ) {
			if ( isset( $frame['class'] ) && is_a( $frame['class'], 'wpdb', true ) ) {
				// A method that is called back, as by array_map(), has no file.
				$file = $frame['file'] ?? '';
			} elseif ( null !== $file ) {
				break;
			}
		}
		return null === $file || self::is_known( $file ) ? null : $file;
	}

	/**
	 * Whether a plugin or theme is asking the object cache, through no more than so many of WordPress's functions.
	 */
	public static function is_plugin_at_cache( int $through ): bool {
		$frames = debug_backtrace( DEBUG_BACKTRACE_IGNORE_ARGS, 9 + $through );
		$names  = preg_grep( '/^wp_cache_/', array_column( $frames, 'function' ) );
		foreach ( $names ? array_slice( $frames, array_key_last( $names ), 1 + $through ) : array() as $frame ) {
			if ( isset( $frame['file'] ) && ! Owners::is_wordpress( $frame['file'] ) ) {
				return ! self::is_known( $frame['file'] );
			}
		}
		return false;
	}

	/**
	 * The nearest plugin or theme among the callers, as Owners names it.
	 */
	public static function owner(): string {
		foreach ( array_column( debug_backtrace( DEBUG_BACKTRACE_IGNORE_ARGS, 40 ), 'file' ) as $file ) {
			if ( str_contains( Owners::of_file( $file ), '/' ) ) {
				return Owners::of_file( $file );
			}
		}
		return Owners::UNKNOWN;
	}

	private static function is_known( string $file ): bool {
		return Owners::is_wordpress( $file ) || Owners::is_platen( $file );
	}
}
