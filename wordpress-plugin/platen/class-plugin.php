<?php
/**
 * The parts of the plugin.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Joins the parts, and hooks each into WordPress. docs/architecture.md says what each folder holds.
 */
final class Plugin {

	public static function register(): void {
		// Answering the front end.
		Core\Front_End_Request::register();
		Resolve\Resolver::register();
		if ( Core\Noise::is_front_end() ) {
			Journal\Waiting_Entries::send_header();
			Tagging\Answer_Tags::start();
		}
		if ( Core\Noise::is_front_end() || Resolve\Parity::is_asked() ) {
			Content\Fixed_Order::register();
		}
		Rest\Site::register();
		Content\Menus::register();
		Rest\Forms::register();
		Rest\Writes::register();
		Resolve\Parity::register();
		Rest\Urls::register();
		( new Rest\Rest_Tags() )->register();
		( new Rest\Rest_Items() )->register();
		( new Rest\Rest_Address() )->register();

		// Following changes, and delivering them.
		$posts   = new Changes\Post_Changes();
		$terms   = new Changes\Term_Changes( $posts );
		$options = new Changes\Option_Changes( $posts );
		$posts->register();
		( new Changes\Unannounced_Changes() )->register();
		$terms->register();
		Changes\Menu_Changes::register();
		Changes\Comment_Changes::register();
		Changes\User_Changes::register();
		$options->register();
		( new Changes\Cached_Changes() )->register();
		( new Changes\Sql_Changes( new Changes\Core_Table_Changes( $posts, $terms, $options ) ) )->register();
		Changes\Site_Changes::register();
		Changes\Developer_Id_Changes::register();
		Journal\Purges::current()->register();
		Journal\Delivery::register();
		Journal\Catch_Up::register();
		Journal\Cron::register();
		Builds\Builds::register();
		Builds\Build_Timer::register();

		// Other plugins. Each class is loaded only when its plugin is.
		add_action( 'acf/init', array( Integrations\Acf\Acf::class, 'register' ) );
		add_action( 'wpseo_loaded', array( Integrations\Yoast::class, 'register' ) );
		add_action( 'wpcf7_init', array( Integrations\Cf7\Contact_Form_7::class, 'register' ) );
		add_action( 'gform_loaded', array( Integrations\Gravity_Forms::class, 'register' ) );

		// For editors, developers and operators.
		Content\Developer_Ids::register();
		Content\Preview_Gate::register();
		Admin\View_Links::register();
		Resolve\Theme_Redirect::register();
		Rest\Status::register();
		add_action( 'rest_api_init', array( Rest\Missed_Purges::class, 'register_route' ) );
		Admin\Site_Health::register();
		if ( is_admin() ) {
			Admin\Admin_Screen::register();
			Admin\Admin_Actions::register();
			Admin\Admin_Notice::register();
			Admin\Developer_Box::register();
		}
		if ( defined( 'WP_CLI' ) && WP_CLI ) {
			\WP_CLI::add_command( 'platen', Admin\Command::class );
		}
	}
}
