<?php
/**
 * Plugin Name: Places
 * Description: A post type with coordinates, and REST routes that list it by distance.
 *
 * @package Places
 */

namespace Places;

defined( 'ABSPATH' ) || exit;

require __DIR__ . '/places/class-controller.php';

add_action(
	'init',
	static function (): void {
		register_post_type(
			'place',
			array(
				'label'        => 'Places',
				'public'       => true,
				'show_in_rest' => true,
				'supports'     => array( 'title', 'editor', 'custom-fields' ),
			)
		);
	}
);

add_action( 'rest_api_init', array( new Controller(), 'register_routes' ) );
