<?php
/**
 * The addresses that one front end serves.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Content\Languages;
use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Fronts;
use Platen\Core\Network;
use Platen\Core\Quiet_Sql;
use Platen\Core\Signature;

/**
 * Lists a network's sites, or the languages that have a host of their own, at GET /platen/v1/sites.
 */
final class Sites {

	public const ROUTE = '/platen/v1/sites';

	public static function register_route(): void {
		register_rest_route(
			'platen/v1',
			'/sites',
			array(
				'methods'             => \WP_REST_Server::READABLE,
				'permission_callback' => '__return_true',
				'callback'            => array( self::class, 'answer' ),
				'platen_tags'         => array(),
			)
		);
	}

	/**
	 * Whether there is more than one address.
	 */
	public static function exist(): bool {
		return Network::is_offered() || Languages::other_homes();
	}

	/**
	 * Ends a request that the network's front end has meant for another site, or for one that has a front end of its own.
	 * Its answer would be stored as that site's, and no purge would reach it.
	 */
	public static function guard(): void {
		$site = get_current_blog_id();
		if ( Network::asked_site() !== $site ) {
			$error = array( 'platen_wrong_site', 'WordPress has taken this request for another of the network’s sites. Let its web server pass on the Host header.' );
		} elseif ( ! is_main_site() && ( Config::has_own_settings() || ! Network::has_same_constant( $site ) ) ) {
			Config::has_own_settings() || Network::note_own();
			$error = array( 'platen_own_front_end', 'This site has a front end of its own.' );
		} else {
			return;
		}
		header( 'Content-Type: application/json; charset=UTF-8', true, 503 );
		header( 'Cache-Control: no-store' );
		echo wp_json_encode( array_combine( array( 'code', 'message', 'data' ), array( ...$error, array( 'status' => 503 ) ) ) );
		exit;
	}

	/**
	 * The answer. WordPress does not list a network's sites to visitors, so that takes the secret. A static site may have none.
	 *
	 * @return array<string, mixed>|\WP_Error
	 */
	public static function answer( \WP_REST_Request $request ) {
		$signature = (string) $request->get_header( 'x-platen-sites-signature' );
		$is_signed = Signature::matches( $signature, 'sites', 0, '' );
		$front     = Config::has_frontend() ? Addresses::without_password( Config::frontend_url() ) : '';
		if ( ! Network::is_offered() ) {
			$homes = Languages::other_homes();
			$homes = array( (string) key( array_diff_key( $homes ? Languages::all() : array(), $homes ) ) => (string) get_option( 'home' ) ) + $homes;
			$each  = static fn ( string $language, string $home ): array => compact( 'language' ) + self::describe( 0, $home );
			return compact( 'front' ) + array( 'sites' => array_map( $each, array_keys( $homes ), $homes ) );
		}
		// With a short list, every other site's host would show the main site.
		if ( '' !== $signature && ! $is_signed && Config::signing_keys() ) {
			$message = __( 'The signature does not match. WordPress and the front end need the same secret.', 'platen' );
			return new \WP_Error( 'platen_bad_signature', $message, array( 'status' => 401 ) );
		}
		Network::note_front();
		$query = array( 'network_id' => get_current_network_id() ) + array( 'number' => 0 ) + array( 'update_site_meta_cache' => false );
		$query = $is_signed ? $query : $query + array( 'public' => 1 );
		$sites = $is_signed || ! Config::signing_keys() ? Quiet_Sql::around( static fn (): array => get_sites( $query ) ) : array();
		$sites = array( get_current_blog_id() => get_site() ) + array_column( $sites, null, 'blog_id' );
		$gone  = static fn ( string $address ): array => array( 'is_gone' => true ) + self::describe( 0, "http://$address" );
		$known = array_filter( array_map( array( self::class, 'describe_site' ), $sites ) );
		$apart = array_map( static fn ( \WP_Site $site ): string => $site->domain . $site->path, array_values( array_diff_key( $sites, $known ) ) );
		$sites = array_merge( array_values( $known ), $is_signed ? array_map( $gone, Network::deleted_addresses() ) : array() );
		return compact( 'front', 'apart', 'sites' );
	}

	/**
	 * Null for a site that has a front end of its own. A switch to each site would load all of its options.
	 */
	private static function describe_site( \WP_Site $site ): ?array {
		$sql     = "SELECT option_name, option_value FROM {$GLOBALS['wpdb']->get_blog_prefix( $site->id )}options WHERE option_name IN ('home', %s)";
		$options = array_column( Quiet_Sql::run( $sql, Config::OPTION )['rows'], 'option_value', 'option_name' );
		$has_own = Config::names_front_end( maybe_unserialize( $options[ Config::OPTION ] ?? '' ) ) || ! Network::has_same_constant( $site->id );
		if ( $has_own || ! isset( $options['home'] ) ) {
			return null;
		}
		if ( is_main_site( $site->id ) ) {
			return array( 'host' => '' ) + array( 'path' => '' ) + array( 'address' => $site->domain . $site->path ) + self::describe( $site->id, get_option( 'home' ) );
		}
		$is_gone = $site->archived || $site->spam || $site->deleted;
		return array( 'address' => $site->domain . $site->path ) + array_filter( compact( 'is_gone' ) ) + self::describe( $site->id, $options['home'] );
	}

	/**
	 * `address` is the host and path by which WordPress knows it. `host` and `path` are its place on the front end.
	 */
	private static function describe( int $id, string $home ): array {
		$home = untrailingslashit( $home );
		return compact( 'id', 'home' ) + array( 'address' => preg_replace( '#^\w+://#', '', $home ) ) + Fronts::place( $home );
	}
}
