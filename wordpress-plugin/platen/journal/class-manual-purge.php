<?php
/**
 * A purge that someone asks for.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Config;

/**
 * Delivers at once, so that the Platen screen and WP-CLI can say how it went.
 */
final class Manual_Purge {

	/**
	 * Purges tags.
	 *
	 * @param string[] $tags The tags.
	 * @param string   $what What they stand for.
	 * @return string[] What went wrong.
	 */
	public static function run( array $tags, string $what ): array {
		if ( '' !== Config::problem() ) {
			return array( Config::problem() );
		}
		/* translators: %s: what was purged, such as a path. */
		Purges::current()->add( $tags, sprintf( __( 'On request: %s', 'platen' ), $what ) );
		Purges::current()->finish( false );
		$problems = Delivery::problems();
		$retry    = Journal::current()->count_pending() ? array( __( 'The purge is in the journal, and will be sent again.', 'platen' ) ) : array();
		return $problems ? array_merge( $problems, $retry ) : array();
	}
}
