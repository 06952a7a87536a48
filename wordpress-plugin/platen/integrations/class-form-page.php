<?php
/**
 * The page that a form was sent from.
 *
 * @package Platen
 */

namespace Platen\Integrations;

use Platen\Core\Addresses;
use Platen\Core\Front_End_Request;

/**
 * A form plugin takes its page from the request, which is to a REST route when the front end sends it. So the front end names the page.
 */
final class Form_Page {

	public const FIELD = '_platen_page';

	/**
	 * Its address in WordPress.
	 */
	public string $url;

	/**
	 * The public post that it shows, or 0.
	 */
	public int $post_id;

	private function __construct( string $path ) {
		$this->url     = esc_url_raw( Addresses::home( $path ) );
		$id            = url_to_postid( $this->url );
		$this->post_id = $id && is_post_publicly_viewable( $id ) ? $id : 0;
	}

	/**
	 * Takes the page out of a submission to one plugin's routes, and makes it the referrer. Null for any other request.
	 */
	public static function take( \WP_REST_Request $request, string $rest_namespace ): ?self {
		$path = $_POST[ self::FIELD ] ?? null;
		if ( ! is_string( $path ) || ! Front_End_Request::is_current() || ! str_starts_with( $request->get_route(), "/$rest_namespace/" ) ) {
			return null;
		}
		unset( $_POST[ self::FIELD ] );
		$page                    = new self( wp_unslash( $path ) );
		$_SERVER['HTTP_REFERER'] = wp_slash( $page->url );
		return $page;
	}
}
