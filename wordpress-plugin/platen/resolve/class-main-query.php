<?php
/**
 * The main query of a visit.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Content\Comments;
use Platen\Content\Content;
use Platen\Content\Items;
use Platen\Content\Preview;
use Platen\Content\Relatives;
use Platen\Core\Tags;
use Platen\Tagging\Reads;
use Platen\Tagging\Recorder;

/**
 * Describes the main query: what the theme would have to work with.
 */
final class Main_Query {

	/**
	 * The answer for the visited path, less its head.
	 *
	 * @param int $status The visit's status.
	 * @return array<string, mixed>
	 */
	public static function describe( int $status ): array {
		global $wp_query;

		if ( $status >= 400 ) {
			return self::describe_nothing( $status );
		}
		// A plugin's loop in the head may have left another post behind.
		wp_reset_postdata();
		$answer = is_singular() ? self::singular( $wp_query->post ) : self::listing( $wp_query );
		wp_reset_postdata();
		return $answer + array(
			'templates' => Templates::candidates(),
			'preview'   => Preview::current() ? Preview::current()->describe() : null,
		) + self::describe_nothing( $status );
	}

	/**
	 * Adds the title and the head. Plugins set up their filters for those as late as `wp_head`.
	 *
	 * @param array<string, mixed> $answer What describe() gave.
	 * @return array<string, mixed>
	 */
	public static function complete( array $answer ): array {
		wp_reset_postdata();
		if ( $answer['status'] >= 400 ) {
			return array( 'title' => is_404() ? wp_get_document_title() : '' ) + $answer;
		}

		/**
		 * Filters the answer for a page that exists. It is for Platen's own integrations.
		 *
		 * @access private
		 *
		 * @param array<string, mixed> $answer The answer.
		 */
		return apply_filters( 'platen_route', array( 'title' => wp_get_document_title() ) + array( 'head' => Head::describe() ) + $answer );
	}

	/**
	 * The part of the answer that is about one post.
	 *
	 * @param \WP_Post $post The post.
	 * @return array<string, mixed>
	 */
	private static function singular( \WP_Post $post ): array {
		// WordPress finds pages and attachments by path, in SQL, and another post with this slug may take the URL.
		Recorder::add( Tags::slugs( 'post', array( $post->post_name ) ) );
		$item  = Content::prepare( $post );
		$page  = Content::page();
		$pages = $item['platen']['pages'];
		return array(
			'items'     => array( $item ),
			'page'      => $page,
			'previous'  => $pages[ $page - 2 ] ?? null,
			'next'      => $pages[ $page ] ?? null,
			'relatives' => Relatives::of( $post ),
			'comments'  => Preview::is_asked() ? null : Comments::of( $post ),
		);
	}

	/**
	 * The part of the answer that is about a list.
	 *
	 * @param \WP_Query $query The main query.
	 * @return array<string, mixed>
	 */
	private static function listing( \WP_Query $query ): array {
		// Each author and each image would otherwise take two queries.
		update_post_author_caches( $query->posts );
		update_post_thumbnail_cache( $query );

		$page = max( 1, (int) get_query_var( 'paged' ) );
		$term = get_queried_object();
		return array(
			'heading'   => self::heading(),
			'search'    => is_search() ? get_search_query( false ) : null,
			'page'      => $page,
			'previous'  => $page > 1 ? get_pagenum_link( $page - 1, false ) : null,
			'next'      => $page < $query->max_num_pages ? get_pagenum_link( $page + 1, false ) : null,
			'items'     => array_map( array( new Items( false ), 'prepare' ), $query->posts ),
			'relatives' => $term instanceof \WP_Term ? array( 'ancestors' => Relatives::of_term( $term ) ) : null,
		);
	}

	/**
	 * The answer for a path that has no items.
	 *
	 * @param int $status Its HTTP status.
	 * @return array<string, mixed>
	 */
	public static function describe_nothing( int $status ): array {
		return array(
			'status'    => $status,
			'redirect'  => null,
			'templates' => $status >= 400 ? array( '404', 'index' ) : array(),
			'title'     => '',
			'heading'   => null,
			'page'      => 1,
			'previous'  => null,
			'next'      => null,
			'items'     => array(),
		);
	}

	/**
	 * The headers that core's collections have.
	 *
	 * @return array<string, int>
	 */
	public static function paging_headers(): array {
		global $wp_query;

		$single = is_singular() ? 1 : 0;
		return array(
			'X-WP-Total'      => is_404() ? 0 : max( $single, (int) $wp_query->found_posts ),
			'X-WP-TotalPages' => is_404() ? 0 : max( $single, (int) $wp_query->max_num_pages ),
		);
	}

	/**
	 * What a list is a list of, as HTML. The front page's list has no heading.
	 *
	 * @return array{label: string, title: string, description: string}|null
	 */
	private static function heading(): ?array {
		$label       = '';
		$description = '';
		if ( is_search() ) {
			$label = __( 'Search' );
			$title = get_search_query();
		} elseif ( is_archive() ) {
			add_filter(
				'get_the_archive_title_prefix',
				static function ( $prefix ) use ( &$label ): string {
					$label = rtrim( (string) $prefix, ': ' );
					return '';
				},
				PHP_INT_MAX
			);
			if ( is_author() ) {
				// WordPress takes the author from the first post, and an archive may have none.
				$GLOBALS['authordata'] = get_queried_object();
				Reads::user( get_queried_object() );
			}
			$title       = get_the_archive_title();
			$description = wp_kses_post( get_the_archive_description() );
		} elseif ( get_queried_object() instanceof \WP_Post ) {
			$title = get_the_title( get_queried_object() );
		} else {
			return null;
		}
		return compact( 'label', 'title', 'description' );
	}
}
