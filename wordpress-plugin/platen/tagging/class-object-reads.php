<?php
/**
 * Posts, users and comments that are read by id.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Cache_Watch;
use Platen\Core\Caller;

/**
 * get_post(), get_userdata() and get_comment() fire no hook, but each asks the object cache.
 */
final class Object_Reads {

	/**
	 * How many of WordPress's functions may stand between a plugin and the cache, as in get_post_field(), get_post() and WP_Post::get_instance().
	 */
	private const THROUGH = 3;

	public static function register(): void {
		foreach ( array( 'posts', 'users', 'userlogins', 'userslugs', 'useremail', 'comment' ) as $group ) {
			Cache_Watch::current()->readers[ $group ][] = \Closure::fromCallable( array( self::class, 'read' ) );
		}
	}

	/**
	 * Records what a plugin asks for. Where WordPress asks, it uses only a part, and Reads hears which.
	 *
	 * @param mixed $key   The key.
	 * @param mixed $group The group.
	 */
	public static function read( $key, $group ): void {
		if ( 'posts' === $group && is_int( $key ) && $key > 0 ) {
			$recording = Recorder::current();
			if ( ! isset( $recording->seen['whole'][ $key ] ) && Caller::is_plugin_at_cache( self::THROUGH ) ) {
				$recording->seen['whole'][ $key ] = true;
				Recorder::add( array( "post:$key" ) );
				// It may not be in the cache yet.
				Recorder::defer( static fn () => Reads::any_post( $key ) );
			}
		} elseif ( 'users' === $group ) {
			Reads::user( $key );
		} elseif ( 'userlogins' === $group || 'userslugs' === $group || 'useremail' === $group ) {
			Recorder::add( Caller::is_plugin_at_cache( self::THROUGH ) ? array( 'user' ) : array() );
		} elseif ( 'comment' === $group && is_int( $key ) ) {
			Recorder::add( Caller::is_plugin_at_cache( self::THROUGH ) ? array( 'comment' ) : array() );
		}
	}
}
