<?php
/**
 * GET /platen/v1/resolve.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Content\Preview;
use Platen\Core\Front_End_Request;
use Platen\Core\Hooks;
use Platen\Core\Tags;
use Platen\Rest\Forms;
use Platen\Tagging\Recorder;

/**
 * Answers what a path means. Before any plugin loads, the request turns into a visit to that
 * path, so every rewrite rule, query filter and redirect applies as it would to a visitor.
 * Page then takes the theme's place, and the answer goes out as JSON.
 */
final class Resolver {

	private const ROUTE = '/platen/v1/resolve';

	/**
	 * An absolute path, perhaps with a query, with no space, control character or fragment.
	 */
	private const PATH_PATTERN = '^/[^\x00-\x20\x7F\x23]*$';

	/**
	 * These ask for something that only WordPress's own address can answer.
	 */
	private const OTHER_OUTPUT = array( 'rest_route', 'favicon', 'embed', 'tb' );

	/**
	 * The output that is passed on as a document: feeds, sitemaps, their stylesheets, and robots.txt.
	 */
	private const DOCUMENT_TYPE = '#^(text/(plain|xml|xsl|calendar)|application/((rss|atom|rdf|xslt)\+)?xml|application/feed\+json)\b#i';

	/**
	 * More headers for the answer.
	 *
	 * @var array<string, int|string>
	 */
	private array $headers = array();

	private ?Page $page = null;

	private Reply $reply;

	private Visit $visit;

	private Redirect $redirect;

	public static function register(): void {
		add_action( 'rest_api_init', array( self::class, 'register_route' ) );

		$path = self::requested_path();
		if ( null !== $path ) {
			( new self( $path ) )->listen();
		}
	}

	private function __construct( string $path ) {
		Front_End_Request::begin();
		$this->reply    = new Reply();
		$this->visit    = new Visit( $path );
		$this->redirect = new Redirect( $this->visit );
	}

	private function listen(): void {
		$path = $this->visit->path();
		$this->redirect->register();
		Feed_Date::register();
		Preview::register();

		add_action( 'wp_loaded', fn () => $this->answer_file( $path ), PHP_INT_MAX );
		// In a feed's link to itself, WordPress 6.1 leaves out the port.
		add_filter( 'self_link', static fn (): string => home_url( $path ), PHP_INT_MIN );
		add_filter( 'request', array( $this, 'only_pages' ), PHP_INT_MAX );
		add_action( 'template_redirect', array( $this, 'answer_and_exit' ), PHP_INT_MAX );
		add_action( 'shutdown', array( $this, 'answer_exit' ), PHP_INT_MIN );
	}

	/**
	 * Lists the route in the REST index, and explains a bad request. A good one never gets here.
	 */
	public static function register_route(): void {
		register_rest_route(
			'platen/v1',
			'/resolve',
			array(
				'methods'             => \WP_REST_Server::READABLE,
				'permission_callback' => '__return_true',
				'callback'            => static fn (): \WP_Error => new \WP_Error(
					'platen_not_a_visit',
					__( 'Request this route with GET, over HTTP, with a path that starts with a slash.', 'platen' ),
					array( 'status' => 400 )
				),
				'args'                => array(
					'path' => array(
						'description' => __( 'A path and query, relative to the Site Address.', 'platen' ),
						'type'        => 'string',
						'pattern'     => self::PATH_PATTERN,
						'required'    => true,
					),
				),
			)
		);
	}

	/**
	 * Keeps a visit to pages and documents.
	 *
	 * @param array<string, mixed> $vars The query variables.
	 * @return array<string, mixed>
	 */
	public function only_pages( array $vars ): array {
		// WordPress has no rule for this under plain permalinks or in a subdirectory, but the front end is at a root.
		if ( $this->visit->is_at( home_url( '/robots.txt' ) ) ) {
			remove_action( 'template_redirect', 'redirect_canonical' );
			return array( 'robots' => '1' );
		}
		return array_filter( wp_array_slice_assoc( $vars, self::OTHER_OUTPUT ) ) ? array( 'error' => '404' ) : $vars;
	}

	private function answer_file( string $path ): void {
		$stylesheet = Files::stylesheet( $path );
		$url        = Files::url( $path );
		if ( null !== $stylesheet ) {
			$this->send_document( 'text/xsl; charset=UTF-8', $stylesheet );
		} elseif ( null !== $url ) {
			$this->send( array( 'redirect' => $url ) + array( 'is_file' => true ) + Main_Query::describe_nothing( 302 ) );
		}
		if ( $this->reply->is_settled() ) {
			exit;
		}
	}

	private function answer_page(): void {
		// Plugins add their fields as the server starts. WordPress's own routes take a tenth of a resolve, so they wait for a request.
		if ( ! did_action( 'rest_api_init' ) && remove_action( 'rest_api_init', 'create_initial_rest_routes', 99 ) ) {
			Hooks::before_first( array( 'rest_pre_dispatch' ), 'create_initial_rest_routes' );
		}
		// A site that keeps its REST API from anonymous readers keeps this route from them too.
		$refusal = rest_get_server()->check_authentication();
		if ( is_wp_error( $refusal ) ) {
			$response = rest_convert_error_to_response( $refusal );
			$this->send( $response->get_data(), $response->get_status() );
			return;
		}
		$this->headers = ( Forms::use_sent_key() ? array( 'Cache-Control' => 'private, no-store' ) : array() ) + Main_Query::paging_headers();
		$this->page    = new Page();
		$this->finish_page( true );
	}

	/**
	 * Sends the page, unless a plugin has redirected from one of its hooks.
	 */
	private function finish_page( bool $has_hooks ): void {
		$answer   = $this->page->describe( $has_hooks );
		$redirect = $this->redirect->issued( $this->reply->of_visit() );
		$is_away  = $redirect && ! $this->visit->is_at( $redirect['redirect'] );
		$this->send( $is_away ? $redirect + Main_Query::describe_nothing( $redirect['status'] ) : $answer );
	}

	/**
	 * Takes the theme's place.
	 */
	public function answer_and_exit(): void {
		// WordPress prints these itself, and answer_exit() takes its output.
		if ( is_feed() || is_robots() ) {
			return;
		}
		// A plugin may redirect and forget to exit.
		if ( ! $this->redirect->issued( $this->reply->of_visit() ) ) {
			$this->answer_page();
		}
		exit;
	}

	/**
	 * Answers for WordPress or a plugin that ended the visit early. A crash, or a page of its own
	 * such as a maintenance notice, goes out as it is: to the front end, that is an outage.
	 */
	public function answer_exit(): void {
		if ( $this->reply->is_settled() ) {
			return;
		}
		if ( $this->is_page_interrupted() ) {
			$this->finish_page( true );
			return;
		}
		list( $status, $type ) = $this->reply->of_visit();

		$redirect = $this->redirect->issued( $this->reply->of_visit() );
		$is_html  = 0 === stripos( $type ?? 'text/html', 'text/html' );
		// Headless sites often send the theme's visitors to the front end, which is who is asking.
		$is_loop = $redirect && $this->visit->is_at( $redirect['redirect'] );
		if ( $status >= 500 || ( ! $redirect && 200 === $status && ( $is_html || $this->reply->is_spoiled() ) ) || ( $is_loop && ! did_action( 'wp' ) ) ) {
			$this->reply->pass();
			$this->visit->end();
			return;
		}

		$body = $this->reply->take_output();
		if ( $is_loop && ! $this->page ) {
			$this->answer_page();
		} elseif ( $redirect ) {
			$this->send( $redirect + Main_Query::describe_nothing( $redirect['status'] ) );
		} elseif ( 200 === $status && preg_match( self::DOCUMENT_TYPE, $type ) ) {
			$this->send_document( $type, $body );
		} else {
			$this->send( Main_Query::describe_nothing( $status >= 400 ? $status : 404 ) );
		}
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
		return $this->page && $this->page->is_interrupted() && ! ( ( error_get_last()['type'] ?? 0 ) & ( E_ERROR | E_PARSE | E_COMPILE_ERROR | E_USER_ERROR ) );
	}

	private function send_document( string $type, string $body ): void {
		// XML allows nothing ahead of its declaration, and plugins often print a blank line.
		$body = headers_sent() ? $body : ltrim( $body );
		$this->send( array( 'document' => compact( 'type', 'body' ) ) + Main_Query::describe_nothing( 200 ) );
	}

	/**
	 * Sends the answer.
	 *
	 * @param array<string, mixed> $body   The JSON.
	 * @param int                  $status The HTTP status. The path's own status is in the body.
	 */
	private function send( array $body, int $status = 200 ): void {
		// Any change may put a post where a 404 or a redirect is, and documents are made with SQL of their own.
		Recorder::add( 200 === ( $body['status'] ?? null ) && ! isset( $body['document'] ) ? array() : array( Tags::ANY ) );
		Recorder::add( array( Tags::url( $this->visit->path() ) ) );

		$headers = ( Preview::is_asked() ? array( 'Cache-Control' => 'private, no-store' ) : array() ) + $this->headers;
		if ( defined( 'DONOTCACHEPAGE' ) && DONOTCACHEPAGE ) {
			$headers += array( 'Cache-Control' => 'no-store' );
		}
		// A passing refusal must reach the front end as an outage, or it would be stored.
		$own = $body['status'] ?? 200;
		$this->reply->send( $body, $own >= 500 || 408 === $own || 429 === $own ? $own : $status, $headers );
		$this->visit->end();
	}

	/**
	 * The path that this request asks to resolve, or null when it is any other request.
	 */
	private static function requested_path(): ?string {
		$path = $_GET['path'] ?? null;
		if ( ! is_string( $path ) || ! Front_End_Request::is_read() ) {
			return null;
		}
		$route = $_GET['rest_route'] ?? explode( '?', $_SERVER['REQUEST_URI'] )[0];
		$asked = is_string( $route ) && str_ends_with( untrailingslashit( $route ), self::ROUTE );
		return $asked && preg_match( '#' . self::PATH_PATTERN . '#D', $path ) ? $path : null;
	}
}
