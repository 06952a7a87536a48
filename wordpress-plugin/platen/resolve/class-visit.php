<?php
/**
 * A visit to a path.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Core\Addresses;
use Platen\Core\Charset;
use Platen\Core\Relay;

/**
 * Makes the current request look like a visit to another path of the site.
 */
final class Visit {

	/**
	 * $_SERVER as it came.
	 *
	 * @var array<string, mixed>
	 */
	private array $server;

	private string $path;

	/**
	 * Begins the visit. This runs before WordPress adds slashes to the superglobals.
	 *
	 * @param string $path A path and query, relative to the Site Address.
	 */
	public function __construct( string $path ) {
		$this->server = $_SERVER;
		$this->path   = $path;

		$home  = wp_parse_url( Addresses::stored_home() );
		$base  = untrailingslashit( $home['path'] ?? '' );
		$query = explode( '?', $path, 2 )[1] ?? '';

		// WordPress redirects a visit whose host is not that of the Site Address.
		$_SERVER['HTTP_HOST']    = $home['host'] . ( isset( $home['port'] ) ? ':' . $home['port'] : '' );
		$_SERVER['REQUEST_URI']  = $base . $path;
		$_SERVER['QUERY_STRING'] = $query;
		$_SERVER['PHP_SELF']     = $base . '/index.php';
		unset( $_SERVER['PATH_INFO'], $_SERVER['REDIRECT_URL'] );
		if ( ! Relay::is_current() ) {
			$_SERVER['HTTP_ACCEPT'] = 'text/html';
			unset( $_SERVER['HTTP_REFERER'] );
		}
		Addresses::assume_scheme();

		parse_str( $query, $_GET );
		$_GET     = Charset::from_utf8( $_GET );
		$_REQUEST = $_POST + $_GET;
	}

	public function path(): string {
		return $this->path;
	}

	/**
	 * Makes a redirect's target absolute.
	 */
	public function absolute( string $location ): string {
		// WordPress 6.1 would drop the fragment.
		$parts    = explode( '#', $location, 2 );
		$parts[0] = \WP_Http::make_absolute_url( $parts[0], Addresses::home( $this->path ) );
		return implode( '#', $parts );
	}

	/**
	 * Whether the front end would take this URL for the visited path itself.
	 */
	public function is_at( string $url ): bool {
		$plain = static fn ( string $address ): string => urldecode( preg_replace( '#^https?:#i', '', $address ) );
		foreach ( array_filter( array( Addresses::home(), Addresses::front() ) ) as $base ) {
			if ( $plain( $url ) === $plain( untrailingslashit( $base ) . $this->path ) ) {
				return true;
			}
		}
		return false;
	}

	/**
	 * Ends the visit, so that no page cache plugin stores the JSON as the visited page.
	 */
	public function end(): void {
		$_SERVER = $this->server;
		defined( 'DONOTCACHEPAGE' ) || define( 'DONOTCACHEPAGE', true );
	}
}
