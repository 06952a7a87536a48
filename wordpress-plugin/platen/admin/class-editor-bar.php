<?php
/**
 * What the links in the editor's bar do.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Core\Addresses;
use Platen\Core\Tags;
use Platen\Journal\Manual_Purge;
use Platen\Resolve\Visit;

/**
 * The bar is on the front end, and its links lead here, where the editor's login is at hand. So the bar holds no right of its own.
 * They are links because a browser sends no login with another site's form.
 */
final class Editor_Bar {

	private const EDIT  = 'platen_edit_page';
	private const PURGE = 'platen_purge_page';
	private const AGAIN = 'platen_purge_page_again';

	public static function register(): void {
		add_action( 'admin_post_' . self::EDIT, array( self::class, 'edit' ) );
		add_action( 'admin_post_' . self::PURGE, array( self::class, 'purge' ) );
		add_action( 'admin_post_nopriv_' . self::EDIT, 'auth_redirect' );
		add_action( 'admin_post_nopriv_' . self::PURGE, 'auth_redirect' );
	}

	/**
	 * The end of a URL that brings up the bar. It has the nonce for a purge, or 0 for a user who may not purge.
	 */
	public static function fragment(): string {
		return '#platen-editor=' . ( Admin_Form::is_allowed( 'purge_url' ) ? wp_create_nonce( self::PURGE ) : '0' );
	}

	/**
	 * Opens the editor of what a page shows, or else the list of posts. It changes nothing, so it needs no nonce.
	 */
	public static function edit(): void {
		// Language plugins read their part of a path only outside wp-admin, so the bar also names the post that it sees.
		$seen    = absint( $_GET['post'] ?? 0 );
		$subject = self::subject_of( self::path() );
		if ( $subject instanceof \WP_Term && get_taxonomy( $subject->taxonomy )->show_ui ) {
			$link = get_edit_term_link( $subject, $subject->taxonomy );
		} elseif ( $subject instanceof \WP_User ) {
			$link = get_edit_user_link( $subject->ID );
		} elseif ( $subject instanceof \WP_Post || $seen ) {
			$link = get_edit_post_link( $subject instanceof \WP_Post ? $subject : $seen, 'raw' );
		} else {
			$link = admin_url( $subject instanceof \WP_Post_Type ? "edit.php?post_type=$subject->name" : 'edit.php' );
		}
		$link || self::stop( esc_html__( 'Sorry, you are not allowed to edit this item.', 'platen' ), 403 );
		wp_safe_redirect( $link, 302, 'Platen' );
		exit;
	}

	/**
	 * Purges a page, and goes back to it.
	 */
	public static function purge(): void {
		Admin_Form::is_allowed( 'purge_url' ) || self::stop( esc_html__( 'Sorry, you are not allowed to do that.', 'platen' ), 403 );
		$path = self::path();
		$url  = Addresses::on_front_end( self::parameter( 'url' ) );
		if ( ! self::is_meant( $url ) ) {
			// The tab may be older than this login.
			$again = wp_nonce_url( admin_url( 'admin-post.php?action=' . self::PURGE . '&url=' . rawurlencode( $url ) ), self::AGAIN );
			/* translators: %s: the path of a page. */
			$label = sprintf( __( 'Purge %s now', 'platen' ), $path );
			self::stop( sprintf( '%s <a href="%s">%s</a>', esc_html__( 'The link has expired.', 'platen' ), esc_url( $again ), esc_html( $label ) ), 403 );
		}
		$problems = Manual_Purge::run( array( Tags::url( $path ) ), $path );
		$problems && self::stop( esc_html( __( 'The page was not purged.', 'platen' ) . ' ' . implode( ' ', $problems ) ), 502 );
		wp_redirect( $url . self::fragment() . '.purged', 302, 'Platen' );
		exit;
	}

	/**
	 * Whether the editor has asked for a page's purge. The bar's nonce is not enough: a page that redirects to another site takes its fragment along.
	 */
	private static function is_meant( string $url ): bool {
		$nonce   = self::parameter( '_wpnonce' );
		$is_near = Addresses::host_of( wp_unslash( $_SERVER['HTTP_REFERER'] ?? '' ) ) === Addresses::host_of( $url );
		return wp_verify_nonce( $nonce, self::AGAIN ) || ( $is_near && wp_verify_nonce( $nonce, self::PURGE ) );
	}

	/**
	 * The post, term, author or type that WordPress finds at a path.
	 */
	private static function subject_of( string $path ): ?object {
		// Plugins do their work for a visit on these hooks, and this is none.
		remove_all_actions( 'parse_request' );
		$visit = new Visit( $path );
		$GLOBALS['wp']->parse_request();
		$visit->end();
		$vars = $GLOBALS['wp']->query_vars;
		if ( ! $vars ) {
			// Within wp-admin, no query is taken for the front page.
			return 'page' === get_option( 'show_on_front' ) && get_option( 'page_on_front' ) ? get_post( get_option( 'page_on_front' ) ) : null;
		}
		return isset( $vars['error'] ) ? null : ( new \WP_Query( $vars ) )->get_queried_object();
	}

	private static function path(): string {
		$path = Addresses::path_of( self::parameter( 'url' ) );
		/* translators: %s: a URL. */
		$text = sprintf( __( 'That page is not on this site’s front end, which is at %s.', 'platen' ), Addresses::without_password( Addresses::front() ) );
		null === $path && self::stop( esc_html( $text ), 400 );
		return $path;
	}

	private static function parameter( string $name ): string {
		return is_string( $_GET[ $name ] ?? null ) ? explode( '#', wp_check_invalid_utf8( wp_unslash( $_GET[ $name ] ) ) )[0] : '';
	}

	private static function stop( string $html, int $status ): void {
		wp_die( $html, '', array( 'response' => $status ) + array( 'back_link' => true ) );
	}
}
