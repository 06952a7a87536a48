<?php
/**
 * Plugins' titles, meta tags, links and JSON-LD.
 *
 * @package Platen
 */

namespace Platen\Additions;

/**
 * They travel as data, so that the front end can put its own URLs into them, and change them on a navigation.
 */
final class Head_Tags {

	private const ATTRIBUTES = array(
		'meta' => array( 'name', 'property', 'http-equiv', 'itemprop', 'content', 'media', 'lang' ),
		'link' => array( 'rel', 'href', 'hreflang', 'type', 'title', 'sizes', 'media', 'color', 'crossorigin' ),
	);

	/**
	 * These load something, so they go with their owner's styles and scripts.
	 */
	private const LOADING_LINKS = '/stylesheet|preload|prefetch|preconnect|prerender/i';

	private ?string $title = null;

	private array $meta = array();

	private array $links = array();

	private array $schema = array();

	/**
	 * Takes an element, if it is one of these.
	 *
	 * @param array<string, mixed> $node As Markup gives it.
	 */
	public function take( array $node ): bool {
		$attributes = array_intersect_key( $node['attributes'], array_flip( self::ATTRIBUTES[ $node['tag'] ] ?? array() ) );
		if ( 'title' === $node['tag'] ) {
			$this->title ??= str_replace( '<', '&lt;', trim( $node['text'] ) );
		} elseif ( 'meta' === $node['tag'] ) {
			// The page's encoding is the front end's.
			$is_kept      = isset( $attributes['content'] ) && 0 !== strcasecmp( $attributes['http-equiv'] ?? '', 'content-type' );
			$this->meta[] = $is_kept ? array_merge( $attributes, array_map( 'strtolower', wp_array_slice_assoc( $attributes, array( 'name' ) ) ) ) : null;
		} elseif ( 'link' === $node['tag'] && ! preg_match( self::LOADING_LINKS, $attributes['rel'] ?? '' ) ) {
			$this->links[] = isset( $attributes['rel'], $attributes['href'] ) ? array( 'rel' => strtolower( $attributes['rel'] ) ) + $attributes : null;
		} elseif ( 'script' === $node['tag'] && 'application/ld+json' === strtolower( trim( $node['attributes']['type'] ?? '' ) ) ) {
			$this->schema[] = json_decode( $node['text'] );
		} else {
			// A base would send every link elsewhere.
			return 'base' === $node['tag'];
		}
		return true;
	}

	/**
	 * Puts them into the answer to a resolve.
	 *
	 * @param array<string, mixed> $answer    The answer.
	 * @param bool                 $can_merge Whether the front end can keep its own tags of other kinds. An older one drops them all.
	 * @return array<string, mixed>
	 */
	public function add_to( array $answer, bool $can_merge ): array {
		$once   = static fn ( array $tags ): array => array_values( array_unique( array_filter( $tags ), SORT_REGULAR ) );
		$robots = wp_list_filter( $once( $this->meta ), array( 'name' => 'robots' ) );
		$seo    = array(
			'meta'   => array_values( array_diff_key( $once( $this->meta ), $robots ) ),
			'links'  => $once( $this->links ),
			'schema' => array_values( array_filter( $this->schema ) ),
		);

		$answer['title'] = $this->title ?: $answer['title'];
		if ( ! isset( $answer['head'] ) && ! $robots && ! array_filter( $seo ) ) {
			return $answer;
		}
		// WordPress's own link is unhooked by a plugin that sees to the whole head, or wants none.
		$has_canonical = isset( $answer['head'] ) && false !== has_action( 'wp_head', 'rel_canonical' );
		$has_graph     = $can_merge ? in_array( 'og:title', array_column( $seo['meta'], 'property' ), true ) : array_filter( $seo );
		$is_whole      = ! isset( $answer['head'] ) || ( ! $has_canonical && $has_graph );
		$head          = $answer['head'] ?? array_fill_keys( array( 'canonical', 'robots' ), '' ) + array( 'feeds' => array() );

		$head['robots'] = self::robots( implode( ', ', array_column( $robots, 'content' ) ), $head['robots'] );
		if ( $is_whole || ( $can_merge && ( array_filter( $seo ) || ! $has_canonical ) ) ) {
			$head['seo'] = $seo + ( $is_whole ? array() : array( 'keeps' => $has_canonical ? 'all' : 'all but canonical' ) );
		}
		return array( 'head' => $head ) + $answer;
	}

	/**
	 * Plugins' directives take the place of WordPress's. Whoever asks for `noindex` gets it.
	 */
	private static function robots( string $printed, string $own ): string {
		$directives = array_filter( array_map( 'trim', explode( ',', $printed ?: $own ) ) );
		if ( ! get_option( 'blog_public' ) || preg_match( '/\bnoindex\b/i', "$printed $own" ) ) {
			$directives = array_merge( array_diff( $directives, array( 'index' ) ), array( 'noindex' ) );
		}
		return implode( ', ', array_unique( $directives ) );
	}
}
