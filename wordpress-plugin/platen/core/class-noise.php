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

	/**
	 * Holds what has been silenced on the Platen screen, as `kind name`.
	 */
	public const SILENCED_OPTION = 'platen_silenced';

	private const PATTERNS = array(
		'option'    => '/^(_(site_)?transient_|platen_|cron$|doing_cron$|\w+_children$|fresh_site$|(user|blog)_count$|theme_switch'
			. '|recovery_|can_compress_scripts$)|\.lock$/',
		'post'      => '/^_(edit_lock|edit_last|encloseme|pingme|trackbackme|wp_trash_meta_|wp_desired_post_slug)/',
		'user'      => '/^session_tokens$|(capabilities|user_level|user-settings(-time)?|persisted_preferences)$/',
		'comment'   => '/^(_wp_trash_meta_|akismet_)/',
		'transient' => '/^(platen_|doing_cron$|update_(core|plugins|themes)$|theme_roots$|wp_theme_files_patterns|wp_core_block_css_files$'
			. '|wp_styles_for_blocks|global_styles_)/',
		// Action Scheduler is the job queue that many plugins carry, and each asks it on every request whether its jobs are there.
		'table'     => '/platen_journal$|actionscheduler_/',
		'cache'     => '/^(platen|action.?scheduler)/i',
	);

	/**
	 * Whether a write is noise. A source that has been silenced keeps its tags, so that it purges again as soon as it may.
	 *
	 * @param string $kind The kind of source, as for the filter below.
	 * @param string $name Its name.
	 */
	public static function is_write( string $kind, string $name ): bool {
		return self::is_front_end() || self::is_name( $kind, $name ) || in_array( "$kind " . self::shape( $name ), self::silenced(), true );
	}

	/**
	 * The sources that have been silenced, as `kind shape`.
	 *
	 * @return string[]
	 */
	public static function silenced(): array {
		// Most sites have no such option, and get_option() would ask the database for it.
		return (array) maybe_unserialize( wp_load_alloptions()[ self::SILENCED_OPTION ] ?? array() );
	}

	/**
	 * A name with `#` for each id or hash in it, which stands for all the names that a plugin makes that way.
	 */
	public static function shape( string $name ): string {
		return (string) preg_replace( '/[0-9a-f]{16,}|(?<![a-z0-9])[a-z]*+\d[a-z0-9]*+/i', '#', $name );
	}

	/**
	 * A view counter writes while the front end reads, and would purge each answer as it is made.
	 */
	public static function is_front_end(): bool {
		return Front_End_Request::is_current() && Front_End_Request::is_read();
	}

	public static function is_name( string $kind, string $name ): bool {
		/**
		 * Filters whether a change to a source purges nothing.
		 *
		 * @param bool   $is_noise Whether it is known as bookkeeping.
		 * @param string $name     The option, meta key, transient, table, cache group, post type or taxonomy.
		 * @param string $kind     'option'; 'post', 'term', 'user' or 'comment' for meta; 'transient', 'table', 'cache', 'type' or 'taxonomy'.
		 */
		return (bool) apply_filters( 'platen_is_noise', isset( self::PATTERNS[ $kind ] ) && preg_match( self::PATTERNS[ $kind ], $name ), $name, $kind );
	}
}
