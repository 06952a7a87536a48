<?php
/**
 * The hooks of changes.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Hooks;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Purges;

/**
 * Listens to the hooks that WordPress fires for a write.
 */
final class Changes {

	/**
	 * Adds a callback to an action or a filter, and changes nothing. If it cannot follow the change, everything is purged.
	 */
	public static function listen( string $hook, callable $callback, int $priority = 10, int $arguments = 1 ): void {
		// It is added late, and must still come after Listeners, and ahead of the plugins' callbacks, one of which may exit.
		$priority = PHP_INT_MIN === $priority ? $priority + 1 : ( 10 === $priority ? 9 : $priority );
		Hooks::listen( $hook, $callback, array( self::class, 'lost_track' ), $priority, $arguments );
	}

	/**
	 * Purges everything, on each of a network's sites too.
	 */
	public static function purge_every_site( string $cause ): void {
		Site_Scope::on( Site_Scope::NETWORK, static fn () => Purges::current()->add( array( Tags::ALL ), $cause ) );
	}

	public static function lost_track( string $hook, \Throwable $error ): void {
		error_log( "Platen could not follow $hook, and purges everything. " . $error->getMessage() );
		Purges::current()->add( array( Tags::ALL ), $hook );
	}
}
