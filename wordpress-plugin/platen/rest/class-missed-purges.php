<?php
/**
 * POST /platen/v1/missed.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Core\Signature;

/**
 * Keeps the front end's reports of answers that changed with no purge, for the Platen screen.
 */
final class Missed_Purges {

	private const OPTION = 'platen_missed';

	private const MAX_REPORTS = 20;

	public static function register_route(): void {
		$text = array(
			'type'      => 'string',
			'maxLength' => 4096,
			'required'  => true,
		);
		register_rest_route(
			'platen/v1',
			'/missed',
			array(
				'methods'             => \WP_REST_Server::CREATABLE,
				'permission_callback' => array( Signature::class, 'check' ),
				'callback'            => array( self::class, 'add' ),
				'args'                => array_fill_keys( array( 'url', 'before', 'after' ), $text ) + array( 'varies' => array( 'type' => 'boolean' ) ),
			)
		);
	}

	/**
	 * Keeps the latest report for each URL.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return array{kept: bool}
	 */
	public static function add( \WP_REST_Request $request ): array {
		$reports = self::all();
		$report  = array(
			'time'   => time(),
			'count'  => 1 + ( $reports[ $request['url'] ]['count'] ?? 0 ),
			'varies' => (bool) $request['varies'],
			'before' => $request['before'],
			'after'  => $request['after'],
		);
		// As JSON it is ASCII, so no text can make a table of any charset refuse it.
		$reports = wp_json_encode( array_slice( array( $request['url'] => $report ) + $reports, 0, self::MAX_REPORTS, true ) );
		return array( 'kept' => update_option( self::OPTION, $reports, false ) );
	}

	/**
	 * The reports by URL, the newest first.
	 *
	 * @return array<string, array{time: int, count: int, varies: bool, before: string, after: string}>
	 */
	public static function all(): array {
		return (array) json_decode( (string) get_option( self::OPTION, '' ), true );
	}

	public static function clear(): void {
		delete_option( self::OPTION );
	}
}
