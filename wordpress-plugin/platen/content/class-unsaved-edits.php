<?php
/**
 * What an editor has typed and not saved.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * Carries the block editor's state to a live preview. Nothing keeps it: WordPress cleans and signs it for the editor's
 * browser, which posts it to the front end, which sends it back here with the resolve. The token travels with it, so
 * a live preview's address is no key.
 */
final class Unsaved_Edits {

	/**
	 * What that address has in a token's place.
	 */
	public const IN_ADDRESS = 'live';

	/**
	 * For a post that only a query names, as a draft. At `/`, a front end may have a home page of its own.
	 */
	public const PATH = '/platen-preview/';

	/**
	 * The body that this request's resolve has come with.
	 */
	private static string $received = '';

	public Preview_Token $token;

	/**
	 * The post's columns that differ.
	 *
	 * @var array<string, string>
	 */
	public array $fields = array();

	/**
	 * Its meta values, by key.
	 *
	 * @var array<string, mixed>
	 */
	public array $meta = array();

	/**
	 * The ids of its terms, by taxonomy.
	 *
	 * @var array<string, int[]>
	 */
	public array $terms = array();

	/**
	 * The origin of the wp-admin that may frame the preview.
	 */
	public string $editor = '';

	public function __construct( Preview_Token $token ) {
		$this->token = $token;
	}

	/**
	 * The address of a post's live preview, on some address of the site.
	 */
	public function url( string $base ): string {
		return $base . self::PATH . "?p={$this->token->post_id}&" . Preview_Token::PARAMETER . '=' . self::IN_ADDRESS;
	}

	/**
	 * Makes a resolve with a body look like any other, so that the visit is a GET. It has to run before other plugins load.
	 */
	public static function receive(): void {
		if ( 'POST' === ( $_SERVER['REQUEST_METHOD'] ?? '' ) && '/platen/v1/resolve' === ( $_GET['rest_route'] ?? '' ) ) {
			$sent           = json_decode( (string) file_get_contents( 'php://input' ), true );
			self::$received = is_string( $sent['edits'] ?? null ) ? $sent['edits'] : '';

			list( $_SERVER['REQUEST_METHOD'], $_POST ) = array( 'GET', array() );
			unset( $_SERVER['CONTENT_TYPE'], $_SERVER['CONTENT_LENGTH'], $_SERVER['HTTP_CONTENT_TYPE'], $_SERVER['HTTP_CONTENT_LENGTH'] );
		}
	}

	/**
	 * The edits that this request has come with, or null when this site did not sign them, or too long ago.
	 */
	public static function received(): ?self {
		list( $text, $data, $signature ) = explode( '.', self::$received, 3 ) + array( '', '', '' );

		$token = Preview_Token::parse( $text );
		if ( ! $token || $token->expires < time() || ! hash_equals( self::signature( "$text.$data" ), $signature ) ) {
			return null;
		}
		$edits = new self( $token );
		foreach ( json_decode( base64_decode( strtr( $data, '-_', '+/' ) ), true ) as $name => $value ) {
			$edits->$name = $value;
		}
		return $edits;
	}

	/**
	 * The token and the edits as text.
	 */
	public function sign(): string {
		$json = (string) wp_json_encode( array_diff_key( get_object_vars( $this ), array( 'token' => 1 ) ), JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES );
		$text = $this->token->text() . '.' . rtrim( strtr( base64_encode( $json ), '+/', '-_' ), '=' );
		return "$text." . self::signature( $text );
	}

	/**
	 * Shows the edits in place of what is saved, until the request ends.
	 *
	 * @param \WP_Post $post A copy of the post, which no cache has.
	 */
	public function lay_over( \WP_Post $post ): void {
		foreach ( $this->fields as $name => $value ) {
			$post->$name = $value;
		}
		$meta  = fn ( $saved, $id, $key ) => (int) $id === $post->ID && isset( $this->meta[ $key ] ) ? array( $this->meta[ $key ] ) : $saved;
		$terms = fn ( $saved, $id, $taxonomy ) => (int) $id === $post->ID && isset( $this->terms[ $taxonomy ] ) ? $this->terms_in( $taxonomy ) : $saved;
		add_filter( 'get_post_metadata', $meta, 10, 3 );
		add_filter( 'get_the_terms', $terms, PHP_INT_MIN, 3 );
		// WordPress keeps embeds in meta as it renders, and plugins keep more.
		foreach ( array( 'add_post_metadata', 'update_post_metadata' ) as $hook ) {
			add_filter( $hook, static fn ( $done, $id ) => (int) $id === $post->ID ? false : $done, PHP_INT_MAX, 2 );
		}
		defined( 'DONOTCACHEPAGE' ) || define( 'DONOTCACHEPAGE', true );
		Block_Places::register();
	}

	/**
	 * The terms of one taxonomy, in WordPress's usual order.
	 *
	 * @return \WP_Term[]
	 */
	private function terms_in( string $taxonomy ): array {
		$terms = array_map( static fn ( int $id ) => get_term( $id, $taxonomy ), $this->terms[ $taxonomy ] );
		return wp_list_sort( array_filter( $terms, static fn ( $term ): bool => $term instanceof \WP_Term ), 'name' );
	}

	private static function signature( string $text ): string {
		return hash_hmac( 'sha256', "platen edits $text", wp_salt() );
	}
}
