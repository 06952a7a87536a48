<?php
/**
 * POST /platen/v1/too-large.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Core\Addresses;
use Platen\Core\Quiet_Sql;
use Platen\Core\Signature;
use Platen\Journal\Large_Answers;

/**
 * Hears that an answer is past the front end's limit, and finds the posts that make it so.
 */
final class Large_Answer_Reports {

	private const MAX_POSTS = 3;

	/**
	 * A post counts from this share of the limit. An answer may hold its text twice, and JSON spells a letter in up to six bytes.
	 */
	private const SHARE = 0.1;

	public static function register_route(): void {
		$text = array(
			'type'      => 'string',
			'maxLength' => 4200,
		);
		register_rest_route(
			'platen/v1',
			'/too-large',
			array(
				'methods'             => \WP_REST_Server::CREATABLE,
				'permission_callback' => array( Signature::class, 'check' ),
				'callback'            => array( self::class, 'answer' ),
				'args'                => array(
					'key'      => $text + array( 'required' => true ),
					'url'      => $text,
					'limit_mb' => array( 'type' => 'number' ),
					'posts'    => array( 'type' => 'array' ),
					'fits'     => array( 'type' => 'boolean' ),
					'detached' => array( 'type' => 'boolean' ),
				),
			)
		);
	}

	/**
	 * Keeps a report, or takes one back. A front end that is not the live one only gets the posts.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return array{posts: array<array{id: int, title: string}>}
	 */
	public static function answer( \WP_REST_Request $request ): array {
		list( $url, $limit_mb ) = array( (string) $request['url'], (float) $request['limit_mb'] );

		$read  = array_filter( wp_parse_id_list( $request['posts'] ?? array() ) );
		$posts = $request['fits'] ? array() : ( self::largest( $read, $limit_mb ) ?: self::shown_at( $url, $read ) );
		if ( ! $request['detached'] ) {
			$request['fits'] ? Large_Answers::remove( $request['key'] ) : Large_Answers::add( $request['key'], $url, $limit_mb, $posts );
		}
		$describe = static fn ( int $id ): array => array(
			'id'    => $id,
			'title' => Large_Answers::title_of( $id ),
		);
		return array( 'posts' => array_map( $describe, $posts ) );
	}

	/**
	 * The largest of some posts, if they are large enough to matter.
	 *
	 * @param int[] $ids      The posts. With none, the answer's tags did not tell, and any published one may be the cause.
	 * @param float $limit_mb The front end's limit.
	 * @return int[]
	 */
	private static function largest( array $ids, float $limit_mb ): array {
		$among = $ids ? 'ID IN (' . implode( ',', $ids ) . ')' : "post_status = 'publish'";
		$size  = 'LENGTH(post_content) + LENGTH(post_excerpt)';
		$least = (int) ( $limit_mb * MB_IN_BYTES * self::SHARE );
		$sql   = "SELECT ID FROM {$GLOBALS['wpdb']->posts} WHERE $among AND $size >= $least ORDER BY $size DESC, ID LIMIT " . self::MAX_POSTS;
		return array_map( 'intval', array_column( Quiet_Sql::run( $sql )['rows'], 'ID' ) );
	}

	/**
	 * The one post that an address shows. Its stored text may be short, and a shortcode in it print the rest.
	 *
	 * @param string $url  The address on the front end.
	 * @param int[]  $read The posts that its answer has read.
	 * @return int[]
	 */
	private static function shown_at( string $url, array $read ): array {
		$id = preg_match( '#^/api/wp/wp/v2/[\w-]+/(\d+)(\?|$)#', $url, $match ) ? (int) $match[1] : url_to_postid( Addresses::home( $url ) );
		return $id && ( ! $read || in_array( $id, $read, true ) ) ? array( $id ) : array();
	}
}
