<?php
/**
 * The way from wp-admin to a preview.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Addresses;
use Platen\Core\Config;

/**
 * Every Preview link leads to this address in wp-admin, where the editor's login is at hand. It makes
 * a token at that moment, so the front end needs no cookie and a link in an old tab still works.
 */
final class Preview_Gate {

	private const ACTION = 'platen_preview';

	public static function register(): void {
		add_action( 'admin_post_' . self::ACTION, array( self::class, 'open' ) );
		add_action( 'admin_post_nopriv_' . self::ACTION, 'auth_redirect' );
		add_filter( 'preview_post_link', array( self::class, 'link' ), 10, 2 );
		add_action( 'template_redirect', array( self::class, 'leave_theme' ), 0 );
	}

	public static function url( int $post_id, int $image_id = 0 ): string {
		return admin_url( 'admin-post.php?action=' . self::ACTION . "&post=$post_id" . ( $image_id ? "&_thumbnail_id=$image_id" : '' ) );
	}

	/**
	 * Points a Preview link here.
	 *
	 * @param mixed $link WordPress's link, or '' for a type that cannot be viewed.
	 * @param mixed $post The post.
	 * @return mixed
	 */
	public static function link( $link, $post = null ) {
		$post = get_post( $post );
		if ( ! $link || ! $post || ! Config::has_previews() ) {
			return $link;
		}
		wp_parse_str( (string) wp_parse_url( $link, PHP_URL_QUERY ), $query );
		return self::url( 'revision' === $post->post_type ? $post->post_parent : $post->ID, (int) ( $query['_thumbnail_id'] ?? 0 ) );
	}

	/**
	 * The block editor puts a draft's preview link together by itself, and that leads to the theme.
	 */
	public static function leave_theme(): void {
		// Page builders show the theme's preview in a frame.
		$is_framed = 'iframe' === ( $_SERVER['HTTP_SEC_FETCH_DEST'] ?? '' ) || is_customize_preview();
		if ( is_preview() && is_singular() && ! $is_framed && current_user_can( 'edit_post', get_queried_object_id() ) && Config::has_previews() ) {
			wp_safe_redirect( self::url( get_queried_object_id(), (int) ( $_GET['_thumbnail_id'] ?? 0 ) ), 302, 'Platen' );
			exit;
		}
	}

	/**
	 * Sends the editor on to the front end. It changes nothing and leads nowhere else, so it needs no nonce.
	 */
	public static function open(): void {
		$token = new Preview_Token( absint( $_GET['post'] ?? 0 ), get_current_user_id(), (int) ( $_GET['_thumbnail_id'] ?? 0 ) );
		if ( ! $token->is_allowed() ) {
			wp_die( esc_html__( 'Sorry, you are not allowed to preview this item.', 'platen' ), '', 403 );
		}
		if ( Config::is_static() ) {
			// The View link of a scheduled or private post leads here too.
			wp_safe_redirect( (string) get_preview_post_link( absint( $_GET['post'] ?? 0 ) ), 302, 'Platen' );
			exit;
		}
		if ( ! Config::has_frontend() ) {
			wp_die( esc_html( Config::problem() ), '', 409 );
		}
		wp_redirect( $token->url( Addresses::front_for( (string) get_permalink( $token->post_id ) ) ), 302, 'Platen' );
		exit;
	}
}
