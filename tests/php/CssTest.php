<?php

use Platen\Content\Css;

final class CssTest extends PHPUnit\Framework\TestCase {

	public function rules(): array {
		return array(
			'a rule for an absent class goes'             => array( '.a{x:1}.gone{x:2}p{x:3}', '.a{x:1}p{x:3}' ),
			'a selector needs all of its classes'         => array( '.a.b,.a .gone{x:1}', '.a.b{x:1}' ),
			'a class in :not() or :is() may be absent'    => array( '.a:not(.gone){x:1}:is(.a,.gone){x:2}', '.a:not(.gone){x:1}:is(.a,.gone){x:2}' ),
			'the one class in :where() may not'           => array( ':where(.gone){x:1}:where(.a){x:2}', ':where(.a){x:2}' ),
			'a dot in an attribute is no class'           => array( 'a[href$=".pdf,.x"]{x:1}', 'a[href$=".pdf,.x"]{x:1}' ),
			'an emptied media query goes'                 => array( '@media print{.gone{x:1}}@media screen{.a{x:1}.gone{x:2}}', '@media screen{.a{x:1}}' ),
			'other at-rules stay whole'                   => array( '@keyframes k{0.5%{x:1}}', '@keyframes k{0.5%{x:1}}' ),
			'a brace in a string ends no rule'            => array( '.gone{content:"}"}.a{content:"{"}', '.a{content:"{"}' ),
			'comments and the charset go'                 => array( '@charset "UTF-8";/* .a{} */.a{x:1}', '.a{x:1}' ),
			'an escaped class is found'                   => array( '.sm\:c{x:1}', '.sm\:c{x:1}' ),
			'a class that a script adds later is counted' => array( '.a.is-open{x:1}', '.a.is-open{x:1}' ),
		);
	}

	/** @dataProvider rules */
	public function test_only_rules_that_can_match_are_kept( $css, $kept ) {
		$this->assertSame( $kept, Css::used_rules( $css, '<p class="a b"><i class=\'sm:c\'>gone</i></p>', array( 'is-open' ) ) );
	}

	public function test_variables_are_followed_through_others_and_the_first_of_each_counts() {
		$variables = ':root{--wp--a: var(--wp--b);--wp--b: var(--wp--a) red;--wp--unused: 1}.block{--wp--b: blue}';
		$this->assertSame( ':root{--wp--a:var(--wp--b);--wp--b:var(--wp--a) red}', Css::used_variables( $variables, 'p{color:var(--wp--a)}' ) );
		$this->assertSame( '', Css::used_variables( $variables, 'p{color:red}' ) );
	}

	public function test_declaring_a_variable_is_not_using_it() {
		$this->assertSame( array( false, true ), array( Css::uses_variables( 'p{--wp--a : 1}' ), Css::uses_variables( 'p{x:var(--wp--a)}' ) ) );
	}
}
