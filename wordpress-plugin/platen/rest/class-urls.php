<?php
/**
 * GET /platen/v1/urls.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Core\Addresses;
use Platen\Core\Config;

/**
 * Lists the site's public URLs for a static export, a batch at a time. It lists where each archive
 * or post begins: the further pages and the feeds are in the answer that resolves that URL.
 */
final class Urls {

	private const BATCH = 200;

	public static function register(): void {
		add_action( 'rest_api_init', array( self::class, 'register_route' ) );
	}

	public static function register_route(): void {
		register_rest_route(
			'platen/v1',
			'/urls',
			array(
				'methods'             => \WP_REST_Server::READABLE,
				'permission_callback' => '__return_true',
				'callback'            => array( self::class, 'answer' ),
				'args'                => array(
					'cursor' => array(
						'description' => __( 'The "next" of the last answer.', 'platen' ),
						'type'        => 'string',
						'pattern'     => '^(posts|terms):\d{1,18}$',
					),
				),
			)
		);
	}

	/**
	 * One batch. The cursor is an id, not an offset, so a post that goes meanwhile hides no other.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return array<string, mixed>|\WP_Error
	 */
	public static function answer( \WP_REST_Request $request ) {
		global $wpdb;

		if ( ! $request['cursor'] ) {
			return self::start();
		}
		list( $kind, $after ) = explode( ':', $request['cursor'] );

		$ids = $wpdb->get_col( $wpdb->prepare( self::select( $kind ) . ' > %d ORDER BY 1 LIMIT %d', $after, self::BATCH ) );
		// No rows would pass for the end of the list.
		if ( $wpdb->last_error ) {
			return new \WP_Error( 'platen_no_urls', __( 'The database failed while listing URLs. See the PHP error log.', 'platen' ), array( 'status' => 500 ) );
		}
		$ids  = array_map( 'intval', $ids );
		$then = 'posts' === $kind ? 'terms:0' : null;
		return array(
			'urls' => self::distinct( 'posts' === $kind ? self::of_posts( $ids ) : self::of_terms( $ids ) ),
			'rows' => count( $ids ),
			'next' => count( $ids ) < self::BATCH ? $then : "$kind:" . end( $ids ),
		);
	}

	/**
	 * The first batch: the site's own URLs, and what an export has to know beforehand.
	 *
	 * @return array<string, mixed>
	 */
	private static function start(): array {
		global $wpdb;

		$types = self::types();
		$urls  = array_merge(
			array( home_url( '/' ), home_url( '/robots.txt' ) ),
			array_map( 'get_feed_link', array( 'rss2', 'atom', 'rdf', 'comments_rss2', 'comments_atom' ) ),
			array_map( 'get_post_type_archive_link', $types ),
			wp_sitemaps_get_server()->sitemaps_enabled() ? array( get_sitemap_url( 'index' ) ) : array()
		);
		$count = static fn ( string $kind ): int => (int) $wpdb->get_var( 'SELECT COUNT(*) FROM (' . self::select( $kind ) . ' > 0) AS listed' );

		$searched = array_diff( get_post_types( array( 'exclude_from_search' => false ) ), array( 'attachment' ) );
		return array(
			/**
			 * Filters the URLs that a static export starts from. Posts, terms, authors and dates follow.
			 *
			 * @param string[] $urls The URLs.
			 */
			'urls' => self::distinct( (array) apply_filters( 'platen_export_urls', $urls ) ),
			'rows' => 0,
			'next' => 'posts:0',
			'site' => array(
				'plain_permalinks' => ! get_option( 'permalink_structure' ),
				'front_end'        => Config::has_frontend() ? Addresses::without_password( Addresses::front() ) : null,
				'rows'             => $count( 'posts' ) + $count( 'terms' ),
				'per_page'         => (int) get_option( 'posts_per_page' ),
				'searched_types'   => array_values( array_intersect( $types, $searched ) ),
				'routes'           => (object) array_filter( array_combine( $types, array_map( 'rest_get_route_for_post_type_items', $types ) ) ),
			),
		);
	}

	/**
	 * The post types that have pages.
	 *
	 * @return string[]
	 */
	private static function types(): array {
		// Before 6.4, which brought the option, every attachment had a page.
		$hidden = get_option( 'wp_attachment_pages_enabled', true ) ? array() : array( 'attachment' );
		return array_values( array_diff( array_filter( get_post_types(), 'is_post_type_viewable' ), $hidden ) );
	}

	/**
	 * The SQL for the ids of posts or terms. It ends in the id's column, for a comparison to follow.
	 */
	private static function select( string $kind ): string {
		global $wpdb;

		$quoted = static fn ( array $names ): string => "'" . implode( "','", esc_sql( $names ) ) . "'";
		if ( 'terms' === $kind ) {
			$taxonomies = $quoted( array_filter( get_taxonomies(), 'is_taxonomy_viewable' ) );
			return "SELECT term_id FROM $wpdb->term_taxonomy WHERE taxonomy IN ($taxonomies) AND term_id";
		}
		$types    = $quoted( self::types() );
		$statuses = $quoted( array_merge( array_filter( get_post_stati(), 'is_post_status_viewable' ), array( 'inherit' ) ) );
		return "SELECT ID FROM $wpdb->posts WHERE post_type IN ($types) AND post_status IN ($statuses) AND ID";
	}

	/**
	 * The URLs that some posts have, have had, or are listed at.
	 *
	 * @param int[] $ids The posts.
	 * @return array<mixed>
	 */
	private static function of_posts( array $ids ): array {
		_prime_post_caches( $ids );
		$urls = array();
		foreach ( array_filter( array_filter( array_map( 'get_post', $ids ) ), 'is_post_publicly_viewable' ) as $post ) {
			// WordPress would show the file of a protected post, but only to someone who has its address.
			if ( 'attachment' === $post->post_type && $post->post_parent && get_post_field( 'post_password', $post->post_parent ) ) {
				continue;
			}
			array_push( $urls, get_permalink( $post ), ...self::former( $post ) );
			if ( 'post' === $post->post_type ) {
				list( $year, $month, $day ) = array_map( 'intval', explode( '-', $post->post_date ) );
				array_push( $urls, get_year_link( $year ), get_month_link( $year, $month ), get_day_link( $year, $month, $day ) );
			}
			if ( 'attachment' !== $post->post_type && get_userdata( (int) $post->post_author ) ) {
				$urls[] = get_author_posts_url( (int) $post->post_author );
			}
		}
		return $urls;
	}

	/**
	 * A post's URL under each slug and date that it has had. WordPress does not record which went together.
	 *
	 * @param \WP_Post $post The post.
	 * @return array<mixed>
	 */
	private static function former( \WP_Post $post ): array {
		$urls = array();
		foreach ( array_merge( array( $post->post_name ), get_post_meta( $post->ID, '_wp_old_slug' ) ) as $slug ) {
			foreach ( array_merge( array( $post->post_date ), get_post_meta( $post->ID, '_wp_old_date' ) ) as $date ) {
				$then            = clone $post;
				$then->post_name = $slug;
				// An old date has no time of day.
				$then->post_date = substr( $date, 0, 10 ) . substr( $post->post_date, 10 );
				$urls[]          = get_permalink( $then );
			}
		}
		return $urls;
	}

	/**
	 * The archives of some terms.
	 *
	 * @param int[] $ids The terms.
	 * @return array<mixed>
	 */
	private static function of_terms( array $ids ): array {
		_prime_term_caches( $ids );
		$urls = array();
		foreach ( array_map( 'get_term', $ids ) as $term ) {
			if ( $term instanceof \WP_Term ) {
				// The drop-down of categories leads to the second.
				array_push( $urls, get_term_link( $term ), 'category' === $term->taxonomy ? home_url( "/?cat=$term->term_id" ) : null );
			}
		}
		return $urls;
	}

	/**
	 * Each URL once, without the errors and empty values that link functions return.
	 *
	 * @param array<mixed> $urls The results of link functions.
	 * @return string[]
	 */
	private static function distinct( array $urls ): array {
		return array_values( array_unique( array_filter( array_filter( $urls, 'is_string' ) ) ) );
	}
}
