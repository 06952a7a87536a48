<?php
/**
 * What a link allows.
 *
 * @package Platen
 */

namespace Platen\Rest;

/**
 * Since 6.7, WordPress finds the methods that each item's own link allows by listing all of its routes again. That is a tenth
 * of a list's time. The front end reads as nobody, through a proxy that takes GET alone, so the answer is known.
 */
final class Target_Hints {

	public static function register(): void {
		if ( ! method_exists( \WP_REST_Server::class, 'get_target_hints_for_link' ) ) {
			return;
		}
		$in_rest = array( 'show_in_rest' => true );
		foreach ( array_merge( array_values( get_post_types( $in_rest ) ), array_values( get_taxonomies( $in_rest ) ), array( 'user', 'comment' ) ) as $kind ) {
			add_filter( "rest_prepare_$kind", array( self::class, 'add' ), PHP_INT_MAX );
		}
	}

	/**
	 * Gives an item's own link its hint.
	 *
	 * @param mixed $response The item.
	 * @return mixed
	 */
	public static function add( $response ) {
		// add_link() would change the links' order.
		$add = function (): void {
			if ( isset( $this->links['self'][0]['attributes'] ) ) {
				$link               = &$this->links['self'][0];
				$hints              = array( 'targetHints' => $link['attributes']['targetHints'] ?? array( 'allow' => array( 'GET' ) ) );
				$link['attributes'] = array_diff_key( $link['attributes'], $hints ) + array( 'href' => $link['href'] ) + $hints;
			}
		};
		$response instanceof \WP_REST_Response && $add->call( $response );
		return $response;
	}
}
