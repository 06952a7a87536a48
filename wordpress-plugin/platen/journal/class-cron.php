<?php
/**
 * Timed work.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Followers;
use Platen\Core\Front_End_Request;
use Platen\Core\Network;

/**
 * WP-Cron runs only when someone visits WordPress, and behind a cache nobody does. So each catch-up
 * tells the front end whether work is due, and the front end then requests wp-cron.php.
 */
final class Cron {

	/**
	 * Seconds that timed work may be late before it counts as stuck.
	 */
	public const GRACE = 5 * MINUTE_IN_SECONDS;

	private const TIDY_EVENT = 'platen_tidy';

	/**
	 * What Platen sees to even on a site that runs WP-Cron by other means.
	 */
	private const OWN_EVENTS = array( self::TIDY_EVENT, Delivery::RETRY_EVENT, 'publish_future_post' );

	public static function register(): void {
		add_action( self::TIDY_EVENT, array( self::class, 'tidy' ) );
		add_action( 'admin_init', array( self::class, 'schedule' ) );

		// This kind of WP-Cron would redirect the front end's request.
		if ( Front_End_Request::is_current() && defined( 'ALTERNATE_WP_CRON' ) && ALTERNATE_WP_CRON ) {
			remove_action( 'init', 'wp_cron' );
		}
	}

	public static function schedule(): void {
		if ( Followers::exist() && Journal::current()->site === get_current_blog_id() && ! wp_next_scheduled( self::TIDY_EVENT ) ) {
			wp_schedule_event( time() + HOUR_IN_SECONDS, 'hourly', self::TIDY_EVENT );
		}
	}

	public static function tidy(): void {
		Journal::current()->prune();
		Network::on_journal_site( array( Delivery::class, 'resume' ) );
	}

	public static function is_due(): bool {
		return defined( 'DISABLE_WP_CRON' ) && DISABLE_WP_CRON ? null !== self::overdue() : (bool) wp_get_ready_cron_jobs();
	}

	/**
	 * For how many seconds a retry, a scheduled post or the pruning has been due, or null when none is.
	 */
	public static function overdue(): ?int {
		foreach ( wp_get_ready_cron_jobs() as $due => $events ) {
			if ( array_intersect( array_keys( $events ), self::OWN_EVENTS ) ) {
				return time() - $due;
			}
		}
		return null;
	}
}
