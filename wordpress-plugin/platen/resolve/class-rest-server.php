<?php
/**
 * The REST server of a resolve.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Additions\Hook_Runner;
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
		$before = self::page_callbacks();
		$server = rest_get_server();
		// A theme's page starts no REST server. A plugin that takes it for the editor's would add its editor's scripts to the page.
		foreach ( array_diff_key( self::page_callbacks(), $before ) as $added ) {
			remove_action( ...$added );
		}
		// It would log a member out for lack of a nonce. This is a page, which no other site can read.
		remove_filter( 'rest_authentication_errors', 'rest_cookie_check_errors', 100 );
		$refusal = $server->check_authentication();
		return is_wp_error( $refusal ) ? $refusal : null;
	}

	/**
	 * The callbacks that print or enqueue for a page, each as the arguments of remove_action().
	 *
	 * @return array<string, array{string, mixed, int}>
	 */
	private static function page_callbacks(): array {
		$found = array();
		foreach ( Hook_Runner::ACTIONS as $hook ) {
			foreach ( $GLOBALS['wp_filter'][ $hook ]->callbacks ?? array() as $priority => $entries ) {
				foreach ( $entries as $id => $entry ) {
					$found[ "$hook $priority $id" ] = array( $hook, $entry['function'], $priority );
				}
			}
		}
		return $found;
	}
}
