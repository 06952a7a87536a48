<?php
/**
 * The transients and cached values that an answer reads.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Cache_Watch;
use Platen\Core\Caller;
use Platen\Core\Noise;
use Platen\Core\Site_Scope;

/**
 * A value that someone else has cached hides the reads that it was made from. So the value itself gets a tag,
 * and the answer ages with it. Without a persistent object cache, only transients outlast their request.
 */
final class Cached_Reads {

	/**
	 * The cache group that holds when other values expire, as an object cache does not tell.
	 */
	public const EXPIRY_GROUP = 'platen-expiry';

	/**
	 * Whether each value that was read has been found or stored, by group and key.
	 *
	 * @var array<string, array<string, bool>>
	 */
	private array $has_value = array();

	/**
	 * The keys that need no tag, by group: this request stored them before it read them, or they are noise.
	 *
	 * @var array<string, array<string, true>>
	 */
	private array $untagged = array();

	/**
	 * For each group, whether it was a plugin that first asked for a number in it. WordPress asks for thousands.
	 *
	 * @var array<string, bool>
	 */
	private array $has_plugins_ids = array();

	/**
	 * The options that hold the transients that were read, and their expiries, as keys.
	 *
	 * @var array<string, true>
	 */
	private array $options = array();

	/**
	 * The sites of a network that values were read on, as keys.
	 *
	 * @var array<int, true>
	 */
	private array $sites = array();

	public function register(): void {
		Site_Scope::keep_apart( $this, array( 'has_value', 'untagged', 'options' ) );
		if ( wp_using_ext_object_cache() ) {
			Cache_Watch::current()->readers[''][] = array( $this, 'read' );
			Cache_Watch::current()->writers[]     = array( $this, 'write' );
		}
	}

	/**
	 * Records a read of the object cache.
	 *
	 * @param mixed $key   The key.
	 * @param mixed $group The group.
	 * @param mixed $value What was found, or false.
	 */
	public function read( $key, $group, $value ): void {
		if ( ! is_scalar( $key ) || ! is_scalar( $group ) || 'notoptions' === $key ) {
			return;
		}
		$group = $group ? (string) $group : 'default';
		if ( is_numeric( $key ) ) {
			$this->has_plugins_ids[ $group ] ??= Caller::is_plugin_at_cache( 0 );
		}
		$is_plugins = Source_Tags::is_transient( $group ) || ( is_numeric( $key ) ? $this->has_plugins_ids[ $group ] : Caller::is_plugin_at_cache( 0 ) );
		if ( $is_plugins ) {
			$this->record( $group, (string) $key, false !== $value );
		}
	}

	public function write( string $verb, string $key, string $group ): void {
		if ( 'set' !== $verb && 'add' !== $verb ) {
			return;
		}
		if ( isset( $this->has_value[ $group ][ $key ] ) ) {
			$this->has_value[ $group ][ $key ] = true;
		} elseif ( 'set' === $verb ) {
			$this->untagged[ $group ][ $key ] = true;
		}
	}

	/**
	 * Records an option that holds a transient, or its expiry.
	 */
	public function option( string $option ): void {
		list( $group, $key ) = Source_Tags::transient_in( $option );
		if ( $this->record( $group, $key, true ) ) {
			$this->options[ $option ] = true;
		}
	}

	/**
	 * Adds what is known only when the answer is complete: which values are still absent, and when the others expire.
	 */
	public function complete(): void {
		foreach ( array_keys( $this->sites ) as $site ) {
			Site_Scope::on( $site, fn () => $this->complete_site() );
		}
	}

	private function complete_site(): void {
		foreach ( array_keys( $this->options ) as $option ) {
			list( $group, $key, $is_expiry ) = Source_Tags::transient_in( $option );

			$value = 'transient' === $group ? get_option( $option ) : get_site_option( $option );
			if ( $is_expiry && is_numeric( $value ) ) {
				Recorder::expire_at( (int) $value );
			} elseif ( ! $is_expiry && false === $value ) {
				$this->record_absent( $group, $key );
			}
		}

		$tags = array();
		foreach ( wp_using_ext_object_cache() ? $this->has_value : array() as $group => $keys ) {
			foreach ( $keys as $key => $has_value ) {
				if ( $has_value ) {
					$tags[] = Source_Tags::cached( (string) $group, (string) $key );
				} else {
					$this->record_absent( (string) $group, (string) $key );
				}
			}
		}
		Recorder::add( $tags );
		// An expiry from before this request is that of an earlier value.
		$is_current = static fn ( $time ): bool => is_numeric( $time ) && $time >= ( $_SERVER['REQUEST_TIME'] ?? 0 ) - 1;
		$keys       = array_map( array( Source_Tags::class, 'expiry_key' ), $tags );
		array_map( array( Recorder::class, 'expire_at' ), array_filter( $keys ? wp_cache_get_multiple( $keys, self::EXPIRY_GROUP ) : array(), $is_current ) );
	}

	/**
	 * Returns whether the value is followed.
	 */
	private function record( string $group, string $key, bool $has_value ): bool {
		if ( isset( $this->untagged[ $group ][ $key ] ) ) {
			return false;
		}
		if ( ! isset( $this->has_value[ $group ][ $key ] ) ) {
			// A filter on noise may read cached values itself.
			$this->untagged[ $group ][ $key ] = true;
			if ( Noise::is_name( ...Source_Tags::source( $group, $key ) ) ) {
				return false;
			}
			unset( $this->untagged[ $group ][ $key ] );
			$this->sites[ Site_Scope::current() ] = true;
			Read_Names::current()->note( 'group', $group );
			Read_Names::current()->claim( 'cached', Source_Tags::bucket( $group, $key ) );
		}
		$this->has_value[ $group ][ $key ] = $has_value || ! empty( $this->has_value[ $group ][ $key ] );
		Recorder::add( wp_using_ext_object_cache() ? array( Source_Tags::group( $group ) ) : array( Source_Tags::cached( $group, $key ) ) );
		return true;
	}

	private function record_absent( string $group, string $key ): void {
		Read_Names::current()->note( 'absent', Source_Tags::bucket( $group, $key ) );
		Recorder::add( array( Source_Tags::absent( $group, $key ) ) );
	}
}
