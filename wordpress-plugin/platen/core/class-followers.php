<?php
/**
 * Whether anybody hears of changes.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * While no front end follows a site, its changes cost nothing.
 */
final class Followers {

	/**
	 * On a network, another site's front end may show a change, and a visitor's new site is activated under WP_INSTALLING.
	 */
	public static function exist(): bool {
		return Network::is_claimed() || Network::followed_sites() || ( ! defined( 'WP_INSTALLING' ) && Config::is_in_use() );
	}
}
