<?php
/**
 * Purges for changes to transients and cached values.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Cache_Watch;
use Platen\Core\Caller;
use Platen\Core\Followers;
use Platen\Core\Noise;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Purges;
use Platen\Tagging\Cached_Reads;
use Platen\Tagging\Read_Names;
use Platen\Tagging\Source_Tags;

/**
 * Deleting or overwriting a value purges the answers that used it. Storing one that was missing only fills the
 * cache again, and purges no more than the answers that did without it.
 */
final class Cached_Changes {

	private const MAX_MISSES = 10000;

	/**
	 * Seconds. An answer looks up a value's expiry only when it is complete, and the value may have gone by then.
	 */
	private const EXPIRY_OUTLASTS = 300;

	/**
	 * The keys that this request has asked for in vain, by group.
	 *
	 * @var array<string, array<string, true>>
	 */
	private array $misses = array();

	private int $miss_count = 0;

	private bool $is_busy = false;

	public function register(): void {
		Site_Scope::keep_apart( $this, array( 'misses' ) );
		is_multisite() && wp_cache_add_global_groups( Cached_Reads::EXPIRY_GROUP );
		Cache_Watch::current()->readers[''][] = array( $this, 'read' );
		Cache_Watch::current()->writers[]     = array( $this, 'write' );
	}

	/**
	 * Purges for an option that holds a transient or its expiry.
	 *
	 * @param string $option The option.
	 * @param mixed  $before Its old value, or null.
	 * @param mixed  $after  Its new value, or null.
	 */
	public static function option_changed( string $option, $before, $after ): void {
		list( $group, $key, $is_expiry ) = Source_Tags::transient_in( $option );
		if ( $is_expiry ) {
			$verb = null !== $before && null !== $after && $after < $before ? 'set' : null;
		} elseif ( null === $after ) {
			// The answers that used an expired value have aged.
			$expiry = 'transient' === $group ? get_option( "_transient_timeout_$key" ) : get_site_option( "_site_transient_timeout_$key" );
			$verb   = false !== $expiry && $expiry < time() ? null : 'delete';
		} else {
			$verb = null === $before ? 'fill' : ( Bookkeeping::is_count( "$group $key", $before, $after ) ? null : 'set' );
		}
		if ( 'delete' === $verb && Noise::is_front_end() && ! Noise::is_name( 'transient', $key ) ) {
			self::purge_if_still_gone( $option, Source_Tags::cached( $group, $key ), $key );
		}
		if ( $verb ) {
			self::purge( $verb, $group, $key );
		}
	}

	/**
	 * A write during the front end's own read purges nothing. But WordPress fires no hook when a transient that is gone is deleted again.
	 */
	private static function purge_if_still_gone( string $option, string $tag, string $key ): void {
		$is_gone = static fn (): bool => false === ( str_starts_with( $option, '_site_' ) ? get_site_option( $option ) : get_option( $option ) );
		$purge   = static fn () => $is_gone() && Purges::current()->add( array( $tag ), Causes::source( 'transient', $key ) );
		add_action( Purges::LAST_CALL_ACTION, Site_Scope::bind( $purge ) );
		Purges::current()->finish_later();
	}

	/**
	 * Notes a miss.
	 *
	 * @param mixed $key   The key.
	 * @param mixed $group The group.
	 * @param mixed $value What was found, or false.
	 */
	public function read( $key, $group, $value ): void {
		if ( false === $value && is_scalar( $key ) && is_scalar( $group ) ) {
			if ( 0 === ++$this->miss_count % self::MAX_MISSES ) {
				$this->misses = array();
			}
			$this->misses[ $group ?: 'default' ][ $key ] = true;
		}
	}

	/**
	 * Follows a write to the object cache.
	 *
	 * @param string $verb    As in Cache_Watch.
	 * @param string $key     The key.
	 * @param string $group   The group.
	 * @param mixed  $value   The new value.
	 * @param int    $seconds How long it is kept, or 0.
	 */
	public function write( string $verb, string $key, string $group, $value, int $seconds ): void {
		// Options have hooks, and Platen reads them to decide.
		if ( $this->is_busy || ( 'options' === $group && ( 'alloptions' === $key || 'notoptions' === $key ) ) || Cached_Reads::EXPIRY_GROUP === $group ) {
			return;
		}
		$this->is_busy = true;
		try {
			$this->follow( $verb, $key, $group, $value, $seconds );
		} catch ( \Throwable $error ) {
			Changes::lost_track( 'wp_cache_' . $verb, $error );
		} finally {
			$this->is_busy = false;
		}
	}

	private function follow( string $verb, string $key, string $group, $value, int $seconds ): void {
		$cache = Cache_Watch::current()->cache;
		if ( 'flush' === $verb && '' === $group ) {
			// Whoever empties the cache may have changed the database by other means.
			$cause = __( 'The object cache was emptied', 'platen' );
			Site_Scope::on( Site_Scope::NETWORK, static fn () => Source_Changes::current()->purge( 'cache', '*', array( Tags::ALL ), $cause ) );
			return;
		}
		if ( 'flush' === $verb ) {
			Source_Changes::current()->changed( 'cache', $group, array( 'group' => $group ), array( Source_Tags::group( $group ) ) );
			return;
		}

		$is_fill = 'add' === $verb || ( 'set' === $verb && isset( $this->misses[ $group ][ $key ] ) );
		unset( $this->misses[ $group ][ $key ] );
		if ( $seconds > 0 && ( 'set' === $verb || false === $cache->get( $key, $group ) ) ) {
			// Memcached takes a large number for a time, and not for seconds.
			$expiry = $seconds > 1e9 ? $seconds : time() + $seconds;
			$cache->set( Source_Tags::expiry_key( Source_Tags::cached( $group, $key ) ), $expiry, Cached_Reads::EXPIRY_GROUP, $seconds + self::EXPIRY_OUTLASTS );
		}
		// WordPress fills its own groups all the time.
		if ( ( $is_fill && ! Source_Tags::is_transient( $group ) && ! Caller::is_plugin_at_cache( 0 ) ) || ! Followers::exist() ) {
			return;
		}
		if ( 'count' === $verb && Bookkeeping::is_of_visit( "$group count $key", true ) ) {
			return;
		}
		if ( 'set' === $verb && ! $is_fill && Read_Names::current()->has( 'cached', Source_Tags::bucket( $group, $key ) ) ) {
			$old = $cache->get( $key, $group );
			if ( maybe_serialize( $old ) === maybe_serialize( $value ) || ( false !== $old && Bookkeeping::is_count( "$group $key", $old, $value ) ) ) {
				return;
			}
		}
		self::purge( $is_fill ? 'fill' : $verb, $group, $key );
	}

	private static function purge( string $verb, string $group, string $key ): void {
		list( $kind, $name ) = Source_Tags::source( $group, $key );

		$bucket = Source_Tags::bucket( $group, $key );
		if ( Noise::is_name( $kind, $name ) || ( 'delete' === $verb && Bookkeeping::is_of_visit( "delete $bucket", false ) ) || Noise::is_front_end() ) {
			return;
		}
		if ( 'fill' !== $verb ) {
			Source_Changes::current()->changed( $kind, $name, array( 'cached' => $bucket ), array( Source_Tags::cached( $group, $key ) ) );
		}
		if ( 'delete' !== $verb ) {
			Source_Changes::current()->changed( $kind, $name, array( 'absent' => $bucket ), array( Source_Tags::absent( $group, $key ) ) );
		}
	}
}
