<?php
/**
 * The scripts that a site vouches for.
 *
 * @package Platen
 */

namespace Platen\Additions;

/**
 * A safe script runs once, and stays while a visitor navigates in the app. Any other needs a real page load.
 */
final class Safe_Scripts {

	/**
	 * Handles with their dependencies, and plugins.
	 *
	 * @var string[]
	 */
	private array $names;

	public function __construct() {
		/**
		 * Filters the scripts that are safe across navigations.
		 *
		 * @param string[] $names Handles, ids of script elements, or a plugin's folder name for the scripts that it prints itself.
		 */
		$names       = array_filter( (array) apply_filters( 'platen_safe_scripts', array() ), 'is_string' );
		$this->names = $names ? Handles::with_dependencies( wp_scripts(), $names ) : array();
	}

	/**
	 * Whether a script element is safe.
	 *
	 * @param string $owner Who printed it.
	 * @param string $id    Its id, which WordPress makes from the handle.
	 */
	public function has( string $owner, string $id ): bool {
		$handle = preg_replace( '/-js(-(extra|before|after|translations|module))?$/', '', $id );
		return (bool) array_intersect( array( $id, $handle, basename( $owner ) ), $this->names );
	}
}
