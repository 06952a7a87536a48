<?php
/**
 * Platen's scripts in wp-admin.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Editor_Tools;

/**
 * Loads each where the front end can do its part. They are in `assets/`, and run as they are written.
 */
final class Editor_Scripts {

	public static function register(): void {
		add_action( 'admin_enqueue_scripts', array( self::class, 'for_view_links' ) );
		add_action( 'enqueue_block_editor_assets', array( self::class, 'for_block_editor' ) );
	}

	public static function for_view_links(): void {
		if ( Editor_Tools::are_offered() && current_user_can( 'edit_posts' ) ) {
			$settings = array( 'fronts' => Addresses::fronts() ) + array( 'fragment' => Editor_Bar::fragment() );
			self::enqueue( 'view-links', array() );
			wp_add_inline_script( 'platen-view-links', 'var platenViewLinks = ' . wp_json_encode( $settings, JSON_HEX_TAG ), 'before' );
		}
	}

	public static function for_block_editor(): void {
		// The site editor and the widgets screen fire the same hook.
		$screen = get_current_screen();
		if ( ! $screen || 'post' !== $screen->base || ! is_post_type_viewable( $screen->post_type ) || ! Config::is_in_use() ) {
			return;
		}
		self::enqueue( 'saves', array( 'wp-data', 'wp-edit-post', 'wp-hooks' ) );
		self::enqueue( 'save-status', array( 'platen-saves', 'wp-api-fetch', 'wp-i18n', 'wp-notices' ) );
		if ( Editor_Tools::are_offered() ) {
			self::enqueue( 'post-state', array( 'wp-data', 'wp-edit-post' ) );
			self::enqueue( 'preview-frames', array( 'wp-i18n' ) );
			$parts = array( 'platen-saves', 'platen-post-state', 'platen-preview-frames' );
			self::enqueue( 'preview-panel', array_merge( $parts, array( 'wp-api-fetch', 'wp-components', 'wp-element', 'wp-i18n', 'wp-plugins', 'wp-preferences' ) ) );
			wp_enqueue_style( 'platen-preview-panel', self::url( 'preview-panel.css' ), array(), self::version( 'preview-panel.css' ) );
		}
	}

	/**
	 * Loads a script.
	 *
	 * @param string   $name  Its file's name, without `.js`.
	 * @param string[] $needs The handles of those that it needs.
	 */
	private static function enqueue( string $name, array $needs ): void {
		wp_enqueue_script( "platen-$name", self::url( "$name.js" ), $needs, self::version( "$name.js" ), true );
		if ( in_array( 'wp-i18n', $needs, true ) ) {
			wp_set_script_translations( "platen-$name", 'platen' );
		}
	}

	private static function url( string $file ): string {
		return plugins_url( "assets/$file", __FILE__ );
	}

	private static function version( string $file ): string {
		return (string) hash_file( 'crc32b', __DIR__ . "/assets/$file" );
	}
}
