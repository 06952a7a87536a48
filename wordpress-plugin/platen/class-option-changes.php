<?php
/**
 * Purges for changes to options.
 *
 * @package Platen
 */

namespace Platen;

/**
 * An option purges the answers that read it. Those that shape the whole site purge everything.
 */
final class Option_Changes {

	/**
	 * Each of these reaches most pages, or is read while WordPress loads, and seldom changes.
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
		'blog_charset',
		'stylesheet',
		'template',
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


	/**
	 * The options that have been read in this request, as keys, with their tags.
	 *
	 * @var array<string, string[]>
	 */
	private static array $read = array();

	/**
	 * Changed options that plugins read while they load, and may use in any answer.
	 *
	 * @var string[]
	 */
	private static array $loaded_early = array();

	/**
	 * The rewrite rules before this request changed them.
	 *
	 * @var array<string, string>|null
	 */
	private static ?array $old_rules = null;

	public static function register(): void {
		// These fire before the write, so that the journal's entry is open by then.
		Changes::listen( 'update_option', array( self::class, 'changed' ), 10, 3 );
		Changes::listen( 'add_option', static fn ( string $name, $value ) => self::changed( $name, null, $value ), 10, 2 );
		Changes::listen( 'delete_option', static fn ( string $name ) => Noise::is_write( 'option', $name ) || self::changed( $name, get_option( $name ), null ) );
	}

	/**
	 * The tags of an answer that reads an option.
	 *
	 * @param string $name The option.
	 * @return string[]
	 */
	public static function tags_of( string $name ): array {
		if ( ! isset( self::$read[ $name ] ) ) {
			// A filter on noise may read options itself.
			self::$read[ $name ] = array();
			if ( ! in_array( $name, array_merge( self::GLOBAL_OPTIONS, array( 'sticky_posts', 'rewrite_rules' ) ), true ) && ! Noise::is_name( 'option', $name ) ) {
				self::$read[ $name ] = array( 'option:' . Fields::hash( 'option', $name ) );
			}
		}
		return self::$read[ $name ];
	}

	/**
	 * Purges for an option.
	 *
	 * @param string $name   The option.
	 * @param mixed  $before Its old value, or null.
	 * @param mixed  $after  Its new value, or null.
	 */
	public static function changed( string $name, $before, $after ): void {
		if ( Noise::is_write( 'option', $name ) || self::is_same( $name, $before, $after ) ) {
			return;
		}

		if ( in_array( $name, self::GLOBAL_OPTIONS, true ) ) {
			Purges::add( array( Tags::ALL ), Causes::option( $name ) );
		} elseif ( 'sticky_posts' === $name ) {
			$ids = array_merge( array_diff( (array) $before, (array) $after ), array_diff( (array) $after, (array) $before ) );
			foreach ( array_filter( array_map( array( Post_Changes::class, 'seen_post' ), array_map( 'intval', $ids ) ) ) as $post ) {
				Purges::add( array( 'sticky', "post:$post->ID" ), Causes::post( $post ) );
			}
		} elseif ( 'rewrite_rules' === $name ) {
			if ( $before && is_array( $before ) ) {
				self::$old_rules ??= $before;
				Purges::expect();
			}
		} elseif ( 'sidebars_widgets' === $name || str_starts_with( $name, 'widget_' ) ) {
			// WordPress adds an empty option for each kind of widget that it meets.
			$has_widgets = array_diff_key( (array) $before + (array) $after, array( '_multiwidget' => 1 ) );
			Purges::add( $has_widgets ? array_merge( array( 'widgets' ), self::tags_of( $name ) ) : array(), __( 'Widgets', 'platen' ) );
		} elseif ( str_starts_with( $name, 'theme_mods_' ) ) {
			self::theme_mods_changed( $name, is_array( $before ) ? $before : array(), is_array( $after ) ? $after : array() );
		} else {
			self::other_changed( $name );
		}
	}

	/**
	 * Purges for what can be judged only when the request has ended.
	 */
	public static function settle(): void {
		// Many plugins flush the rules when nothing has changed.
		if ( null !== self::$old_rules && get_option( 'rewrite_rules' ) !== self::$old_rules ) {
			Purges::add( array( Tags::ALL ), Causes::option( 'rewrite_rules' ) );
		}
		// What plugins write while content is saved is their bookkeeping.
		if ( self::$loaded_early && ( ! did_action( 'wp_insert_post' ) || did_action( 'customize_save' ) ) ) {
			Purges::add( array( Tags::ALL ), Causes::option( self::$loaded_early[0] ) );
		}
		self::$old_rules    = null;
		self::$loaded_early = array();
	}

	/**
	 * Saving a settings screen rewrites '10' as 10, and an empty box as '0', '' or null.
	 *
	 * @param string $name   The option.
	 * @param mixed  $before Its old value.
	 * @param mixed  $after  Its new value.
	 */
	private static function is_same( string $name, $before, $after ): bool {
		$text = static fn ( $value ): string => is_scalar( $value ) || null === $value ? (string) $value : maybe_serialize( $value );
		if ( in_array( $name, self::GLOBAL_OPTIONS, true ) ) {
			// With a city for a time zone, the offset is worked out and not stored.
			return $text( $before ?: '' ) === $text( $after ?: '' ) || ( 'gmt_offset' === $name && get_option( 'timezone_string' ) );
		}
		// A missing option has its default, which need not be empty.
		return 'update_option' === current_action() && $text( $before ) === $text( $after );
	}

	private static function other_changed( string $name ): void {
		if ( Fields::is_read( 'option', $name ) ) {
			Purges::add( self::tags_of( $name ), Causes::option( $name ) );
		}
		if ( self::is_by_hand() && Fields::is_read( 'boot', $name ) ) {
			self::$loaded_early[] = $name;
			Purges::expect();
		}
	}

	/**
	 * Whether an administrator is saving something, as opposed to a plugin keeping its books.
	 */
	private static function is_by_hand(): bool {
		if ( wp_doing_cron() || ! did_action( 'init' ) ) {
			return false;
		}
		if ( defined( 'WP_CLI' ) ) {
			return (bool) did_action( 'wp_loaded' );
		}
		// Scripts also poll, dismiss notices and run background jobs with an administrator's login.
		$call    = wp_doing_ajax() ? $_REQUEST['action'] ?? '' : $GLOBALS['wp']->query_vars['rest_route'] ?? null;
		$is_save = null === $call || ( is_string( $call ) && preg_match( '/save|setting|option|config/i', $call ) );
		return $is_save && 'GET' !== ( $_SERVER['REQUEST_METHOD'] ?? 'GET' ) && current_user_can( 'manage_options' );
	}

	/**
	 * Keeps the menu locations apart from a theme's other settings, as only the site's answer shows them.
	 *
	 * @param string               $name   The option.
	 * @param array<string, mixed> $before The old mods.
	 * @param array<string, mixed> $after  The new mods.
	 */
	private static function theme_mods_changed( string $name, array $before, array $after ): void {
		$locations = static fn ( array $mods ): array => array_filter( array_map( 'intval', (array) ( $mods['nav_menu_locations'] ?? array() ) ) );
		if ( array_diff_assoc( $locations( $before ), $locations( $after ) ) || array_diff_assoc( $locations( $after ), $locations( $before ) ) ) {
			Purges::add( array( 'menu:locations' ), __( 'Menu locations', 'platen' ) );
		}

		$others = static fn ( array $mods ): string => serialize( array_diff_key( $mods, array_flip( array( 0, 'nav_menu_locations', 'custom_css_post_id' ) ) ) );
		if ( $others( $before ) !== $others( $after ) ) {
			self::other_changed( $name );
		}
	}
}
