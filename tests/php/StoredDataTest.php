<?php

use Platen\Install\Stored_Data;

final class StoredDataTest extends PHPUnit\Framework\TestCase {

	private const ROOT = __DIR__ . '/../..';

	private function listed(): array {
		$names = ( new ReflectionClass( Stored_Data::class ) )->getConstants();
		return array_merge( ...array_values( array_map( fn ( $some ) => (array) $some, $names ) ) );
	}

	/** The names in constants such as OPTION, and those that are handed to WordPress's functions for storing. */
	private function stored(): array {
		$pattern = '/(?:const (?:\w*(?:OPTION|META|EVENT|TRANSIENT|GROUP)|ID|LOCKED|HIDE_EDITOR|REFUSAL) += '
			. '|\b(?:(?:add|update)_\w*(?:option|meta)|set_\w*transient|wp_schedule_\w+)\([^;\']*)[\'"](_?platen[\w-]*)/';
		$names   = array();
		foreach ( new RegexIterator( new RecursiveIteratorIterator( new RecursiveDirectoryIterator( self::ROOT . '/wordpress-plugin' ) ), '/\.php$/' ) as $file ) {
			preg_match_all( $pattern, file_get_contents( $file ), $found );
			$names = array_merge( $names, $found[1] );
		}
		return $names;
	}

	public function test_deleting_the_plugin_covers_each_name_that_it_stores() {
		$this->assertContains( 'platen_build', $this->stored() );
		$this->assertSame( array(), array_values( array_diff( $this->stored(), $this->listed() ) ), 'Add these to Stored_Data.' );
	}

	public function test_the_manual_lists_all_that_is_deleted() {
		$pages = new RegexIterator( new RecursiveIteratorIterator( new RecursiveDirectoryIterator( self::ROOT . '/docs' ) ), '/\.md$/' );
		$text  = implode( "\n", array_map( 'file_get_contents', array_keys( iterator_to_array( $pages ) ) ) );
		$this->assertSame( 1, preg_match( '/^#+ What is stored$(.*?)^#/ms', $text, $section ) );
		$this->assertSame( array(), array_values( array_filter( $this->listed(), fn ( $name ) => ! str_contains( $section[1], "`$name" ) ) ) );
	}
}
