<?php
/**
 * Notes what the must-use plugins that load ahead of Platen read for its front end. Its name makes it load first.
 * It has no plugin header, or Upload Plugin would find two plugins in the zip.
 *
 * @package Platen
 */

defined( 'ABSPATH' ) || exit;

if ( isset( $_GET['_platen'] ) && is_file( __DIR__ . '/platen.php' ) ) {
	( static function (): void {
		$reads  = array();
		$option = static function ( $value, $name = '' ) use ( &$reads ) {
			$reads['options'][] = (string) $name;
			return $value;
		};
		$query  = static function ( $sql ) use ( &$reads ) {
			$reads['queries'][] = (string) $sql;
			return $sql;
		};
		$stop   = static function () use ( &$reads, $option, $query ): array {
			remove_filter( 'pre_option', $option );
			remove_filter( 'query', $query );
			return $reads;
		};
		add_filter( 'pre_option', $option, 10, 2 );
		add_filter( 'query', $query );
		add_filter( 'platen_internal_early_reads', $stop );
		add_action( 'muplugins_loaded', $stop );
	} )();
}
