<?php

require_once __DIR__ . '/Imports.php';

final class ImportsTest extends PHPUnit\Framework\TestCase {

	public function test_each_folder_uses_only_those_before_it_and_no_classes_form_a_circle() {
		$files   = new RecursiveIteratorIterator( new RecursiveDirectoryIterator( __DIR__ . '/../../wordpress-plugin/platen' ) );
		$sources = array();
		foreach ( new RegexIterator( $files, '/\.php$/' ) as $file ) {
			$sources[ $files->getSubPathname() ] = file_get_contents( $file );
		}
		$this->assertArrayHasKey( 'core/class-tags.php', $sources );
		$this->assertSame( array(), Imports::problems( $sources ) );
	}

	public function faults(): array {
		$wrong_way = 'core/class-aa.php uses admin/class-cc.php, which comes after it';
		return array(
			'an import'             => array( 'use Platen\Admin\Cc;', $wrong_way ),
			'a full name'           => array( '\Platen\Admin\Cc::run();', $wrong_way ),
			'a name in a string'    => array( "add_action( 'init', 'Platen\\\\Admin\\\\Cc::run' );", $wrong_way ),
			'an import left out'    => array( 'new Cc();', 'core/class-aa.php uses core/class-cc.php, which does not exist' ),
			'a circle, in one room' => array( 'function run( Bb $b ) {}', 'a circle: core/class-aa.php > core/class-bb.php > core/class-aa.php' ),
		);
	}

	/** @dataProvider faults */
	public function test_the_check_finds_a_fault( $code, $problem ) {
		$sources = array(
			'core/class-aa.php'  => "<?php namespace Platen\\Core; $code",
			'core/class-bb.php'  => '<?php namespace Platen\Core; Aa::run();',
			'admin/class-cc.php' => '<?php namespace Platen\Admin;',
		);
		$this->assertSame( array( $problem ), Imports::problems( $sources ) );
	}
}
