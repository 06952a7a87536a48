<?php
/**
 * The hooks that show what WordPress reads.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Config;
use Platen\Core\Noise;
use Platen\Core\Tags;
use Platen\Core\Visibility;

/**
 * WordPress has no hook for "a post was read", so this listens to what fires when one is used.
 */
final class Reads {

	/**
	 * What a query on comments may ask of their posts.
	 */
	private const POST_FIELDS = array( 'post_status', 'post_type', 'post_name', 'post_parent', 'post_author', 'post_author__in', 'post_author__not_in' );

	public static function register(): void {
		self::watch( 'the_post', 0, array( self::class, 'post' ) );
		foreach ( array( 'the_title', 'get_the_excerpt', 'get_post_metadata', 'get_post_status' ) as $hook ) {
			self::watch( $hook, 1, array( self::class, 'post' ) );
		}
		foreach ( array( 'post_link', 'page_link', 'post_type_link', 'attachment_link' ) as $hook ) {
			self::watch( $hook, 1, array( self::class, 'permalink' ) );
		}
		self::watch( 'render_block_data', 0, array( self::class, 'block' ) );
		// A navigation block renders its items past that hook.
		self::watch( 'render_block_core/navigation-link', 1, array( self::class, 'navigation_item' ) );
		self::watch( 'render_block_core/navigation-submenu', 1, array( self::class, 'navigation_item' ) );
		self::watch( 'wp_get_nav_menu_items', 1, static fn ( $menu ) => Recorder::add( Tags::of( 'menu', array( $menu->term_id ?? 0 ) ) ) );

		self::watch( 'get_term', 0, array( self::class, 'term' ) );
		self::watch( 'get_term_metadata', 1, static fn ( $id ) => Recorder::add( Tags::of( 'term', array( (int) $id ) ) ) );
		self::watch( 'term_link', 1, array( self::class, 'term_link' ) );

		foreach ( array( 'author_link', 'get_the_author_display_name', 'rest_prepare_user' ) as $hook ) {
			self::watch( $hook, 1, array( self::class, 'user' ) );
		}

		add_filter( 'get_user_metadata', array( self::class, 'user_meta' ), PHP_INT_MAX, 3 );
		self::watch( 'get_comment_metadata', 2, static fn ( $key ) => Read_Names::current()->note( 'comment', (string) $key ) );
		self::watch( 'get_comments_number', 1, static fn ( $id ) => Recorder::add( Tags::of( 'comment', array( $id->ID ?? (int) $id ) ) ) );

		Filtered_Queries::register();
		self::watch( 'posts_pre_query', 1, array( self::class, 'post_query' ) );
		self::watch( 'terms_pre_query', 1, array( self::class, 'term_query' ) );
		self::watch( 'pre_get_users', 0, static fn () => Recorder::add( array( 'user', 'list', 'by-author' ) ) );
		self::watch( 'pre_get_comments', 0, array( self::class, 'comment_query' ) );
		self::watch( 'wp', 0, static fn () => Config::has_language_plugin() && Translated_Archives::record() );

		// These lists are made with SQL of their own, which a plugin may narrow to a language or the like.
		self::watch( 'get_pages', 0, static fn () => Recorder::add( array( 'list:page', 'titles:page' ) ) );
		self::watch( 'get_calendar', 0, static fn () => Recorder::add( array( 'list' ) ) );
		$clause = static fn ( $sql ) => Recorder::add( array_merge( array( 'list' ), Filtered_Queries::of_sql( is_string( $sql ) ? $sql : '' ) ) );
		foreach ( array( 'getarchives', 'get_previous_post', 'get_next_post' ) as $list ) {
			self::watch( "{$list}_where", 0, $clause );
			self::watch( "{$list}_join", 0, $clause );
		}
	}

	/**
	 * Records what a block reads through no other hook.
	 *
	 * @param mixed $block The parsed block.
	 */
	public static function block( $block ): void {
		// Synced patterns and navigation blocks name their post in `ref`.
		self::post( $block['attrs']['ref'] ?? null );
		if ( 'core/template-part' === ( $block['blockName'] ?? '' ) ) {
			Recorder::add( array( 'template-part' ) );
		}
	}

	/**
	 * Records the post of an item, which is left out unless that post is published.
	 *
	 * @param mixed $block The parsed block.
	 */
	public static function navigation_item( $block ): void {
		$item    = $block['attrs'] ?? array();
		$is_post = 'post-type' === ( $item['kind'] ?? '' ) || in_array( $item['type'] ?? '', array( 'post', 'page' ), true );
		if ( $is_post && is_numeric( $item['id'] ?? null ) ) {
			Recorder::add( Tags::of( 'link', array( (int) $item['id'] ) ) );
		}
	}

	/**
	 * Records a post. One that does not exist yet, or is not public yet, counts too.
	 *
	 * @param mixed $post A post or its id.
	 */
	public static function post( $post ): void {
		$id        = $post instanceof \WP_Post ? $post->ID : ( \is_numeric( $post ) ? (int) $post : 0 );
		$recording = Recorder::current();
		if ( $id <= 0 || ! $recording || isset( $recording->seen['post'][ $id ] ) ) {
			return;
		}
		$recording->seen['post'][ $id ] = true;

		$post = $post instanceof \WP_Post ? $post : get_post( $id );
		if ( $post && Visibility::is_skipped_type( $post->post_type ) ) {
			return;
		}
		if ( $post && ! Visibility::of_type( $post->post_type ) ) {
			Read_Names::current()->claim( 'type', $post->post_type );
		} elseif ( ! $post || Visibility::of_status( $post->post_status ) ) {
			// Spares Object_Reads the search for who asks.
			$recording->seen['whole'][ $id ] = true;
		}
		Recorder::add( array( "post:$id" ) );
		if ( $post && 'attachment' === $post->post_type && $post->post_parent ) {
			Recorder::add( array( "link:$post->post_parent" ) );
		}
	}

	/**
	 * Records a post that may be shown even as a draft, which no theme would do.
	 *
	 * @param int $id The post.
	 */
	public static function any_post( int $id ): void {
		self::post( $id );
		$post = get_post( $id );
		if ( $post && ! Visibility::is_private_type( $post->post_type ) && ! Visibility::of_post( $post ) ) {
			Read_Names::current()->claim( 'hidden', Source_Tags::post( $id ) );
		}
	}

	/**
	 * Records a post's URL, which holds its ancestors' slugs.
	 *
	 * @param mixed $post A post or its id.
	 */
	public static function permalink( $post ): void {
		self::post( $post );
		Recorder::add( Tags::of( 'link', $post ? get_post_ancestors( $post ) : array() ) );
	}

	/**
	 * Records a term.
	 *
	 * @param mixed $term A term.
	 */
	public static function term( $term ): void {
		$recording = Recorder::current();
		if ( $recording && $term instanceof \WP_Term && ! isset( $recording->seen['term'][ $term->term_id ] ) && self::follows( $term->taxonomy ) ) {
			$recording->seen['term'][ $term->term_id ] = true;
			Recorder::add( array( "term:$term->term_id" ) );
		}
	}

	/**
	 * Records a term's URL, which holds its ancestors' slugs.
	 *
	 * @param mixed $term A term.
	 */
	public static function term_link( $term ): void {
		if ( $term instanceof \WP_Term ) {
			Recorder::add( Tags::of( 'term', Term_Tags::with_ancestors( $term ) ) );
		}
	}

	/**
	 * Records a user.
	 *
	 * @param mixed $user A user or their id.
	 */
	public static function user( $user ): void {
		$id = $user instanceof \WP_User ? $user->ID : ( is_numeric( $user ) ? (int) $user : 0 );
		if ( $id > 0 ) {
			Recorder::add( array( "user:$id" ) );
		}
	}

	/**
	 * Records a user's meta apart from the user, as a byline shows none of it.
	 *
	 * @param mixed $value Passed through.
	 * @param mixed $id    The user.
	 * @param mixed $key   The meta key.
	 * @return mixed
	 */
	public static function user_meta( $value, $id, $key ) {
		self::user( $id );
		if ( ! Noise::is_name( 'user', (string) $key ) ) {
			Read_Names::current()->note( 'user', (string) $key );
			Recorder::add( Tags::of( 'profile', array( (int) $id ) ) );
		}
		return $value;
	}

	public static function post_query( \WP_Query $query ): void {
		// get_posts() suppresses the filters on its results.
		$results = static function () use ( $query ): void {
			foreach ( (array) $query->posts as $post ) {
				self::any_post( (int) ( $post->ID ?? $post ) );
			}
		};
		Recorder::defer( $results );
		Recorder::add( array_merge( Post_Query_Tags::of( $query ), Post_Query_Tags::of_hidden( $query ), Filtered_Queries::tags( $query ) ) );
	}

	public static function term_query( \WP_Term_Query $query ): void {
		$vars       = $query->query_vars;
		$taxonomies = array_filter( (array) ( $vars['taxonomy'] ?: get_taxonomies() ), array( self::class, 'follows' ) );
		if ( ! $taxonomies ) {
			return;
		}
		if ( ! empty( $vars['object_ids'] ) ) {
			foreach ( $taxonomies as $taxonomy ) {
				$tags = Term_Tags::of_other_objects( $taxonomy, wp_parse_id_list( $vars['object_ids'] ) );
				null === $tags ? array_map( array( self::class, 'post' ), (array) $vars['object_ids'] ) : Recorder::add( $tags );
			}
			return;
		}

		if ( ! empty( $vars['hide_empty'] ) || ! empty( $vars['pad_counts'] ) || 'count' === $vars['orderby'] ) {
			Recorder::add( Tags::of( 'counts', $taxonomies ) );
		}
		if ( ! empty( $vars['include'] ) ) {
			Recorder::add( Tags::of( 'term', wp_parse_id_list( $vars['include'] ) ) );
		} elseif ( ! empty( $vars['slug'] ) ) {
			Recorder::add( Tags::slugs( 'term', (array) $vars['slug'] ) );
		} elseif ( empty( $vars['term_taxonomy_id'] ) && 'id=>parent' !== $vars['fields'] ) {
			// The two exceptions are WordPress's own look-ups for a query on posts.
			Recorder::add( Tags::of( 'taxonomy', $taxonomies ) );
		}
	}

	/**
	 * Whether a taxonomy's terms get tags. A private one's changes purge from now on.
	 *
	 * @param mixed $taxonomy Its name.
	 */
	public static function follows( $taxonomy ): bool {
		if ( ! is_string( $taxonomy ) || Visibility::is_skipped_taxonomy( $taxonomy ) ) {
			return false;
		}
		if ( ! Visibility::of_taxonomy( $taxonomy ) ) {
			Read_Names::current()->claim( 'taxonomy', $taxonomy );
		}
		return true;
	}

	public static function comment_query( \WP_Comment_Query $query ): void {
		// WordPress keeps a list of the comments on published posts until a comment changes, and not until one of those posts does.
		if ( wp_using_ext_object_cache() && array_filter( wp_array_slice_assoc( $query->query_vars, self::POST_FIELDS ) ) ) {
			$query->query_vars['cache_domain'] .= wp_cache_get_last_changed( 'posts' );
		}
		$post_id = (int) $query->query_vars['post_id'];
		Recorder::add( array( $post_id ? "comment:$post_id" : 'comment' ) );
	}

	/**
	 * Hands one argument of a filter or action to a callback.
	 */
	private static function watch( string $hook, int $argument, callable $callback ): void {
		// Some fire a thousand times, so this spares them the unpacking of Hooks::listen(), and the look-up of a method.
		$callback = \Closure::fromCallable( $callback );
		$listener = static function ( $value = null, $second = null, $third = null ) use ( $hook, $argument, $callback ) {
			try {
				$callback( 0 === $argument ? $value : ( 1 === $argument ? $second : $third ) );
			} catch ( \Error $error ) {
				Recorder::lost_track( $hook, $error );
			}
			return $value;
		};
		add_filter( $hook, $listener, PHP_INT_MAX, $argument + 1 );
	}
}
