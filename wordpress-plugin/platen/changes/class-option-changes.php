<?php
/**
 * Purges for changes to options.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Additions\Choices;
use Platen\Content\Widget_Needs;
use Platen\Core\Caller;
use Platen\Core\Followers;
use Platen\Core\Noise;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Purges;
use Platen\Tagging\Option_Tags;
use Platen\Tagging\Read_Names;
use Platen\Tagging\Source_Tags;

/**
 * An option purges the answers that read it. Those that shape the whole site purge everything.
 */
final class Option_Changes {

	/**
	 * The changed options that plugins read while they load: the first value, the last, and the plugin that wrote.
	 *
	 * @var array<string, array{0: mixed, 1: mixed, 2: string}>
	 */
	private array $loaded_early = array();

	/**
	 * The rewrite rules before this request changed them.
	 *
	 * @var array<string, string>|null
	 */
	private ?array $old_rules = null;

	/**
	 * What each option held before a visit deleted it. Elementor does so on each page view, and adds it again with the time.
	 *
	 * @var array<string, mixed>
	 */
	private array $deleted = array();

	private Post_Changes $posts;

	public function __construct( Post_Changes $posts ) {
		$this->posts = $posts;
	}

	public function register(): void {
		Site_Scope::keep_apart( $this, array( 'loaded_early', 'old_rules', 'deleted' ) );
		add_action( Purges::LAST_CALL_ACTION, array( $this, 'purge_deferred' ) );
		// These fire before the write, so that the journal's entry is open by then.
		Changes::listen( 'update_option', array( $this, 'changed' ), 10, 3 );
		Changes::listen( 'add_option', fn ( string $name, $value ) => $this->changed( $name, null, $value ), 10, 2 );
		Changes::listen( 'delete_option', fn ( string $name ) => $this->deleting( $name ) );
		if ( is_multisite() ) {
			$changed = fn ( ...$change ) => Site_Scope::on( Site_Scope::NETWORK, fn () => $this->changed( ...$change ) );
			Changes::listen( 'update_site_option', static fn ( string $name, $after, $before ) => $changed( $name, $before, $after ), 10, 3 );
			Changes::listen( 'add_site_option', static fn ( string $name, $value ) => $changed( $name, null, $value ), 10, 2 );
			Changes::listen( 'delete_site_option', static fn ( string $name ) => $changed( $name, true, null ) );
		}
	}

	/**
	 * Purges for an option.
	 *
	 * @param string $name   The option.
	 * @param mixed  $before Its old value, or null.
	 * @param mixed  $after  Its new value, or null.
	 */
	public function changed( string $name, $before, $after ): void {
		if ( self::is_same( $name, $before, $after ) || ( array_key_exists( $name, $this->deleted ) && Bookkeeping::is_routine_deletion( $name ) ) ) {
			return;
		}
		if ( Choices::OPTION === $name ) {
			Purges::current()->add( array( Tags::ALL ), __( 'What plugins add to pages', 'platen' ) );
			return;
		}
		if ( Source_Tags::transient_in( $name ) ) {
			Cached_Changes::option_changed( $name, $before, $after );
			return;
		}
		// These have no tag: noise, and what WordPress gives a meaning of its own.
		if ( ( Option_Tags::of( $name ) && Bookkeeping::is_count( "option $name", $before, $after ) ) || Noise::is_write( 'option', $name ) ) {
			return;
		}

		if ( Option_Tags::is_global( $name ) ) {
			Purges::current()->add( array( Tags::ALL ), Causes::option( $name ) );
		} elseif ( in_array( $name, array( 'blogname', 'blogdescription', 'site_icon' ), true ) ) {
			// Every front end shows these. Version 0.1.0 purged everything for them, so its answers lack their tags.
			Purges::current()->add( Read_Names::current()->forget_old_answers() ? array( Tags::ALL ) : Option_Tags::of( $name ), Causes::option( $name ) );
			$this->other_changed( $name, $before, $after );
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
			$needs       = Widget_Needs::may_differ( $name, $before, $after ) ? array( Widget_Needs::TAG ) : array();
			Purges::current()->add( $has_widgets ? array_merge( array( 'widgets' ), $needs, Option_Tags::of( $name ) ) : array(), __( 'Widgets', 'platen' ) );
		} elseif ( str_starts_with( $name, 'theme_mods_' ) ) {
			$this->theme_mods_changed( $name, is_array( $before ) ? $before : array(), is_array( $after ) ? $after : array() );
		} else {
			$this->other_changed( $name, $before, $after );
		}
	}

	/**
	 * Purges for an option that was written in SQL, so that neither value is known.
	 */
	public function written( string $name ): void {
		if ( Source_Tags::transient_in( $name ) ) {
			Cached_Changes::option_changed( $name, 'before', 'after' );
		} elseif ( Option_Tags::is_global( $name ) || preg_match( '/^(sticky_posts$|rewrite_rules$|theme_mods_|sidebars_widgets$|widget_)/', $name ) ) {
			Source_Changes::current()->purge( 'option', $name, array( Tags::ALL ) );
		} else {
			$this->other_changed( $name, 'before', 'after' );
		}
	}

	/**
	 * Purges for what can be judged only when the request has ended.
	 */
	public function purge_deferred(): void {
		list( $deleted, $this->deleted ) = array( $this->deleted, array() );
		foreach ( $deleted as $name => $before ) {
			$after = get_option( $name, null );
			if ( $before !== $after && ! Bookkeeping::is_only_time( $before, $after ) ) {
				$this->changed( (string) $name, $before, $after );
				Table_Purges::is_read( $GLOBALS['wpdb']->options ) && Table_Purges::purge_whole( $GLOBALS['wpdb']->options, '' );
			}
		}
		// Many plugins flush the rules when nothing has changed.
		if ( null !== $this->old_rules && get_option( 'rewrite_rules' ) !== $this->old_rules ) {
			Purges::current()->add( array( Tags::ALL ), Causes::option( 'rewrite_rules' ) );
		}
		foreach ( $this->loaded_early as $name => list( $before, $after, $owner ) ) {
			Source_Changes::current()->purge( 'option', $name, Bookkeeping::is_only_time( $before, $after ) ? array() : array( Tags::ALL ), null, $owner );
		}
		$this->old_rules    = null;
		$this->loaded_early = array();
	}

	private function deleting( string $name ): void {
		if ( Option_Tags::of( $name ) && Bookkeeping::is_routine_deletion( $name ) && ! Noise::is_front_end() ) {
			$this->deleted += array( $name => get_option( $name ) );
			Purges::current()->finish_later();
		} elseif ( Source_Tags::transient_in( $name ) || ! Noise::is_write( 'option', $name ) ) {
			$this->changed( $name, get_option( $name ), null );
		}
	}

	/**
	 * Purges for an option that WordPress gives no meaning of its own.
	 *
	 * @param string $name   The option.
	 * @param mixed  $before Its old value, or null.
	 * @param mixed  $after  Its new value, or null.
	 */
	private function other_changed( string $name, $before, $after ): void {
		if ( ! Followers::exist() ) {
			return;
		}
		Source_Changes::current()->changed( 'option', $name, array( 'option' => $name ), Option_Tags::of( $name ) );
		if ( ! Read_Names::current()->has( 'boot', $name ) ) {
			// Read_Names may learn of it before the request ends.
			Source_Changes::current()->changed( 'option', $name, array( 'boot' => $name ), array( Tags::ALL ) );
			return;
		}
		$this->loaded_early[ $name ] = array( isset( $this->loaded_early[ $name ] ) ? $this->loaded_early[ $name ][0] : $before, $after, Caller::owner() );
		Bookkeeping::is_only_time( $before, $after ) ? Purges::current()->finish_later() : Purges::current()->open_entry();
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
			$this->other_changed( $name, $others( $before ), $others( $after ) );
		}
	}
}
