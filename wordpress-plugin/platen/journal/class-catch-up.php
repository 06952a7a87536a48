<?php
/**
 * POST /platen/v1/journal.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Addresses;
use Platen\Core\Front_End_Request;
use Platen\Core\Relay;
use Platen\Core\Signature;

/**
 * Tells a front end what it may have missed.
 */
final class Catch_Up {

	private const ROUTE = '/journal';

	public static function register(): void {
		add_action( 'rest_api_init', array( self::class, 'register_route' ) );
		// WordPress's own call to itself takes a lock even where it cannot get through. The front end makes that call.
		if ( self::is_current() ) {
			remove_action( 'init', 'wp_cron' );
		}
	}

	private static function is_current(): bool {
		return Front_End_Request::is_current() && '/platen/v1' . self::ROUTE === ( $_GET['rest_route'] ?? '' );
	}

	public static function register_route(): void {
		register_rest_route(
			'platen/v1',
			self::ROUTE,
			array(
				'methods'             => \WP_REST_Server::CREATABLE,
				// A wrong clock stops webhooks, and must not stop this too. A replay learns only tags.
				'permission_callback' => static fn ( \WP_REST_Request $request ) => Signature::check( $request, PHP_INT_MAX ),
				'callback'            => array( self::class, 'answer' ),
				'args'                => array(
					'cursor' => array(
						'description' => __( 'The cursor from the last answer.', 'platen' ),
						'type'        => 'string',
						'required'    => true,
					),
				),
			)
		);
	}

	/**
	 * The answer.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return array<string, mixed>|\WP_Error
	 */
	public static function answer( \WP_REST_Request $request ) {
		is_bool( $request['relay'] ) && Relay::set_on( $request['relay'] );
		Cron::schedule();
		Delivery::resume();
		// Asked first, so that an entry which closes meanwhile is among those that are read.
		$is_writing = Journal::current()->has_open();
		$answer     = Journal_Reader::read( Journal::current(), $request['cursor'] );
		if ( '' === $answer['cursor'] ) {
			/* translators: %s: a database error. */
			$message = sprintf( __( 'The journal cannot be read: %s', 'platen' ), Journal::current()->table->error() );
			return new \WP_Error( 'platen_no_journal', $message, array( 'status' => 500 ) );
		}
		return $answer + array(
			'writing'   => $is_writing,
			'cron'      => Cron::is_due(),
			'time'      => time(),
			'url'       => site_url(),
			'too_large' => array_map( 'strval', array_keys( Large_Answers::all() ) ),
			'folder'    => Addresses::folder(),
		);
	}
}
