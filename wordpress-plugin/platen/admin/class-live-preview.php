<?php
/**
 * POST /platen/v1/editor/ID/preview.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Content\Block_Places;
use Platen\Content\Preview_Token;
use Platen\Content\Unsaved_Edits;
use Platen\Core\Addresses;

/**
 * Takes the editor's state, and gives what its panel posts to the front end. It writes nothing.
 * A preview runs on the front end's origin, so it gets only what this user could also save.
 */
final class Live_Preview {

	private const TEXTS = array( 'title', 'content', 'excerpt' );

	/**
	 * The route's parameters. A taxonomy's are under its REST name.
	 *
	 * @return array<string, array<string, mixed>>
	 */
	public static function parameters(): array {
		return array_fill_keys( self::TEXTS, array( 'type' => 'string' ) ) + array(
			'featured_media' => array( 'type' => 'integer' ),
			'author'         => array( 'type' => 'integer' ),
			'date'           => array( 'type' => array( 'string', 'null' ) ),
			'meta'           => array( 'type' => 'object' ),
			'page'           => array( 'type' => 'integer' ),
		);
	}

	/**
	 * The answer.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @param \WP_Post         $post    The post that it is about.
	 * @return array{url: string, edits: string}
	 */
	public static function prepare( \WP_REST_Request $request, \WP_Post $post ): array {
		$token = new Preview_Token( $post->ID, get_current_user_id(), isset( $request['featured_media'] ) ? ( $request['featured_media'] ?: -1 ) : 0 );

		$edits         = new Unsaved_Edits( $token );
		$edits->fields = self::texts( $request, $post ) + self::byline( $request, $post );
		$edits->meta   = self::meta( (array) $request['meta'], $post );
		$edits->terms  = self::terms( $request, $post );
		$edits->editor = Addresses::origin_of( admin_url() );

		// The permalink has the post's language in it. A plugin may point it at another site, which must not get the edits.
		$link  = (string) get_permalink( $post );
		$path  = preg_replace( '~^/(?=\?)~', Unsaved_Edits::PATH, Addresses::path_of( $link ) ?? "/?p=$post->ID" );
		$url   = Addresses::without_password( Addresses::front_for( $link ) ) . $path;
		$query = array( Preview_Token::PARAMETER => Unsaved_Edits::IN_ADDRESS ) + array( 'page' => $request['page'] > 1 ? $request['page'] : false );
		return array(
			'url'   => add_query_arg( $query, $url ),
			'edits' => $edits->sign(),
		);
	}

	/**
	 * The title, content and excerpt, through the filters of a save.
	 *
	 * @return array<string, string>
	 */
	private static function texts( \WP_REST_Request $request, \WP_Post $post ): array {
		$fields = array();
		foreach ( array_filter( self::TEXTS, static fn ( string $name ): bool => isset( $request[ $name ] ) ) as $name ) {
			$text                   = (string) wp_unslash( sanitize_post_field( "post_$name", wp_slash( $request[ $name ] ), $post->ID, 'db' ) );
			$fields[ "post_$name" ] = 'content' === $name ? Block_Places::number( $text ) : $text;
		}
		return $fields;
	}

	/**
	 * The author and the date.
	 *
	 * @return array<string, string>
	 */
	private static function byline( \WP_REST_Request $request, \WP_Post $post ): array {
		$dates      = $request['date'] ? rest_get_date_with_gmt( $request['date'] ) : null;
		$may_assign = $request['author'] && current_user_can( get_post_type_object( $post->post_type )->cap->edit_others_posts );
		return ( $dates ? array_combine( array( 'post_date', 'post_date_gmt' ), $dates ) : array() )
			+ ( $may_assign ? array( 'post_author' => (string) $request['author'] ) : array() );
	}

	/**
	 * The meta values that the editor could save, such as footnotes.
	 *
	 * @param array<string, mixed> $sent The values, by their REST names.
	 * @param \WP_Post             $post The post.
	 * @return array<string, mixed>
	 */
	private static function meta( array $sent, \WP_Post $post ): array {
		$meta = array();
		foreach ( get_registered_meta_keys( 'post', $post->post_type ) + get_registered_meta_keys( 'post' ) as $key => $field ) {
			$value = $field['show_in_rest'] && $field['single'] ? $sent[ $field['show_in_rest']['name'] ?? $key ] ?? null : null;
			if ( null === $value || ! current_user_can( 'edit_post_meta', $post->ID, $key ) ) {
				continue;
			}
			$schema = ( $field['show_in_rest']['schema'] ?? array() ) + array( 'type' => $field['type'] );
			if ( true === rest_validate_value_from_schema( $value, $schema ) ) {
				$meta[ $key ] = sanitize_meta( $key, rest_sanitize_value_from_schema( $value, $schema ), 'post', $post->post_type );
			}
		}
		return $meta;
	}

	/**
	 * The terms that have been chosen.
	 *
	 * @return array<string, int[]>
	 */
	private static function terms( \WP_REST_Request $request, \WP_Post $post ): array {
		$terms = array();
		foreach ( get_object_taxonomies( $post, 'objects' ) as $name => $taxonomy ) {
			$ids = $taxonomy->show_in_rest ? $request[ $taxonomy->rest_base ?: $name ] : null;
			if ( is_array( $ids ) && current_user_can( $taxonomy->cap->assign_terms ) ) {
				$terms[ $name ] = array_values( wp_parse_id_list( array_filter( $ids, 'is_numeric' ) ) );
			}
		}
		return $terms;
	}
}
