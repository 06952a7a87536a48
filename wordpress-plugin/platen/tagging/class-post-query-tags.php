<?php
/**
 * The tags of a query on posts.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Tags;
use Platen\Core\Visibility;

/**
 * Names the changes that can bring a post into a query's results, or reorder them.
 * The posts that are in the results already have tags of their own.
 */
final class Post_Query_Tags {

	/**
	 * Orders that only a move (see Post_Purges) can disturb.
	 */
	private const PLACE_ORDERS = array( 'date', 'id', 'menu_order', 'parent', 'type', 'none', 'rand', 'asc', 'desc', '' );

	private const TITLE_ORDERS = array( 'title', 'name' );

	/**
	 * The tags of a query that is about to run.
	 *
	 * @param \WP_Query $query The query.
	 * @return string[]
	 */
	public static function of( \WP_Query $query ): array {
		$types = self::types( $query );
		if ( array() === $types ) {
			return array();
		}
		$by_type = static fn ( string $family ): array => null === $types ? array( $family ) : Tags::of( $family, $types );

		$named = self::named_posts( $query );
		$lifts = $query->is_home() && ! $query->get( 'ignore_sticky_posts' );
		// The REST API asks for sticky posts, or for the others, by their ids.
		$tags = $lifts || $query->get( 'post__in' ) || $query->get( 'post__not_in' ) ? array( 'sticky' ) : array();
		if ( null !== $named ) {
			return array_merge( $query->is_singular() ? array() : $tags, $named );
		}

		$orders = self::orders( $query );
		if ( self::reads_other_fields( $query ) || array_diff( $orders, self::PLACE_ORDERS, self::TITLE_ORDERS ) ) {
			$tags = array_merge( $tags, $by_type( 'type' ) );
		} elseif ( array_intersect( $orders, self::TITLE_ORDERS ) ) {
			$tags = array_merge( $tags, $by_type( 'titles' ) );
		}

		if ( in_array( 'comment_count', $orders, true ) || '' !== $query->get( 'comment_count' ) ) {
			$tags[] = 'comment';
		}

		list( $term_tags, $only_in_terms ) = self::terms( $query, $query->get( 'post_type' ) ? $types : null );

		$authors     = array_map( 'intval', array_merge( wp_parse_list( $query->get( 'author' ) ), wp_parse_list( $query->get( 'author__in' ) ) ) );
		$not_authors = wp_parse_id_list( $query->get( 'author__not_in' ) );
		// Attachments purge no author's lists: see Post_Purges.
		$by_authors = $authors && min( $authors ) > 0 && ! $not_authors && null !== $types && ! in_array( 'attachment', $types, true );

		return array_merge(
			$tags,
			$term_tags,
			Tags::of( 'by-author', array_filter( array_map( 'abs', array_merge( $authors, $not_authors ) ) ) ),
			$only_in_terms || $by_authors ? array() : $by_type( 'list' )
		);
	}

	/**
	 * The tags of a query that can find posts that are not public: those of a private type, or drafts and the like.
	 *
	 * @param \WP_Query $query The query.
	 * @return string[]
	 */
	public static function of_hidden( \WP_Query $query ): array {
		$types    = array_filter( (array) $query->get( 'post_type' ), 'is_string' );
		$statuses = array_filter( wp_parse_list( $query->get( 'post_status' ) ), 'is_string' );
		$hidden   = array_filter( array_diff( $types, array( '', 'any' ) ), array( Visibility::class, 'is_private_type' ) );
		$named    = self::named_posts( $query );
		if ( null === $named && array_filter( $statuses, static fn ( string $status ): bool => ! Visibility::of_status( $status ) ) ) {
			$hidden = array_merge( $hidden, self::types( $query ) ?? get_post_types( array( 'exclude_from_search' => false ) ) );
		}
		foreach ( $hidden as $type ) {
			Read_Names::current()->claim( 'type', $type );
		}
		$ids = preg_grep( '/^post:/', $named ?? array() );
		return $hidden && $ids ? $ids : Tags::of( 'hidden', $hidden );
	}

	/**
	 * The public post types that a query covers, or null when it may cover any.
	 *
	 * @param \WP_Query $query The query.
	 * @return string[]|null
	 */
	private static function types( \WP_Query $query ): ?array {
		$types = array_filter( (array) $query->get( 'post_type' ) );
		if ( ! $types ) {
			return $query->is_tax() || $query->is_search() || $query->is_singular() ? null : array( 'post' );
		}
		return in_array( 'any', $types, true ) ? null : array_filter( $types, array( Visibility::class, 'of_type' ) );
	}

	/**
	 * The tags of a query that names its posts by id or slug, or null for any other query.
	 *
	 * @param \WP_Query $query The query.
	 * @return string[]|null
	 */
	private static function named_posts( \WP_Query $query ): ?array {
		$id = (int) $query->get( 'page_id' ) ?: (int) $query->get( 'p' );
		// The posts page is asked for like a page, and answers with a list.
		if ( $query->is_posts_page ) {
			return null;
		}
		if ( $id || $query->get( 'post__in' ) ) {
			return Tags::of( 'post', array_filter( $id ? array( $id ) : wp_parse_id_list( $query->get( 'post__in' ) ) ) );
		}
		$slugs = array_filter( (array) ( $query->get( 'name' ) ?: $query->get( 'pagename' ) ?: $query->get( 'post_name__in' ) ), 'is_scalar' );
		return $slugs ? Tags::slugs( 'post', array_map( 'wp_basename', $slugs ) ) : null;
	}

	/**
	 * The fields that a query sorts by.
	 *
	 * @param \WP_Query $query The query.
	 * @return string[]
	 */
	private static function orders( \WP_Query $query ): array {
		$orderby = $query->get( 'orderby' );
		$fields  = is_array( $orderby ) ? array_keys( $orderby ) : wp_parse_list( (string) $orderby );
		return preg_replace( '/^post_/', '', array_map( 'strtolower', $fields ) );
	}

	/**
	 * Whether any edit at all, such as one to a post's text, can change which posts match.
	 */
	private static function reads_other_fields( \WP_Query $query ): bool {
		foreach ( array( 's', 'title', 'comment_count', 'comment_status', 'ping_status' ) as $name ) {
			if ( '' !== $query->get( $name ) ) {
				return true;
			}
		}
		return ! empty( $query->meta_query->queries ) || false !== strpos( (string) wp_json_encode( $query->get( 'date_query' ) ), 'modified' );
	}

	/**
	 * The tags of a query's conditions on terms.
	 *
	 * @param \WP_Query     $query The query.
	 * @param string[]|null $types The post types that it names.
	 * @return array{0: string[], 1: bool} The tags, and whether only posts in the named terms can match.
	 */
	private static function terms( \WP_Query $query, ?array $types ): array {
		$clauses = self::clauses( $query->tax_query->queries ?? array() );
		$tags    = array();
		$narrow  = (bool) $clauses;
		foreach ( $clauses as $clause ) {
			$field = in_array( $clause['field'], array( 'slug', 'name', 'term_taxonomy_id' ), true ) ? $clause['field'] : 'id';
			$terms = array_map( static fn ( $term ) => get_term_by( $field, $term, $clause['taxonomy'] ), array_filter( (array) $clause['terms'], 'is_scalar' ) );
			$found = array_filter( $terms );
			$tags  = array_merge( $tags, ...array_map( static fn ( \WP_Term $term ): array => Term_Tags::of_list( $term, $types ), array_values( $found ) ) );

			// A term that does not exist yet, or EXISTS and NOT EXISTS, which name none.
			if ( ! $found || count( $found ) < count( $terms ) ) {
				$tags[] = 'in-term';
			}
			$narrow = $narrow && $found && in_array( strtoupper( $clause['operator'] ), array( 'IN', 'AND' ), true );
		}
		return array( $tags, $narrow );
	}

	/**
	 * Flattens a nested tax query.
	 *
	 * @param array<mixed> $queries A sanitized tax query.
	 * @return array<array<string, mixed>>
	 */
	private static function clauses( array $queries ): array {
		if ( isset( $queries['operator'] ) ) {
			return array( $queries );
		}
		return array_merge( array(), ...array_map( array( self::class, 'clauses' ), array_values( array_filter( $queries, 'is_array' ) ) ) );
	}
}
