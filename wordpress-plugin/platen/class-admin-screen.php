<?php
/**
 * The Platen screen in wp-admin.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Shows editors what was purged, and administrators the set-up too.
 */
final class Admin_Screen {

	public const CAPABILITY = 'edit_others_posts';

	private const SLUG = 'platen';

	public static function register(): void {
		add_action( 'admin_menu', array( self::class, 'add_page' ) );
	}

	public static function url(): string {
		return admin_url( 'admin.php?page=' . self::SLUG );
	}

	public static function is_open(): bool {
		return self::SLUG === ( $GLOBALS['plugin_page'] ?? '' );
	}

	public static function add_page(): void {
		add_menu_page( __( 'Platen', 'platen' ), __( 'Platen', 'platen' ), self::CAPABILITY, self::SLUG, array( self::class, 'show' ), 'dashicons-update', 81 );
	}

	public static function show(): void {
		$outcome = Admin_Actions::take_outcome();
		printf( '<div class="wrap"><h1>%s</h1>', esc_html( get_admin_page_title() ) );
		if ( $outcome ) {
			$lines = implode( '</p><p>', array_map( 'esc_html', $outcome['lines'] ) );
			printf( '<div id="platen-outcome" class="notice notice-%s" role="status"><p>%s</p></div>', $outcome['ok'] ? 'success' : 'error', $lines );
		}

		if ( Config::is_in_use() && ! Config::is_static() ) {
			self::show_purging( $outcome['typed']['url'] ?? '' );
		}
		if ( Build_Config::has_hook() ) {
			Admin_Builds::show();
		}
		if ( Config::is_in_use() ) {
			Admin_Journal::show();
		}
		if ( Admin_Actions::is_allowed( 'save' ) ) {
			Admin_Settings::show( $outcome['typed'] ?? array() );
		} elseif ( ! Config::is_in_use() ) {
			printf( '<p>%s</p>', esc_html__( 'An administrator has yet to connect a front end.', 'platen' ) );
		}
		echo '</div>';
	}

	/**
	 * Prints a form, if the user may use it.
	 *
	 * @param string $action One of Admin_Actions.
	 * @param string $label  Its button's label.
	 * @param string $fields Its fields, as escaped HTML.
	 * @param string $style  Its button's style.
	 */
	public static function form( string $action, string $label, string $fields = '', string $style = 'secondary' ): void {
		if ( Admin_Actions::is_allowed( $action ) ) {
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

	private static function show_purging( string $typed ): void {
		printf( '<p>%s</p>', esc_html__( 'Each edit purges the pages that it changes. Purge by hand after a change that WordPress cannot see.', 'platen' ) );
		$field = sprintf(
			'<input name="url" type="text" class="regular-text code" style="max-width:100%%" aria-label="%s" placeholder="%s" value="%s" required>',
			esc_attr__( 'The page’s address', 'platen' ),
			esc_attr( Config::frontend_url() . '/about/' ),
			esc_attr( $typed )
		);
		echo '<div style="display:flex;flex-wrap:wrap;column-gap:2em">';
		self::form( 'purge_url', __( 'Purge this URL', 'platen' ), $field );
		self::form( 'purge_all', __( 'Purge everything', 'platen' ) );
		self::form( 'test', __( 'Test the connection', 'platen' ) );
		echo '</div>';
	}
}
