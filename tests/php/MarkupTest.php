<?php

use Platen\Additions\Markup;

final class MarkupTest extends PHPUnit\Framework\TestCase {

	private static function mended( string $html ): string {
		return implode( '|', array_column( ( new Markup( $html ) )->nodes, 'html' ) );
	}

	public function test_each_outermost_element_is_whole() {
		$cases = array(
			'<meta a=">"> <!-- <b> --> <b>x<i>y</b>z'         => '<meta a=">">|<b>x<i>y</i></b>|z',
			'</div></body><div><p>a<p>b'                      => '<div><p>a</p><p>b</p></div>',
			'<script>"</b><!--"</SCRIPT ><svg><path/></svg>'  => '<script>"</b><!--"</script>|<svg><path/></svg>',
			'<noscript><img src=x></noscript><div/>a < b'     => '<noscript><img src=x></noscript>|<div/>a &lt; b</div>',
			'<i>kept</i><script><!-- <script></script><b></b>' => '<i>kept</i>',
			'<div>kept<textarea>'                             => '<div>kept</div>',
		);
		$this->assertSame( array_values( $cases ), array_map( array( self::class, 'mended' ), array_keys( $cases ) ) );
	}

	public function test_only_a_script_that_runs_counts_as_one() {
		$html = '<script type="text/template"></script><div><script type=module></script></div><script></script><script type="application/json"></script>';
		$this->assertSame( array( false, true, true, false ), array_column( ( new Markup( $html ) )->nodes, 'has_script' ) );
	}

	public function test_what_has_been_mended_swallows_nothing_that_follows() {
		mt_srand( 1 );
		$parts = array( '<div>', '</div>', '<p ', 'a="', '"', '>', '<', '<!--', '-->', '<script>', '</script>', '<style>', '</', "b='", '<svg>', '/>', '<br>', 'text' );
		for ( $run = 0; $run < 2000; $run++ ) {
			$html  = implode( array_map( fn () => $parts[ array_rand( $parts ) ], range( 0, mt_rand( 0, 9 ) ) ) );
			$again = new Markup( str_replace( '|', '', self::mended( $html ) ) . '<main></main>' );
			$this->assertSame( array( false, '<main></main>' ), array( $again->is_broken, end( $again->nodes )['html'] ), $html );
		}
	}
}
