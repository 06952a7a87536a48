<?php
/**
 * The parts of the plugin.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Joins the parts, and hooks each into WordPress. docs/architecture.md says what each folder holds.
 * Loading all of them would take a twentieth of a small request, so most wait for one of their hooks.
 */
final class Plugin {

	public static function register(): void {
		if ( is_multisite() ) {
			self::register_network();
		}
		Additions\Choices::register();

		// Answering the front end.
		$is_for_visitor = isset( $_SERVER['HTTP_X_PLATEN_RELAY'] ) || isset( $_SERVER['HTTP_X_PLATEN_VISITOR'] );
		if ( isset( $_SERVER['HTTP_X_PLATEN_EDITS'] ) ) {
			Content\Unsaved_Edits::receive();
		}
		Core\Front_End_Request::register();
		if ( isset( $_SERVER['HTTP_X_PLATEN_RELAY'] ) ) {
			Core\Relay::register();
		}
		if ( Core\Front_End_Request::is_current() || $is_for_visitor ) {
			Core\Charset::register();
		}
		if ( isset( $_GET['rest_route'] ) || isset( $_GET['path'] ) ) {
			self::register_routes();
		} else {
			Core\Hooks::before_first( array( 'rest_api_init' ), array( self::class, 'register_routes' ) );
		}
		if ( Core\Front_End_Request::is_current() && Core\Front_End_Request::is_read() ) {
			Journal\Waiting_Entries::send_header();
			Tagging\Answer_Tags::start();
			Content\Fixed_Order::register();
		} elseif ( isset( $_SERVER['HTTP_X_PLATEN_PARITY'] ) ) {
			Content\Fixed_Order::register();
			Resolve\Parity::register();
		}
		if ( isset( $_SERVER['HTTP_ORIGIN'] ) ) {
			Additions\Cross_Origin::register();
		}
		Content\Menus::register();
		add_filter( Core\Addresses::LANGUAGE_HOMES_FILTER, static fn (): array => Core\Config::has_language_plugin() ? Content\Languages::other_homes() : array() );
		Core\Hooks::before_first( array( 'rest_url' ), static fn () => ( new Rest\Rest_Address() )->register() );

		// Following changes, and delivering them.
		Changes\Listeners::register();
		$screen = wp_doing_ajax() ? array() : array( 'admin_init' );
		$edits  = array( 'cron_schedules', 'platen_build', 'platen_internal_edit', 'platen_internal_delivered' );
		Core\Hooks::before_first( array_merge( $screen, $edits ), array( Builds\Builds::class, 'register' ) );
		Core\Hooks::before_first( array( 'platen_retry' ), array( Journal\Delivery::class, 'register' ) );
		if ( Core\Front_End_Request::is_current() ) {
			Journal\Cron::register();
		} else {
			Core\Hooks::before_first( array_merge( $screen, array( 'platen_tidy' ) ), array( Journal\Cron::class, 'register' ) );
		}
		if ( wp_doing_cron() ) {
			Builds\Build_Timer::register();
		}

		// Other plugins. Each class is loaded only when its plugin is.
		add_action( 'acf/init', array( Integrations\Acf\Acf::class, 'register' ) );
		add_action( 'wpseo_loaded', array( Integrations\Yoast::class, 'register' ) );
		add_action( 'wpcf7_init', array( Integrations\Cf7\Contact_Form_7::class, 'register' ) );
		add_action( 'plugins_loaded', array( self::class, 'register_languages' ), PHP_INT_MIN );
		add_action( 'gform_loaded', array( Integrations\Gravity_Forms::class, 'register' ) );

		// For editors, developers and operators.
		Core\Hooks::before_first( array( 'map_meta_cap', 'pre_trash_post', 'pre_delete_post' ), array( Content\Developer_Ids::class, 'register' ) );
		Core\Hooks::before_first( array( 'site_status_tests' ), array( Admin\Site_Health::class, 'register' ) );
		Core\Hooks::before_first( array( 'admin_init', 'rest_api_init' ), array( Admin\View_Links::class, 'register' ) );
		Core\Hooks::before_first( array_merge( $screen, array( 'preview_post_link', 'template_redirect' ) ), array( Content\Preview_Gate::class, 'register' ) );
		Core\Hooks::before_first( array( 'template_redirect' ), array( Resolve\Theme_Redirect::class, 'register' ) );
		if ( is_admin() ) {
			Admin\Developer_Box::register();
		}
		if ( is_admin() && ! wp_doing_ajax() ) {
			Admin\Admin_Screen::register();
			Admin\Admin_Actions::register();
			Admin\Admin_Notice::register();
			Admin\Editor_Scripts::register();
			Admin\Editor_Bar::register();
		}
		if ( defined( 'WP_CLI' ) && WP_CLI ) {
			\WP_CLI::add_command( 'platen', Admin\Command::class );
		}
	}

	private static function register_network(): void {
		Core\Network::register();
		if ( null !== Core\Network::asked_site() ) {
			Rest\Sites::guard();
		}
		add_action( 'update_option_cron', array( Journal\Network_Cron::class, 'note' ) );
		add_action( 'network_admin_menu', array( Admin\Network_Screen::class, 'add_page' ) );
	}

	/**
	 * These choose a visit's language as plugins load, and have no hook ahead of that.
	 */
	public static function register_languages(): void {
		defined( 'POLYLANG_VERSION' ) && Integrations\Polylang::register();
		class_exists( 'TRP_Translate_Press', false ) && Integrations\Translate_Press::register();
	}

	public static function register_routes(): void {
		Resolve\Resolve_Route::register();
		Rest\Site::register();
		Rest\Forms::register();
		Rest\Writes::register();
		Rest\Urls::register();
		Rest\Status::register();
		Journal\Catch_Up::register();
		( new Rest\Rest_Tags() )->register();
		( new Rest\Rest_Items() )->register();
		add_action( 'rest_api_init', array( Rest\Sites::class, 'register_route' ) );
		add_action( 'rest_api_init', array( Rest\Missed_Purges::class, 'register_route' ) );
		add_action( 'rest_api_init', array( Rest\Large_Answer_Reports::class, 'register_route' ) );
		if ( ! Core\Front_End_Request::is_current() ) {
			add_action( 'rest_api_init', array( Admin\Editor_Routes::class, 'register' ) );
		}
	}
}
