<?php
/**
 * Listening to hooks.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * Listens so that no request can fail on Platen. Plugins fire core's hooks too, with whatever arguments they like.
 */
final class Hooks {

	/**
	 * Runs a callback once, when the first of some hooks begins. What it adds to that hook still runs, unless its priority is the lowest.
	 *
	 * @param string[] $hooks    The hooks.
	 * @param callable $callback What to run. To check its type would load its class.
	 */
	public static function before_first( array $hooks, $callback ): void {
		$once = static function ( $value = null ) use ( &$callback ) {
			list( $due, $callback ) = array( $callback, null );
			$due && $due();
			return $value;
		};
		foreach ( $hooks as $hook ) {
			add_filter( $hook, $once, PHP_INT_MIN );
		}
	}

	/**
	 * Adds a callback to an action or a filter, and changes nothing.
	 *
	 * @param string                         $hook      The hook.
	 * @param callable                       $callback  Gets the hook's arguments.
	 * @param callable(string, \Error): void $on_error  Makes up for a callback that failed.
	 * @param int                            $priority  The priority.
	 * @param int                            $arguments How many arguments the callback takes.
	 */
	public static function listen( string $hook, callable $callback, callable $on_error, int $priority, int $arguments ): void {
		add_filter(
			$hook,
			static function ( ...$args ) use ( $hook, $callback, $on_error ) {
				try {
					$callback( ...$args );
				} catch ( \Error $error ) {
					$on_error( $hook, $error );
				}
				return $args[0] ?? null;
			},
			$priority,
			$arguments
		);
	}
}
