<?php
/**
 * The state of builds, for people.
 *
 * @package Platen
 */

namespace Platen\Builds;

use Platen\Journal\Cron;

/**
 * Words it for the Platen screen, Site Health and WP-CLI.
 */
final class Build_Status {

	/**
	 * The state as data, or null without a hook.
	 *
	 * @return array{host: string, due: int|null, accepted: int|null, failures: int}|null
	 */
	public static function data(): ?array {
		if ( ! Build_Config::has_hook() ) {
			return null;
		}
		$state = Build_State::read();
		return array(
			'host'     => Build_Config::host(),
			'due'      => $state->due(),
			'accepted' => $state->accepted ?: null,
			'failures' => $state->failures,
		);
	}

	/**
	 * What happened last, and what comes next.
	 */
	public static function summary(): string {
		$state = Build_State::read();
		$due   = $state->due();
		$last  = $state->accepted
			/* translators: %s: a length of time, such as 2 minutes. */
			? sprintf( __( 'The host last accepted a build %s ago.', 'platen' ), human_time_diff( $state->accepted ) )
			: __( 'The host has accepted no build yet.', 'platen' );
		if ( null === $due ) {
			return $last . ' ' . __( 'No edit is waiting.', 'platen' );
		}
		if ( $due <= time() || $state->calling_until > time() ) {
			return $last . ' ' . __( 'Edits are waiting, and their build is due.', 'platen' );
		}
		/* translators: %s: a length of time, such as 2 minutes. */
		return $last . ' ' . sprintf( __( 'Edits are waiting, and their build is due in %s.', 'platen' ), human_time_diff( $due ) );
	}

	/**
	 * Why edits are not being built, or ''.
	 */
	public static function problem(): string {
		if ( ! Build_Config::has_hook() ) {
			return '';
		}
		$state   = Build_State::read();
		$overdue = time() - ( $state->due() ?? time() );
		$lines   = $state->failures ? array( self::failure( $state->problem ) ) : array();
		if ( $overdue > Cron::GRACE ) {
			/* translators: %s: a length of time, such as 2 hours. */
			$lines[] = sprintf( __( 'A build is %s overdue.', 'platen' ), human_time_diff( $state->due() ) ) . ' ' . self::cron_advice();
		}
		return implode( ' ', $lines );
	}

	/**
	 * Says that the last build was late, or is ''. Whoever logs in to look sets WP-Cron going, and so never sees it overdue.
	 */
	public static function lateness(): string {
		$late = Build_Config::has_hook() ? Build_State::read()->late : 0;
		if ( $late <= Cron::GRACE ) {
			return '';
		}
		/* translators: %s: a length of time, such as 2 hours. */
		return sprintf( __( 'The last build began %s late.', 'platen' ), human_time_diff( time() - $late ) ) . ' ' . self::cron_advice();
	}

	public static function failure( string $cause ): string {
		/* translators: %s: an error message. */
		return sprintf( __( 'The build hook failed, and will be called again. %s', 'platen' ), $cause );
	}

	private static function cron_advice(): string {
		return __( 'A static site sends WordPress no visitors, so have the system’s cron request wp-cron.php every minute.', 'platen' );
	}
}
