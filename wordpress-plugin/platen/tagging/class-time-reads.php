<?php
/**
 * What an answer takes from the clock.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Hooks;

/**
 * No write announces that a nonce has run out or that comments have closed, so the answer ages by then.
 */
final class Time_Reads {

	/**
	 * The life of each nonce that WordPress has made for its own scripts, by action. It does so whether or not a page has them.
	 *
	 * @var array<int|string, float>
	 */
	private array $spare_nonces = array();

	private bool $is_complete = false;

	public function register(): void {
		Hooks::listen( 'nonce_life', array( $this, 'nonce' ), array( Recorder::class, 'lost_track' ), PHP_INT_MAX, 2 );
		Hooks::listen( 'comments_open', array( self::class, 'comments' ), array( Recorder::class, 'lost_track' ), PHP_INT_MAX, 2 );
	}

	/**
	 * Records a nonce.
	 *
	 * @param mixed $life   Seconds.
	 * @param mixed $action What it is for.
	 */
	public function nonce( $life, $action = null ): void {
		if ( $this->is_complete || ! is_numeric( $life ) || $life <= 0 ) {
			return;
		}
		if ( is_scalar( $action ) && doing_action( 'wp_default_scripts' ) ) {
			$this->spare_nonces[ $action ] = (float) $life;
		} else {
			self::age_with_nonce( (float) $life );
		}
	}

	/**
	 * Records those of WordPress's own nonces that have found their way into the answer.
	 *
	 * @param mixed $data The answer.
	 */
	public function complete( $data ): void {
		if ( ! $this->spare_nonces ) {
			return;
		}
		$text              = (string) json_encode( $data, JSON_PARTIAL_OUTPUT_ON_ERROR | JSON_INVALID_UTF8_IGNORE );
		$this->is_complete = true;
		foreach ( $this->spare_nonces as $action => $life ) {
			if ( str_contains( $text, wp_create_nonce( $action ) ) ) {
				self::age_with_nonce( $life );
			}
		}
	}

	/**
	 * A nonce holds until the end of the next half of its life. A visitor is left a quarter at least, and pages do not all age at once.
	 */
	private static function age_with_nonce( float $life ): void {
		$spread = abs( crc32( $_SERVER['REQUEST_URI'] ?? '' ) ) % 1000 / 1000;
		Recorder::expire_at( (int) ( ( ceil( time() / ( $life / 2 ) ) + $spread / 2 ) * ( $life / 2 ) ) );
	}

	/**
	 * Ages an answer when a post's comments close.
	 *
	 * @param mixed $is_open Whether they are open now.
	 * @param mixed $post_id The post.
	 */
	public static function comments( $is_open, $post_id = 0 ): void {
		$days = $is_open && get_option( 'close_comments_for_old_posts' ) ? (int) get_option( 'close_comments_days_old' ) : 0;
		$post = $days ? get_post( $post_id ) : null;
		$time = $post ? strtotime( "$post->post_date_gmt UTC" ) + $days * DAY_IN_SECONDS : 0;
		// Comments that are open after that time are of a type that the setting leaves alone.
		if ( $time >= time() ) {
			Recorder::expire_at( $time );
		}
	}
}
