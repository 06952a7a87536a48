<?php
/**
 * The purge webhook.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Gathers the tags of a request's changes, and sends them in one webhook when it ends.
 */
final class Webhook {

	/**
	 * With more tags, the body could pass the front end's limit of 256 kB, so everything is purged.
	 */
	private const MAX_TAGS = 5000;

	/**
	 * Seconds to wait for the front end, after the editor has had their answer and before.
	 */
	private const TIMEOUT_DETACHED = 10;
	private const TIMEOUT_ATTACHED = 2;

	/**
	 * The tags to send, as keys.
	 *
	 * @var array<string, true>
	 */
	private static array $tags = array();

	/**
	 * Queues tags.
	 *
	 * @param string[] $tags The tags.
	 */
	public static function purge( array $tags ): void {
		if ( ! $tags || isset( self::$tags[ Tags::ALL ] ) ) {
			return;
		}
		if ( ! self::$tags ) {
			ignore_user_abort( true );
			// The second registration queues behind every other shutdown function, any of which may write.
			register_shutdown_function( 'register_shutdown_function', array( self::class, 'send' ) );
		}
		self::$tags += array_fill_keys( $tags, true );
		if ( isset( self::$tags[ Tags::ALL ] ) || count( self::$tags ) > self::MAX_TAGS ) {
			self::$tags = array( Tags::ALL => true );
		}
	}

	public static function send(): void {
		$tags       = array_keys( self::$tags );
		self::$tags = array();
		if ( '' === Config::frontend_url() ) {
			return;
		}

		try {
			$problem = Config::problem() ?: self::deliver( wp_json_encode( array( 'tags' => $tags ) ) );
		} catch ( \Throwable $error ) {
			$problem = $error->getMessage();
		}
		if ( '' !== $problem ) {
			error_log( "Platen could not purge the front end, so it shows old content until that ages out. $problem" );
		}
	}

	/**
	 * Posts a body to the front end. Returns what went wrong, or ''.
	 */
	private static function deliver( string $body ): string {
		$id        = 'msg_' . bin2hex( random_bytes( 16 ) );
		$timestamp = time();
		$response  = wp_remote_post(
			Config::frontend_url() . '/api/purge',
			array(
				'body'        => $body,
				'timeout'     => self::release_client() ? self::TIMEOUT_DETACHED : self::TIMEOUT_ATTACHED,
				'redirection' => 0,
				'headers'     => array(
					'content-type'      => 'application/json',
					'webhook-id'        => $id,
					'webhook-timestamp' => (string) $timestamp,
					'webhook-signature' => Signature::of( Config::signing_key(), $id, $timestamp, $body ),
				),
			)
		);
		if ( is_wp_error( $response ) ) {
			return 'Check PLATEN_FRONTEND_URL: ' . $response->get_error_message();
		}

		$status = (int) wp_remote_retrieve_response_code( $response );
		if ( $status >= 200 && $status < 300 ) {
			return '';
		}
		$location = wp_remote_retrieve_header( $response, 'location' );
		$detail   = $location ? 'Set PLATEN_FRONTEND_URL to where it redirects: ' . implode( ' ', (array) $location ) : wp_remote_retrieve_body( $response );
		return "It answered $status. " . substr( sanitize_text_field( $detail ), 0, 300 );
	}

	/**
	 * Ends the HTTP response where the server can, so that nobody waits for the webhook.
	 */
	private static function release_client(): bool {
		foreach ( array( 'fastcgi_finish_request', 'litespeed_finish_request' ) as $finish ) {
			if ( function_exists( $finish ) ) {
				$finish();
				return true;
			}
		}
		return false;
	}
}
