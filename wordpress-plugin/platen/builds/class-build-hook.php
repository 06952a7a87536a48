<?php
/**
 * The host's build hook.
 *
 * @package Platen
 */

namespace Platen\Builds;

use Platen\Journal\Webhook;

/**
 * Posts to it once, and puts a failure into words. It quotes no answer and no error, as either may repeat the address.
 */
final class Build_Hook {

	public const TIMEOUT = 10;

	/**
	 * Asks for a build. Returns what went wrong, or ''.
	 */
	public static function call(): string {
		if ( '' !== Build_Config::url_problem() ) {
			return Build_Config::url_problem();
		}
		$response = wp_remote_post(
			Build_Config::url(),
			array(
				'body'                => '{}',
				'timeout'             => self::TIMEOUT,
				'redirection'         => 0,
				'limit_response_size' => 64 * KB_IN_BYTES,
				'headers'             => array( 'content-type' => 'application/json' ),
			)
		);
		if ( is_wp_error( $response ) ) {
			return Webhook::unreachable( $response );
		}

		$status = (int) wp_remote_retrieve_response_code( $response );
		$json   = (array) json_decode( wp_remote_retrieve_body( $response ), true );
		// Cloudflare's API also reports failure in the body.
		if ( $status >= 200 && $status < 300 && false !== ( $json['success'] ?? true ) ) {
			return '';
		}
		/* translators: 1: an HTTP status, 2: what that means. */
		return sprintf( __( 'It answered %1$d. %2$s', 'platen' ), $status, self::meaning( $status ) );
	}

	private static function meaning( int $status ): string {
		if ( in_array( $status, array( 301, 302, 303, 307, 308 ), true ) ) {
			return __( 'That is a redirect, and none is followed. Use the final address.', 'platen' );
		}
		if ( in_array( $status, array( 401, 403, 404, 405, 410 ), true ) ) {
			return __( 'The hook may have been deleted. Copy its address from the host again.', 'platen' );
		}
		return 429 === $status
			? __( 'The host’s limit on builds is reached. A longer PLATEN_BUILD_QUIET causes fewer.', 'platen' )
			: __( 'The host did not accept the call. Look at its dashboard.', 'platen' );
	}
}
