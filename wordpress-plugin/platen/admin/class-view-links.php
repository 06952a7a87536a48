<?php
/**
 * The View links in wp-admin.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Content\Preview_Gate;
use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Front_End_Request;

/**
 * Points them at the front end. Permalinks themselves stay as they are: they also go into content,
 * e-mails and other plugins' tables.
 */
final class View_Links {

	public static function register(): void {
		add_action( 'admin_init', array( self::class, 'register_admin' ) );
		add_action( 'rest_api_init', array( self::class, 'register_editor' ) );
	}

	public static function register_admin(): void {
		if ( ! Config::has_frontend() ) {
			return;
		}
		foreach ( array( 'post_row_actions', 'page_row_actions', 'media_row_actions', 'get_sample_permalink_html' ) as $hook ) {
			add_filter( $hook, array( self::class, 'for_post' ), 10, 2 );
		}
		add_filter( 'post_updated_messages', static fn ( $messages ) => self::for_post( $messages, null ), PHP_INT_MAX );
		add_filter( 'tag_row_actions', static fn ( $actions, $term = null ) => self::swap( $actions, get_term_link( $term ) ), 10, 2 );
		add_filter( 'user_row_actions', static fn ( $actions, $user = null ) => self::swap( $actions, get_author_posts_url( $user->ID ?? 0 ) ), 10, 2 );
		add_action( 'admin_bar_menu', array( self::class, 'for_toolbar' ), PHP_INT_MAX );
		foreach ( array( 'index.php', 'edit-comments.php', 'nav-menus.php' ) as $screen ) {
			// By then, the screen has done its saving.
			add_action( "admin_head-$screen", array( self::class, 'for_whole_screen' ) );
		}
	}

	/**
	 * These screens print permalinks through no filter of their own.
	 */
	public static function for_whole_screen(): void {
		foreach ( array( 'post_link', 'page_link', 'post_type_link' ) as $hook ) {
			add_filter( $hook, static fn ( $url, $post = null ) => is_post_publicly_viewable( $post ) ? Addresses::on_front_end( (string) $url ) : $url, PHP_INT_MAX, 2 );
		}
		add_filter( 'term_link', static fn ( $url ): string => Addresses::on_front_end( (string) $url ), PHP_INT_MAX );
	}

	public static function register_editor(): void {
		if ( Front_End_Request::is_current() || ! Config::has_frontend() ) {
			return;
		}
		// An image block can copy an attachment's link into content.
		foreach ( array_diff( array_filter( get_post_types(), 'is_post_type_viewable' ), array( 'attachment' ) ) as $type ) {
			add_filter( "rest_prepare_$type", array( self::class, 'for_editor' ), 10, 3 );
		}
	}

	/**
	 * Changes the links to a post in some HTML.
	 *
	 * @param mixed             $html HTML, or a list of it.
	 * @param \WP_Post|int|null $post The post.
	 * @return mixed
	 */
	public static function for_post( $html, $post = null ) {
		$post = get_post( $post );
		return $post ? self::swap( $html, get_permalink( $post ), self::of_post( $post ) ) : $html;
	}

	/**
	 * Changes the link that the block editor opens. A draft keeps its own, which the editor may put into content.
	 *
	 * @param mixed $response The post in the REST API.
	 * @param mixed $post     The post.
	 * @param mixed $request  The request.
	 * @return mixed
	 */
	public static function for_editor( $response, $post = null, $request = null ) {
		if ( 'edit' !== ( $request['context'] ?? '' ) || ! $post instanceof \WP_Post || ! $response instanceof \WP_REST_Response ) {
			return $response;
		}
		if ( isset( $response->data['link'] ) && ! in_array( $post->post_status, array( 'auto-draft', 'draft', 'pending' ), true ) ) {
			$response->data['link'] = self::of_post( $post );
		}
		if ( isset( $response->data['permalink_template'] ) ) {
			$response->data['permalink_template'] = Addresses::on_front_end( $response->data['permalink_template'] );
		}
		return $response;
	}

	public static function for_toolbar( \WP_Admin_Bar $bar ): void {
		$post = get_post();
		foreach ( array_filter( array_map( array( $bar, 'get_node' ), array( 'site-name', 'view-site', 'view', 'archive' ) ) ) as $node ) {
			$is_post    = $post && get_permalink( $post ) === $node->href;
			$node->href = $is_post ? self::of_post( $post ) : Addresses::on_front_end( (string) $node->href );
			$bar->add_node( $node );
		}
	}

	/**
	 * The front end's visitors are anonymous, so a scheduled or private post can be seen only as a preview.
	 */
	private static function of_post( \WP_Post $post ): string {
		return is_post_publicly_viewable( $post ) ? Addresses::on_front_end( get_permalink( $post ) ) : Preview_Gate::url( $post->ID );
	}

	/**
	 * Replaces one link.
	 *
	 * @param mixed       $html HTML, or a list of it.
	 * @param mixed       $from The link's URL.
	 * @param string|null $to   Its new URL. The default is the same page on the front end.
	 * @return mixed
	 */
	private static function swap( $html, $from, ?string $to = null ) {
		if ( ! is_string( $from ) ) {
			return $html;
		}
		$link = 'href="' . esc_url( $to ?? Addresses::on_front_end( $from ) ) . '"';
		$old  = array( 'href="' . esc_url( $from ) . '"', "href=\"$from\"" );
		return map_deep( $html, static fn ( $text ) => is_string( $text ) ? str_replace( $old, $link, $text ) : $text );
	}
}
