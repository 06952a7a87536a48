<?php
/**
 * Where a plugin's form stands.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Front_End_Request;

/**
 * A form plugin's HTML needs its scripts, and posts to WordPress. The front end shows its own form in place of this element.
 */
final class Form_Marker {

	/**
	 * The element, or null where nothing would replace it: in a feed, a plain REST answer, or for an older front end.
	 */
	public static function of( string $provider, int $id ): ?string {
		$is_plain = defined( 'REST_REQUEST' ) && ! isset( $_GET['platen'] ) && '/platen/v1/site' !== ( $_GET['rest_route'] ?? '' );
		if ( ! Front_End_Request::is_current() || ! isset( $_SERVER['HTTP_X_PLATEN_FORMS'] ) || $is_plain || is_feed() ) {
			return null;
		}
		return "<div data-platen-form=\"$provider/$id\"></div>";
	}
}
