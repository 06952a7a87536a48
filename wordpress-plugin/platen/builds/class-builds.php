<?php
/**
 * Builds of a static export.
 *
 * @package Platen
 */

namespace Platen\Builds;

use Platen\Journal\Cron;
use Platen\Journal\Journal;
use Platen\Journal\Purges;

/**
 * Counts edits, calls the build hook once they pause, and tries again until the host accepts.
 */
final class Builds {

	/**
	 * It recurs. An event for each edit could be lost, as every request that schedules something rewrites the whole list.
	 */
	private const EVENT = 'platen_build';

	private const RECURRENCE = 'platen_minute';

	public static function register(): void {
		add_filter( 'cron_schedules', array( self::class, 'add_recurrence' ) );
		add_action( self::EVENT, array( self::class, 'on_cron' ) );
		add_action( 'admin_init', array( self::class, 'schedule' ) );
		add_action( Journal::EDIT_ACTION, array( self::class, 'note_edit' ) );
		add_action( Purges::DELIVERED_ACTION, array( self::class, 'follow_up' ) );
	}

	/**
	 * Gives WP-Cron a recurrence of one minute.
	 *
	 * @param mixed $schedules Its recurrences.
	 * @return array<string, array<string, mixed>>
	 */
	public static function add_recurrence( $schedules ): array {
		$recurrence = array(
			'interval' => MINUTE_IN_SECONDS,
			// A plugin may ask before translations can be loaded.
			'display'  => did_action( 'init' ) ? __( 'Every minute', 'platen' ) : 'Every minute',
		);
		return array( self::RECURRENCE => $recurrence ) + (array) $schedules;
	}

	public static function schedule(): void {
		if ( Build_Config::has_hook() && ! wp_next_scheduled( self::EVENT ) ) {
			wp_schedule_event( time(), self::RECURRENCE, self::EVENT );
		}
	}

	/**
	 * Notes a change that visitors can see.
	 */
	public static function note_edit(): void {
		if ( ! Build_Config::has_hook() ) {
			return;
		}
		Build_State::update(
			static function ( Build_State $state ): bool {
				$state->first_edit = $state->is_waiting() ? $state->first_edit : time();
				$state->last_edit  = time();
				// An editor should not sit out a long wait when the host may be back.
				$state->retry = min( $state->retry, time() + max( Build_Calls::FIRST_WAIT, Build_Config::quiet() ) );
				++$state->edits;
				return true;
			}
		);
	}

	/**
	 * Sees to it that something comes back for the edits that wait.
	 */
	public static function follow_up(): void {
		if ( Build_Config::has_hook() ) {
			self::schedule();
			Cron::schedule();
			Build_Timer::start();
		}
	}

	public static function on_cron(): void {
		if ( ! Build_Config::has_hook() ) {
			wp_clear_scheduled_hook( self::EVENT );
			return;
		}
		// On a static site, no front end catches up and finds the saves that died.
		Journal::current()->close_abandoned();
		Build_Calls::call_if_due();
		Build_Timer::start();
	}

	/**
	 * Calls the hook because someone asks. Returns what went wrong, or ''.
	 */
	public static function build_now(): string {
		if ( ! Build_Config::has_hook() ) {
			return __( 'There is no build hook. Set it on the Platen screen, or define PLATEN_BUILD_HOOK_URL in wp-config.php.', 'platen' );
		}
		// As an edit, it is retried like any other.
		self::note_edit();
		$problem = Build_Calls::call( true );
		self::follow_up();
		return $problem ?? __( 'The build hook is being called already. Another build follows that one.', 'platen' );
	}
}
