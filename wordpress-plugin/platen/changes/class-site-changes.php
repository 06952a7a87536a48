<?php
/**
 * Purges for changes to the design and the code.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Journal\Purges;

/**
 * Follows global styles, custom CSS, templates and their parts, updates, and WP-CLI's search and replace.
 */
final class Site_Changes {

	public static function register(): void {
		// The editor creates the post of the global styles, empty, merely by being opened.
		Changes::listen( 'post_updated', array( self::class, 'updated' ), 10, 3 );
		Changes::listen( 'save_post', array( self::class, 'saved' ), 10, 3 );
		Changes::listen( 'before_delete_post', array( self::class, 'changed' ), 10, 2 );
		Changes::listen( 'upgrader_process_complete', array( self::class, 'upgraded' ), 10, 2 );
		if ( defined( 'WP_CLI' ) && WP_CLI && ! preg_grep( '/^--(dry-run|export)\b/', $GLOBALS['argv'] ?? array() ) ) {
			\WP_CLI::add_hook( 'after_invoke:search-replace', static fn () => Changes::purge_every_site( 'wp search-replace' ) );
		}
	}

	public static function updated( int $id, \WP_Post $after, \WP_Post $before ): void {
		if ( $after->post_content !== $before->post_content || $after->post_status !== $before->post_status ) {
			self::changed( $id, $after );
		}
	}

	public static function saved( int $id, ?\WP_Post $post = null, bool $is_update = true ): void {
		if ( $post && ! $is_update && ( 'wp_global_styles' !== $post->post_type || preg_match( '/"(settings|styles)"/', $post->post_content ) ) ) {
			self::changed( $id, $post );
		}
	}

	public static function changed( int $id, \WP_Post $post ): void {
		if ( 'wp_global_styles' === $post->post_type || 'custom_css' === $post->post_type ) {
			Purges::current()->add( array( 'styles' ), __( 'Global styles', 'platen' ) );
		} elseif ( 'wp_template_part' === $post->post_type || 'wp_template' === $post->post_type ) {
			Purges::current()->add( array( 'template-part' ), Causes::post( $post ) );
		}
	}

	/**
	 * New code or translations can change any page. A plugin or theme that is only installed runs nothing yet.
	 *
	 * @param mixed                $upgrader The upgrader.
	 * @param array<string, mixed> $details  What it did.
	 */
	public static function upgraded( $upgrader, array $details = array() ): void {
		$is_overwrite = ! empty( $upgrader->skin->overwrite ) || defined( 'WP_CLI' );
		if ( 'install' !== ( $details['action'] ?? '' ) || $is_overwrite ) {
			Changes::purge_every_site( __( 'An update', 'platen' ) );
		}
	}
}
