<?php
/**
 * Which requests are visits.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Front_End_Request;
use Platen\Core\Noise;
use Platen\Core\Relay;
use Platen\Rest\Sites;

/**
 * A resolve never reaches the REST API: it is known by its address, before plugins load.
 */
final class Resolve_Route {

	private const ROUTE = '/platen/v1/resolve';

	/**
	 * An absolute path, perhaps with a query, with no space, control character or fragment.
	 */
	private const PATH_PATTERN = '^/[^\x00-\x20\x7F\x23]*$';

	/**
	 * A path that may be a feed's or a sitemap's.
	 */
	private const DOCUMENT = '/\b(feed|rss2?|rdf|atom)\b|sitemap|\.xml/i';

	public static function register(): void {
		add_action( 'rest_api_init', array( self::class, 'register_route' ) );

		$path = self::requested_path();
		// A page's own visit meets any gate. Other reads have to be told of it.
		$is_told = Noise::is_front_end() && ( null === $path || preg_match( self::DOCUMENT, rawurldecode( $path ) ) );
		// A gate on the main site must not take a network's other sites with it.
		if ( $is_told && Sites::ROUTE !== ( $_GET['rest_route'] ?? '' ) && ! Site_Gate::check() ) {
			return;
		}
		if ( null !== $path ) {
			Resolver::begin( $path );
		} elseif ( $is_told && isset( $_SERVER['HTTP_X_PLATEN_LANGUAGE_HOME'] ) ) {
			Language_Read::register();
		}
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
	 * The path that this request asks to resolve, or null when it is any other request.
	 */
	private static function requested_path(): ?string {
		$path = $_GET['path'] ?? null;
		if ( ! is_string( $path ) || ! ( Relay::is_current() ? Front_End_Request::is_index() : Front_End_Request::is_read() ) ) {
			return null;
		}
		$route = $_GET['rest_route'] ?? explode( '?', $_SERVER['REQUEST_URI'] )[0];
		$asked = is_string( $route ) && str_ends_with( untrailingslashit( $route ), self::ROUTE );
		return $asked && preg_match( '#' . self::PATH_PATTERN . '#D', $path ) ? $path : null;
	}
}
