<?php
/**
 * Writes that only keep a plugin's books.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Noise;
use Platen\Core\Page_View;
use Platen\Tagging\Read_Names;

/**
 * Tells counting a visit from a change that visitors should see, by how the write looks and what kind of
 * request makes it. What it is not sure of purges, and shows on the Platen screen if that happens often.
 */
final class Bookkeeping {

	private const COUNTER_NAME = '/(?<![a-z])(?:page|post)?(?:views|visits|visitors|hits|impressions|(?:view|visit|hit)s?_?count)(?![a-z])/i';

	private static string $last_count = '';

	/**
	 * Whether a write belongs to a visit.
	 *
	 * @param string $write      What is written and how, the same for each visit.
	 * @param bool   $is_counter Whether it only raises numbers.
	 */
	public static function is_of_visit( string $write, bool $is_counter ): bool {
		// A resolve is a visit, so it shows which writes every visit makes.
		if ( Noise::is_front_end() ) {
			Page_View::is_plain() && Read_Names::current()->note( 'visit', $write );
			return true;
		}
		if ( $is_counter && ( Page_View::is_plain() || ( preg_match( self::COUNTER_NAME, $write ) && ! self::is_by_hand() ) ) ) {
			return true;
		}
		// A form that is sent to a page may make the same write in earnest.
		return Page_View::is_current() && ( $is_counter || Page_View::is_read() ) && self::is_routine( $write );
	}

	/**
	 * Whether a new value only counts a visit.
	 *
	 * @param string $source The option or meta key, with its kind.
	 * @param mixed  $before The old value, or null.
	 * @param mixed  $after  The new value, or null.
	 */
	public static function is_count( string $source, $before, $after ): bool {
		// A number may be kept as text, and grow longer.
		$plain = static fn ( $value ): string => (string) preg_replace( '/\bs:\d+:"(\d+)"/', 'i:$1', (string) maybe_serialize( $value ) );
		$words = static fn ( $value ): string => (string) preg_replace( '/\bi:\d+|\d+/', '', $plain( $value ) );

		$is_alike = null !== $after && ! is_bool( $after ) && $words( $before ) === $words( $after );
		$is_count = $is_alike && self::is_of_visit( $source, self::rises( $plain( $before ), $plain( $after ), 1 === preg_match( self::COUNTER_NAME, $source ) ) );

		self::$last_count = $is_count ? $source : '';
		return $is_count;
	}

	/**
	 * Whether every visit deletes an option, which it may then add again.
	 */
	public static function is_routine_deletion( string $name ): bool {
		$is_routine       = self::is_of_visit( "deleted $name", false );
		self::$last_count = $is_routine ? "option $name" : '';
		return $is_routine;
	}

	/**
	 * The same for meta that is about to be written.
	 *
	 * @param string $kind  'post' or 'term'.
	 * @param int    $id    What it belongs to.
	 * @param string $key   The meta key.
	 * @param mixed  $value Its new value, or null.
	 */
	public static function is_meta_count( string $kind, int $id, string $key, $value ): bool {
		$before = $id && is_numeric( $value ) ? get_metadata_raw( $kind, $id, $key, true ) : null;
		return self::is_count( "$kind $key", $before, is_numeric( $value ) ? $value : null );
	}

	/**
	 * Whether the numbers in a text rise as a counter's do. Unless its name says that it counts, each goes up by one, and not from 0, as a switch does.
	 */
	private static function rises( string $before, string $after, bool $is_named ): bool {
		preg_match_all( '/\d+/', $before, $old );
		preg_match_all( '/\d+/', $after, $new );
		$rises = static fn ( ?string $from, ?string $to ): bool => $from === $to
			|| ( $is_named ? (int) $to > (int) $from : $from > 0 && (int) $to === $from + 1 )
			|| self::is_only_time( $from, $to );
		return $new[0] && ! in_array( false, array_map( $rises, $old[0], $new[0] ), true );
	}

	/**
	 * Whether the option or meta that WordPress is writing now was found to be a count.
	 */
	public static function has_counted( string $source ): bool {
		return self::$last_count === $source;
	}

	/**
	 * Whether two values differ only in times of about now, as when a plugin notes its last run.
	 *
	 * @param mixed $before The old value, or null.
	 * @param mixed $after  The new value, or null.
	 */
	public static function is_only_time( $before, $after ): bool {
		if ( is_array( $before ) && is_array( $after ) ) {
			$differs = static fn ( $key ): bool => ! self::is_only_time( $before[ $key ] ?? null, $after[ $key ] ?? null );
			return ! array_filter( array_keys( $before + $after ), $differs );
		}
		$is_now = static fn ( ?int $age ): bool => null !== $age && abs( $age ) < MINUTE_IN_SECONDS;
		// A time to come that is set to now ends something, such as a sale.
		$is_renewed = static fn ( int $now ): bool => $is_now( self::age( $after, $now ) ) && ( self::age( $before, $now ) ?? PHP_INT_MIN ) > -MINUTE_IN_SECONDS;
		return maybe_serialize( $before ) === maybe_serialize( $after ) || $is_renewed( time() ) || $is_renewed( (int) current_time( 'timestamp' ) );
	}

	/**
	 * Whether every visit makes a write of this kind. It may still be made in earnest elsewhere.
	 */
	public static function is_routine( string $write ): bool {
		return ! Read_Names::current()->is_full() && Read_Names::current()->has( 'visit', $write );
	}

	/**
	 * The seconds since a Unix time or a date with its time. Null for anything else.
	 *
	 * @param mixed $value The value.
	 * @param int   $now   The time to count up to.
	 */
	private static function age( $value, int $now ): ?int {
		$time = is_string( $value ) && preg_match( '/^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d/', $value ) ? strtotime( $value ) : $value;
		return is_numeric( $time ) && $time > 1e9 && $time < 4e9 ? $now - (int) $time : null;
	}

	/**
	 * Whether someone who may edit, or WP-CLI, is at work, outside the site's pages.
	 */
	private static function is_by_hand(): bool {
		if ( wp_doing_cron() || Page_View::is_current() ) {
			return false;
		}
		// Asking WordPress to find the user could run before it is able to.
		return defined( 'WP_CLI' ) || ( ! empty( $GLOBALS['current_user']->ID ) && current_user_can( 'edit_posts' ) );
	}
}
