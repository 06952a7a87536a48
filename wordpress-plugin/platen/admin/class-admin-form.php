<?php
/**
 * The forms on the Platen screen.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Core\Config;

/**
 * Prints a button, and knows who may press it.
 */
final class Admin_Form {

	/**
	 * The capability that each action needs.
	 */
	public const CAPABILITIES = array(
		'save'      => 'manage_options',
		'test'      => 'manage_options',
		'purge_all' => 'manage_options',
		'silence'   => 'manage_options',
		'unsilence' => 'manage_options',
		'choose'    => 'manage_options',
		'forget'    => 'manage_options',
		'purge_url' => Admin_Page::CAPABILITY,
		'retry'     => Admin_Page::CAPABILITY,
		'build'     => Admin_Page::CAPABILITY,
	) + self::NETWORK_CAPABILITIES;

	public const NETWORK_CAPABILITIES = array(
		'save_network'  => 'manage_network_options',
		'test_network'  => 'manage_network_options',
		'purge_network' => 'manage_network_options',
	);

	public static function is_allowed( string $action ): bool {
		// A site's administrator may not take it off the network's front end, or have webhooks signed with the network's secret.
		$is_shared   = Config::is_constant( 'secret' ) || Config::is_constant( 'frontend_url' );
		$is_networks = 'save' === $action && is_multisite() && ( $is_shared || ( ! Config::has_own_settings() && get_site_option( Config::OPTION ) ) );
		return current_user_can( self::CAPABILITIES[ $is_networks ? 'save_network' : $action ] );
	}

	/**
	 * Prints a form, if the user may use it.
	 *
	 * @param string $action One of Admin_Actions.
	 * @param string $label  Its button's label.
	 * @param string $fields Its fields, as escaped HTML.
	 * @param string $style  Its button's style.
	 */
	public static function show( string $action, string $label, string $fields = '', string $style = 'secondary' ): void {
		if ( self::is_allowed( $action ) ) {
			printf(
				'<form method="post" action="%s" style="margin:0.5em 0;max-width:100%%">
					<input type="hidden" name="action" value="%s"><input type="hidden" name="_wpnonce" value="%s">%s %s
				</form>',
				esc_url( admin_url( 'admin-post.php' ) ),
				esc_attr( "platen_$action" ),
				esc_attr( wp_create_nonce( "platen_$action" ) ),
				$fields,
				get_submit_button( $label, $style, '', false )
			);
		}
	}
}
