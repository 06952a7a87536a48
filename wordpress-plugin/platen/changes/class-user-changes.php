<?php
/**
 * Purges for changes to users.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Noise;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Purges;

/**
 * Follows what a page can show of a user. Logins and preferences purge nothing.
 */
final class User_Changes {

	private const FIELDS = array( 'display_name', 'user_nicename', 'user_url', 'user_email', 'user_login', 'user_registered' );

	public static function register(): void {
		// Even a user without posts has an archive.
		Changes::listen( 'user_register', array( self::class, 'purge' ) );
		Changes::listen( 'profile_update', array( self::class, 'profile_changed' ), 10, 2 );
		Changes::listen( 'delete_user', array( self::class, 'deleted' ), 10, 2 );
		Changes::listen( 'add_user_meta', static fn ( int $id, string $key, $value ) => '' === $value || self::meta_changed( 0, $id, $key ), 10, 3 );
		Changes::listen( 'update_user_meta', array( self::class, 'meta_changed' ), 10, 3 );
		Changes::listen( 'delete_user_meta', array( self::class, 'meta_changed' ), 10, 3 );
	}

	public static function purge( int $id ): void {
		Purges::current()->add( array( "user:$id" ), Causes::user( $id ) );
	}

	/**
	 * WordPress also fires this for a password reset or an editor preference.
	 */
	public static function profile_changed( int $id, object $before ): void {
		$after = get_userdata( $id );
		if ( $after && array_filter( self::FIELDS, static fn ( string $field ): bool => ( $before->$field ?? null ) !== $after->$field ) ) {
			self::purge( $id );
		}
	}

	/**
	 * Purges for meta that some answer has read, such as a biography.
	 *
	 * @param int|int[] $meta_id Unused.
	 * @param int       $id      The user, or 0 for all.
	 * @param string    $key     The meta key.
	 */
	public static function meta_changed( $meta_id, int $id, string $key ): void {
		if ( ! Noise::is_write( 'user', $key ) ) {
			$tags  = array( $id ? "profile:$id" : Tags::ALL );
			$purge = static fn () => Source_Changes::current()->changed( 'user', $key, array( 'user' => $key ), $tags, Causes::user( $id ) );
			Site_Scope::on( Site_Scope::NETWORK, $purge );
		}
	}

	/**
	 * Handing a deleted user's posts to another is done in SQL, with no hook for each post.
	 *
	 * @param int|string      $id   The user.
	 * @param int|string|null $heir Who gets the posts.
	 */
	public static function deleted( $id, $heir ): void {
		global $wpdb;

		self::purge( (int) $id );
		$posts = $heir ? $wpdb->get_col( $wpdb->prepare( "SELECT ID FROM $wpdb->posts WHERE post_author = %d AND post_type <> 'revision'", $id ) ) : array();
		if ( $posts ) {
			Purges::current()->add( array_merge( Tags::of( 'post', $posts ), Tags::of( 'by-author', array( $id, $heir ) ), array( 'list:attachment' ) ) );
		}
	}
}
