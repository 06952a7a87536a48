<?php
/**
 * A REST read in one language.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Signature;

/**
 * Language plugins choose menus, strings and posts by the URL that is visited, and mostly leave the REST API alone.
 * So the read begins as a visit to that language's home page, and is answered as soon as WordPress has parsed that.
 */
final class Language_Read {

	/**
	 * Holds the home page's path, which the front end has from the site's data.
	 */
	private const HEADER = 'HTTP_X_PLATEN_LANGUAGE_HOME';

	/**
	 * The read's own parameters.
	 *
	 * @var array<string, mixed>
	 */
	private array $query;

	/**
	 * What $_SERVER said of its address.
	 *
	 * @var array<string, mixed>
	 */
	private array $address;

	private string $path;

	/**
	 * Begins the visit, if one is asked for. It runs before plugins load.
	 */
	public static function register(): void {
		list( $path, $route ) = array( $_SERVER[ self::HEADER ] ?? '', $_GET['rest_route'] ?? null );
		if ( ! preg_match( '#^/[!-~]*$#D', $path ) || ! is_string( $route ) || Site_Gate::is_closed() ) {
			return;
		}
		// A rule that closes a route by its URL misses this read. So the front end vouches that the plain one is open.
		if ( '/platen/v1/site' === $route || Signature::matches( $_SERVER['HTTP_X_PLATEN_LANGUAGE_SIGNATURE'] ?? '', 'language', 0, $route ) ) {
			new self( $path );
		}
	}

	private function __construct( string $path ) {
		list( $this->query, $this->path ) = array( $_GET, $path );

		$this->address = wp_array_slice_assoc( $_SERVER, array( 'REQUEST_URI', 'QUERY_STRING' ) );
		new Visit( $path );
		// Ahead of the query itself, whose posts are no part of the answer.
		add_action( 'parse_query', array( $this, 'answer' ), PHP_INT_MAX );
	}

	public function answer( \WP_Query $query ): void {
		if ( ! $query->is_main_query() ) {
			return;
		}
		remove_action( 'parse_query', array( $this, 'answer' ), PHP_INT_MAX );
		// The language's own cookie would make the answer private.
		$cookies = Preference::without_headers( preg_grep( '/^set-cookie:/i', headers_list() ), $this->path );
		if ( ! headers_sent() ) {
			header_remove( 'Set-Cookie' );
			array_map( static fn ( string $line ) => header( $line, false ), $cookies );
		}
		defined( 'DONOTCACHEPAGE' ) || define( 'DONOTCACHEPAGE', true );
		defined( 'REST_REQUEST' ) || define( 'REST_REQUEST', true );

		$_GET     = wp_slash( $this->query );
		$_REQUEST = $_GET;
		$route    = untrailingslashit( $this->query['rest_route'] ) ?: '/';

		$GLOBALS['wp']->query_vars['rest_route'] = $route;
		// Switchers link to the visited URL, and plugins that trim an answer look at the read's.
		$_SERVER = ( '/platen/v1/site' === $route ? array() : wp_slash( $this->address ) ) + $_SERVER;
		rest_get_server()->serve_request( $route );
		exit;
	}
}
