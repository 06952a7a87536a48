<?php
/**
 * A page that WordPress prints.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Content\Content;
use Platen\Content\Shown_Text;
use Platen\Core\Charset;
use Platen\Core\Tags;
use Platen\Tagging\Reads;
use Platen\Tagging\Recorder;

/**
 * Describes what a plugin or the theme has printed for the visit: whether it hides the main query, and whether it may be stored.
 */
final class Printed_Page {

	/**
	 * The headers that say something of the page itself.
	 */
	private const PASSED = '/^(content-(language|security-policy(-report-only)?)|x-(robots-tag|frame-options)'
		. '|(permissions|referrer|cross-origin-\w+)-policy|refresh):\s*(.*)/i';

	/**
	 * The main query's posts, before a plugin could put others in their place.
	 *
	 * @var \WP_Post[]
	 */
	private array $posts = array();

	private bool $is_singular = false;

	/**
	 * Whether the post's own content has been through `the_content`, outside the head.
	 */
	private bool $has_rendered = false;

	public function __construct() {
		$note_query = function (): void {
			$this->posts       = array_filter( (array) $GLOBALS['wp_the_query']->posts, static fn ( $post ): bool => $post instanceof \WP_Post );
			$this->is_singular = is_singular();
		};
		$note_text  = function ( $content ) {
			$is_own             = is_string( $content ) && '' !== trim( $content ) && trim( $content ) === trim( $this->posts[0]->post_content ?? '' );
			$this->has_rendered = $this->has_rendered || ( $is_own && ! doing_action( 'wp_head' ) && ! doing_filter( 'get_the_excerpt' ) );
			return $content;
		};
		add_action( 'wp', $note_query, PHP_INT_MIN );
		add_filter( 'the_content', $note_text, PHP_INT_MIN );
	}

	/**
	 * Whether a page lacks the post's text, or any title of a list. In doubt it does.
	 */
	public function hides( string $html ): bool {
		$text   = new Shown_Text( $html );
		$titles = array_filter( array_column( $this->posts, 'post_title' ), 'strlen' );
		$titled = $titles && did_action( 'the_post' ) && array_filter( $titles, array( $text, 'has' ) ) === $titles;
		if ( ! $this->is_singular || ! $this->posts ) {
			return ! $titled;
		}
		$pages   = explode( '<!--nextpage-->', $this->posts[0]->post_content );
		$content = $pages[ min( Content::page(), count( $pages ) ) - 1 ];
		return ! ( $text->has_whole( $content ) ?? ( '' === trim( $content ) ? $titled : $this->has_rendered ) );
	}

	/**
	 * Whether some headers keep a response from being stored.
	 *
	 * @param string[] $headers Each as a line.
	 */
	public static function is_personal( array $headers ): bool {
		$forbids = '(cache-control|pragma):.*(private|no-store|no-cache|max-?age=0\b)';
		return (bool) preg_grep( "/^(set-cookie:|vary:(?![\\s,]*(accept-encoding[\\s,]*)*$)|$forbids)/i", $headers );
	}

	/**
	 * The part of the answer that is the page. It also gives the answer the tags of what a theme shows around a post.
	 *
	 * @param string   $html    The page.
	 * @param string   $owner   Whose it is.
	 * @param string[] $headers Its headers, each as a line.
	 * @return array<string, mixed>
	 */
	public static function describe( string $html, string $owner, array $headers ): array {
		Recorder::add( array( 'styles', 'template-part', 'widgets', 'menu:locations' ) );
		if ( is_singular() && get_queried_object() instanceof \WP_Post ) {
			Reads::post( get_queried_object() );
			Recorder::add( Tags::slugs( 'post', array( get_queried_object()->post_name ) ) );
		}
		$passed = array();
		foreach ( $headers as $line ) {
			if ( preg_match( self::PASSED, $line, $match ) ) {
				$passed[ strtolower( $match[1] ) ] = end( $match );
			} elseif ( preg_match( '/^cache-control:.*?max-?age=(\d+)/i', $line, $match ) ) {
				Recorder::expire_at( time() + (int) $match[1] );
			}
		}
		return array(
			'document'  => Charset::document( 'text/html; charset=utf-8', $html ),
			'wordpress' => array(
				'owner'   => basename( $owner, '.php' ),
				'headers' => (object) $passed,
			),
		);
	}
}
