<?php
/**
 * A visit that looks for a gate.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Addresses;

/**
 * Visits a post or the home page, only to learn whether a visitor gets to see it.
 */
final class Gate_Probe extends Follower {

	/**
	 * Hears the result, as `( $is_hidden )`, and gives the address to send the front end on to. With null, the result is yet to come.
	 *
	 * @var callable
	 */
	private $conclude;

	private int $post_id;

	/**
	 * Begins the visit.
	 *
	 * @param int      $post_id  The post, or 0 for the home page.
	 * @param callable $conclude See above.
	 */
	public function __construct( int $post_id, callable $conclude ) {
		list( $this->post_id, $this->conclude ) = array( $post_id, $conclude );
		// A trailer would pass for the answer.
		unset( $_SERVER['HTTP_X_PLATEN_TRAILER'] );
		parent::__construct( $post_id ? "/?p=$post_id" : '/' );
		// A plugin may let output out, and the front end is then sent on before the visit has ended.
		ignore_user_abort( true );
		header_register_callback( fn () => $this->reply->is_settled() || self::has_crashed() || self::send_on( $conclude( null ) ) );
		add_action( 'wp', static fn () => remove_action( 'template_redirect', 'redirect_canonical' ) );
	}

	protected function take_place(): bool {
		$this->answer( http_response_code() >= 400 && ! is_404() );
		return true;
	}

	protected function issued(): ?array {
		// The Location is then Platen's own.
		return headers_sent() ? $this->redirect->issued( array( 200, null, null ) ) : parent::issued();
	}

	protected function end(): void {
		if ( self::has_crashed() || $this->reply->is_settled() ) {
			return;
		}
		$target = $this->issued()['redirect'] ?? null;
		$own    = $this->post_id && did_action( 'init' ) ? Addresses::path_of( (string) get_permalink( $this->post_id ) ) : '/';
		$is_own = $target && ( $this->visit->is_at( $target ) || Addresses::path_of( $target ) === $own );
		$this->answer( $target && ! ( $is_own && $this->resume() ) ? ! $is_own : $this->printed->hides( $this->reply->peek_page() ) );
	}

	private function answer( bool $is_hidden ): void {
		$this->reply->pass();
		$location = ( $this->conclude )( $is_hidden );
		headers_sent() || self::send_on( $location );
		$this->visit->end();
	}

	private static function send_on( string $location ): void {
		header_remove();
		header( 'Cache-Control: no-store' );
		header( "Location: $location" );
		Reply::set_status( 307 );
	}
}
