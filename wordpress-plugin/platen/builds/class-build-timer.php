<?php
/**
 * The wait for a build.
 *
 * @package Platen
 */

namespace Platen\Builds;

use Platen\Journal\Webhook;

/**
 * A static site sends WordPress no visitors, so WP-Cron stops when the editor leaves. WordPress
 * therefore makes a request to itself, which waits until the build is due. There is one at a time.
 */
final class Build_Timer {

	private const PARAMETER = 'platen_timer';

	/**
	 * Seconds that one request waits before it hands over to the next. Hosts end those that take long.
	 */
	private const LIFE = 15;

	/**
	 * A retry that is further off is left to WP-Cron, so that a dead hook does not keep a PHP worker for good.
	 */
	private const LONGEST_RETRY = 100;

	public static function register(): void {
		if ( wp_doing_cron() && is_string( $_GET[ self::PARAMETER ] ?? null ) ) {
			add_action( 'wp_loaded', array( self::class, 'run' ) );
		}
	}

	/**
	 * Starts a timer, if one is needed and none runs.
	 */
	public static function start(): void {
		// The first says that the system's cron runs WP-Cron, and the second that WordPress cannot reach itself.
		if ( ( defined( 'DISABLE_WP_CRON' ) && DISABLE_WP_CRON ) || ( defined( 'ALTERNATE_WP_CRON' ) && ALTERNATE_WP_CRON ) ) {
			return;
		}
		$claim = Build_State::update(
			static function ( Build_State $state ): bool {
				if ( ! self::is_needed( $state ) || $state->timer_until > time() ) {
					return false;
				}
				$state->timer_key   = bin2hex( random_bytes( 16 ) );
				$state->timer_until = time() + self::LIFE;
				return true;
			}
		);
		if ( ! $claim ) {
			return;
		}
		// Hosts keep wp-cron.php out of their page caches, and open to WordPress itself.
		$url = add_query_arg( self::PARAMETER, $claim->timer_key, site_url( 'wp-cron.php' ) );
		wp_remote_post(
			$url,
			array(
				'timeout'   => Webhook::TIMEOUT_SHORTEST,
				'blocking'  => false,
				/** This filter is documented in wp-includes/class-wp-http-streams.php */
				'sslverify' => apply_filters( 'https_local_ssl_verify', false, $url ),
			)
		);
	}

	/**
	 * Is the timer. Its key works once, so that nobody else can keep a PHP worker this way.
	 */
	public static function run(): void {
		$end   = time() + self::LIFE;
		$claim = Build_State::update(
			static function ( Build_State $state ) use ( $end ): bool {
				if ( '' === $state->timer_key || ! hash_equals( $state->timer_key, $_GET[ self::PARAMETER ] ) ) {
					return false;
				}
				$state->timer_key   = '';
				$state->timer_until = $end + Build_Hook::TIMEOUT;
				return true;
			}
		);
		if ( ! $claim ) {
			exit;
		}

		self::release_caller();
		Build_Calls::call_if_due();
		while ( time() < $end && self::is_needed( Build_State::read() ) ) {
			sleep( 1 );
			Build_Calls::call_if_due();
		}
		Build_State::update(
			static function ( Build_State $state ) use ( $claim ): bool {
				$is_own             = $state->timer_until === $claim->timer_until;
				$state->timer_until = 0;
				return $is_own;
			}
		);
		// This also covers an edit that came after the last look, and found this timer still running.
		self::start();
		exit;
	}

	private static function is_needed( Build_State $state ): bool {
		return Build_Config::has_hook() && $state->is_waiting() && $state->retry <= time() + max( self::LONGEST_RETRY, Build_Config::quiet() );
	}

	/**
	 * With cURL, even a request that does not block waits for its answer. Under php-fpm, wp-cron.php has sent it by now.
	 */
	private static function release_caller(): void {
		if ( ! headers_sent() ) {
			header( 'Content-Length: 0' );
			header( 'Connection: close' );
			wp_ob_end_flush_all();
			flush();
		}
	}
}
