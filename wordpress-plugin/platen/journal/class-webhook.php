<?php
/**
 * The purge webhook.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Config;
use Platen\Core\Signature;
use Platen\Core\Tags;

/**
 * Posts one signed webhook, and puts a failure into words.
 */
final class Webhook {

	/**
	 * Seconds to wait for a target, after the editor has had their answer and before.
	 */
	public const TIMEOUT          = 5;
	public const TIMEOUT_ATTACHED = 2;

	/**
	 * The shortest wait that works everywhere. A cURL without a threaded resolver gives up at once when under a second is left.
	 */
	public const TIMEOUT_SHORTEST = 1.25;

	/**
	 * The front end takes 256 kB.
	 */
	private const MAX_TAG_BYTES = 200000;

	/**
	 * Purges tags on a target. Returns what went wrong, or ''.
	 *
	 * @param string     $target  Its address.
	 * @param string[][] $parts   The tags of each entry.
	 * @param string[]   $entries The uids of the journal entries that they come from.
	 * @param float      $timeout Seconds to wait.
	 */
	public static function purge( string $target, array $parts, array $entries, float $timeout ): string {
		$tags    = array_values( array_unique( array_merge( ...$parts ) ) );
		$tags    = in_array( Tags::ALL, $tags, true ) || strlen( implode( '","', $tags ) ) > self::MAX_TAG_BYTES ? array( Tags::ALL ) : $tags;
		$message = compact( 'tags', 'entries' );
		// With each entry's own tags, a front end can leave out the entries that it has dealt with.
		if ( count( $parts ) > 1 && strlen( (string) wp_json_encode( array( $tags, $parts ) ) ) <= self::MAX_TAG_BYTES ) {
			$message['parts'] = $parts;
		}
		$answer = self::post( $target, $message, $timeout );
		return is_string( $answer ) ? $answer : '';
	}

	/**
	 * Tries the connection to a target, both ways, and purges nothing. Returns what is wrong, or ''.
	 */
	public static function test( string $target ): string {
		$answer = self::post( $target, array( 'tags' => array() ) + array( 'test' => true ), self::TIMEOUT );
		if ( is_string( $answer ) ) {
			return $answer;
		}
		if ( ! isset( $answer['purged'] ) ) {
			return self::not_platen( 200 );
		}
		$seen = (array) ( $answer['wordpress'] ?? array() );
		if ( is_string( $seen['problem'] ?? null ) ) {
			/* translators: %s: an error message. */
			return sprintf( __( 'It takes webhooks, but cannot read WordPress: %s', 'platen' ), self::quote( $seen['problem'] ) );
		}
		if ( is_string( $seen['url'] ?? null ) && set_url_scheme( $seen['url'], 'http' ) !== site_url( '', 'http' ) ) {
			/* translators: %s: a URL. */
			return sprintf( __( 'It shows another WordPress, at %s. Check its NUXT_WORDPRESS_URL.', 'platen' ), self::quote( $seen['url'] ) );
		}
		return '';
	}

	/**
	 * Posts a message.
	 *
	 * @param string               $target  The target's address.
	 * @param array<string, mixed> $message The JSON.
	 * @param float                $timeout Seconds to wait.
	 * @return array<string, mixed>|string The answer, or what went wrong.
	 */
	private static function post( string $target, array $message, float $timeout ) {
		if ( '' !== Config::problem() ) {
			return Config::problem();
		}
		$body      = (string) wp_json_encode( $message );
		$id        = self::id_of( $message );
		$timestamp = time();
		$response  = wp_remote_post(
			"$target/api/purge",
			array(
				'body'                => $body,
				'timeout'             => $timeout,
				'redirection'         => 0,
				'limit_response_size' => 64 * KB_IN_BYTES,
				'headers'             => array(
					'content-type'      => 'application/json',
					'webhook-id'        => $id,
					'webhook-timestamp' => (string) $timestamp,
					'webhook-signature' => implode( ' ', Signature::all( $id, $timestamp, $body ) ),
				),
			)
		);
		if ( is_wp_error( $response ) ) {
			return self::unreachable( $response ) . ' (' . self::quote( $response->get_error_message() ) . ')';
		}

		$status   = (int) wp_remote_retrieve_response_code( $response );
		$location = implode( ' ', (array) wp_remote_retrieve_header( $response, 'location' ) );
		$text     = wp_remote_retrieve_body( $response );
		$json     = (array) json_decode( $text, true );
		// A login wall or a parked domain says 200 to anything.
		$is_page = (bool) preg_grep( '/html/i', (array) wp_remote_retrieve_header( $response, 'content-type' ) );
		if ( $status >= 200 && $status < 300 && ! $is_page ) {
			return $json;
		}
		if ( '' !== $location ) {
			/* translators: %s: a URL. */
			return sprintf( __( 'It redirects to %s, and webhooks follow no redirect. Use the final address.', 'platen' ), self::quote( $location ) );
		}
		if ( $status < 500 && ! is_string( $json['message'] ?? null ) ) {
			return self::not_platen( $status );
		}
		/* translators: 1: an HTTP status, 2: an error message. */
		return sprintf( __( 'It answered %1$d. %2$s', 'platen' ), $status, self::quote( is_string( $json['message'] ?? null ) ? $json['message'] : $text ) );
	}

	/**
	 * A retry has the id of the first try, as Standard Webhooks asks. With no entries, the same tags may be a new purge.
	 *
	 * @param array<string, mixed> $message The JSON.
	 */
	private static function id_of( array $message ): string {
		// The tags count too, as an entry that has waited too long becomes `all`.
		return 'msg_' . ( empty( $message['entries'] ) ? bin2hex( random_bytes( 16 ) ) : substr( hash( 'sha256', (string) wp_json_encode( $message ) ), 0, 32 ) );
	}

	/**
	 * Why a request got no answer, in words that quote nothing of it.
	 */
	public static function unreachable( \WP_Error $error ): string {
		$causes = array(
			'/not_executed/'          => __( 'WordPress blocks outgoing requests. Add the host to WP_ACCESSIBLE_HOSTS.', 'platen' ),
			'/resolve|getaddrinfo/i'  => __( 'Its host name is unknown. Check the address.', 'platen' ),
			'/timed out/i'            => __( 'It did not answer in time. It may hang, or a firewall may be in the way.', 'platen' ),
			'/SSL|TLS|certificate/'   => __( 'The secure connection failed. Check its certificate, and that it speaks https.', 'platen' ),
		);
		foreach ( $causes as $pattern => $cause ) {
			if ( preg_match( $pattern, $error->get_error_code() . ' ' . $error->get_error_message() ) ) {
				return $cause;
			}
		}
		return __( 'It cannot be reached. Check that it runs, and its address.', 'platen' );
	}

	private static function not_platen( int $status ): string {
		/* translators: %d: an HTTP status. */
		return sprintf( __( 'Something other than Platen answered, with status %d. Check the address, and let /api/purge past any login.', 'platen' ), $status );
	}

	private static function quote( string $text ): string {
		return mb_substr( sanitize_text_field( $text ), 0, 300 );
	}
}
