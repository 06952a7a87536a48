<?php
/**
 * Following a visit.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Hooks;

/**
 * Before any plugin loads, the request turns into a visit to a path, so every rewrite rule, query filter, redirect and
 * gate applies as it would to a visitor. The visit then either reaches the theme's place, or ends with output of its own.
 */
abstract class Follower {

	protected Reply $reply;

	protected Visit $visit;

	protected Redirect $redirect;

	protected Printed_Page $printed;

	private ?Takeover $takeover = null;

	private string $owner = '';

	protected function __construct( string $path ) {
		$this->reply    = new Reply( fn (): bool => $this->will_answer() );
		$this->visit    = new Visit( $path );
		$this->redirect = new Redirect( $this->visit );
		$this->printed  = new Printed_Page();

		$this->redirect->register();
		// Only so does it come after a plugin's callback of the same priority.
		Hooks::before_first( array( 'template_redirect' ), fn () => add_action( 'template_redirect', fn () => $this->reach_template(), PHP_INT_MAX ) );
		add_action( 'shutdown', fn () => $this->reach_end(), PHP_INT_MIN );
	}

	/**
	 * Takes the theme's place. Returns false to leave the page to the theme after all.
	 */
	abstract protected function take_place(): bool;

	/**
	 * Answers for a visit that has ended in any other way.
	 */
	abstract protected function end(): void;

	/**
	 * Whether output that gets out now is to be followed by an answer.
	 */
	protected function will_answer(): bool {
		return true;
	}

	/**
	 * Whether the site wants the theme's page here.
	 */
	protected function is_named(): bool {
		return false;
	}

	protected function follows_takeover(): bool {
		return Takeover::is_possible();
	}

	/**
	 * Whose output it is that the visit has ended with. It is `site` for a page that the site has named.
	 */
	protected function owner(): string {
		return $this->owner;
	}

	/**
	 * The redirect that has been issued, if any.
	 *
	 * @return array{status: int, redirect: string}|null
	 */
	protected function issued(): ?array {
		return $this->redirect->issued( $this->reply->of_visit() );
	}

	/**
	 * Goes on to the template, after a headless site's redirect has ended the visit. Returns whether a plugin has then printed a page.
	 */
	protected function resume(): bool {
		if ( ! did_action( 'wp' ) || headers_sent() || ! $this->follows_takeover() ) {
			return false;
		}
		$takeover = new Takeover( '__return_true' );
		$this->redirect->forget();
		header_remove( 'Location' );
		Reply::set_status( is_404() ? 404 : 200 );
		$template = apply_filters( 'template_include', get_index_template() );
		if ( '' !== $takeover->owner && is_string( $template ) && is_file( $template ) ) {
			load_template( $template, false );
		}
		$this->owner = $takeover->owner;
		return '' !== $this->owner;
	}

	protected static function has_crashed(): bool {
		return (bool) ( ( error_get_last()['type'] ?? 0 ) & ( E_ERROR | E_PARSE | E_COMPILE_ERROR | E_USER_ERROR ) );
	}

	private function reach_template(): void {
		// WordPress prints these itself.
		if ( is_feed() || is_robots() || is_favicon() || is_trackback() || is_embed() ) {
			return;
		}
		// A plugin may redirect and forget to exit.
		if ( $this->issued() ) {
			exit;
		}
		$if_theme = function (): void {
			if ( $this->issued() || $this->take_place() ) {
				exit;
			}
		};
		if ( $this->is_named() ) {
			$this->owner = 'site';
		} elseif ( $this->follows_takeover() ) {
			$this->takeover = new Takeover( $if_theme );
		} else {
			$if_theme();
		}
	}

	private function reach_end(): void {
		if ( $this->reply->is_settled() ) {
			return;
		}
		$this->owner = $this->owner ?: ( $this->takeover->owner ?? '' ) ?: Takeover::who_exited();
		$this->wait_for_output() ? add_action( 'shutdown', fn () => $this->end(), 0 ) : $this->end();
	}

	/**
	 * Whether plugins may still work on a page. They do so until WordPress ends the buffers, at priority 1.
	 */
	protected function wait_for_output(): bool {
		return did_action( 'wp' ) && ! is_feed() && ! $this->issued();
	}
}
