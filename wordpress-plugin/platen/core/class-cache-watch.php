<?php
/**
 * Watching the object cache.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * The object cache has no hooks, yet get_post() and a plugin's cached rows are read from it alone. So
 * Watched_Cache takes the place of the global object, and passes each call on.
 */
final class Cache_Watch {

	/**
	 * Hear of each read, as `( $key, $group, $value )`. A miss has the value false. They are listed by group, with '' for all.
	 *
	 * @var array<string, callable[]>
	 */
	public array $readers = array();

	/**
	 * Hear of each write before it is made, as `( $verb, $key, $group, $value, $seconds )`.
	 * The verbs are 'set', 'add', 'delete', 'count' and 'flush'. A flush has no key, and that of everything no group.
	 *
	 * @var callable[]
	 */
	public array $writers = array();

	/**
	 * The real cache. Nobody hears of calls to it.
	 */
	public object $cache;

	private static ?self $current = null;

	/**
	 * The watch, which begins at the first call.
	 */
	public static function current(): self {
		return self::$current ??= new self( $GLOBALS['wp_object_cache'] ?? new \stdClass() );
	}

	private function __construct( object $cache ) {
		$this->cache = $cache;
		$class       = new \ReflectionClass( $cache );
		$is_subclass = self::can_extend( $class );
		class_alias( $is_subclass ? $class->name : Unknown_Cache::class, __NAMESPACE__ . '\Cache_Base' );

		$watched = new Watched_Cache( $cache, $this->readers, $this->writers );
		// The methods that it inherits work on the real cache's own properties.
		for ( $owner = $is_subclass ? $class : false; $owner && ! $owner->isInternal(); $owner = $owner->getParentClass() ) {
			$share = static function () use ( $cache, $watched ): void {
				foreach ( array_keys( get_object_vars( $cache ) ) as $name ) {
					if ( property_exists( $watched, $name ) ) {
						$watched->$name = &$cache->$name;
					}
				}
			};
			\Closure::bind( $share, null, $owner->name )();
		}
		$GLOBALS['wp_object_cache'] = $watched;
	}

	/**
	 * Whether wp_cache_get() comes through the watch. A drop-in could keep its object elsewhere, or make a new one.
	 */
	public function works(): bool {
		$is_heard                  = false;
		$this->readers['platen'][] = static function () use ( &$is_heard ): void {
			$is_heard = true;
		};
		wp_cache_get( 'is_watched', 'platen' );
		unset( $this->readers['platen'] );
		return $is_heard;
	}

	/**
	 * As a subclass, Watched_Cache passes the checks of the drop-in's own plugin. PHP would end the request over a signature that does not fit.
	 */
	private static function can_extend( \ReflectionClass $class ): bool {
		$own = '/^(__(construct|destruct|call|get|set|isset)|(get|set|add|delete)(_multiple)?|replace|incr(ement)?|decr(ement)?|flush(_group)?)$/i';
		foreach ( $class->getMethods() as $method ) {
			$references = array_keys( array_filter( $method->getParameters(), static fn ( $each ): bool => $each->isPassedByReference() || $each->isVariadic() ) );
			$is_odd     = $method->isFinal() || $method->isStatic() || $method->hasReturnType() || $method->returnsReference() || $method->getNumberOfParameters() > 5;
			$expected   = 'get' === $method->name && $method->getNumberOfParameters() > 3 ? array( 3 ) : array();
			if ( preg_match( $own, $method->name ) && ( $is_odd || $references !== $expected ) ) {
				return false;
			}
		}
		$is_typed = static fn ( \ReflectionProperty $property ): bool => $property->hasType();
		return ! $class->isFinal() && ! $class->isInternal() && ! $class->getInterfaceNames() && ! array_filter( $class->getProperties(), $is_typed );
	}
}
