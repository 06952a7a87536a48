<?php
/**
 * Posts that composables ask for.
 *
 * @package Platen
 */

namespace Platen;

/**
 * With `platen=1`, the front end gets core's own post routes as complete as a resolve: with their
 * blocks' CSS, the date in words, and every embed.
 */
final class Rest_Items {

	/**
	 * The content of the post that is being prepared.
	 *
	 * @var array{html: string, css: string, stylesheets: string[]}|null
	 */
	private static ?array $styled = null;

	private static bool $is_rendering = false;

	public static function register(): void {
		if ( Front_End_Request::is_current() && isset( $_GET['platen'], $_GET['rest_route'] ) ) {
			add_filter( 'rest_request_before_callbacks', array( self::class, 'begin' ), 10, 2 );
		}
	}

	/**
	 * Listens in on a posts controller.
	 *
	 * @param mixed                $response Passed through.
	 * @param array<string, mixed> $handler  The route's handler.
	 * @return mixed
	 */
	public static function begin( $response, array $handler ) {
		remove_filter( 'rest_request_before_callbacks', array( self::class, 'begin' ) );
		if ( is_array( $handler['callback'] ) && $handler['callback'][0] instanceof \WP_REST_Posts_Controller ) {
			add_filter( 'the_content', array( self::class, 'render' ), PHP_INT_MIN );
			foreach ( array_diff( get_post_types(), array( 'attachment' ) ) as $type ) {
				add_filter( "rest_prepare_$type", array( self::class, 'complete' ), PHP_INT_MAX, 2 );
			}
		}
		return $response;
	}

	/**
	 * Renders the content in core's place, as many shortcodes print only once.
	 *
	 * @param mixed $content The raw content.
	 * @return mixed
	 */
	public static function render( $content ) {
		if ( self::$is_rendering || self::$styled || doing_filter( 'get_the_excerpt' ) ) {
			return $content;
		}
		self::$is_rendering = true;
		self::$styled       = Block_Styles::around( static fn (): string => Block_Markers::around( static fn (): string => apply_filters( 'the_content', $content ) ) );
		self::$is_rendering = false;
		return '';
	}

	/**
	 * Completes one post.
	 *
	 * @param mixed    $response The post in the REST API.
	 * @param \WP_Post $post     The post.
	 * @return mixed
	 */
	public static function complete( $response, \WP_Post $post ) {
		if ( self::$is_rendering || ! $response instanceof \WP_REST_Response ) {
			return $response;
		}
		// A filter may prepare other posts meanwhile, as for a relationship field.
		self::$is_rendering = true;
		$item               = ( new Items( isset( $response->data['content'] ) ) )->complete( $response->get_data(), $post );
		self::$is_rendering = false;
		if ( self::$styled && isset( $item['content']['rendered'] ) ) {
			$item['content']['rendered'] = self::$styled['html'];
			$item['platen']              = wp_array_slice_assoc( self::$styled, array( 'css', 'stylesheets' ) ) + $item['platen'];
			$item['platen']['blocks']    = Block_Markers::found_in( self::$styled['html'] );
		}
		self::$styled = null;

		// Core embeds nothing over an item that has no links.
		array_map( array( $response, 'remove_link' ), array_keys( $response->get_links() ) );
		$response->set_data( $item );
		return $response;
	}
}
