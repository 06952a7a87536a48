<?php
/**
 * Posts that composables ask for.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Content\Block_Markers;
use Platen\Content\Block_Styles;
use Platen\Content\Items;
use Platen\Core\Front_End_Request;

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
	private ?array $styled = null;

	private bool $is_rendering = false;

	private Block_Markers $markers;

	public function register(): void {
		if ( Front_End_Request::is_current() && isset( $_GET['platen'], $_GET['rest_route'] ) ) {
			add_filter( 'rest_request_before_callbacks', array( $this, 'begin' ), 10, 2 );
		}
	}

	/**
	 * Listens in on a posts controller.
	 *
	 * @param mixed                $response Passed through.
	 * @param array<string, mixed> $handler  The route's handler.
	 * @return mixed
	 */
	public function begin( $response, array $handler ) {
		remove_filter( 'rest_request_before_callbacks', array( $this, 'begin' ) );
		if ( is_array( $handler['callback'] ) && $handler['callback'][0] instanceof \WP_REST_Posts_Controller ) {
			$this->markers = new Block_Markers();
			add_filter( 'the_content', array( $this, 'render' ), PHP_INT_MIN );
			foreach ( array_diff( get_post_types(), array( 'attachment' ) ) as $type ) {
				add_filter( "rest_prepare_$type", array( $this, 'complete' ), PHP_INT_MAX, 2 );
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
	public function render( $content ) {
		if ( $this->is_rendering || $this->styled || doing_filter( 'get_the_excerpt' ) ) {
			return $content;
		}
		$this->is_rendering = true;
		$this->styled       = Block_Styles::around( fn (): string => $this->markers->around( fn (): string => apply_filters( 'the_content', $content ) ) );
		$this->is_rendering = false;
		return '';
	}

	/**
	 * Completes one post.
	 *
	 * @param mixed    $response The post in the REST API.
	 * @param \WP_Post $post     The post.
	 * @return mixed
	 */
	public function complete( $response, \WP_Post $post ) {
		if ( $this->is_rendering || ! $response instanceof \WP_REST_Response ) {
			return $response;
		}
		// A filter may prepare other posts meanwhile, as for a relationship field.
		$this->is_rendering = true;
		$item               = ( new Items( isset( $response->data['content'] ) ) )->complete( $response->get_data(), $post );
		$this->is_rendering = false;
		if ( $this->styled && isset( $item['content']['rendered'] ) ) {
			$item['content']['rendered'] = $this->styled['html'];
			$item['platen']              = wp_array_slice_assoc( $this->styled, array( 'css', 'stylesheets' ) ) + $item['platen'];
			$item['platen']['blocks']    = $this->markers->found_in( $this->styled['html'] );
		}
		$this->styled = null;

		// Core embeds nothing over an item that has no links.
		array_map( array( $response, 'remove_link' ), array_keys( $response->get_links() ) );
		$response->set_data( $item );
		return $response;
	}
}
