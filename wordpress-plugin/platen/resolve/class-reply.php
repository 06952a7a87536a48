<?php
/**
 * Sending the answer to a resolve.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Charset;
use Platen\Core\Front_End_Request;
use Platen\Core\Relay;
use Platen\Tagging\Answer_Tags;

/**
 * A plugin may close every output buffer and print, which sends the headers. A front end that can take it is then
 * given a boundary, and finds the answer after that, with the headers that it should have had.
 */
final class Reply {

	private const TAKES_TRAILER = 'HTTP_X_PLATEN_TRAILER';

	/**
	 * The output that is passed on as a document: feeds, sitemaps, their stylesheets, and robots.txt.
	 */
	public const DOCUMENT_TYPE = '#^(text/(plain|xml|xsl|calendar)|application/((rss|atom|rdf|xslt)\+)?xml|application/feed\+json)\b#i';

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

	/**
	 * All of its headers then.
	 *
	 * @var string[]|null
	 */
	private ?array $early_headers = null;

	private int $buffer_level;

	/**
	 * Begins to watch the headers.
	 *
	 * @param callable(): bool $will_answer Whether output that gets out now is to be followed by an answer.
	 */
	public function __construct( callable $will_answer ) {
		$this->buffer_level = ob_get_level();
		if ( isset( $_SERVER[ self::TAKES_TRAILER ] ) ) {
			header_register_callback( fn () => $this->is_settled || ! $will_answer() || $this->announce_trailer() );
		}
	}

	/**
	 * The visit's own headers, each as a line.
	 *
	 * @return string[]
	 */
	public function headers(): array {
		return $this->early_headers ?? headers_list();
	}

	/**
	 * Whether the visit sends a file, or anything else that is neither a page nor a document.
	 */
	public function is_download(): bool {
		list( $status, $type ) = $this->of_visit();

		$is_attached = preg_grep( '/^content-disposition:\s*attachment/i', $this->headers() ) && ! preg_match( '#^text/calendar#i', $type ?? '' );
		$is_text     = preg_match( '#^text/html#i', $type ?? 'text/html' ) || preg_match( self::DOCUMENT_TYPE, $type );
		return $status < 300 && ( $is_attached || ! $is_text );
	}

	/**
	 * Ends the buffers of plugins, whose callbacks may change the page, and gives what has not been sent.
	 */
	public function peek_page(): string {
		while ( ob_get_level() > $this->buffer_level && ob_get_status()['flags'] & PHP_OUTPUT_HANDLER_REMOVABLE ) {
			ob_end_flush();
		}
		return (string) ob_get_contents();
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
			Relay::is_current() || Front_End_Request::share_answer();
			foreach ( $headers as $name => $value ) {
				header( "$name: $value" );
			}
			self::set_status( $status );
		}
		echo wp_json_encode( isset( $body['document'] ) ? $body : Charset::to_utf8( $body ), JSON_UNESCAPED_SLASHES | JSON_UNESCAPED_UNICODE );
	}

	private function announce_trailer(): void {
		list( $this->early, $this->early_headers ) = array( $this->of_visit(), headers_list() );

		$this->boundary = bin2hex( random_bytes( 16 ) );
		array_map( 'header_remove', array_merge( self::PAGE_HEADERS, Relay::is_current() ? array() : array( 'Set-Cookie' ) ) );
		header( 'Cache-Control: no-store' );
		header( "X-Platen-Trailer: $this->boundary" );
		// The front end then reads no further.
		$this->is_download() && header( 'X-Platen-Download: 1' );
		self::set_status( 200 );
	}

	/**
	 * Sets the status past `status_header`, where Redirection turns any into its 410.
	 */
	public static function set_status( int $status ): void {
		header( wp_get_server_protocol() . " $status " . get_status_header_desc( $status ), true, $status );
	}
}
