<?php
/**
 * The address of the REST API.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Core\Addresses;

/**
 * WordPress builds REST URLs on the Site Address. When that is the front end's, the block
 * editor would send its saves there, so they are built on the WordPress Address instead.
 */
final class Rest_Address {

	/**
	 * The REST roots that need no moving, as keys. An answer has a dozen links for each post, all on one root.
	 *
	 * @var array<string, true>
	 */
	private array $in_place = array();

	public function register(): void {
		add_filter( 'rest_url', array( $this, 'on_wordpress' ), 10, 3 );
	}

	/**
	 * Moves a REST URL to WordPress's own address.
	 *
	 * @param string   $url     The URL.
	 * @param string   $route   Its route.
	 * @param int|null $blog_id Its site.
	 */
	public function on_wordpress( string $url, string $route, $blog_id ): string {
		$root = str_ends_with( $url, $route ) ? substr( $url, 0, strlen( $url ) - strlen( $route ) ) : $url;
		if ( isset( $this->in_place[ $root ] ) ) {
			return $url;
		}

		$home      = self::without_scheme( get_home_url( $blog_id ) );
		$wordpress = self::without_scheme( get_site_url( $blog_id ) );
		$same_host = explode( '/', $home )[0] === explode( '/', $wordpress )[0];
		if ( $home === $wordpress || ( $same_host && self::without_scheme( Addresses::front() ) !== $home ) ) {
			$this->in_place[ $root ] = true;
			return $url;
		}
		// The /wp-json form depends on rewrite rules that WordPress writes for the Site Address.
		return add_query_arg( 'rest_route', $route, get_site_url( $blog_id, 'index.php' ) );
	}

	private static function without_scheme( string $url ): string {
		return strtolower( untrailingslashit( preg_replace( '#^https?://#i', '', $url ) ) );
	}
}
