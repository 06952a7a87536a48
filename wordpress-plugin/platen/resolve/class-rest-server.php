<?php
/**
 * The REST server of a resolve.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Hooks;

/**
 * A Vue page's posts have the shape and the fields of the REST API's, so its server has to start.
 */
final class Rest_Server {

	/**
	 * Starts it. A site that keeps its REST API from a reader keeps a page's data from them too, and this returns its refusal.
	 */
	public static function start(): ?\WP_Error {
		// Plugins add their fields as the server starts. WordPress's own routes take a tenth of a resolve, so they wait for a request.
		if ( ! did_action( 'rest_api_init' ) && remove_action( 'rest_api_init', 'create_initial_rest_routes', 99 ) ) {
			Hooks::before_first( array( 'rest_pre_dispatch' ), 'create_initial_rest_routes' );
		}
		$server = rest_get_server();
		// It would log a member out for lack of a nonce. This is a page, which no other site can read.
		remove_filter( 'rest_authentication_errors', 'rest_cookie_check_errors', 100 );
		$refusal = $server->check_authentication();
		return is_wp_error( $refusal ) ? $refusal : null;
	}
}
