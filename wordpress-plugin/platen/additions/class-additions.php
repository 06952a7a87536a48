<?php
/**
 * What plugins add to one page.
 *
 * @package Platen
 */

namespace Platen\Additions;

use Platen\Core\Charset;
use Platen\Core\Owners;

/**
 * Sorts what the hooks have printed into head tags, styles, and scripts and markup for each place. The shape is `RestAdditions` in shared/rest.ts.
 */
final class Additions {

	/**
	 * Any other element would end the head.
	 */
	private const HEAD_ELEMENTS = array( 'script', 'link', 'noscript', 'template' );

	public Head_Tags $head_tags;

	private Policy $policy;

	private File_Urls $urls;

	/**
	 * Each element that is kept, as Markup gives it, with its `place` and `owner`.
	 *
	 * @var array<array<string, mixed>>
	 */
	private array $nodes = array();

	public function __construct( Policy $policy ) {
		$this->policy    = $policy;
		$this->urls      = new File_Urls( (string) $policy->files_path );
		$this->head_tags = new Head_Tags();
	}

	/**
	 * Takes what one owner has printed in one place.
	 */
	public function add( string $place, string $owner, string $html ): void {
		$markup = new Markup( wp_check_invalid_utf8( Charset::to_utf8( $html ), true ) );
		if ( $markup->is_broken ) {
			error_log( "Platen left a part of $owner out of a page, as its markup in the $place does not end." );
		}
		foreach ( $markup->nodes as $node ) {
			if ( ! $this->head_tags->take( $node ) && $this->is_kept( $owner, $node ) ) {
				$place         = 'head' === $place && ! self::is_style( $node ) && ! in_array( $node['tag'], self::HEAD_ELEMENTS, true ) ? 'body_open' : $place;
				$this->nodes[] = compact( 'place', 'owner' ) + $node;
			}
		}
	}

	/**
	 * What the front end gets, or null when there is nothing.
	 *
	 * @param string[] $classes     The body's classes.
	 * @param bool     $has_classes Whether a plugin has added one.
	 * @param callable $variables   Gives the CSS of theme.json's variables, which plugins' styles count on.
	 * @return array<string, mixed>|null
	 */
	public function describe( array $classes, bool $has_classes, callable $variables ): ?array {
		// The import map and the modules' data are there for modules alone.
		$is_of_modules = static fn ( array $node ): bool => Hook_Runner::MODULES === $node['owner'];
		$has_modules   = array_filter( $this->nodes, static fn ( array $node ): bool => 'module' === ( $node['attributes']['type'] ?? '' ) );
		$nodes         = array_filter( $this->nodes, static fn ( array $node ): bool => $has_modules || ! $is_of_modules( $node ) );
		if ( ! $nodes && ! $has_classes ) {
			return null;
		}

		$page = array_fill_keys( array( 'head', 'body_open', 'footer', 'key' ), '' ) + array_fill_keys( array( 'styles', 'imports' ), array() );
		$safe = new Safe_Scripts();

		$page['needs_load'] = false;
		foreach ( $nodes as $node ) {
			if ( self::is_style( $node ) ) {
				$page['styles'][] = self::marked( $this->urls->in_node( $node ) );
			} elseif ( 'importmap' === ( $node['attributes']['type'] ?? '' ) ) {
				$imports          = (array) ( json_decode( $node['text'], true )['imports'] ?? array() );
				$page['imports'] += array_map( array( $this->urls, 'url' ), array_filter( $imports, 'is_string' ) );
			} else {
				$is_safe                 = $node['has_script'] && $safe->has( $node['owner'], $node['attributes']['id'] ?? '' );
				$page[ $node['place'] ] .= $this->urls->in_node( $node );
				$page['needs_load']      = $page['needs_load'] || ( $node['has_script'] && ! $is_safe );
				$page['key']             = md5( $page['key'] . ( $is_safe ? $node['attributes']['id'] ?? $node['owner'] : $node['html'] ) );
			}
		}
		$css = $page['styles'] && array_filter( $nodes, array( self::class, 'may_use_variables' ) ) ? $variables() : '';
		if ( '' !== $css ) {
			array_unshift( $page['styles'], self::marked( '<style>' . str_ireplace( '</style', '<\/style', $css ) . '</style>' ) );
		}
		return array( 'imports' => (object) $page['imports'] ) + $page + compact( 'classes' );
	}

	/**
	 * Whether an element's owner is on. It is weighed in any case.
	 *
	 * @param string               $owner Who printed it.
	 * @param array<string, mixed> $node  The element.
	 */
	private function is_kept( string $owner, array $node ): bool {
		$url = $node['attributes']['src'] ?? $node['attributes']['href'] ?? '';
		if ( Hook_Runner::QUEUES === $owner || ( Hook_Runner::MODULES === $owner && '' === $url ) ) {
			return null !== $this->policy->files_path;
		}
		$owner = Hook_Runner::MODULES === $owner ? Owners::of_url( $url ) : $owner;
		$kind  = self::is_style( $node ) ? 'style' : ( 'script' === $node['tag'] ? 'script' : 'markup' );
		if ( ! $this->policy->replaces( $owner ) ) {
			$this->policy->weights->add( $owner, $kind, md5( $node['html'] ), strlen( $node['html'] ) + ( 'markup' === $kind ? 0 : File_Urls::size( $url ) ) );
		}
		$may_track = $node['has_script'] && Owners::WORDPRESS !== $owner && ( '' === $url || null === File_Urls::path( $url ) );
		return $this->policy->allows( $owner ) && ! ( $may_track && $this->policy->is_preview );
	}

	private static function is_style( array $node ): bool {
		return 'style' === $node['tag'] || ( 'link' === $node['tag'] && 'stylesheet' === strtolower( $node['attributes']['rel'] ?? '' ) );
	}

	/**
	 * Whether an element may need theme.json's variables. To work those out takes far longer than to read a stylesheet.
	 *
	 * @param array<string, mixed> $node As Markup gives it.
	 */
	private static function may_use_variables( array $node ): bool {
		$is_link = 'link' === $node['tag'] && self::is_style( $node );
		$file    = $is_link ? File_Urls::file( $node['attributes']['href'] ?? '' ) : null;
		$text    = null === $file ? $node['html'] : (string) file_get_contents( $file );
		return ( $is_link && null === $file ) || str_contains( $text, '--wp--' ) || str_contains( $text, '@import' );
	}

	/**
	 * Lets the front end find a style again, when a visitor goes on to another page.
	 */
	private static function marked( string $html ): string {
		return (string) preg_replace( '/^<\w+/', '$0 data-platen-style', $html );
	}
}
