<?php
/**
 * Delivery of the journal.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Network;

/**
 * Sends each target the entries that it has not acknowledged, and tries again until it does.
 */
final class Delivery {

	public const RETRY_EVENT = 'platen_retry';

	private const FAILURES_OPTION = 'platen_failures';

	private const BATCH = 200;

	/**
	 * Seconds until the first retry. Each wait is twice the last, up to the longest.
	 */
	private const FIRST_WAIT   = 5;
	private const LONGEST_WAIT = 900;

	public static function register(): void {
		add_action( self::RETRY_EVENT, array( self::class, 'retry' ) );
	}

	/**
	 * Delivers to every target now.
	 *
	 * @param int|null $timeout     Seconds to wait for each after a save, or null when someone has asked for this.
	 * @param string[] $unjournaled Tags that the journal could not take.
	 */
	public static function send( ?int $timeout = null, array $unjournaled = array() ): void {
		if ( Journal::current()->site !== get_current_blog_id() ) {
			Network::on_journal_site( static fn () => self::send( $timeout, $unjournaled ) );
			return;
		}
		// A target that hangs must not hold up those that work, or keep a PHP worker for long after each save.
		$failing = array_fill_keys( array_keys( self::failures() ), $timeout ? Webhook::TIMEOUT_SHORTEST : Webhook::TIMEOUT );
		self::send_to( array_diff_key( array_fill_keys( Config::targets(), $timeout ?? Webhook::TIMEOUT ), $failing ) + $failing, $unjournaled );
	}

	/**
	 * Delivers to the targets whose wait is over.
	 */
	public static function retry(): void {
		if ( Journal::current()->site !== get_current_blog_id() ) {
			return;
		}
		$waiting = array_filter( self::failures(), static fn ( array $failure ): bool => $failure['retry'] > time() );
		self::send_to( array_diff_key( array_fill_keys( Config::targets(), Webhook::TIMEOUT ), $waiting ), array() );
	}

	/**
	 * Picks up after a request that died before it could deliver, or schedule a retry.
	 */
	public static function resume(): void {
		Journal::current()->close_abandoned();
		$sql = "SELECT id FROM {journal} WHERE state = 'pending' AND created < %d LIMIT 1";
		if ( ! wp_next_scheduled( self::RETRY_EVENT ) && Journal::current()->table->run( $sql, time() - Journal::ABANDONED_AFTER )['rows'] ) {
			wp_schedule_single_event( time(), self::RETRY_EVENT );
		}
	}

	/**
	 * The targets whose last delivery failed.
	 *
	 * @return array<string, array{count: int, since: int, retry: int, problem: string}>
	 */
	public static function failures(): array {
		return array_intersect_key( (array) Network::on_journal_site( static fn () => get_option( self::FAILURES_OPTION, array() ) ), array_flip( Config::targets() ) );
	}

	/**
	 * Those failures in words.
	 *
	 * @return string[]
	 */
	public static function problems(): array {
		$describe = static fn ( string $target, array $failure ): string => Addresses::without_password( $target ) . ': ' . $failure['problem'];
		return array_map( $describe, array_keys( self::failures() ), self::failures() );
	}

	/**
	 * Delivers to some targets.
	 *
	 * @param array<string, float> $targets     Seconds to wait, by address.
	 * @param string[]             $unjournaled Tags that the journal could not take.
	 */
	private static function send_to( array $targets, array $unjournaled ): void {
		$failures = self::failures();
		foreach ( $targets as $target => $timeout ) {
			$problem = $unjournaled ? Webhook::purge( $target, array( $unjournaled ), array(), $timeout ) : self::send_pending( $target, $timeout );
			if ( '' === $problem ) {
				unset( $failures[ $target ] );
				continue;
			}
			error_log( 'Platen could not purge ' . Addresses::without_password( $target ) . ". $problem" );
			$count               = ( $failures[ $target ]['count'] ?? 0 ) + 1;
			$failures[ $target ] = array(
				'count'   => $count,
				'since'   => $failures[ $target ]['since'] ?? time(),
				'retry'   => time() + (int) min( self::LONGEST_WAIT, self::FIRST_WAIT * 2 ** min( $count - 1, 20 ) ),
				'problem' => $problem,
			);
		}
		Journal::current()->mark_delivered();

		update_option( self::FAILURES_OPTION, $failures );
		wp_clear_scheduled_hook( self::RETRY_EVENT );
		if ( $failures ) {
			wp_schedule_single_event( min( array_column( $failures, 'retry' ) ), self::RETRY_EVENT );
		}
	}

	/**
	 * Sends a target what it lacks. Returns what went wrong, or ''.
	 */
	private static function send_pending( string $target, float $timeout ): string {
		do {
			$entries = Journal::current()->pending( $target, self::BATCH );
			if ( ! $entries ) {
				return '';
			}
			$parts   = array_map( static fn ( object $entry ): array => explode( ' ', $entry->tags ), $entries );
			$problem = Webhook::purge( $target, $parts, array_column( $entries, 'uid' ), $timeout );
		} while ( '' === $problem && Journal::current()->acknowledge( $target, array_column( $entries, 'id' ) ) && self::BATCH === count( $entries ) );
		return $problem;
	}
}
