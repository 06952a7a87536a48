<?php
/**
 * Redirects during a visit.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Addresses;
use Platen\Core\Page_View;

/**
 * Catches the redirect that WordPress or a plugin issues, with wp_redirect() or with header().
 */
final class Redirect {

	/**
	 * The last call of wp_redirect(). Its header is lost when output has begun.
	 *
	 * @var array{0: string, 1: int}|null
	 */
	private ?array $called = null;

	private bool $is_forgotten = false;

	private Visit $visit;

	public function __construct( Visit $visit ) {
		$this->visit = $visit;
	}

	public function register(): void {
		add_filter( 'redirect_canonical', array( self::class, 'skip_respelling' ), PHP_INT_MAX, 2 );
		add_filter( 'wp_redirect_status', array( $this, 'note' ), PHP_INT_MAX, 2 );
	}

	/**
	 * Drops a redirect to another percent-encoding of the same URL. The front end has one
	 * spelling for both, so the redirect would never end.
	 *
	 * @param mixed  $target    Where WordPress wants to redirect.
	 * @param string $requested Where from.
	 * @return mixed
	 */
	public static function skip_respelling( $target, string $requested ) {
		return is_string( $target ) && urldecode( $target ) === urldecode( $requested ) ? false : $target;
	}

	/**
	 * Remembers a call of wp_redirect().
	 *
	 * @param mixed $status   Passed through.
	 * @param mixed $location The target, or false when a filter cancelled the redirect.
	 * @return mixed
	 */
	public function note( $status, $location ) {
		$this->called = $location ? array( wp_sanitize_redirect( $location ), (int) $status ) : null;
		return $status;
	}

	/**
	 * Takes a redirect back.
	 */
	public function forget(): void {
		$this->is_forgotten = true;
		$this->called       = null;
	}

	/**
	 * Whether a read is being sent to the front end's own address, as by a headless plugin. A form may well lead back to its page.
	 */
	public function is_to_front_end( string $url ): bool {
		$front = Addresses::origin_of( Addresses::front() );
		return Page_View::is_read() && Addresses::origin_of( $url ) === $front && Addresses::origin_of( Addresses::home() ) !== $front;
	}

	/**
	 * The redirect that has been issued, if any.
	 *
	 * @param array{int, ?string, ?string} $visit The visit's status, Content-Type and Location.
	 * @return array{status: int, redirect: string}|null
	 */
	public function issued( array $visit ): ?array {
		list( $location, $status ) = $this->called ?? array( $this->is_forgotten ? null : $visit[2], $visit[0] );
		if ( ! $location ) {
			return null;
		}
		return array(
			'status'   => $status >= 300 && $status < 400 ? $status : 302,
			'redirect' => $this->visit->absolute( $location ),
		);
	}
}
