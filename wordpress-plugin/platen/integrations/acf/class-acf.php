<?php
/**
 * Advanced Custom Fields, and Secure Custom Fields.
 *
 * @package Platen
 */

namespace Platen\Integrations\Acf;

use Platen\Changes\Causes;
use Platen\Changes\Changes;
use Platen\Changes\Post_Purges;
use Platen\Changes\Term_Changes;
use Platen\Content\Preview;
use Platen\Core\Noise;
use Platen\Core\Visibility;
use Platen\Journal\Purges;
use Platen\Tagging\Recorder;

/**
 * Gives the fields of the groups that have "Show in REST API" on, and purges when ACF saves.
 */
final class Acf {

	/**
	 * On every answer that has looked for fields, as a new group may apply to anything.
	 */
	private const GROUPS_TAG = 'acf:groups';

	public static function register(): void {
		add_filter( 'platen_item', array( self::class, 'add_to_post' ), 0, 3 );
		add_filter( 'platen_route', array( self::class, 'add_to_route' ), 0 );
		add_filter( 'platen_site', array( self::class, 'add_to_site' ), 0 );

		Changes::listen( 'acf/save_post', array( self::class, 'saved' ), PHP_INT_MAX );
		// Groups, fields and options pages are posts of ACF's own types.
		Changes::listen( 'clean_post_cache', array( self::class, 'definition_changed' ), 10, 2 );
	}

	/**
	 * Adds fields to a post, its author and its terms.
	 *
	 * @param array<string, mixed> $item    The post's REST fields.
	 * @param \WP_Post             $post    The post.
	 * @param bool                 $in_full Whether it has its content.
	 * @return array<string, mixed>
	 */
	public static function add_to_post( array $item, \WP_Post $post, bool $in_full ): array {
		if ( ! post_password_required( $post ) ) {
			// A preview's unsaved values are on the autosave, once ACF's meta boxes have been submitted.
			$autosave = Preview::current() ? Preview::current()->autosave_of( $post ) : null;
			$holder   = $autosave && acf_get_meta( $autosave->ID ) ? $autosave->ID : $post->ID;

			$item['platen'] += self::fields( array( 'post_id' => $post->ID ), $holder, $in_full );
		}
		foreach ( $item['_embedded']['author'] as $at => $author ) {
			$item['_embedded']['author'][ $at ] += self::of_user( $author['id'], false );
		}
		foreach ( $item['_embedded']['wp:term'] as $list => $terms ) {
			foreach ( $terms as $at => $term ) {
				$item['_embedded']['wp:term'][ $list ][ $at ] += self::of_term( $term['id'], $term['taxonomy'], false );
			}
		}
		return $item;
	}

	/**
	 * Adds the fields of what a list is a list of: a term, an author or the posts page.
	 *
	 * @param array<string, mixed> $route The answer to a resolve.
	 * @return array<string, mixed>
	 */
	public static function add_to_route( array $route ): array {
		$subject = is_singular() ? null : get_queried_object();
		if ( $subject instanceof \WP_Term ) {
			return $route + self::of_term( $subject->term_id, $subject->taxonomy, true );
		}
		if ( $subject instanceof \WP_User ) {
			return $route + self::of_user( $subject->ID, true );
		}
		$is_open = $subject instanceof \WP_Post && is_post_publicly_viewable( $subject ) && ! post_password_required( $subject );
		return $is_open ? $route + self::fields( array( 'post_id' => $subject->ID ), $subject->ID, true ) : $route;
	}

	/**
	 * Adds the options pages that the site has opted in.
	 *
	 * @param array<string, mixed> $site The site's answer.
	 * @return array<string, mixed>
	 */
	public static function add_to_site( array $site ): array {
		/**
		 * Filters the ACF options pages whose fields are public. There are none by default.
		 *
		 * @param string[] $slugs Their menu slugs.
		 */
		foreach ( (array) apply_filters( 'platen_acf_options_pages', array() ) as $slug ) {
			Recorder::add( array( self::GROUPS_TAG, 'acf:options' ) );
			$page = function_exists( 'acf_get_options_page' ) ? acf_get_options_page( $slug ) : null;
			if ( $page ) {
				$found                    = self::fields( array( 'options_page' => $slug ), acf_get_valid_post_id( $page['post_id'] ), true );
				$site['options'][ $slug ] = $found['fields'] ?? (object) array();
			}
		}
		return $site;
	}

	/**
	 * What is in the database purges as it is written. This also covers values that an add-on keeps elsewhere.
	 *
	 * @param int|string $holder ACF's "post id": a post's, `term_7`, `user_7`, or a name for options.
	 */
	public static function saved( $holder ): void {
		list( 'type' => $type, 'id' => $id ) = acf_decode_post_id( $holder );
		$post                                = 'post' === $type ? get_post( (int) $id ) : null;
		if ( $post ) {
			Visibility::of_post( $post ) ? Post_Purges::edited( $post ) : Post_Purges::if_hidden( $post );
		} elseif ( 'term' === $type ) {
			Term_Changes::meta_changed( 0, (int) $id, 'acf' );
		} elseif ( 'user' === $type ) {
			Purges::current()->add( array( 'profile:' . (int) $id ), Causes::user( (int) $id ) );
		} elseif ( 'option' === $type ) {
			Purges::current()->add( array( 'acf:options' ), Causes::option( (string) $id ) );
		}
	}

	public static function definition_changed( int $id, \WP_Post $post ): void {
		if ( str_starts_with( $post->post_type, 'acf-' ) && 'auto-draft' !== $post->post_status && ! Noise::is_front_end() ) {
			Purges::current()->add( array( self::GROUPS_TAG ), __( 'Custom fields', 'platen' ) );
		}
	}

	/**
	 * A term's `fields`, if any apply.
	 *
	 * @param int    $id       The term.
	 * @param string $taxonomy Its taxonomy.
	 * @param bool   $in_full  Whether to give all of them.
	 * @return array{fields?: object}
	 */
	private static function of_term( int $id, string $taxonomy, bool $in_full ): array {
		return self::fields( compact( 'taxonomy' ) + array( 'term_id' => $id ), "term_$id", $in_full );
	}

	/**
	 * A user's `fields`, if any apply.
	 *
	 * @param int  $id      The user.
	 * @param bool $in_full Whether to give all of them.
	 * @return array{fields?: object}
	 */
	private static function of_user( int $id, bool $in_full ): array {
		return self::fields( array( 'user_id' => $id ) + array( 'rest' => true ), "user_$id", $in_full );
	}

	/**
	 * The public fields of one thing.
	 *
	 * @param array<string, mixed> $screen  What the groups' location rules are matched against.
	 * @param int|string           $holder  ACF's "post id" of the thing.
	 * @param bool                 $in_full Whether to give all of them, or only those that a list needs.
	 * @return array{fields?: object}
	 */
	private static function fields( array $screen, $holder, bool $in_full ): array {
		Recorder::add( array( self::GROUPS_TAG ) );
		$groups = acf_get_setting( 'rest_api_enabled' ) ? wp_list_filter( acf_get_field_groups( $screen ), array( 'show_in_rest' => true ) ) : array();
		$reader = new Acf_Values( $holder, $in_full );
		$values = array();
		foreach ( $groups as $group ) {
			$values += $reader->of( (array) apply_filters( 'acf/rest/get_fields', acf_get_fields( $group ) ?: array(), self::resource( $screen ), 'GET' ) );
		}
		return $values ? array( 'fields' => (object) $values ) : array();
	}

	/**
	 * A thing as ACF's own routes name it to the filter with which sites hide fields.
	 *
	 * @param array<string, mixed> $screen What the groups' location rules are matched against.
	 * @return array{type: string, sub_type: string, id: int|string}
	 */
	private static function resource( array $screen ): array {
		if ( isset( $screen['post_id'] ) ) {
			$facts = array( 'post', get_post_type( $screen['post_id'] ), $screen['post_id'] );
		} elseif ( isset( $screen['term_id'] ) ) {
			$facts = array( 'term', $screen['taxonomy'], $screen['term_id'] );
		} else {
			$facts = isset( $screen['user_id'] ) ? array( 'user', 'user', $screen['user_id'] ) : array( 'option', 'option', $screen['options_page'] );
		}
		return array_combine( array( 'type', 'sub_type', 'id' ), $facts );
	}
}
