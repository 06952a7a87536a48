<?php
/**
 * Purges for changes to settings and users.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Follows the core options that shape pages, and users' public profiles.
 */
final class Site_Changes {

	/**
	 * Each of these reaches most pages, and seldom changes.
	 */
	private const GLOBAL_OPTIONS = array(
		'blogname',
		'blogdescription',
		'home',
		'siteurl',
		'permalink_structure',
		'category_base',
		'tag_base',
		'posts_per_page',
		'show_on_front',
		'page_on_front',
		'page_for_posts',
		'date_format',
		'timezone_string',
		'gmt_offset',
		'WPLANG',
		'stylesheet',
		'active_plugins',
		'blog_public',
		'site_icon',
		'posts_per_rss',
		'rss_use_excerpt',
		'wp_attachment_pages_enabled',
		'thread_comments',
		'thread_comments_depth',
		'page_comments',
		'comments_per_page',
		'default_comments_page',
		'comment_order',
		'require_name_email',
		'comment_registration',
		'close_comments_for_old_posts',
		'close_comments_days_old',
	);

	public static function register(): void {
		add_action( 'updated_option', array( self::class, 'option_changed' ), 10, 3 );
		add_action( 'added_option', static fn ( string $name, $value ) => self::option_changed( $name, null, $value ), 10, 2 );
		add_action( 'profile_update', array( self::class, 'profile_changed' ), 10, 2 );
		foreach ( array( 'added_user_meta', 'updated_user_meta', 'deleted_user_meta' ) as $hook ) {
			add_action( $hook, array( self::class, 'user_meta_changed' ), 10, 3 );
		}
		// Handing a deleted user's posts to another is done in SQL, with no hook for each post.
		add_action( 'deleted_user', static fn ( $id, $heir ) => Webhook::purge( array( $heir ? Tags::ALL : "user:$id" ) ), 10, 2 );
	}

	/**
	 * Purges for an option.
	 *
	 * @param string $name   The option.
	 * @param mixed  $before Its old value.
	 * @param mixed  $after  Its new value.
	 */
	public static function option_changed( string $name, $before, $after ): void {
		if ( in_array( $name, self::GLOBAL_OPTIONS, true ) ) {
			// Saving a settings screen rewrites '10' as 10.
			if ( maybe_serialize( is_scalar( $before ) ? (string) $before : $before ) !== maybe_serialize( is_scalar( $after ) ? (string) $after : $after ) ) {
				Webhook::purge( array( Tags::ALL ) );
			}
		} elseif ( 'sticky_posts' === $name ) {
			$ids = array_merge( array_diff( (array) $before, (array) $after ), array_diff( (array) $after, (array) $before ) );
			$ids = array_filter( array_map( 'intval', $ids ), array( Post_Changes::class, 'seen_post' ) );
			Webhook::purge( $ids ? array_merge( array( 'sticky' ), Tags::of( 'post', $ids ) ) : array() );
		} elseif ( 'sidebars_widgets' === $name || ( str_starts_with( $name, 'widget_' ) && null !== $before ) ) {
			Webhook::purge( array( 'widgets' ) );
		} elseif ( str_starts_with( $name, 'theme_mods_' ) && self::menu_locations( $before ) !== self::menu_locations( $after ) ) {
			Webhook::purge( array( 'menu:locations' ) );
		}
	}

	/**
	 * WordPress also fires this for a password reset or an editor preference.
	 */
	public static function profile_changed( int $id, \WP_User $before ): void {
		$after = get_userdata( $id );
		foreach ( array( 'display_name', 'user_nicename', 'user_url', 'user_email' ) as $field ) {
			if ( $after && $before->$field !== $after->$field ) {
				Webhook::purge( array( "user:$id" ) );
			}
		}
	}

	/**
	 * Purges for a user's biography.
	 *
	 * @param int|int[] $meta_id Unused.
	 * @param int       $id      The user.
	 * @param string    $key     The meta key.
	 */
	public static function user_meta_changed( $meta_id, int $id, string $key ): void {
		if ( 'description' === $key && ( 'added_user_meta' !== current_action() || '' !== get_user_meta( $id, $key, true ) ) ) {
			Webhook::purge( array( "user:$id" ) );
		}
	}

	/**
	 * The locations that have a menu.
	 *
	 * @param mixed $mods A theme's mods.
	 * @return array<string, int>
	 */
	private static function menu_locations( $mods ): array {
		$locations = array_filter( array_map( 'intval', is_array( $mods ) ? (array) ( $mods['nav_menu_locations'] ?? array() ) : array() ) );
		ksort( $locations );
		return $locations;
	}
}
