<?php
/**
 * The redirect of the theme's visitors.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Front_End_Request;
use Platen\Core\Page_View;
use Platen\Core\Relay;

/**
 * Sends them to the same page on the front end, once an administrator has turned that on.
 */
final class Theme_Redirect {

	public static function register(): void {
		// After the preview's own redirect, and ahead of WordPress's canonical one, which the front end makes itself.
		add_action( 'template_redirect', array( self::class, 'redirect' ), 1 );
		add_filter( 'wp_redirect', array( self::class, 'end_circle' ), PHP_INT_MAX );
	}

	/**
	 * The front end sends here what may be another application's. If that has come to WordPress after all, nobody may send it back.
	 *
	 * @param mixed $location Where a redirect leads.
	 * @return mixed
	 */
	public static function end_circle( $location ) {
		$is_back = is_string( $location ) && is_404() && Config::has_frontend() && str_starts_with( $location, Addresses::front() . '/' );
		if ( $is_back && ! Front_End_Request::is_current() && ! Relay::is_current() && null !== Files::application( (string) Addresses::path_of( $location ) ) ) {
			wp_die( esc_html__( 'Page not found' ), '', 404 );
		}
		return $location;
	}

	public static function redirect(): void {
		if ( Front_End_Request::is_current() || Relay::is_current() || ! Config::redirects_theme() || self::needs_theme() ) {
			return;
		}
		if ( Relay::is_on() || '' !== get_query_var( 'sitemap' ) . get_query_var( 'sitemap-stylesheet' ) ) {
			self::leave();
			return;
		}
		// With no relay, a plugin's page may work only here. Whose page it is shows once the template is chosen.
		$follow = static fn () => Takeover::is_possible() && ! is_feed() && ! is_robots() ? new Takeover( array( self::class, 'leave' ) ) : self::leave();
		add_action( 'template_redirect', $follow, PHP_INT_MAX );
		remove_action( 'template_redirect', 'redirect_canonical' );
	}

	/**
	 * Redirects, unless the page depends on a visitor whom the front end cannot pass on.
	 */
	public static function leave(): void {
		if ( ! Relay::is_on() && ( ( defined( 'DONOTCACHEPAGE' ) && DONOTCACHEPAGE ) || Page_View::has_filled_cart() ) ) {
			return;
		}
		$here = '//' . wp_unslash( ( $_SERVER['HTTP_HOST'] ?? '' ) . ( $_SERVER['REQUEST_URI'] ?? '/' ) );
		$path = Addresses::path_of( $here ) ?? '/' . ltrim( wp_unslash( $_SERVER['REQUEST_URI'] ?? '' ), '/' );
		$to   = Addresses::front_for( $here ) . $path;
		// Where both share an address, this request was meant to reach WordPress.
		if ( 0 === strcasecmp( $here, preg_replace( '#^https?:#i', '', $to ) ) ) {
			return;
		}
		// Browsers would otherwise keep the redirect after the switch is turned off.
		nocache_headers();
		wp_redirect( $to, 301, 'Platen' );
		exit;
	}

	private static function needs_theme(): bool {
		// Page builders load the theme with a parameter of their own.
		$is_builder = current_user_can( 'edit_posts' ) && array_diff( array_keys( $_GET ), $GLOBALS['wp']->public_query_vars );
		$is_read    = in_array( $_SERVER['REQUEST_METHOD'] ?? '', array( 'GET', 'HEAD' ), true );
		return ! $is_read || $is_builder || Parity::is_asked() || is_customize_preview() || is_preview() || is_embed() || is_favicon();
	}
}
