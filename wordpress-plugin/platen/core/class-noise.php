<?php
/**
 * Writes that purge nothing.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Knows the bookkeeping that no visitor sees.
 */
final class Noise {

	private const PATTERNS = array(
		'option'  => '/^(_(site_)?transient_|platen_|cron$|doing_cron$|\w+_children$|fresh_site$|user_count$|theme_switch|recovery_|can_compress_scripts$)|\.lock$/',
		'post'    => '/^_(edit_lock|edit_last|encloseme|pingme|trackbackme|wp_trash_meta_|wp_desired_post_slug|oembed_)/',
		'user'    => '/^session_tokens$|(capabilities|user_level|user-settings(-time)?|persisted_preferences)$/',
		'comment' => '/^(_wp_trash_meta_|akismet_)/',
	);

	/**
	 * Whether a write is noise.
	 *
	 * @param string $kind 'option', or the owner of meta: 'post', 'term', 'user' or 'comment'.
	 * @param string $name The option or meta key.
	 */
	public static function is_write( string $kind, string $name ): bool {
		return self::is_front_end() || self::is_name( $kind, $name );
	}

	/**
	 * A view counter writes while the front end reads, and would purge each answer as it is made.
	 */
	public static function is_front_end(): bool {
		return Front_End_Request::is_current() && Front_End_Request::is_read();
	}

	public static function is_name( string $kind, string $name ): bool {
		/**
		 * Filters whether a change to an option or to meta purges nothing.
		 *
		 * @param bool   $is_noise Whether it is known as bookkeeping.
		 * @param string $name     The option or meta key.
		 * @param string $kind     'option', 'post', 'term', 'user' or 'comment'.
		 */
		return (bool) apply_filters( 'platen_is_noise', isset( self::PATTERNS[ $kind ] ) && preg_match( self::PATTERNS[ $kind ], $name ), $name, $kind );
	}
}
