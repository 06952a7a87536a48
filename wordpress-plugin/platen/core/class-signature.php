<?php
/**
 * Webhook signatures.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Signs as the Standard Webhooks specification says.
 */
final class Signature {

	/**
	 * How far the clocks of WordPress and the front end may differ, in seconds.
	 */
	public const MAX_SKEW = 300;

	/**
	 * One signature.
	 */
	public static function of( string $key, string $id, int $timestamp, string $body ): string {
		return 'v1,' . base64_encode( hash_hmac( 'sha256', "$id.$timestamp.$body", $key, true ) );
	}

	/**
	 * A signature for each of this site's secrets.
	 *
	 * @param string $id        The message's id.
	 * @param int    $timestamp When it is sent.
	 * @param string $body      Its body.
	 * @return string[]
	 */
	public static function all( string $id, int $timestamp, string $body ): array {
		return array_map( static fn ( string $key ): string => self::of( $key, $id, $timestamp, $body ), Config::signing_keys() );
	}

	/**
	 * Whether any of the signatures in a header was made with one of this site's secrets.
	 */
	public static function matches( string $header, string $id, int $timestamp, string $body ): bool {
		foreach ( self::all( $id, $timestamp, $body ) as $expected ) {
			foreach ( explode( ' ', $header ) as $given ) {
				if ( hash_equals( $expected, $given ) ) {
					return true;
				}
			}
		}
		return false;
	}

	/**
	 * Checks that a REST request comes from the front end.
	 *
	 * @param \WP_REST_Request $request  The request.
	 * @param int              $max_skew How old it may be, in seconds.
	 * @return true|\WP_Error
	 */
	public static function check( \WP_REST_Request $request, int $max_skew = self::MAX_SKEW ) {
		$timestamp = (int) $request->get_header( 'webhook-timestamp' );
		$data      = array( 'status' => 401 );
		if ( ! Config::signing_keys() ) {
			return new \WP_Error( 'platen_no_secret', __( 'WordPress has no valid secret. Set one on its Platen screen, or as PLATEN_SECRET.', 'platen' ), $data );
		}
		if ( ! self::matches( (string) $request->get_header( 'webhook-signature' ), (string) $request->get_header( 'webhook-id' ), $timestamp, $request->get_body() ) ) {
			return new \WP_Error( 'platen_bad_signature', __( 'The signature does not match. WordPress and the front end need the same secret.', 'platen' ), $data );
		}
		if ( abs( time() - $timestamp ) > $max_skew ) {
			/* translators: %d: a number of seconds. */
			$message = sprintf( __( 'The clocks of WordPress and the front end are %d seconds apart. Set both by NTP.', 'platen' ), abs( time() - $timestamp ) );
			return new \WP_Error( 'platen_bad_timestamp', $message, $data );
		}
		return true;
	}
}
