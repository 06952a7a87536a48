<?php
/**
 * Scheduled posts on a network's sites.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Network;
use Platen\Core\Quiet_Sql;

/**
 * Each site has its own WP-Cron, and a catch-up cannot load them all. So each notes when its next post is due.
 */
final class Network_Cron {

	private const META = 'platen_due';

	/**
	 * How many sites one catch-up names.
	 */
	private const MAX_SITES = 5;

	/**
	 * Brings the current site's note up to date.
	 */
	public static function note(): void {
		if ( is_main_site() || ! Network::is_claimed() || wp_installing() || ! is_site_meta_supported() ) {
			return;
		}
		$has_post = static fn ( $events ): bool => isset( $events['publish_future_post'] );
		$due      = (string) array_key_first( array_filter( (array) get_option( 'cron' ), $has_post ) );
		$save     = static function () use ( $due ): void {
			if ( get_site_meta( get_current_blog_id(), self::META, true ) !== $due ) {
				'' === $due ? delete_site_meta( get_current_blog_id(), self::META ) : update_site_meta( get_current_blog_id(), self::META, $due );
			}
		};
		Quiet_Sql::around( $save );
	}

	/**
	 * Some of the sites that have a post to publish now. They are picked at random, so that one which is stuck holds up no other.
	 *
	 * @return int[]
	 */
	public static function due_sites(): array {
		$sql = "SELECT blog_id FROM {$GLOBALS['wpdb']->blogmeta} WHERE meta_key = %s AND meta_value + 0 <= %d";
		$due = array_map( 'intval', array_column( Quiet_Sql::run( $sql, self::META, time() )['rows'], 'blog_id' ) );
		shuffle( $due );
		return array_slice( $due, 0, self::MAX_SITES );
	}
}
