<?php
/**
 * The routes under /places/v1/places.
 *
 * @package Places
 */

namespace Places;

/**
 * Lists places by distance, gets one, and creates one.
 */
final class Controller {

	private const EARTH_RADIUS_KM = 6371;

	private const LISTED = 20;

	public function register_routes(): void {
		$degrees = static fn ( int $most ): array => array(
			'type'     => 'number',
			'minimum'  => -$most,
			'maximum'  => $most,
			'required' => true,
		);
		$point   = array(
			'latitude'  => $degrees( 90 ),
			'longitude' => $degrees( 180 ),
		);
		$name    = array(
			'type'      => 'string',
			'minLength' => 1,
			'required'  => true,
		);
		register_rest_route(
			'places/v1',
			'/places',
			array(
				array(
					'methods'             => \WP_REST_Server::READABLE,
					'callback'            => array( $this, 'nearest' ),
					'permission_callback' => '__return_true',
					'args'                => $point,
					// Platen cannot see what SQL reads. This tag is purged when any place changes in any way.
					'platen_tags'         => array( 'type:place' ),
				),
				array(
					'methods'             => \WP_REST_Server::CREATABLE,
					'callback'            => array( $this, 'create' ),
					'permission_callback' => static fn (): bool => current_user_can( get_post_type_object( 'place' )->cap->publish_posts ),
					'args'                => $point + compact( 'name' ),
				),
			)
		);
		register_rest_route(
			'places/v1',
			'/places/(?P<id>\d+)',
			array(
				'methods'             => \WP_REST_Server::READABLE,
				'callback'            => array( $this, 'one' ),
				'permission_callback' => '__return_true',
				// It reads through WordPress's own functions, so its tags are found for it.
				'platen_tags'         => array(),
			)
		);
	}

	/**
	 * The nearest places.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return array<array<string, mixed>>
	 */
	public function nearest( \WP_REST_Request $request ): array {
		global $wpdb;

		$rows = $wpdb->get_results(
			"SELECT ID, latitude.meta_value AS latitude, longitude.meta_value AS longitude FROM $wpdb->posts
			JOIN $wpdb->postmeta AS latitude ON latitude.post_id = ID AND latitude.meta_key = 'latitude'
			JOIN $wpdb->postmeta AS longitude ON longitude.post_id = ID AND longitude.meta_key = 'longitude'
			WHERE post_type = 'place' AND post_status = 'publish' AND post_password = ''"
		);

		$distances = array();
		foreach ( $rows as $row ) {
			$distances[ $row->ID ] = self::kilometres( $request['latitude'], $request['longitude'], (float) $row->latitude, (float) $row->longitude );
		}
		asort( $distances );
		$ids = array_slice( array_keys( $distances ), 0, self::LISTED );
		_prime_post_caches( $ids, false );
		return array_map( static fn ( int $id ): array => self::describe( get_post( $id ) ) + array( 'kilometres' => round( $distances[ $id ], 1 ) ), $ids );
	}

	/**
	 * One place.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return array<string, mixed>|\WP_Error
	 */
	public function one( \WP_REST_Request $request ) {
		$post = get_post( (int) $request['id'] );
		if ( ! $post || 'place' !== $post->post_type || 'publish' !== $post->post_status || '' !== $post->post_password ) {
			return new \WP_Error( 'places_not_found', 'There is no such place.', array( 'status' => 404 ) );
		}
		return self::describe( $post );
	}

	/**
	 * Publishes a place. That purges like any other save.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return \WP_REST_Response|\WP_Error
	 */
	public function create( \WP_REST_Request $request ) {
		$place = array(
			'post_type'   => 'place',
			'post_status' => 'publish',
			// A title is HTML, and a name is text.
			'post_title'  => htmlspecialchars( $request['name'], ENT_NOQUOTES ),
			'meta_input'  => wp_array_slice_assoc( $request->get_params(), array( 'latitude', 'longitude' ) ),
		);
		$id    = wp_insert_post( wp_slash( $place ), true );
		return is_wp_error( $id ) ? $id : new \WP_REST_Response( self::describe( get_post( $id ) ), 201 );
	}

	/**
	 * A place as the front end gets it.
	 *
	 * @param \WP_Post $post The place.
	 * @return array<string, mixed>
	 */
	private static function describe( \WP_Post $post ): array {
		return array(
			'id'        => $post->ID,
			'name'      => html_entity_decode( get_the_title( $post ), ENT_QUOTES | ENT_HTML5 ),
			'path'      => substr( get_permalink( $post ), strlen( home_url() ) ),
			'latitude'  => (float) get_post_meta( $post->ID, 'latitude', true ),
			'longitude' => (float) get_post_meta( $post->ID, 'longitude', true ),
		);
	}

	/**
	 * The distance along a great circle, by the haversine formula.
	 */
	private static function kilometres( float $from_latitude, float $from_longitude, float $to_latitude, float $to_longitude ): float {
		$haversine = static fn ( float $degrees ): float => sin( deg2rad( $degrees ) / 2 ) ** 2;
		$narrowing = cos( deg2rad( $from_latitude ) ) * cos( deg2rad( $to_latitude ) );
		$angle     = $haversine( $to_latitude - $from_latitude ) + $narrowing * $haversine( $to_longitude - $from_longitude );
		return 2 * self::EARTH_RADIUS_KM * asin( min( 1, sqrt( $angle ) ) );
	}
}
