<?php
/**
 * The site's logo.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Tagging\Reads;

/**
 * Gives the logo of the Customizer or the Site Logo block. WordPress keeps the two the same.
 */
final class Logo {

	/**
	 * The image in core's REST shape, or null. `replaces_name` says that the theme shows no name beside it.
	 *
	 * @return array<string, mixed>|null
	 */
	public static function describe(): ?array {
		$id = (int) get_theme_mod( 'custom_logo' );
		Reads::post( $id );
		$image = $id ? get_post( $id ) : null;
		if ( ! $image || 'attachment' !== $image->post_type ) {
			return null;
		}
		return ( new Items( false ) )->image( $image ) + array( 'replaces_name' => self::replaces_name() );
	}

	private static function replaces_name(): bool {
		if ( wp_is_block_theme() ) {
			return Block_Header::blocks( 'core/site-logo' ) && ! Block_Header::blocks( 'core/site-title' );
		}
		// "Display Site Title and Tagline" is one of two settings, by what the theme supports.
		return current_theme_supports( 'custom-header', 'header-text' ) ? ! display_header_text() : ! get_theme_mod( 'header_text', true );
	}
}
