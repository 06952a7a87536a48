<?php
/**
 * GET /platen/v1/site.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Content\Developer_Ids;
use Platen\Content\Languages;
use Platen\Content\Logo;
use Platen\Content\Menus;
use Platen\Content\Widgets;
use Platen\Content\Words;
use Platen\Core\Addresses;
use Platen\Core\Front_End_Request;
use Platen\Journal\Network_Cron;

/**
 * The settings and menus that every page needs. Core gives them to logged-in users only.
 */
final class Site {

	private static bool $is_hidden = false;

	/**
	 * Leaves all of the site's content out of the answer, as a gate hides it.
	 */
	public static function hide(): void {
		self::$is_hidden = true;
	}

	public static function register(): void {
		add_action( 'rest_api_init', array( self::class, 'register_route' ) );
	}

	public static function register_route(): void {
		register_rest_route(
			'platen/v1',
			'/site',
			array(
				'methods'             => \WP_REST_Server::READABLE,
				'permission_callback' => '__return_true',
				'callback'            => array( self::class, 'describe' ),
			)
		);
	}

	/**
	 * The answer. It holds nothing that the theme would not print.
	 *
	 * @return array<string, mixed>
	 */
	public static function describe(): array {
		if ( Front_End_Request::is_current() ) {
			Front_End_Request::share_answer();
			Addresses::send_header();
			Sites::exist() && ! headers_sent() && header( 'X-Platen-Sites: 1' );
			is_multisite() && Network_Cron::note();
		}
		$site = array(
			'name'        => get_bloginfo( 'name' ),
			'description' => get_bloginfo( 'description' ),
			'language'    => get_bloginfo( 'language' ),
			'direction'   => is_rtl() ? 'rtl' : 'ltr',
			'home'        => Addresses::home(),
			'url'         => site_url(),
			'files'       => array( content_url(), wp_get_upload_dir()['baseurl'] ),
			'icon'        => get_site_icon_url( 192 ),
			'words'       => (object) Words::translated(),
		);
		$site += array_filter( array( 'phpPages' => Addresses::has_php_pages() ) + array( 'folder' => Addresses::folder() ) );
		if ( self::$is_hidden ) {
			return $site + array( 'menus' => (object) array() ) + array( 'is_hidden' => true );
		}
		$site += Languages::of_site();
		$site += array(
			'logo'    => Logo::describe(),
			'menus'   => Menus::by_location(),
			'widgets' => (object) Widgets::by_area(),
			'pages'   => (object) Developer_Ids::links(),
		);

		/**
		 * Filters the site's own fields, which every page gets. They are public.
		 *
		 * @param array<string, mixed> $fields The fields. There are none by default.
		 */
		$site['fields'] = (object) apply_filters( 'platen_site_fields', array() );

		/**
		 * Filters the whole answer. It is for Platen's own integrations.
		 *
		 * @access private
		 *
		 * @param array<string, mixed> $site The answer.
		 */
		return apply_filters( 'platen_site', $site );
	}
}
