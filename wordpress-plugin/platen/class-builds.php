<?php
/**
 * Builds of a static export.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Counts edits, calls the build hook once they pause, and tries again until the host accepts.
 */
final class Builds {

	/**
	 * It recurs. An event for each edit could be lost, as every request that schedules something rewrites the whole list.
	 */
	private const EVENT = 'platen_build';

	private const RECURRENCE = 'platen_minute';

	/**
	 * Seconds until the first retry. Each wait is twice the last, up to the longest.
	 */
	private const FIRST_WAIT   = 10;
	private const LONGEST_WAIT = 900;

	/**
	 * Seconds after which a call that has not ended means that PHP died.
	 */
	private const ABANDONED_AFTER = 3 * Build_Hook::TIMEOUT;

	public static function register(): void {
		add_filter( 'cron_schedules', array( self::class, 'add_recurrence' ) );
		add_action( self::EVENT, array( self::class, 'on_cron' ) );
		add_action( 'admin_init', array( self::class, 'schedule' ) );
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
				$state->retry = min( $state->retry, time() + max( self::FIRST_WAIT, Build_Config::quiet() ) );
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
		Journal::close_abandoned();
		self::call_if_due();
		Build_Timer::start();
	}

	public static function call_if_due(): void {
		self::call( false );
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
		$problem = self::call( true );
		self::follow_up();
		return $problem ?? __( 'The build hook is being called already. Another build follows that one.', 'platen' );
	}

	/**
	 * Calls the hook, unless another request is doing so.
	 *
	 * @param bool $is_urgent Whether to call before it is due.
	 * @return string|null What went wrong, '', or null when there was no call.
	 */
	private static function call( bool $is_urgent ): ?string {
		$began = time();
		$late  = 0;
		$claim = Build_State::update(
			static function ( Build_State $state ) use ( $is_urgent, $began, &$late ): bool {
				$due = $is_urgent ? max( $began, $state->calling_until ) : $state->due();
				if ( null === $due || $due > $began ) {
					return false;
				}
				$late                 = $began - $due;
				$state->calling_until = $began + self::ABANDONED_AFTER;
				return true;
			}
		);
		if ( ! $claim ) {
			return null;
		}

		$problem = Build_Hook::call();
		Build_State::update(
			static function ( Build_State $state ) use ( $claim, $began, $late, $problem ): bool {
				$state->calling_until = 0;
				$state->problem       = $problem;
				if ( '' !== $problem ) {
					$state->retry = time() + (int) min( self::LONGEST_WAIT, self::FIRST_WAIT * 2 ** min( $state->failures++, 20 ) );
					return true;
				}
				// The build may not see an edit that came during the call, so that one still waits.
				$state->built      = max( $state->built, $claim->edits );
				$state->first_edit = $began;
				$state->accepted   = time();
				$state->late       = $late;
				$state->failures   = 0;
				$state->retry      = 0;
				return true;
			}
		);
		if ( '' === $problem ) {
			return '';
		}
		error_log( "Platen could not call the build hook. $problem" );
		return Build_Status::failure( $problem );
	}
}
