<?php
/**
 * GET /platen/v1/resolve.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Additions\Policy;
use Platen\Content\Languages;
use Platen\Content\Preview;
use Platen\Core\Addresses;
use Platen\Core\Charset;
use Platen\Core\Front_End_Request;
use Platen\Core\Page_View;
use Platen\Core\Relay;
use Platen\Core\Tags;
use Platen\Rest\Forms;
use Platen\Rest\Site;
use Platen\Tagging\Recorder;

/**
 * Answers what a path means, as JSON: the data for a Vue page, WordPress's own page, a document or a redirect.
 * A relayed visit gets JSON only for a Vue page. Whatever else it ends with goes out as it is.
 */
final class Resolver extends Follower {

	/**
	 * These ask for something that only WordPress's own address can answer.
	 */
	private const OTHER_OUTPUT = array( 'rest_route', 'favicon', 'embed', 'tb' );

	/**
	 * More headers for the answer.
	 *
	 * @var array<string, int|string>
	 */
	private array $headers = array();

	private ?Page $page = null;

	private Page_Rules $rules;

	public static function begin( string $path ): void {
		if ( Relay::is_current() ) {
			Front_End_Request::hold_output();
			Recorder::start();
		} else {
			Front_End_Request::begin();
		}
		$sent = $_GET;
		( new self( $path ) )->listen( $path );
		if ( '/' === $path && ! Relay::is_current() ) {
			Preference::apply( $sent );
		}
	}

	private function listen( string $path ): void {
		$this->rules = new Page_Rules();
		// In a feed's link to itself, WordPress 6.1 leaves out the port.
		add_filter( 'self_link', static fn (): string => Addresses::home( $path ), PHP_INT_MIN );
		// Ahead of WordPress's guess at a post with a like name.
		add_action( 'template_redirect', fn () => is_404() && $this->send_file( Files::application( $path ) ), 0 );
		add_action( 'wp_loaded', fn () => $this->answer_file( $path ), PHP_INT_MAX );
		if ( ! Relay::is_current() ) {
			Feed_Date::register();
			Preview::register();
		}
		if ( ! Relay::is_current() || Relay::is_for_file() ) {
			add_filter( 'request', array( $this, 'only_pages' ), PHP_INT_MAX );
		}
	}

	/**
	 * Keeps a visit to pages and documents.
	 *
	 * @param array<string, mixed> $vars The query variables.
	 * @return array<string, mixed>
	 */
	public function only_pages( array $vars ): array {
		// WordPress has no rule for this under plain permalinks or in a subdirectory, but the front end is at a root.
		if ( $this->visit->is_at( Addresses::home( '/robots.txt' ) ) ) {
			remove_action( 'template_redirect', 'redirect_canonical' );
			return array( 'robots' => '1' );
		}
		return array_filter( wp_array_slice_assoc( $vars, self::OTHER_OUTPUT ) ) ? array( 'error' => '404' ) : $vars;
	}

	protected function will_answer(): bool {
		return $this->page || ! Relay::is_current();
	}

	/**
	 * A preview whose address is a key is always a Vue page, as the scripts of a plugin's page would pass that on.
	 */
	protected function is_named(): bool {
		return ! Preview::has_key() && $this->rules->names( Preview::is_live() ? Preview::current()->path() : $this->visit->path() );
	}

	protected function follows_takeover(): bool {
		return ! Preview::has_key() && parent::follows_takeover();
	}

	protected function wait_for_output(): bool {
		return ! $this->page && parent::wait_for_output();
	}

	private function answer_file( string $path ): void {
		$stylesheet = Files::stylesheet( $path );
		if ( null !== $stylesheet ) {
			$this->send_document( 'text/xsl; charset=UTF-8', $stylesheet );
			exit;
		}
		$this->send_file( Files::url( $path ) );
	}

	/**
	 * Ends the visit with a redirect to what WordPress's web server has, if that is anything.
	 */
	private function send_file( ?string $url ): void {
		if ( null !== $url ) {
			$this->send( array( 'redirect' => $url ) + array( 'is_file' => true ) + Main_Query::describe_nothing( Page_View::is_read() ? 302 : 307 ) );
			exit;
		}
	}

	protected function take_place(): bool {
		$refusal = Rest_Server::start();
		if ( Relay::is_current() && ( $refusal || headers_sent() ) ) {
			return false;
		}
		if ( $refusal ) {
			$response = rest_convert_error_to_response( $refusal );
			$this->send( $response->get_data(), $response->get_status() );
			return true;
		}
		$this->headers += ( Forms::use_sent_key() ? array( 'Cache-Control' => 'private, no-store' ) : array() ) + Main_Query::paging_headers();
		$this->page     = new Page();
		$this->finish_page( true );
		return true;
	}

	/**
	 * Sends the page, unless a plugin has redirected from one of its hooks.
	 */
	private function finish_page( bool $has_hooks ): void {
		/**
		 * Filters a Vue page's data, when all of it is there. It is not public.
		 *
		 * @param array $answer The answer.
		 */
		$answer   = apply_filters( 'platen_internal_page', $this->page->describe( $has_hooks ) + Languages::of_page() );
		$redirect = $this->issued();
		$is_away  = $redirect && ( Relay::is_current() || ! $this->visit->is_at( $redirect['redirect'] ) );
		// Menus and widgets may differ for a member, and a gate keeps them from anyone else.
		$site = Relay::is_current() ? array( 'site' => Policy::without( array( Site::class, 'describe' ) ) ) : array();
		$this->send( ( $is_away ? $redirect + Main_Query::describe_nothing( $redirect['status'] ) : $answer ) + $site );
	}

	/**
	 * A crash or a 5xx goes out as it is: to the front end, that is an outage.
	 */
	protected function end(): void {
		if ( $this->reply->is_settled() ) {
			return;
		}
		if ( $this->is_page_interrupted() ) {
			$this->finish_page( true );
			return;
		}
		list( $status, $type ) = $this->reply->of_visit();

		$redirect = $this->issued();
		$is_html  = ! $redirect && ! $this->reply->is_download() && 0 === stripos( $type ?? 'text/html', 'text/html' );
		// Headless sites often send the theme's visitors to the front end, which is who is asking.
		$is_loop = $redirect && $this->visit->is_at( $redirect['redirect'] ) && ( ! Relay::is_current() || $this->redirect->is_to_front_end( $redirect['redirect'] ) );
		if ( $status >= 500 || self::has_crashed() || ( ! $redirect && $this->reply->is_spoiled() ) || ( $is_loop && ! did_action( 'wp' ) ) ) {
			$this->pass();
		} elseif ( $is_loop && ! $this->page && $this->resume() ) {
			$this->end();
		} elseif ( ( $is_loop && ! $this->page ) || ( $is_html && $this->is_for_vue( $status ) ) ) {
			$this->take_place_after_all();
		} elseif ( Relay::is_current() ) {
			$this->pass();
		} elseif ( $is_html ) {
			$this->send_page( $status );
		} else {
			$this->send_other( $status, (string) $type, $redirect );
		}
	}

	/**
	 * Whether the site has a template of its own for a plugin's page, and that page hides nothing.
	 * In a live preview, a Vue page also stands in for a gate, which would show the editor nothing of the post.
	 */
	private function is_for_vue( int $status ): bool {
		if ( 200 !== $status || 'site' === $this->owner() || $this->page || ! did_action( 'wp' ) || Preview::has_key() || headers_sent() ) {
			return false;
		}
		$hides = fn (): bool => $this->printed->hides( $this->reply->peek_page() );
		return Preview::is_live() ? $this->rules->prefers_vue() || $hides() : $this->rules->prefers_vue() && ! $hides();
	}

	private function take_place_after_all(): void {
		$refusal = Relay::is_current() && Rest_Server::start();
		if ( $refusal ) {
			$this->pass();
			return;
		}
		$this->reply->take_output();
		Relay::is_current() && header_remove( 'Location' );
		// The page that is thrown away has printed these.
		list( wp_styles()->done, wp_scripts()->done, $GLOBALS['wp_query'] ) = array( array(), array(), $GLOBALS['wp_the_query'] );
		$this->redirect->forget();
		$this->take_place() || $this->pass();
	}

	private function send_page( int $status ): void {
		$this->reply->peek_page();
		$html = $this->reply->take_output();
		if ( ! $this->rules->takes_pages || Preview::has_key() || ( $status >= 400 && '' === trim( $html ) && ! headers_sent() ) ) {
			$this->send( Main_Query::describe_nothing( $status >= 400 ? $status : 403 ) );
			return;
		}
		$this->headers += $this->is_personal( $this->reply->headers() ) ? array( 'Cache-Control' => 'private, no-store' ) : array();
		$page           = Printed_Page::describe( $html, $this->owner(), $this->reply->headers() );
		$page          += Preview::is_live() ? array( 'preview' => Preview::current()->describe() ) : array();
		$this->send( $page + array( 'templates' => array() ) + Main_Query::describe_nothing( $status ) );
	}

	/**
	 * Answers for a visit that has ended with no page.
	 *
	 * @param int                                       $status   Its status.
	 * @param string                                    $type     Its Content-Type.
	 * @param array{status: int, redirect: string}|null $redirect Its redirect.
	 */
	private function send_other( int $status, string $type, ?array $redirect ): void {
		$body = $this->reply->take_output();
		// A move, a feed and a sitemap are the same for all. WordPress forbids caching wherever it has first taken the URL for a 404.
		$is_common = $redirect ? in_array( $redirect['status'], array( 301, 308 ), true ) : 200 !== $status || is_feed() || is_robots() || str_contains( $type, 'xml' );
		$headers   = $redirect && is_404() ? preg_grep( '/^set-cookie/i', $this->reply->headers() ) : $this->reply->headers();
		if ( ! $is_common && ! $this->reply->is_download() && $this->is_personal( $headers ) ) {
			$this->headers += array( 'Cache-Control' => 'private, no-store' );
		}
		if ( $redirect ) {
			$this->send( $redirect + Main_Query::describe_nothing( $redirect['status'] ) );
		} elseif ( $this->reply->is_download() ) {
			$is_elsewhere = Addresses::origin_of( Addresses::home() ) !== Addresses::origin_of( Addresses::front() );
			$file         = array( 'redirect' => Addresses::home( $this->visit->path() ) ) + array( 'is_file' => true ) + Main_Query::describe_nothing( 302 );
			$this->send( array( 'is_download' => true ) + ( $is_elsewhere ? $file : Main_Query::describe_nothing( 404 ) ) );
		} elseif ( 200 === $status && Site_Gate::is_closed() ) {
			// Most gates leave feeds and sitemaps open, as they do the REST API.
			$this->send( Main_Query::describe_nothing( 403 ) );
		} elseif ( 200 === $status ) {
			$this->send_document( $type, $body );
		} else {
			$this->send( Main_Query::describe_nothing( $status >= 400 ? $status : 404 ) );
		}
	}

	/**
	 * Whether some of the visit's headers keep its answer from being stored.
	 *
	 * @param string[] $headers Each as a line.
	 */
	private function is_personal( array $headers ): bool {
		return Printed_Page::is_personal( Preference::without_headers( $headers, $this->visit->path() ) );
	}

	private function pass(): void {
		if ( Relay::is_current() && did_action( 'wp' ) && ! headers_sent() ) {
			header( 'X-Platen-Page: ' . rawurlencode( basename( $this->owner(), '.php' ) ) );
		}
		$this->reply->pass();
		$this->visit->end();
	}

	/**
	 * After an exit within a shutdown function, PHP runs no other. It still runs this.
	 */
	public function __destruct() {
		if ( ! $this->reply->is_settled() && $this->is_page_interrupted() ) {
			$this->finish_page( false );
		}
	}

	/**
	 * Whether a plugin has exited in one of the page's hooks. After a crash, nothing can be trusted.
	 */
	private function is_page_interrupted(): bool {
		return $this->page && $this->page->is_interrupted() && ! self::has_crashed();
	}

	private function send_document( string $type, string $body ): void {
		// XML allows nothing ahead of its declaration, and plugins often print a blank line.
		$body = headers_sent() ? $body : ltrim( $body );
		$this->send( array( 'document' => Charset::document( $type, $body ) ) + Main_Query::describe_nothing( 200 ) );
	}

	/**
	 * Sends the answer.
	 *
	 * @param array<string, mixed> $body   The JSON.
	 * @param int                  $status The HTTP status. The path's own status is in the body.
	 */
	private function send( array $body, int $status = 200 ): void {
		// Any change may put a post where a 404 or a redirect is, and documents are made with SQL of their own.
		$is_page = 200 === ( $body['status'] ?? null ) && ( ! isset( $body['document'] ) || isset( $body['wordpress'] ) );
		Recorder::add( $is_page ? array() : array( Tags::ANY ) );
		Recorder::add( array( Tags::url( $this->visit->path() ) ) );

		$headers = ( Preview::is_asked() || Relay::is_current() ? array( 'Cache-Control' => 'private, no-store' ) : array() ) + $this->headers + Addresses::header();
		$headers = $headers + ( Relay::is_current() ? array( 'X-Platen-Resolve' => 1 ) : array() );
		$headers = $headers + array_filter( array( 'X-Platen-Language' => rawurlencode( $body['language'] ?? '' ) ) );
		$headers = $headers + ( ! Relay::is_current() && Preference::counts( $this->visit->path() ) ? array( 'X-Platen-Detects' => 1 ) : array() );
		if ( ! Relay::is_current() && Page_View::has_filled_cart() ) {
			$headers += array( 'X-Platen-Needs-Relay' => 1 ) + array( 'Cache-Control' => 'no-store' );
		}
		if ( defined( 'DONOTCACHEPAGE' ) && DONOTCACHEPAGE ) {
			$headers += array( 'Cache-Control' => 'no-store' );
		}
		// A passing refusal must reach the front end as an outage, or it would be stored.
		$own = $body['status'] ?? 200;
		$this->reply->send( $body, $own >= 500 || 408 === $own || 429 === $own ? $own : $status, $headers );
		$this->visit->end();
	}
}
