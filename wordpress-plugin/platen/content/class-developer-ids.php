<?php
/**
 * Stable names for pages.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Tags;
use Platen\Tagging\Recorder;

/**
 * A developer's id for a page selects its template and finds its link, whatever becomes of its slug.
 */
final class Developer_Ids {

	public const ID          = '_platen_id';
	public const LOCKED      = '_platen_locked';
	public const HIDE_EDITOR = '_platen_hide_editor';

	/**
	 * An id is part of a file's name, on any disk.
	 */
	public const PATTERN = '^[a-z0-9][a-z0-9_\-]{0,63}$';

	public const TAG = 'developer-ids';

	public static function register(): void {
		add_filter( 'map_meta_cap', array( self::class, 'deny_deleting' ), 10, 4 );
		add_filter( 'pre_trash_post', array( self::class, 'keep_locked' ), 10, 2 );
		add_filter( 'pre_delete_post', array( self::class, 'keep_locked' ), 10, 2 );
	}

	/**
	 * The post of each id. Should a plugin copy a page with its meta, the older page keeps the id.
	 *
	 * @return array<string, int>
	 */
	public static function posts(): array {
		global $wpdb;

		Recorder::add( array( self::TAG ) );
		$sql = "SELECT meta_value, post_id FROM $wpdb->postmeta JOIN $wpdb->posts ON ID = post_id
			WHERE meta_key = %s AND post_status <> 'trash' AND post_type <> 'revision' ORDER BY post_id DESC";
		return array_map( 'intval', array_column( $wpdb->get_results( $wpdb->prepare( $sql, self::ID ), ARRAY_A ), 'post_id', 'meta_value' ) );
	}

	/**
	 * A link to each public page that has an id.
	 *
	 * @return array<string, array{id: int, title: string, link: string}>
	 */
	public static function links(): array {
		$posts = self::posts();
		_prime_post_caches( $posts, false, false );

		list( $links, $reads ) = Recorder::apart(
			static fn (): array => array_filter( array_map( static fn ( int $id ): ?array => Relatives::links( array( $id ) )[0] ?? null, $posts ) )
		);
		Recorder::add( array_merge( Tags::as_links( $reads ), Tags::of( 'link', $posts ) ) );
		return $links;
	}

	/**
	 * The templates that ids select for a post: `id-team` for its own, then `child-of-about` for each ancestor's.
	 *
	 * @param \WP_Post $post The post.
	 * @return string[]
	 */
	public static function templates( \WP_Post $post ): array {
		if ( ! in_array( $post->post_type, self::types(), true ) ) {
			return array();
		}
		$names     = array_flip( self::posts() );
		$templates = isset( $names[ $post->ID ] ) ? array( 'id-' . $names[ $post->ID ] ) : array();
		foreach ( array_intersect( get_post_ancestors( $post ), array_keys( $names ) ) as $ancestor ) {
			$templates[] = 'child-of-' . $names[ $ancestor ];
		}
		return $templates;
	}

	/**
	 * The post types that take an id.
	 *
	 * @return string[]
	 */
	public static function types(): array {
		/**
		 * Filters the post types that can have a developer ID.
		 *
		 * @param string[] $types The types. The default is pages alone.
		 */
		return (array) apply_filters( 'platen_developer_id_types', array( 'page' ) );
	}

	/**
	 * Takes the Trash and Delete links from a locked page, for everyone.
	 *
	 * @param mixed        $needed  The capabilities that are needed.
	 * @param mixed        $asked   The one that is asked about.
	 * @param mixed        $user_id Unused.
	 * @param array<mixed> $args    The post comes first.
	 * @return mixed
	 */
	public static function deny_deleting( $needed, $asked, $user_id, $args ) {
		$is_deleting = ( 'delete_post' === $asked || 'delete_page' === $asked ) && ! empty( $args[0] );
		return $is_deleting && self::is_locked( get_post( $args[0] ) ) ? array( 'do_not_allow' ) : $needed;
	}

	/**
	 * Stops what asks for no capability, such as WP-CLI or deleting the page's author.
	 *
	 * @param mixed $result Null lets WordPress go on.
	 * @param mixed $post   The post.
	 * @return mixed
	 */
	public static function keep_locked( $result, $post ) {
		return self::is_locked( get_post( $post ) ) ? false : $result;
	}

	private static function is_locked( ?\WP_Post $post ): bool {
		return $post && in_array( $post->post_type, self::types(), true ) && get_post_meta( $post->ID, self::LOCKED, true );
	}
}
