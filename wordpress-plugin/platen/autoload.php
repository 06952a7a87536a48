<?php
/**
 * Loads Platen\Journal\Journal_Table from journal/class-journal-table.php.
 *
 * @package Platen
 */

spl_autoload_register(
	static function ( string $name ): void {
		if ( ! preg_match( '/^Platen((?:\\\\\w+)*)\\\\(\w+)$/', $name, $match ) ) {
			return;
		}
		$file = __DIR__ . strtolower( strtr( "$match[1]/class-$match[2].php", '\\_', '/-' ) );
		if ( is_file( $file ) ) {
			require $file;
		}
	}
);
