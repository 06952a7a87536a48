<?php
/**
 * Calls of the build hook.
 *
 * @package Platen
 */

namespace Platen\Builds;

/**
 * Lets one request at a time call the hook, and notes how that went.
 */
final class Build_Calls {

	/**
	 * Seconds until the first retry. Each wait is twice the last, up to the longest.
	 */
	public const FIRST_WAIT    = 10;
	private const LONGEST_WAIT = 900;

	/**
	 * Seconds after which a call that has not ended means that PHP died.
	 */
	private const ABANDONED_AFTER = 3 * Build_Hook::TIMEOUT;

	public static function call_if_due(): void {
		self::call( false );
	}

	/**
	 * Calls the hook, unless another request is doing so.
	 *
	 * @param bool $is_urgent Whether to call before it is due.
	 * @return string|null What went wrong, '', or null when there was no call.
	 */
	public static function call( bool $is_urgent ): ?string {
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
