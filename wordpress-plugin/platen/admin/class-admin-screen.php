<?php
/**
 * The Platen screen in wp-admin.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Builds\Build_Config;
use Platen\Core\Addresses;
use Platen\Core\Config;

/**
 * Shows editors what was purged, and administrators the set-up too.
 */
final class Admin_Screen {

	public static function register(): void {
		add_action( 'admin_menu', array( self::class, 'add_page' ) );
	}

	public static function add_page(): void {
		$title = __( 'Platen', 'platen' );
		add_menu_page( $title, $title, Admin_Page::CAPABILITY, Admin_Page::SLUG, array( self::class, 'show' ), 'dashicons-update', 81 );
	}

	public static function show(): void {
		$outcome = self::open();
		Warnings::show();
		Admin_Large_Answers::show();

		if ( Config::is_in_use() && ! Config::is_static() ) {
			self::show_purging( $outcome['typed']['url'] ?? '' );
		}
		if ( Build_Config::has_hook() ) {
			Admin_Builds::show();
		}
		if ( Config::is_in_use() ) {
			Admin_Journal::show();
			Admin_Freshness::show();
			Admin_Additions::show();
		}
		if ( Admin_Form::is_allowed( 'save' ) ) {
			Admin_Settings::show( $outcome['typed'] ?? array() );
		} elseif ( ! Config::is_in_use() ) {
			printf( '<p>%s</p>', esc_html__( 'An administrator has yet to connect a front end.', 'platen' ) );
		}
		echo '</div>';
	}

	/**
	 * Prints the heading, and the outcome of the last action, which it returns.
	 *
	 * @return array<string, mixed>
	 */
	public static function open(): array {
		$outcome = Admin_Actions::take_outcome();
		printf( '<div class="wrap"><h1>%s</h1>', esc_html( get_admin_page_title() ) );
		if ( $outcome ) {
			$lines = implode( '</p><p>', array_map( 'esc_html', $outcome['lines'] ) );
			printf( '<div id="platen-outcome" class="notice notice-%s" role="status"><p>%s</p></div>', $outcome['ok'] ? 'success' : 'error', $lines );
		}
		return $outcome;
	}

	private static function show_purging( string $typed ): void {
		printf( '<p>%s</p>', esc_html__( 'Each edit purges the pages that it changes. Purge by hand after a change that WordPress cannot see.', 'platen' ) );
		$field = sprintf(
			'<input name="url" type="text" class="regular-text code" style="max-width:100%%" aria-label="%s" placeholder="%s" value="%s" required>',
			esc_attr__( 'The page’s address', 'platen' ),
			esc_attr( Addresses::front() . '/about/' ),
			esc_attr( $typed )
		);
		echo '<div style="display:flex;flex-wrap:wrap;column-gap:2em">';
		Admin_Form::show( 'purge_url', __( 'Purge this URL', 'platen' ), $field );
		Admin_Form::show( 'purge_all', __( 'Purge everything', 'platen' ) );
		Admin_Form::show( 'test', __( 'Test the connection', 'platen' ) );
		echo '</div>';
	}
}
