<?php
/**
 * Purges for changes to options.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Noise;
use Platen\Core\Tags;
use Platen\Journal\Purges;
use Platen\Tagging\Option_Tags;
use Platen\Tagging\Read_Names;

/**
 * An option purges the answers that read it. Those that shape the whole site purge everything.
 */
final class Option_Changes {

	/**
	 * Changed options that plugins read while they load, and may use in any answer.
	 *
	 * @var string[]
	 */
	private array $loaded_early = array();

	/**
	 * The rewrite rules before this request changed them.
	 *
	 * @var array<string, string>|null
	 */
	private ?array $old_rules = null;

	private Post_Changes $posts;

	public function __construct( Post_Changes $posts ) {
		$this->posts = $posts;
	}

	public function register(): void {
		add_action( Purges::LAST_CALL_ACTION, array( $this, 'purge_deferred' ) );
		// These fire before the write, so that the journal's entry is open by then.
		Changes::listen( 'update_option', array( $this, 'changed' ), 10, 3 );
		Changes::listen( 'add_option', fn ( string $name, $value ) => $this->changed( $name, null, $value ), 10, 2 );
		Changes::listen( 'delete_option', fn ( string $name ) => Noise::is_write( 'option', $name ) || $this->changed( $name, get_option( $name ), null ) );
	}

	/**
	 * Purges for an option.
	 *
	 * @param string $name   The option.
	 * @param mixed  $before Its old value, or null.
	 * @param mixed  $after  Its new value, or null.
	 */
	public function changed( string $name, $before, $after ): void {
		if ( Noise::is_write( 'option', $name ) || self::is_same( $name, $before, $after ) ) {
			return;
		}

		if ( Option_Tags::is_global( $name ) ) {
			Purges::current()->add( array( Tags::ALL ), Causes::option( $name ) );
		} elseif ( 'sticky_posts' === $name ) {
			$ids = array_merge( array_diff( (array) $before, (array) $after ), array_diff( (array) $after, (array) $before ) );
			foreach ( array_filter( array_map( array( $this->posts, 'seen_post' ), array_map( 'intval', $ids ) ) ) as $post ) {
				Purges::current()->add( array( 'sticky', "post:$post->ID" ), Causes::post( $post ) );
			}
		} elseif ( 'rewrite_rules' === $name ) {
			if ( $before && is_array( $before ) ) {
				$this->old_rules ??= $before;
				Purges::current()->open_entry();
			}
		} elseif ( 'sidebars_widgets' === $name || str_starts_with( $name, 'widget_' ) ) {
			// WordPress adds an empty option for each kind of widget that it meets.
			$has_widgets = array_diff_key( (array) $before + (array) $after, array( '_multiwidget' => 1 ) );
			Purges::current()->add( $has_widgets ? array_merge( array( 'widgets' ), Option_Tags::of( $name ) ) : array(), __( 'Widgets', 'platen' ) );
		} elseif ( str_starts_with( $name, 'theme_mods_' ) ) {
			$this->theme_mods_changed( $name, is_array( $before ) ? $before : array(), is_array( $after ) ? $after : array() );
		} else {
			$this->other_changed( $name );
		}
	}

	/**
	 * Purges for what can be judged only when the request has ended.
	 */
	public function purge_deferred(): void {
		// Many plugins flush the rules when nothing has changed.
		if ( null !== $this->old_rules && get_option( 'rewrite_rules' ) !== $this->old_rules ) {
			Purges::current()->add( array( Tags::ALL ), Causes::option( 'rewrite_rules' ) );
		}
		// What plugins write while content is saved is their bookkeeping.
		if ( $this->loaded_early && ( ! did_action( 'wp_insert_post' ) || did_action( 'customize_save' ) ) ) {
			Purges::current()->add( array( Tags::ALL ), Causes::option( $this->loaded_early[0] ) );
		}
		$this->old_rules    = null;
		$this->loaded_early = array();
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
		if ( Option_Tags::is_global( $name ) ) {
			// With a city for a time zone, the offset is worked out and not stored.
			return $text( $before ?: '' ) === $text( $after ?: '' ) || ( 'gmt_offset' === $name && get_option( 'timezone_string' ) );
		}
		// A missing option has its default, which need not be empty.
		return 'update_option' === current_action() && $text( $before ) === $text( $after );
	}

	private function other_changed( string $name ): void {
		if ( Read_Names::is_read( 'option', $name ) ) {
			Purges::current()->add( Option_Tags::of( $name ), Causes::option( $name ) );
		}
		if ( self::is_by_hand() && Read_Names::is_read( 'boot', $name ) ) {
			$this->loaded_early[] = $name;
			Purges::current()->open_entry();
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
	private function theme_mods_changed( string $name, array $before, array $after ): void {
		$locations = static fn ( array $mods ): array => array_filter( array_map( 'intval', (array) ( $mods['nav_menu_locations'] ?? array() ) ) );
		if ( array_diff_assoc( $locations( $before ), $locations( $after ) ) || array_diff_assoc( $locations( $after ), $locations( $before ) ) ) {
			Purges::current()->add( array( 'menu:locations' ), __( 'Menu locations', 'platen' ) );
		}

		$others = static fn ( array $mods ): string => serialize( array_diff_key( $mods, array_flip( array( 0, 'nav_menu_locations', 'custom_css_post_id' ) ) ) );
		if ( $others( $before ) !== $others( $after ) ) {
			$this->other_changed( $name );
		}
	}
}
