<?php
/**
 * Purges for changes to developer IDs.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Content\Developer_Ids;
use Platen\Journal\Purges;

/**
 * Follows which page has which id.
 */
final class Developer_Id_Changes {

	public static function register(): void {
		foreach ( array( 'added_post_meta', 'updated_post_meta', 'deleted_post_meta' ) as $hook ) {
			Changes::listen( $hook, static fn ( $meta_id, $post_id, $key ) => Developer_Ids::ID === $key && self::purge(), 10, 3 );
		}
		// An id passes to a copy of its page while that page is in the trash.
		Changes::listen( 'trashed_post', array( self::class, 'trash_changed' ) );
		Changes::listen( 'untrashed_post', array( self::class, 'trash_changed' ) );
	}

	public static function trash_changed( int $id ): void {
		if ( '' !== get_post_meta( $id, Developer_Ids::ID, true ) ) {
			self::purge();
		}
	}

	private static function purge(): void {
		Purges::current()->add( array( Developer_Ids::TAG ), __( 'Developer IDs', 'platen' ) );
	}
}
