<?php
/**
 * The object cache, watched.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Passes each call on to the real cache, and tells Cache_Watch's listeners. Its parent is an alias that Cache_Watch sets.
 * Drop-ins differ in their signatures, so these have no types, and spare parameters.
 */
final class Watched_Cache extends Cache_Base {

	private object $platen_cache;

	private array $platen_readers;

	private array $platen_writers;

	public function __construct( object $cache, array &$readers, array &$writers ) {
		$this->platen_cache   = $cache;
		$this->platen_readers = &$readers;
		$this->platen_writers = &$writers;
	}

	/**
	 * The real cache has its own.
	 */
	public function __destruct() {
	}

	public function get( $key = null, $group = 'default', $force = false, &$found = null, $more = null ) {
		$value = $this->platen_cache->get( $key, $group, $force, $found );
		// A request asks for options thousands of times, and those have a hook.
		if ( 'options' !== $group && ( isset( $this->platen_readers[''] ) || ( \is_string( $group ) && isset( $this->platen_readers[ $group ] ) ) ) ) {
			$this->platen_read( $key, $group, $value );
		}
		return $value;
	}

	public function get_multiple( $keys = null, $group = 'default', $force = false, $more = null, $further = null ) {
		$values = $this->platen_cache->get_multiple( ...func_get_args() );
		$is_due = is_array( $values ) && is_scalar( $group ) && ( isset( $this->platen_readers[''] ) || isset( $this->platen_readers[ (string) $group ] ) );
		foreach ( $is_due ? $values : array() as $key => $value ) {
			$this->platen_read( $key, $group, $value );
		}
		return $values;
	}

	public function set( $key = null, $value = null, $group = '', $seconds = 0, $more = null ) {
		$this->platen_writers && $this->platen_tell( 'set', self::platen_pair( $key, $value ), $group, $seconds );
		return $this->platen_cache->set( ...\func_get_args() );
	}

	public function replace( $key = null, $value = null, $group = '', $seconds = 0, $more = null ) {
		$this->platen_tell( 'set', self::platen_pair( $key, $value ), $group, $seconds );
		return $this->platen_cache->replace( ...func_get_args() );
	}

	public function add( $key = null, $value = null, $group = '', $seconds = 0, $more = null ) {
		$this->platen_writers && $this->platen_tell( 'add', self::platen_pair( $key, $value ), $group, $seconds );
		return $this->platen_cache->add( ...\func_get_args() );
	}

	public function set_multiple( $values = array(), $group = '', $seconds = 0, $more = null, $further = null ) {
		$this->platen_tell( 'set', (array) $values, $group, $seconds );
		return $this->platen_cache->set_multiple( ...func_get_args() );
	}

	public function add_multiple( $values = array(), $group = '', $seconds = 0, $more = null, $further = null ) {
		$this->platen_tell( 'add', (array) $values, $group, $seconds );
		return $this->platen_cache->add_multiple( ...func_get_args() );
	}

	public function delete( $key = null, $group = '', $more = null, $further = null, $last = null ) {
		$this->platen_tell( 'delete', self::platen_pair( $key, null ), $group );
		return $this->platen_cache->delete( ...func_get_args() );
	}

	public function delete_multiple( $keys = array(), $group = '', $more = null, $further = null, $last = null ) {
		$this->platen_tell( 'delete', array_fill_keys( (array) $keys, null ), $group );
		return $this->platen_cache->delete_multiple( ...func_get_args() );
	}

	public function incr( $key = null, $offset = 1, $group = '', $more = null, $further = null ) {
		$this->platen_tell( 'count', self::platen_pair( $key, null ), $group );
		return $this->platen_cache->incr( ...func_get_args() );
	}

	public function decr( $key = null, $offset = 1, $group = '', $more = null, $further = null ) {
		$this->platen_tell( 'count', self::platen_pair( $key, null ), $group );
		return $this->platen_cache->decr( ...func_get_args() );
	}

	public function increment( $key = null, $offset = 1, $group = '', $more = null, $further = null ) {
		$this->platen_tell( 'count', self::platen_pair( $key, null ), $group );
		return $this->platen_cache->increment( ...func_get_args() );
	}

	public function decrement( $key = null, $offset = 1, $group = '', $more = null, $further = null ) {
		$this->platen_tell( 'count', self::platen_pair( $key, null ), $group );
		return $this->platen_cache->decrement( ...func_get_args() );
	}

	public function flush_group( $group = '', $more = null, $further = null, $fourth = null, $last = null ) {
		$this->platen_tell( 'flush', array( '' => null ), $group );
		return $this->platen_cache->flush_group( ...func_get_args() );
	}

	public function flush( $delay = 0, $more = null, $further = null, $fourth = null, $last = null ) {
		$this->platen_tell( 'flush', array( '' => null ), null );
		return $this->platen_cache->flush( ...func_get_args() );
	}

	public function __call( $name, $args ) {
		return $this->platen_cache->$name( ...$args );
	}

	public function __get( $name ) {
		return $this->platen_cache->$name;
	}

	public function __set( $name, $value ) {
		$this->platen_cache->$name = $value;
	}

	public function __isset( $name ) {
		return isset( $this->platen_cache->$name );
	}

	/**
	 * A key that is no text or number is the real cache's to refuse.
	 */
	private static function platen_pair( $key, $value ): array {
		return is_scalar( $key ) ? array( (string) $key => $value ) : array();
	}

	private function platen_read( $key, $group, $value ): void {
		foreach ( $this->platen_readers[''] ?? array() as $reader ) {
			$reader( $key, $group, $value );
		}
		foreach ( \is_string( $group ) && '' !== $group ? $this->platen_readers[ $group ] ?? array() : array() as $reader ) {
			$reader( $key, $group, $value );
		}
	}

	private function platen_tell( string $verb, array $values, $group, $seconds = 0 ): void {
		$group = 'flush' === $verb && null === $group ? '' : ( $group && is_scalar( $group ) ? (string) $group : 'default' );
		foreach ( $this->platen_writers as $writer ) {
			foreach ( $values as $key => $value ) {
				$writer( $verb, (string) $key, $group, $value, (int) $seconds );
			}
		}
	}
}
