<?php
/**
 * Sending the answer to a resolve.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Front_End_Request;
use Platen\Tagging\Answer_Tags;

/**
 * A plugin may close every output buffer and print, which sends the headers. A front end that can take it is then
 * given a boundary, and finds the answer after that, with the headers that it should have had.
 */
final class Reply {

	private const TAKES_TRAILER = 'HTTP_X_PLATEN_TRAILER';

	/**
	 * These are about the visited page, and not about its JSON.
	 */
	private const PAGE_HEADERS = array( 'Location', 'Link', 'Content-Length', 'Content-Encoding', 'Content-Disposition', 'X-Redirect-By', 'ETag', 'Last-Modified' );

	private bool $is_settled = false;

	private ?string $boundary = null;

	/**
	 * The visit's status, and its Content-Type and Location, as they were when output began.
	 *
	 * @var array{int, ?string, ?string}|null
	 */
	private ?array $early = null;

	private int $buffer_level;

	public function __construct() {
		$this->buffer_level = ob_get_level();
		if ( isset( $_SERVER[ self::TAKES_TRAILER ] ) ) {
			header_register_callback( fn () => $this->is_settled || $this->announce_trailer() );
		}
	}

	public function is_settled(): bool {
		return $this->is_settled;
	}

	/**
	 * The visit's own status, Content-Type and Location.
	 *
	 * @return array{int, ?string, ?string}
	 */
	public function of_visit(): array {
		$header = array( Front_End_Request::class, 'response_header' );
		return $this->early ?? array( (int) http_response_code(), $header( 'Content-Type' ), $header( 'Location' ) );
	}

	/**
	 * Whether output has got out that the front end cannot tell from an answer.
	 */
	public function is_spoiled(): bool {
		return headers_sent() && ! $this->boundary && ob_get_level() < $this->buffer_level;
	}

	/**
	 * Takes what the visit has printed and not yet sent.
	 */
	public function take_output(): string {
		$text = '';
		// Where Platen's buffer has been closed, any other holds the visit's output.
		$lowest = ob_get_level() < $this->buffer_level || $this->boundary ? 1 : $this->buffer_level;
		while ( ob_get_level() >= $lowest && ob_get_status()['flags'] & PHP_OUTPUT_HANDLER_REMOVABLE ) {
			$text = ob_get_clean() . $text;
		}
		return $text;
	}

	/**
	 * Lets the visit's own output go as it is.
	 */
	public function pass(): void {
		$this->is_settled = true;
	}

	/**
	 * Sends the answer.
	 *
	 * @param array<string, mixed>      $body    The JSON.
	 * @param int                       $status  The HTTP status.
	 * @param array<string, int|string> $headers More headers.
	 */
	public function send( array $body, int $status, array $headers ): void {
		$this->is_settled = true;

		$headers += array(
			'Cache-Control'          => 'no-cache',
			'Content-Type'           => 'application/json; charset=UTF-8',
			'X-Content-Type-Options' => 'nosniff',
			'X-Robots-Tag'           => 'noindex',
		);
		$headers += Answer_Tags::headers( $body );
		if ( $this->boundary ) {
			echo $this->boundary, wp_json_encode( compact( 'status' ) + array( 'headers' => array_map( 'strval', $headers ) ) ), "\n";
		} elseif ( ! headers_sent() ) {
			array_map( 'header_remove', self::PAGE_HEADERS );
			Front_End_Request::share_answer();
			foreach ( $headers as $name => $value ) {
				header( "$name: $value" );
			}
			status_header( $status );
		}
		echo wp_json_encode( $body, JSON_UNESCAPED_SLASHES | JSON_UNESCAPED_UNICODE );
	}

	private function announce_trailer(): void {
		$this->early    = $this->of_visit();
		$this->boundary = bin2hex( random_bytes( 16 ) );
		array_map( 'header_remove', array_merge( self::PAGE_HEADERS, array( 'Set-Cookie' ) ) );
		header( 'Cache-Control: no-store' );
		header( "X-Platen-Trailer: $this->boundary", true, 200 );
	}
}
