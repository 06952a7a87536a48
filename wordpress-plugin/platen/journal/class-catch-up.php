<?php
/**
 * POST /platen/v1/journal.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Addresses;
use Platen\Core\Editor_Tools;
use Platen\Core\Front_End_Request;
use Platen\Core\Network;
use Platen\Core\Relay;
use Platen\Core\Signature;
use Platen\Core\Site_Scope;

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
		// Only the body is signed.
		$sent = (array) json_decode( $request->get_body(), true ) + array_fill_keys( array( 'cursor', 'relay', 'detached', 'editors' ), null );
		if ( ! is_string( $sent['cursor'] ) ) {
			return new \WP_Error( 'platen_no_cursor', __( 'Send the cursor in the body, as JSON.', 'platen' ), array( 'status' => 400 ) );
		}
		// A developer's front end counts only while no live one has come. Version 0.1.0 says nothing of a relay, and knows no network.
		$is_first = Network::is_offered() && ! Network::is_claimed() && ! in_array( get_current_blog_id(), Network::followed_sites(), true );
		if ( is_multisite() && ( ! $sent['detached'] || $is_first ) ) {
			$purge = Network::note_catch_up( $sent['detached'] || is_bool( $sent['relay'] ), true === $sent['relay'] );
			Site_Scope::on( Site_Scope::NETWORK, static fn () => Purges::current()->add( $purge, __( 'A front end has connected', 'platen' ) ) );
		}
		is_bool( $sent['relay'] ) && Relay::set_on( $sent['relay'] );
		Editor_Tools::note( true === $sent['editors'], (bool) $sent['detached'] );
		Cron::schedule();
		Network::on_journal_site( array( Delivery::class, 'resume' ) );
		// Asked first, so that an entry which closes meanwhile is among those that are read.
		$is_writing = Journal::current()->has_open();
		$answer     = Journal_Reader::read( Journal::current(), $sent['cursor'] );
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
		) + array_filter(
			array(
				'sites'     => Network::is_offered() || apply_filters( Addresses::LANGUAGE_HOMES_FILTER, array() ),
				'due_sites' => Network::is_offered() ? Network_Cron::due_sites() : array(),
			)
		);
	}
}
