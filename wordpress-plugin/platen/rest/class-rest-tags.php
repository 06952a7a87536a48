<?php
/**
 * Tags on REST answers.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Content\Shown_Comments;
use Platen\Core\Front_End_Request;
use Platen\Core\Relay;
use Platen\Core\Tags;
use Platen\Tagging\Answer_Tags;
use Platen\Tagging\Recorder;

/**
 * Records what each anonymous REST read was made from, and sends that as X-Platen-Tags.
 */
final class Rest_Tags {

	/**
	 * The handlers that read only through WordPress's own functions, with the tags that their
	 * answers need on top. Any other handler may run SQL of its own, unless it names its `platen_tags`.
	 */
	private const KNOWN_HANDLERS = array(
		\WP_REST_Posts_Controller::class       => array(),
		\WP_REST_Attachments_Controller::class => array(),
		\WP_REST_Search_Controller::class      => array(),
		\WP_REST_Terms_Controller::class       => array( 'counts' ),
		\WP_REST_Users_Controller::class       => array( 'list', 'by-author' ),
		\WP_REST_Comments_Controller::class    => array( 'comment', 'link' ),
		\WP_REST_Post_Types_Controller::class  => array( 'types' ),
		\WP_REST_Taxonomies_Controller::class  => array( 'types' ),
		Site::class                            => array(),
	);

	private bool $has_handler = false;

	public function register(): void {
		add_filter( 'rest_request_before_callbacks', array( $this, 'start' ), 10, 2 );
		add_filter( 'rest_pre_serve_request', array( $this, 'before_output' ), PHP_INT_MIN, 2 );
		add_filter( 'rest_pre_echo_response', array( self::class, 'after_embedding' ), PHP_INT_MAX );
	}

	/**
	 * Starts to record at the request's own handler. Embedding runs further handlers after it.
	 *
	 * @param mixed                $response Passed through.
	 * @param array<string, mixed> $handler  The route's handler.
	 * @return mixed
	 */
	public function start( $response, array $handler ) {
		if ( Relay::is_current() && ! $this->has_handler ) {
			$this->has_handler = true;
			Shown_Comments::guard_rest();
		} elseif ( self::is_public_read() && ! $this->has_handler ) {
			$this->has_handler = true;
			Answer_Tags::start();
			if ( Front_End_Request::is_current() ) {
				Target_Hints::register();
				Shown_Comments::guard_rest();
			}
			$owner = is_array( $handler['callback'] ) ? $handler['callback'][0] : '';
			$known = self::KNOWN_HANDLERS[ is_object( $owner ) ? get_class( $owner ) : $owner ] ?? null;
			Recorder::add( Tags::clean( $handler['platen_tags'] ?? $known ?? Tags::ANY ) );
		}
		return $response;
	}

	/**
	 * An error stands for something that is not there, and any change may put it there.
	 *
	 * @param mixed             $served Passed through.
	 * @param \WP_HTTP_Response $result The answer.
	 * @return mixed
	 */
	public function before_output( $served, \WP_HTTP_Response $result ) {
		if ( self::is_public_read() && ( ! $this->has_handler || $result->get_status() >= 400 || isset( $_GET['_envelope'] ) ) ) {
			Answer_Tags::start();
			Recorder::add( array( Tags::ANY ) );
		}
		return $served;
	}

	/**
	 * Sends the tags, now that everything has been read.
	 *
	 * @param mixed $data Passed through.
	 * @return mixed
	 */
	public static function after_embedding( $data ) {
		$data = Answer_Tags::send( $data );
		// Only here can PHP's cookies be told from those that a load balancer adds to everything.
		if ( Front_End_Request::is_current() && null !== Front_End_Request::response_header( 'Set-Cookie' ) && ! headers_sent() ) {
			header( 'Cache-Control: private' );
		}
		return $data;
	}

	private static function is_public_read(): bool {
		return defined( 'REST_REQUEST' ) && Front_End_Request::is_read() && ! Relay::is_current() && ! is_user_logged_in();
	}
}
