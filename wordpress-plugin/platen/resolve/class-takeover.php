<?php
/**
 * Whether a plugin takes a page over.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Hooks;
use Platen\Core\Owners;

/**
 * Follows WordPress's choice of a template. It is a plugin's page when a plugin's callback changes that choice, or the
 * block template is a plugin's. Some themes send every template through a file of their own, which changes nothing here.
 */
final class Takeover {

	private const KINDS = '404 search frontpage home privacypolicy archive taxonomy attachment single page singular category tag author date index';

	/**
	 * The plugin that has the page, as Owners names it, or ''.
	 */
	public string $owner = '';

	/**
	 * The block templates that WordPress has found by itself, and those that it had in the end, by id.
	 *
	 * @var array<string, array<string, \WP_Block_Template>>
	 */
	private array $blocks = array();

	/**
	 * The theme's callbacks on `template_include` that have been left out, as some print the page.
	 *
	 * @var callable[]
	 */
	private array $skipped = array();

	/**
	 * Finding the template takes a tenth of a resolve, so it is left out where no plugin has a say.
	 */
	public static function is_possible(): bool {
		foreach ( array_merge( self::hooks(), array( 'template_include', 'get_block_templates', 'pre_get_block_templates' ) ) as $hook ) {
			foreach ( self::owners( $hook ) as $owner ) {
				if ( Owners::is_plugin( $owner ) || Owners::UNKNOWN === $owner ) {
					return true;
				}
			}
		}
		return class_exists( 'WP_Block_Templates_Registry' ) && \WP_Block_Templates_Registry::get_instance()->get_all_registered();
	}

	/**
	 * The plugin that has most likely ended the request. WordPress still knows the hook and priority that were running.
	 */
	public static function who_exited(): string {
		$hook   = (string) current( array_diff( $GLOBALS['wp_current_filter'], array( 'shutdown' ) ) );
		$owners = isset( $GLOBALS['wp_filter'][ $hook ] ) ? self::owners( $hook, $GLOBALS['wp_filter'][ $hook ]->current_priority() ) : array();
		$owners = array_filter( $owners, static fn ( string $owner ): bool => str_contains( $owner, '/' ) );
		$latest = array_map( array( Owners::class, 'of_file' ), array_reverse( array_slice( get_included_files(), -30 ) ) );
		return (string) ( current( array_intersect( $latest, $owners ) ) ?: end( $owners ) ?: Owners::UNKNOWN );
	}

	/**
	 * Begins to follow. It has to be after `template_redirect`'s other callbacks.
	 *
	 * @param callable $if_theme Runs when the choice has been made, and is the theme's. Unless it returns true, the theme goes on.
	 */
	public function __construct( callable $if_theme ) {
		array_map( array( $this, 'wrap' ), array_merge( self::hooks(), array( 'template_include' ) ) );
		add_filter( 'get_block_templates', fn ( $found ) => $this->note( 'own', $found ), PHP_INT_MIN );
		add_filter( 'get_block_templates', fn ( $found ) => $this->note( 'all', $found ), PHP_INT_MAX );

		$decide = function ( $template ) use ( $if_theme ) {
			$this->owner = $this->owner ?: $this->owner_of_block_template( $template );
			$is_settled  = '' === $this->owner && $if_theme();
			return array_reduce( $is_settled ? array() : $this->skipped, static fn ( $chosen, callable $callback ) => $callback( $chosen ), $template );
		};
		// Plugins add callbacks until the last moment.
		$begin = function () use ( $decide ): void {
			$this->wrap( 'template_include' );
			add_filter( 'template_include', $decide, PHP_INT_MAX );
		};
		Hooks::before_first( array( 'template_include' ), $begin );
	}

	/**
	 * The filters on each kind of template.
	 *
	 * @return string[]
	 */
	private static function hooks(): array {
		return array_map( static fn ( string $kind ): string => "{$kind}_template", explode( ' ', self::KINDS ) );
	}

	/**
	 * The owners of a hook's callbacks.
	 *
	 * @param string         $hook     The hook.
	 * @param int|false|null $priority Only those of this priority.
	 * @return string[]
	 */
	private static function owners( string $hook, $priority = null ): array {
		$all = $GLOBALS['wp_filter'][ $hook ]->callbacks ?? array();
		$all = null === $priority ? array_map( 'array_values', array_values( $all ) ) : array( array_values( $all[ (int) $priority ] ?? array() ) );
		return array_map( array( Owners::class, 'of_callback' ), array_column( array_merge( array(), ...$all ), 'function' ) );
	}

	private function wrap( string $hook ): void {
		foreach ( $GLOBALS['wp_filter'][ $hook ]->callbacks ?? array() as $priority => $entries ) {
			foreach ( $entries as $id => list( 'function' => $callback ) ) {
				if ( Owners::PLATEN !== Owners::of_callback( $callback ) ) {
					$GLOBALS['wp_filter'][ $hook ]->callbacks[ $priority ][ $id ]['function'] = fn ( ...$args ) => $this->call( $callback, $args );
				}
			}
		}
	}

	/**
	 * Calls one callback, and notes whether it takes the page.
	 *
	 * @param mixed        $callback The callback.
	 * @param array<mixed> $args     The template so far, and more.
	 * @return mixed
	 */
	private function call( $callback, array $args ) {
		$owner  = Owners::of_callback( $callback );
		$before = array( $args[0] ?? null, $GLOBALS['_wp_current_template_content'] ?? null );
		if ( Owners::is_theme( $owner ) && '' === $this->owner && 'template_include' === current_filter() ) {
			$this->skipped[] = $callback;
			return $before[0];
		}
		// A callback that prints the page and exits does not come back.
		list( $earlier, $this->owner ) = array( $this->owner, $this->owner ?: $owner );

		$template = $callback( ...$args );
		$is_same  = ( $template ?: '' ) === ( $before[0] ?: '' ) && ( $GLOBALS['_wp_current_template_content'] ?? null ) === $before[1];
		$is_taken = ! $is_same && ( Owners::is_plugin( $owner ) ? ! self::is_theme_index( $template ) : Owners::UNKNOWN === $owner && ! self::is_of_theme( $template ) );

		list( $this->owner, $this->skipped ) = $is_taken ? array( $owner, array() ) : array( $earlier, $this->skipped );
		return $template;
	}

	/**
	 * Whether a template is the one that shows any query, through which a library may send them all.
	 *
	 * @param mixed $template What a callback gave.
	 */
	private static function is_theme_index( $template ): bool {
		return self::is_of_theme( $template ) && 'index.php' === basename( $template ) && ! wp_is_block_theme();
	}

	private static function is_of_theme( $template ): bool {
		return is_string( $template ) && Owners::is_theme( Owners::of_file( (string) realpath( $template ) ) );
	}

	/**
	 * Keeps what `get_block_templates` has at one point.
	 *
	 * @param string $when  Which point.
	 * @param mixed  $found The templates.
	 * @return mixed
	 */
	private function note( string $when, $found ) {
		$this->blocks[ $when ] = array_column( array_filter( (array) $found, 'is_object' ), null, 'id' ) + ( $this->blocks[ $when ] ?? array() );
		return $found;
	}

	private function owner_of_block_template( $template ): string {
		if ( ! is_string( $template ) || 'template-canvas.php' !== basename( $template ) ) {
			return '';
		}
		// WordPress 6.1 keeps no id.
		$is_chosen = static fn ( object $block ): bool => ( $GLOBALS['_wp_current_template_id'] ?? $block->id ) === $block->id
			&& ( isset( $GLOBALS['_wp_current_template_id'] ) || $block->content === $GLOBALS['_wp_current_template_content'] );
		$chosen    = current( array_filter( $this->blocks['all'] ?? array(), $is_chosen ) );
		$is_marked = $chosen && ( ! empty( $chosen->plugin ) || in_array( 'plugin', array( $chosen->source, $chosen->origin ), true ) );
		if ( $chosen && isset( $this->blocks['own'][ $chosen->id ] ) && ! $is_marked ) {
			return '';
		}
		$listeners = array_filter( array_merge( self::owners( 'pre_get_block_templates' ), self::owners( 'get_block_templates' ) ), array( Owners::class, 'is_plugin' ) );
		// Its id or its `plugin` begins with a name that is like its folder's.
		$name  = $chosen ? (string) strtok( ( $chosen->plugin ?? '' ) ?: $chosen->id, '/' ) : '';
		$alike = array_filter( $listeners, static fn ( string $owner ): bool => '' !== $name && str_contains( $owner, $name ) );
		$named = empty( $chosen->plugin ) ? '' : "plugins/$name";
		// What is left is the theme's own filter.
		return (string) ( current( $alike ) ?: $named ?: end( $listeners ) ?: ( $is_marked ? Owners::UNKNOWN : '' ) );
	}
}
