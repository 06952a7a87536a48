<?php
/**
 * One order for rows that sort alike.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * A database returns posts of the same date, or terms of the same name, in any order. Pages of one list that
 * were cached apart could then repeat or skip one. So the id decides.
 */
final class Fixed_Order {

	public static function register(): void {
		add_filter( 'posts_orderby_request', array( self::class, 'of_posts' ), PHP_INT_MAX );
		add_filter( 'posts_pre_query', array( self::class, 'of_unfiltered_posts' ), PHP_INT_MIN, 2 );
		add_filter( 'terms_clauses', array( self::class, 'of_terms' ), PHP_INT_MAX );
		add_action( 'pre_user_query', array( self::class, 'of_users' ), PHP_INT_MAX );
	}

	/**
	 * Orders a query on posts.
	 *
	 * @param mixed $order What follows ORDER BY.
	 * @return mixed
	 */
	public static function of_posts( $order ) {
		return is_string( $order ) ? self::then_by( $order, $GLOBALS['wpdb']->posts . '.ID' ) : $order;
	}

	/**
	 * Does the same for get_posts(), which suppresses the filters on clauses.
	 *
	 * @param mixed $posts Passed through.
	 * @param mixed $query The query.
	 * @return mixed
	 */
	public static function of_unfiltered_posts( $posts, $query = null ) {
		if ( $query instanceof \WP_Query && $query->get( 'suppress_filters' ) ) {
			$complete       = static fn ( array $match ): string => self::of_posts( $match[0] );
			$query->request = preg_replace_callback( '/\n\s*ORDER BY \K[^\n]+(?=\s*(?:LIMIT [\d, ]+)?\s*$)/D', $complete, $query->request ) ?? $query->request;
		}
		return $posts;
	}

	/**
	 * Orders a query on terms.
	 *
	 * @param mixed $clauses Its clauses.
	 * @return mixed
	 */
	public static function of_terms( $clauses ) {
		if ( ! empty( $clauses['orderby'] ) && isset( $clauses['order'] ) && ! str_contains( $clauses['orderby'], 't.term_id' ) ) {
			$clauses['orderby'] .= " {$clauses['order']}, t.term_id";
		}
		return $clauses;
	}

	public static function of_users( \WP_User_Query $query ): void {
		$query->query_orderby = self::then_by( (string) $query->query_orderby, $GLOBALS['wpdb']->users . '.ID' );
	}

	/**
	 * Adds the id in the direction of the last field, so that an index that ends in the id still serves.
	 */
	private static function then_by( string $order, string $id ): string {
		if ( '' === trim( $order ) || preg_match( '/\bID\b|\bRAND\s*\(/i', $order ) ) {
			return $order;
		}
		return rtrim( $order ) . ", $id " . ( preg_match( '/\bDESC\s*$/i', $order ) ? 'DESC' : 'ASC' );
	}
}
