<?php
/**
 * The token in a preview URL.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * Lets whoever holds it see one post for a short while, on behalf of a user who may edit that post.
 * It is signed with a key that only WordPress has, so the front end cannot make one.
 */
final class Preview_Token {

	public const PARAMETER = 'platen_preview';

	private const LIFETIME = 15 * MINUTE_IN_SECONDS;

	public int $post_id;

	public int $user_id;

	/**
	 * A featured image that has not been saved: its id, -1 for none, or 0 for the saved one.
	 */
	public int $image_id;

	public int $expires;

	public function __construct( int $post_id, int $user_id, int $image_id = 0, ?int $expires = null ) {
		$this->post_id  = $post_id;
		$this->user_id  = $user_id;
		$this->image_id = max( -1, $image_id );
		$this->expires  = $expires ?? time() + self::LIFETIME;
	}

	/**
	 * The token that some text is, or null when this site did not sign it.
	 *
	 * @param mixed $text The parameter's value.
	 */
	public static function parse( $text ): ?self {
		if ( ! is_string( $text ) || ! preg_match( '/^(\d+)_(\d+)_(-?\d+)_(\d+)_/', $text, $parts ) ) {
			return null;
		}
		$token = new self( (int) $parts[1], (int) $parts[2], (int) $parts[3], (int) $parts[4] );
		return hash_equals( $token->text(), $text ) ? $token : null;
	}

	public function text(): string {
		$claim = "{$this->post_id}_{$this->user_id}_{$this->image_id}_{$this->expires}";
		// A network's sites share their salts.
		$site = is_multisite() ? ' of ' . get_current_blog_id() : '';
		return $claim . '_' . hash_hmac( 'sha256', "platen preview $claim$site", wp_salt() );
	}

	/**
	 * The preview's URL on some address of the site. It names the post by id, as a draft has no slug.
	 */
	public function url( string $base ): string {
		return "$base/?p=$this->post_id&" . self::PARAMETER . '=' . $this->text();
	}

	/**
	 * Whether the user may see this post now.
	 */
	public function is_allowed(): bool {
		$post = $this->post_id ? get_post( $this->post_id ) : null;
		return $post && 'trash' !== $post->post_status && is_post_type_viewable( $post->post_type ) && user_can( $this->user_id, 'edit_post', $post->ID );
	}
}
