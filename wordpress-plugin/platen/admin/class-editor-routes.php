<?php
/**
 * The routes that the block editor calls.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Content\Preview_Token;

/**
 * Each is about one post, and only for someone who may edit it.
 */
final class Editor_Routes {

	public static function register(): void {
		$allowed = array( 'permission_callback' => array( self::class, 'check' ) );
		register_rest_route(
			'platen/v1',
			'/editor/(?P<id>\d+)/preview',
			$allowed + array(
				'methods'  => \WP_REST_Server::CREATABLE,
				'callback' => static fn ( \WP_REST_Request $request ): array => Live_Preview::prepare( $request, self::post_of( $request ) ),
				'args'     => Live_Preview::parameters(),
			)
		);
		register_rest_route(
			'platen/v1',
			'/editor/(?P<id>\d+)/status',
			$allowed + array(
				'methods'  => \WP_REST_Server::READABLE,
				'callback' => static fn ( \WP_REST_Request $request ): array => Save_Status::of( self::post_of( $request ), (bool) $request['was_public'] ),
				'args'     => array( 'was_public' => array( 'type' => 'boolean' ) ),
			)
		);
	}

	/**
	 * The post in the route. `$request['id']` would prefer the body's.
	 */
	private static function post_of( \WP_REST_Request $request ): ?\WP_Post {
		$id = (int) $request->get_url_params()['id'];
		return $id ? get_post( $id ) : null;
	}

	/**
	 * Checks the user.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return true|\WP_Error
	 */
	public static function check( \WP_REST_Request $request ) {
		$token   = new Preview_Token( self::post_of( $request )->ID ?? 0, get_current_user_id() );
		$message = __( 'Sorry, you are not allowed to preview this item.', 'platen' );
		return $token->is_allowed() ?: new \WP_Error( 'platen_not_editable', $message, array( 'status' => rest_authorization_required_code() ) );
	}
}
