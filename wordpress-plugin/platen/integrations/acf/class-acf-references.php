<?php
/**
 * What ACF's fields refer to.
 *
 * @package Platen
 */

namespace Platen\Integrations\Acf;

use Platen\Content\Items;
use Platen\Core\Visibility;
use Platen\Tagging\Reads;

/**
 * Turns a stored id into what a visitor may see of it. Each is tagged even when it is hidden, as it may yet be published.
 */
final class Acf_References {

	private const FINDERS = array(
		'image'        => 'image',
		'gallery'      => 'image',
		'file'         => 'file',
		'post_object'  => 'post',
		'relationship' => 'post',
		'page_link'    => 'page_link',
		'taxonomy'     => 'term',
		'user'         => 'user',
	);

	/**
	 * The function for one id of a field of this type, or null when the type refers to nothing.
	 */
	public static function finder( string $type ): ?callable {
		return isset( self::FINDERS[ $type ] ) ? static fn ( $id ): ?array => call_user_func( array( self::class, self::FINDERS[ $type ] ), (string) $id ) : null;
	}

	/**
	 * Marks a value for the front end.
	 *
	 * @param string $kind  What it is.
	 * @param mixed  $value The value.
	 * @return array{_platen: string, value: mixed}
	 */
	public static function typed( string $kind, $value ): array {
		return array( '_platen' => $kind ) + compact( 'value' );
	}

	/**
	 * A link field's value.
	 *
	 * @param mixed $raw The stored value.
	 * @return array<string, mixed>|null
	 */
	public static function link( $raw ): ?array {
		$link = is_array( $raw ) ? $raw : array( 'url' => $raw );
		return empty( $link['url'] ) ? null : array(
			'title'  => self::typed( 'text', (string) ( $link['title'] ?? '' ) ),
			'link'   => self::typed( 'url', esc_url_raw( $link['url'] ) ),
			'target' => (string) ( $link['target'] ?? '' ),
		);
	}

	private static function image( string $id ): ?array {
		$image = self::attachment( $id );
		return $image ? self::typed( 'image', ( new Items( false ) )->image( $image ) ) : null;
	}

	private static function file( string $id ): ?array {
		$file = self::attachment( $id );
		return ! $file ? null : array(
			'id'       => $file->ID,
			'title'    => self::typed( 'text', get_the_title( $file ) ),
			'url'      => wp_get_attachment_url( $file->ID ),
			'mimeType' => $file->post_mime_type,
		);
	}

	private static function post( string $id ): ?array {
		Reads::post( $id );
		$post = (int) $id ? get_post( (int) $id ) : null;
		if ( ! $post || ! Visibility::of_post( $post ) ) {
			return null;
		}
		// The REST controller makes its post the current one, and the visited post has more to render.
		$current = $GLOBALS['post'] ?? null;
		$item    = ( new Items( false ) )->prepare( $post );

		$GLOBALS['post'] = $current;
		setup_postdata( $current );
		return self::typed( 'post', $item );
	}

	/**
	 * The field stores an archive as its URL.
	 */
	private static function page_link( string $id ): ?array {
		if ( ! is_numeric( $id ) ) {
			return '' === $id ? null : self::typed( 'url', esc_url_raw( $id ) );
		}
		Reads::post( $id );
		return (int) $id && is_post_publicly_viewable( (int) $id ) ? self::typed( 'url', get_permalink( (int) $id ) ) : null;
	}

	private static function term( string $id ): ?array {
		$term = (int) $id ? get_term( (int) $id ) : null;
		return $term instanceof \WP_Term && Visibility::of_taxonomy( $term->taxonomy ) ? self::typed( 'named', ( new Items( false ) )->term( $term ) ) : null;
	}

	private static function user( string $id ): ?array {
		$user = get_userdata( (int) $id );
		return $user ? self::typed( 'named', ( new Items( false ) )->user( $user ) ) : null;
	}

	private static function attachment( string $id ): ?\WP_Post {
		Reads::post( $id );
		$post = (int) $id ? get_post( (int) $id ) : null;
		return $post && 'attachment' === $post->post_type && Visibility::of_post( $post ) ? $post : null;
	}
}
