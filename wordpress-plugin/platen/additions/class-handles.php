<?php
/**
 * The queues of styles and scripts.
 *
 * @package Platen
 */

namespace Platen\Additions;

use Platen\Core\Owners;

/**
 * Sifts them as WordPress is about to print them, so that it still sees to their order, dependencies and inline data.
 */
final class Handles {

	/**
	 * WordPress's own that a page has no use for: Block_Styles has the part of its CSS that is needed.
	 */
	private const NOT_PRINTED = array(
		'style'  => '/^(admin-bar|global-styles.*|core-block-supports.*|classic-theme-styles|block-style-variation-styles'
			. '|wp-(webfonts|emoji|img-auto|block-(?!editor)).*)$/',
		'script' => '/^(admin-bar|comment-reply|wp-block-template-skip-link)$/',
	);

	private Policy $policy;

	/**
	 * Who was first seen to enqueue each handle, by kind.
	 *
	 * @var array<string, array<string, string>>
	 */
	private array $enqueued_by = array(
		'style'  => array(),
		'script' => array(),
	);

	public function __construct( Policy $policy ) {
		$this->policy = $policy;
		add_filter( 'print_styles_array', fn ( $handles ): array => $this->sift( 'style', wp_styles(), (array) $handles ), PHP_INT_MAX );
		add_filter( 'print_scripts_array', fn ( $handles ): array => $this->sift( 'script', wp_scripts(), (array) $handles ), PHP_INT_MAX );
		// With no argument, WordPress would name every host of the queues as they are before sifting.
		add_filter( 'wp_resource_hints', '__return_empty_array', PHP_INT_MIN );
	}

	/**
	 * Ascribes what is new in the queues to the owner whose callback has just run.
	 */
	public function note_enqueued( string $owner ): void {
		$owner = str_contains( $owner, '/' ) ? $owner : Owners::UNKNOWN;

		$this->enqueued_by['style']  += array_fill_keys( $GLOBALS['wp_styles']->queue ?? array(), $owner );
		$this->enqueued_by['script'] += array_fill_keys( $GLOBALS['wp_scripts']->queue ?? array(), $owner );
	}

	/**
	 * Some handles, and all that they depend on.
	 *
	 * @param \WP_Dependencies $registry The styles or the scripts.
	 * @param string[]         $handles  The handles.
	 * @return string[]
	 */
	public static function with_dependencies( \WP_Dependencies $registry, array $handles ): array {
		for ( $handles = array_values( $handles ), $at = 0; isset( $handles[ $at ] ); $at++ ) {
			array_push( $handles, ...array_values( array_diff( $registry->registered[ $handles[ $at ] ]->deps ?? array(), $handles ) ) );
		}
		return $handles;
	}

	/**
	 * Keeps the handles whose owners are on, with what those need.
	 *
	 * @param string           $kind     'style' or 'script'.
	 * @param \WP_Dependencies $registry Their registry.
	 * @param string[]         $handles  What is about to be printed, dependencies included.
	 * @return string[]
	 */
	private function sift( string $kind, \WP_Dependencies $registry, array $handles ): array {
		$source    = static fn ( $handle ): string => is_string( $registry->registered[ $handle ]->src ?? null ) ? $registry->registered[ $handle ]->src : '';
		$is_usable = fn ( $handle ): bool => $this->is_usable( $kind, (string) $handle, $source( $handle ) );
		$needed    = array_merge( array(), ...array_map( static fn ( $handle ): array => $registry->registered[ $handle ]->deps ?? array(), array_values( $handles ) ) );

		$kept = array();
		foreach ( array_filter( array_diff( $handles, array_diff( $needed, $registry->queue ) ), $is_usable ) as $handle ) {
			$by_url = Owners::of_url( $source( $handle ) );
			$by     = $this->enqueued_by[ $kind ][ $handle ] ?? Owners::UNKNOWN;
			$owner  = str_contains( $by_url, '/' ) || Owners::UNKNOWN === $by ? $by_url : $by;
			$all    = array_filter( self::with_dependencies( $registry, array( $handle ) ), $is_usable );
			foreach ( $this->policy->replaces( $owner ) ? array() : array_intersect_key( $registry->registered, array_flip( $all ) ) as $each ) {
				$this->policy->weights->add( $owner, $kind, $each->handle, File_Urls::size( $source( $each->handle ) ) + self::inline_size( $each ) );
			}
			$kept = array_merge( $kept, $this->policy->allows( $owner ) ? $all : array() );
		}
		return array_values( array_intersect( $handles, $kept ) );
	}

	/**
	 * Whether a handle may be printed at all, even as a dependency.
	 */
	private function is_usable( string $kind, string $handle, string $url ): bool {
		$owner     = '' === $url ? Owners::WORDPRESS : Owners::of_url( $url );
		$has_code  = static fn (): bool => wp_scripts()->get_data( $handle, 'before' ) || wp_scripts()->get_data( $handle, 'after' );
		$may_track = $this->policy->is_preview && 'script' === $kind && ( '' === $url ? $has_code() : null === File_Urls::path( $url ) );
		return ! Owners::is_theme( $owner )
			&& ! ( Owners::WORDPRESS === $owner && preg_match( self::NOT_PRINTED[ $kind ], $handle ) )
			&& ! $may_track;
	}

	private static function inline_size( \_WP_Dependency $handle ): int {
		$texts = array_map( static fn ( string $key ): array => array_values( (array) ( $handle->extra[ $key ] ?? array() ) ), array( 'before', 'after', 'data' ) );
		return strlen( implode( '', array_filter( array_merge( ...$texts ), 'is_string' ) ) );
	}
}
