<?php
/**
 * Starting to follow changes.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Hooks;
use Platen\Journal\Purges;

/**
 * Most requests write nothing. So the classes of this folder load at the first statement that may write, or the first of their hooks.
 */
final class Listeners {

	/**
	 * Their hooks that can fire with no statement before them. A test checks that every other hook of theirs is known to follow one.
	 */
	public const HOOKS = 'add_option update_option delete_option add_site_option update_site_option delete_site_option'
		. ' add_post_meta update_post_meta delete_post_meta add_term_meta update_term_meta delete_term_meta'
		. ' add_user_meta update_user_meta delete_user_meta add_comment_meta update_comment_meta delete_comment_meta'
		. ' wp_insert_post_data wp_insert_attachment_data pre_post_update save_post post_updated transition_post_status clean_post_cache'
		. ' before_delete_post delete_attachment edit_terms edited_term pre_delete_term delete_term_relationships delete_user profile_update'
		. ' wp_update_comment_data delete_comment wp_update_nav_menu wp_update_nav_menu_item upgrader_process_complete'
		. ' wp_update_attachment_metadata';

	private static bool $has_started = false;

	public static function register(): void {
		if ( wp_using_ext_object_cache() ) {
			( new Cached_Changes() )->register();
		}
		if ( defined( 'WP_CLI' ) && WP_CLI ) {
			self::start();
			return;
		}
		Hooks::before_first( explode( ' ', self::HOOKS ), array( self::class, 'start' ) );
		add_filter( 'query', array( self::class, 'before_query' ), PHP_INT_MIN );
	}

	/**
	 * Starts at a statement that is no plain read.
	 *
	 * @param mixed $sql The statement.
	 * @return mixed
	 */
	public static function before_query( $sql ) {
		if ( ! self::$has_started && is_string( $sql ) && ! preg_match( '/^\s*(?:SELECT|SHOW)\b/i', $sql ) ) {
			self::start();
		}
		return $sql;
	}

	public static function start(): void {
		if ( self::$has_started ) {
			return;
		}
		self::$has_started = true;

		$posts   = new Post_Changes();
		$terms   = new Term_Changes( $posts );
		$options = new Option_Changes( $posts );
		$posts->register();
		( new Unannounced_Changes() )->register();
		$terms->register();
		Menu_Changes::register();
		Comment_Changes::register();
		User_Changes::register();
		$options->register();
		( new Sql_Changes( new Core_Table_Changes( $posts, $terms, $options ) ) )->register();
		Site_Changes::register();
		Developer_Id_Changes::register();
		is_multisite() && Network_Changes::register();
		Purges::current()->register();
	}
}
