<?php
/**
 * Webhook signatures.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Signs as the Standard Webhooks specification says.
 */
final class Signature {

	/**
	 * The value of the webhook-signature header.
	 */
	public static function of( string $key, string $id, int $timestamp, string $body ): string {
		return 'v1,' . base64_encode( hash_hmac( 'sha256', "$id.$timestamp.$body", $key, true ) );
	}

	/**
	 * Whether a signature was made with this site's secret.
	 */
	public static function matches( string $signature, string $id, int $timestamp, string $body ): bool {
		return '' !== Config::signing_key() && hash_equals( self::of( Config::signing_key(), $id, $timestamp, $body ), $signature );
	}
}
