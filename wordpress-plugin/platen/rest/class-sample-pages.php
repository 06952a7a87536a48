<?php
/**
 * Pages that may be a plugin's.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Core\Addresses;
use Platen\Core\Owners;

/**
 * The doctor visits these, to name the plugins that need the relay.
 */
final class Sample_Pages {

	private const MAX_PAGES = 12;

	/**
	 * One URL of each kind, and the names of the active plugins by their folders.
	 *
	 * @return array{pages: array<array{path: string, plugin: string}>, names: object}
	 */
	public static function all(): array {
		require_once ABSPATH . 'wp-admin/includes/plugin.php';

		$urls = array( home_url( '/' ) => '' );
		foreach ( array_filter( get_post_types( array( '_builtin' => false ) ), 'is_post_type_viewable' ) as $type ) {
			$post  = current( get_posts( array( 'post_type' => $type ) + array( 'numberposts' => 1 ) ) );
			$urls += array_fill_keys( array_filter( array( $post ? get_permalink( $post ) : '', get_post_type_archive_link( $type ) ) ), '' );
		}
		$pages = array();
		foreach ( get_posts( array( 'post_type' => 'page' ) + array( 'numberposts' => 500 ) ) as $page ) {
			$pages[ get_permalink( $page ) ] = self::plugin_in( $page->post_content );
		}
		$urls += array_slice( array_filter( $pages ), 0, self::MAX_PAGES );

		$describe = static fn ( string $url, string $plugin ): array => array( 'path' => Addresses::path_of( $url ) ?? '/' ) + compact( 'plugin' );
		$names    = array();
		foreach ( get_plugins() + get_mu_plugins() as $file => $plugin ) {
			$names[ basename( strtok( $file, '/' ), '.php' ) ] = $plugin['Name'];
		}
		return array( 'pages' => array_map( $describe, array_keys( $urls ), $urls ) ) + array( 'names' => (object) $names );
	}

	/**
	 * The folder of the first plugin that renders a shortcode or a block in some content, or ''.
	 */
	private static function plugin_in( string $content ): string {
		preg_match_all( '#\[([\w-]+)|<!-- wp:([\w-]+/[\w-]+)#', $content, $found, PREG_SET_ORDER );
		foreach ( $found as $match ) {
			$block = \WP_Block_Type_Registry::get_instance()->get_registered( $match[2] ?? '' );
			$owner = Owners::of_callback( $block->render_callback ?? $GLOBALS['shortcode_tags'][ $match[1] ] ?? null );
			if ( Owners::is_plugin( $owner ) ) {
				return basename( $owner, '.php' );
			}
		}
		return '';
	}
}
