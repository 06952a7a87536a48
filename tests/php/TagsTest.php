<?php

use Platen\Core\Tags;

final class TagsTest extends PHPUnit\Framework\TestCase {

	public function test_a_detail_is_spelled_so_that_it_cannot_split_a_header() {
		$this->assertSame( array( 'type:5', 'type:my_type_x_y' ), Tags::of( 'type', array( 'a' => 5, 'b' => 'My Type,x:y' ) ) );
	}

	public function test_other_plugins_tags_are_cleaned_and_each_is_kept_once() {
		$this->assertSame( array( 'stock:oars___more', 'stock', '7' ), Tags::clean( array( ' Stock:Oars & more', 'stock:oars___more', 'stock:', '', array( 'nested' ), null, 7 ) ) );
		$this->assertSame( array( str_repeat( 'a', 100 ) . ':' . str_repeat( 'b', 100 ) ), Tags::clean( str_repeat( 'a', 300 ) . ':' . str_repeat( 'b', 300 ) ) );
	}

	public function test_every_spelling_of_a_url_has_one_tag() {
		$tags = array_map( array( Tags::class, 'url' ), array( '/käse/?s=a b', '/k%C3%A4se?s=a+b', '/käse/?utm_source=x&s=a%20b&gclid=1#top' ) );
		$this->assertCount( 1, array_unique( $tags ) );
		$this->assertNotSame( $tags[0], Tags::url( '/käse/?s=ab' ) );
	}

	public function test_a_url_has_the_tag_of_the_page_that_the_front_end_serves_for_it() {
		$pages = array(
			'/a/?_ga=1&mc_cid=2&gad_source=3' => '/a/',
			'/a/?%5Fga=1&utm_source&b=2'      => '/a/?b=2',
			'/a/?print&&0'                    => '/a/?print=&0=',
		);
		foreach ( $pages as $typed => $served ) {
			$this->assertSame( Tags::url( $served ), Tags::url( $typed ), $typed );
		}
		$this->assertNotSame( Tags::url( '/a/' ), Tags::url( '/a/?articleclid=1' ) );
	}

	public function test_only_posts_become_links() {
		$this->assertSame( array( 'link:1', 'list:post', 'term:2' ), Tags::as_links( array( 'post:1', 'list:post', 'term:2' ) ) );
	}

	public function test_a_header_groups_tags_by_family_and_a_bare_family_stands_for_its_own() {
		$this->assertSame( 'list post:1,2', Tags::to_header( array( 'post:1', 'list:page', 'post:2', 'list' ) ) );
	}

	public function test_an_answer_with_no_tags_goes_with_every_purge() {
		$this->assertSame( 'any', Tags::to_header( array() ) );
	}

	public function test_a_header_of_any_tags_fits_and_loses_none() {
		mt_srand( 1 );
		for ( $run = 0; $run < 100; $run++ ) {
			$tags   = array_map( fn () => 'f' . mt_rand( 0, 9 ) . ':' . mt_rand( 1, 99999 ), range( 0, mt_rand( 0, 900 ) ) );
			$header = Tags::to_header( $tags );
			$sent   = array();
			foreach ( explode( ' ', $header ) as $group ) {
				$parts = explode( ':', $group );
				$sent  = array_merge( $sent, isset( $parts[1] ) ? Tags::of( $parts[0], explode( ',', $parts[1] ) ) : $parts );
			}
			$this->assertLessThanOrEqual( 2000, strlen( $header ) );
			$this->assertSame( array(), array_diff( array_map( fn ( $tag ) => strtok( $tag, ':' ), array_diff( $tags, $sent ) ), $sent ) );
		}
	}
}
