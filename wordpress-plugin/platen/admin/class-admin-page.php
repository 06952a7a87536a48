<?php
/**
 * Where the Platen screen is.
 *
 * @package Platen
 */

namespace Platen\Admin;

/**
 * Names the screen, and who may see it.
 */
final class Admin_Page {

	public const CAPABILITY = 'edit_others_posts';

	public const SLUG = 'platen';

	public static function url(): string {
		return admin_url( 'admin.php?page=' . self::SLUG );
	}

	public static function network_url(): string {
		return network_admin_url( 'settings.php?page=' . self::SLUG );
	}

	public static function is_open(): bool {
		return self::SLUG === ( $GLOBALS['plugin_page'] ?? '' );
	}
}
