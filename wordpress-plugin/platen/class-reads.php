<?php
/**
 * The hooks that show what WordPress reads.
 *
 * @package Platen
 */

namespace Platen;

/**
 * WordPress has no hook for "a post was read", so this listens to what fires when one is used.
 */
final class Reads {

	/**
	 * Queries whose results are still to be recorded: get_posts() suppresses the filters on them.
	 *
	 * @var \WP_Query[]
	 */
	private static array $queries = array();

	/**
	 * What the tags in hand already cover, as keys, by kind. A list of posts reads the same few
	 * options, posts and terms thousands of times.
	 *
	 * @var array<string, array<int|string, true>>
	 */
	private static array $seen = array();

	public static function register(): void {
		self::watch( 'the_post', 0, array( self::class, 'post' ) );
		foreach ( array( 'the_title', 'get_the_excerpt', 'get_post_metadata', 'get_post_status' ) as $hook ) {
			self::watch( $hook, 1, array( self::class, 'post' ) );
		}
		foreach ( array( 'post_link', 'page_link', 'post_type_link', 'attachment_link' ) as $hook ) {
			self::watch( $hook, 1, array( self::class, 'permalink' ) );
		}
		self::watch( 'render_block_data', 0, array( self::class, 'block' ) );
		self::watch( 'wp_get_nav_menu_items', 1, static fn ( $menu ) => Recorder::add( Tags::of( 'menu', array( $menu->term_id ?? 0 ) ) ) );

		self::watch( 'get_term', 0, array( self::class, 'term' ) );
		self::watch( 'get_term_metadata', 1, static fn ( $id ) => Recorder::add( Tags::of( 'term', array( (int) $id ) ) ) );
		self::watch( 'term_link', 1, array( self::class, 'term_link' ) );

		foreach ( array( 'author_link', 'get_the_author_display_name', 'rest_prepare_user' ) as $hook ) {
			self::watch( $hook, 1, array( self::class, 'user' ) );
		}

		add_filter( 'get_user_metadata', array( self::class, 'user_meta' ), PHP_INT_MAX, 3 );
		self::watch( 'get_comment_metadata', 2, static fn ( $key ) => Fields::note( 'comment', (string) $key ) );
		self::watch( 'get_comments_number', 1, static fn ( $id ) => Recorder::add( Tags::of( 'comment', array( $id->ID ?? (int) $id ) ) ) );

		self::watch( 'posts_pre_query', 1, array( self::class, 'post_query' ) );
		self::watch( 'terms_pre_query', 1, array( self::class, 'term_query' ) );
		self::watch( 'pre_get_users', 0, static fn () => Recorder::add( array( 'user', 'list', 'by-author' ) ) );
		self::watch( 'pre_get_comments', 0, array( self::class, 'comment_query' ) );

		// These lists are made with SQL of their own.
		self::watch( 'get_pages', 0, static fn () => Recorder::add( array( 'list:page', 'titles:page' ) ) );
		foreach ( array( 'getarchives_where', 'get_calendar', 'get_previous_post_where', 'get_next_post_where' ) as $hook ) {
			self::watch( $hook, 0, static fn () => Recorder::add( array( 'list' ) ) );
		}
	}

	/**
	 * Listens to options from the start of a front end's request, as plugins read theirs while they load.
	 */
	public static function register_options(): void {
		add_filter( 'pre_option', array( self::class, 'option' ), PHP_INT_MAX, 2 );
	}

	/**
	 * Makes each read count anew, for another set of tags.
	 */
	public static function forget(): void {
		self::$seen = array();
	}

	/**
	 * Records an option.
	 *
	 * @param mixed $value Passed through.
	 * @param mixed $name  Its name.
	 * @return mixed
	 */
	public static function option( $value = null, $name = '' ) {
		$name = (string) $name;
		if ( ! isset( self::$seen['option'][ $name ] ) ) {
			self::$seen['option'][ $name ] = true;

			$tags = Option_Changes::tags_of( $name );
			if ( $tags ) {
				Fields::note( Recorder::is_recording() ? 'option' : 'boot', $name );
				Recorder::add( $tags );
			}
		}
		return $value;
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
	 * Records a post. One that does not exist yet, or is not public yet, counts too.
	 *
	 * @param mixed $post A post or its id.
	 */
	public static function post( $post ): void {
		$id = $post instanceof \WP_Post ? $post->ID : ( is_numeric( $post ) ? (int) $post : 0 );
		if ( $id <= 0 || isset( self::$seen['post'][ $id ] ) ) {
			return;
		}
		$post = $post instanceof \WP_Post ? $post : get_post( $id );
		if ( $post && ! Visibility::of_type( $post->post_type ) ) {
			return;
		}
		self::$seen['post'][ $id ] = true;
		Recorder::add( array( "post:$id" ) );
		if ( $post && 'attachment' === $post->post_type && $post->post_parent ) {
			Recorder::add( array( "link:$post->post_parent" ) );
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
		if ( $term instanceof \WP_Term && ! isset( self::$seen['term'][ $term->term_id ] ) && Visibility::of_taxonomy( $term->taxonomy ) ) {
			self::$seen['term'][ $term->term_id ] = true;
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
			Recorder::add( Tags::of( 'term', Term_Changes::with_ancestors( $term ) ) );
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
			Fields::note( 'user', (string) $key );
			Recorder::add( Tags::of( 'profile', array( (int) $id ) ) );
		}
		return $value;
	}

	public static function post_query( \WP_Query $query ): void {
		self::$queries[] = $query;
		Recorder::add( Post_Query_Tags::of( $query ) );
	}

	public static function term_query( \WP_Term_Query $query ): void {
		$vars       = $query->query_vars;
		$taxonomies = array_filter( (array) ( $vars['taxonomy'] ?: get_taxonomies() ), array( Visibility::class, 'of_taxonomy' ) );
		if ( ! $taxonomies ) {
			return;
		}
		if ( ! empty( $vars['object_ids'] ) ) {
			array_map( array( self::class, 'post' ), (array) $vars['object_ids'] );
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

	public static function comment_query( \WP_Comment_Query $query ): void {
		$post_id = (int) $query->query_vars['post_id'];
		Recorder::add( array( $post_id ? "comment:$post_id" : 'comment' ) );
	}

	public static function record_results(): void {
		foreach ( self::swap_queries( array() ) as $query ) {
			foreach ( (array) $query->posts as $post ) {
				self::post( $post->ID ?? $post );
			}
		}
	}

	/**
	 * Replaces the queries whose results are still to be recorded.
	 *
	 * @param \WP_Query[] $queries The new ones.
	 * @return \WP_Query[] The old ones.
	 */
	public static function swap_queries( array $queries ): array {
		$previous      = self::$queries;
		self::$queries = $queries;
		return $previous;
	}

	/**
	 * Hands one argument of a filter or action to a callback, and changes nothing.
	 */
	private static function watch( string $hook, int $argument, callable $callback ): void {
		add_filter(
			$hook,
			static function ( ...$args ) use ( $argument, $callback ) {
				$callback( $args[ $argument ] ?? null );
				return $args[0] ?? null;
			},
			PHP_INT_MAX,
			$argument + 1
		);
	}
}
