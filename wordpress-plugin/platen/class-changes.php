<?php
/**
 * The hooks of changes.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Listens so that no save can fail on Platen. Plugins fire core's hooks too, with whatever arguments they like.
 */
final class Changes {

	/**
	 * Adds a callback to an action or a filter, and changes nothing. If it cannot follow the change, everything is purged.
	 */
	public static function listen( string $hook, callable $callback, int $priority = 10, int $arguments = 1 ): void {
		add_filter(
			$hook,
			static function ( ...$args ) use ( $hook, $callback ) {
				try {
					$callback( ...$args );
				} catch ( \Error $error ) {
					error_log( "Platen could not follow $hook, and purges everything. " . $error->getMessage() );
					Purges::add( array( Tags::ALL ), $hook );
				}
				return $args[0] ?? null;
			},
			$priority,
			$arguments
		);
	}
}
