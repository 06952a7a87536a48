<?php
/**
 * The notice about failing deliveries.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Additions\Choices;
use Platen\Builds\Build_Config;
use Platen\Builds\Build_Status;
use Platen\Core\Config;
use Platen\Journal\Delivery;

/**
 * Tells editors, wherever they are in wp-admin, when their edits do not get through.
 */
final class Admin_Notice {

	public static function register(): void {
		add_action( 'admin_notices', array( self::class, 'show' ) );
		add_action( 'admin_notices', array( self::class, 'show_review' ) );
		add_action( 'enqueue_block_editor_assets', array( self::class, 'show_in_editor' ) );
	}

	public static function show(): void {
		$message = self::message();
		if ( '' !== $message ) {
			$link = Admin_Page::is_open() ? '' : sprintf( ' <a href="%s">%s</a>', esc_url( Admin_Page::url() ), esc_html__( 'Open the Platen screen', 'platen' ) );
			printf( '<div class="notice notice-warning"><p>%s%s</p></div>', esc_html( $message ), $link );
		}
	}

	/**
	 * Tells administrators of an upgraded site what is off, until one of them saves the switches.
	 */
	public static function show_review(): void {
		if ( Choices::need_review() && Config::is_in_use() && Admin_Form::is_allowed( 'choose' ) ) {
			printf(
				'<div class="notice notice-info"><p>%s <a href="%s">%s</a></p></div>',
				esc_html__( 'Platen can now put plugins’ styles and scripts on the front end’s pages. They are off, so that your pages stay as they are.', 'platen' ),
				esc_url( Admin_Page::url() . '#platen-additions-heading' ),
				esc_html__( 'Choose which to turn on', 'platen' )
			);
		}
	}

	/**
	 * The block editor hides ordinary notices.
	 */
	public static function show_in_editor(): void {
		$message = Delivery::failures() || '' !== Build_Status::problem() ? self::message() : '';
		if ( '' !== $message ) {
			$link = array(
				'url'   => Admin_Page::url(),
				'label' => __( 'Open the Platen screen', 'platen' ),
			);
			$args = wp_json_encode( array( $message, array( 'actions' => array( $link ) ) ), JSON_HEX_TAG );
			wp_add_inline_script( 'wp-notices', "wp.data.dispatch( 'core/notices' ).createWarningNotice( ...$args );" );
		}
	}

	private static function message(): string {
		if ( '' !== Config::problem() ) {
			return current_user_can( 'manage_options' ) ? __( 'Platen cannot tell the front end about edits.', 'platen' ) . ' ' . Config::problem() : '';
		}
		if ( '' !== Build_Config::problem() && current_user_can( 'manage_options' ) ) {
			return Build_Config::problem();
		}
		if ( ! current_user_can( Admin_Page::CAPABILITY ) ) {
			return '';
		}
		$failures = Delivery::failures();
		if ( ! $failures ) {
			// The Platen screen gives the cause in its place.
			return Admin_Page::is_open() || '' === Build_Status::problem() ? '' : __( 'Platen has not been able to start a build, so edits may show late.', 'platen' );
		}
		/* translators: %s: a length of time, such as 2 hours. */
		$text = __( 'Platen has failed to deliver edits to the front end for %s, so they may show late. It keeps trying.', 'platen' );
		return sprintf( $text, human_time_diff( min( array_column( $failures, 'since' ) ) ) );
	}
}
