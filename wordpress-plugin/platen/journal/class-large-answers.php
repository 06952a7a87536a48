<?php
/**
 * The answers that are too large for the front end.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Quiet_Sql;

/**
 * Keeps the front end's reports for the Platen screen. Each catch-up gets their keys, and the front end takes a report back once its answer fits.
 */
final class Large_Answers {

	private const OPTION = 'platen_too_large';

	private const MAX_REPORTS = 20;

	/**
	 * One post may be asked for at any number of addresses, and must not push the others off the list.
	 */
	private const MAX_FOR_ONE_CAUSE = 5;

	/**
	 * A front end that still runs renews its reports.
	 */
	private const KEPT_SECONDS = WEEK_IN_SECONDS;

	/**
	 * The reports by the front end's key, the newest first.
	 *
	 * @return array<string, array{time: int, url: string, limit_mb: float, posts: int[]}>
	 */
	public static function all(): array {
		// Most sites have no such option, and get_option() would ask the database for it.
		$reports = (array) json_decode( wp_load_alloptions()[ self::OPTION ] ?? '', true );
		return array_filter( $reports, static fn ( array $report ): bool => $report['time'] > time() - self::KEPT_SECONDS );
	}

	/**
	 * Keeps a report.
	 *
	 * @param string $key      The front end's key for the answer.
	 * @param string $url      Its address there.
	 * @param float  $limit_mb The front end's limit.
	 * @param int[]  $posts    The posts that make it so large.
	 */
	public static function add( string $key, string $url, float $limit_mb, array $posts ): void {
		$others = array_diff_key( self::all(), array( $key => true ) );
		if ( count( array_keys( array_column( $others, 'posts' ), $posts, true ) ) < self::MAX_FOR_ONE_CAUSE ) {
			$others = array( $key => array( 'time' => time() ) + compact( 'url', 'limit_mb', 'posts' ) ) + $others;
		}
		self::save( array_slice( $others, 0, self::MAX_REPORTS, true ) );
	}

	/**
	 * A post's title as text. get_post() would load all of its content too.
	 */
	public static function title_of( int $id ): string {
		$title = Quiet_Sql::run( "SELECT post_title FROM {$GLOBALS['wpdb']->posts} WHERE ID = $id" )['rows'][0]->post_title ?? '';
		return html_entity_decode( wp_strip_all_tags( $title ), ENT_QUOTES | ENT_HTML5 );
	}

	public static function remove( string $key ): void {
		self::save( array_diff_key( self::all(), array( $key => true ) ) );
	}

	/**
	 * Stores them as JSON, which is ASCII, so that no address can make a table of any charset refuse them.
	 *
	 * @param array<string, mixed> $reports The reports.
	 */
	private static function save( array $reports ): void {
		$reports ? update_option( self::OPTION, wp_json_encode( $reports ), true ) : delete_option( self::OPTION );
	}
}
