<?php
/**
 * The posts around a post.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Tags;
use Platen\Tagging\Recorder;

/**
 * Finds ancestors, children and neighbours. Their tags are narrow on purpose: with a tag for the
 * whole list, each new post would purge the page of every other.
 */
final class Relatives {

	private const MAX_CHILDREN = 100;

	/**
	 * The tags that `around:ID` takes the place of.
	 */
	private const LIST_TAGS = '/^(list|titles|type|sticky|in-term|by-author|counts|taxonomy|slug)\b/';

	/**
	 * Links to a post's relatives.
	 *
	 * @param \WP_Post $post The post.
	 * @return array<string, mixed>
	 */
	public static function of( \WP_Post $post ): array {
		$tags      = array( "around:$post->ID" );
		$neighbour = static function ( string $side ) use ( $post, &$tags ): ?array {
			list( $found, $more ) = Neighbours::find( $post, $side );
			array_push( $tags, ...$more );
			return self::links( array( $found ) )[0] ?? null;
		};

		list( $relatives, $reads ) = Recorder::apart(
			static function () use ( $post, $neighbour ): array {
				$GLOBALS['post'] = $post;
				$is_tree         = is_post_type_hierarchical( $post->post_type );
				$is_dated        = ! $is_tree && 'attachment' !== $post->post_type;
				return array(
					'ancestors' => self::links( array_reverse( get_post_ancestors( $post ) ) ),
					'children'  => $is_tree ? self::links( self::children( $post ) ) : array(),
					'previous'  => $is_dated ? $neighbour( 'previous' ) : null,
					'next'      => $is_dated ? $neighbour( 'next' ) : null,
				);
			}
		);
		Recorder::add( array_merge( $tags, Tags::as_links( preg_grep( self::LIST_TAGS, $reads, PREG_GREP_INVERT ) ) ) );
		return $relatives;
	}

	/**
	 * The tags of the posts that a post has just become a child or a neighbour of.
	 *
	 * @param \WP_Post $post The post.
	 * @return string[]
	 */
	public static function reached_by( \WP_Post $post ): array {
		global $wpdb;

		if ( 'attachment' === $post->post_type ) {
			return array();
		}
		if ( is_post_type_hierarchical( $post->post_type ) ) {
			return Tags::of( 'around', array_filter( array( $post->post_parent ) ) );
		}

		$listed  = $wpdb->prepare( "FROM $wpdb->posts WHERE post_type = %s AND post_status = 'publish'", $post->post_type );
		$nearest = static fn ( string $side, string $order ): string =>
			$wpdb->prepare( "(SELECT post_date $listed AND post_date $side %s ORDER BY post_date $order LIMIT 1)", $post->post_date );
		$dates   = $wpdb->get_row( 'SELECT ' . $nearest( '<', 'DESC' ) . ' AS earlier, ' . $nearest( '>', 'ASC' ) . ' AS later' );

		// Versions differ on posts of the same second, so both readings count.
		$sql = "SELECT ID $listed AND post_date IN (%s, %s, %s)";
		$ids = $wpdb->get_col( $wpdb->prepare( $sql, $dates->earlier ?? $post->post_date, $post->post_date, $dates->later ?? $post->post_date ) );
		return Tags::of( 'around', $ids );
	}

	/**
	 * Links to a term's ancestors, from the top.
	 *
	 * @param \WP_Term $term The term.
	 * @return array<array{id: int, title: string, link: string}>
	 */
	public static function of_term( \WP_Term $term ): array {
		return array_map(
			static fn ( int $id ): array => array(
				'id'    => $id,
				'title' => get_term( $id )->name,
				'link'  => get_term_link( $id ),
			),
			array_reverse( get_ancestors( $term->term_id, $term->taxonomy, 'taxonomy' ) )
		);
	}

	/**
	 * A post's published children.
	 *
	 * @param \WP_Post $post The post.
	 * @return \WP_Post[]
	 */
	private static function children( \WP_Post $post ): array {
		return get_posts(
			array(
				'post_type'   => $post->post_type,
				'post_parent' => $post->ID,
				'orderby'     => 'menu_order title',
				'order'       => 'ASC',
				'numberposts' => self::MAX_CHILDREN,
			)
		);
	}

	/**
	 * Links to those of the posts that are public.
	 *
	 * @param array<mixed> $posts Posts, ids or empty values.
	 * @return array<array{id: int, title: string, link: string}>
	 */
	public static function links( array $posts ): array {
		return array_map(
			static fn ( \WP_Post $post ): array => array(
				'id'    => $post->ID,
				'title' => get_the_title( $post ),
				'link'  => get_permalink( $post ),
			),
			array_values( array_filter( array_filter( array_map( 'get_post', array_filter( $posts ) ) ), 'is_post_publicly_viewable' ) )
		);
	}
}
