<?php

use Platen\Journal\Cursor;

final class CursorTest extends PHPUnit\Framework\TestCase {

	private const NOW = 1700000000;

	private static function rows( array $states ): array {
		$rows = array();
		foreach ( $states as $id => $state ) {
			$rows[ $id ] = (object) array( 'id' => (string) $id, 'uid' => "uid$id", 'state' => $state );
		}
		return $rows;
	}

	private static function after( array $states, int $seconds_later = 0 ): Cursor {
		return new Cursor( ( new Cursor( '', self::NOW ) )->after( self::rows( $states ), array_key_first( $states ) ), self::NOW + $seconds_later );
	}

	public function test_it_lacks_what_follows_it_and_what_was_open_or_missing() {
		$cursor = self::after( array( 1 => 'done', 2 => 'open', 4 => 'pending' ) );
		$this->assertSame( array( 2, 3, 5 ), array_values( array_filter( range( 1, 5 ), array( $cursor, 'lacks' ) ) ) );
		$this->assertSame( array( 4, 2, 3 ), $cursor->ids() );
	}

	public function test_an_entry_that_has_closed_is_no_longer_awaited() {
		$cursor = self::after( array( 1 => 'open', 3 => 'done' ) );
		$this->assertSame( '[3,"uid3",{"2":1700000000}]', $cursor->after( self::rows( array( 1 => 'done', 3 => 'done' ) ), $cursor->id ) );
	}

	public function test_a_missing_id_is_given_up_after_an_hour() {
		$states = array( 1 => 'done', 3 => 'done' );
		$this->assertSame( array( true, false ), array( self::after( $states, 3599 )->lacks( 2 ), self::after( $states, 3600 )->lacks( 2 ) ) );
	}

	public function test_it_is_lost_without_its_entry_in_another_database_or_before_a_huge_gap() {
		$cursor = self::after( array( 7 => 'done' ) );
		$other  = array( 7 => (object) array( 'id' => '7', 'uid' => 'other' ) );
		$reads  = array( self::rows( array( 7 => 'done', 8 => 'done' ) ), self::rows( array( 8 => 'done' ) ), $other, self::rows( array( 7 => 'done', 6000 => 'done' ) ) );
		$this->assertSame( array( false, true, true, true ), array_map( array( $cursor, 'is_lost' ), $reads ) );
	}

	public function test_any_other_text_is_lost_and_gives_only_whole_numbers_for_sql() {
		foreach ( array( '', 'nonsense', '[1e99]', '{"0":[]}', '[1,[],"x"]', '[1,"a",{"1) OR (1":9999999999}]' ) as $text ) {
			$cursor = new Cursor( $text, self::NOW );
			$this->assertTrue( $cursor->is_lost( self::rows( array( 1 => 'done' ) ) ), $text );
			$this->assertContainsOnly( 'int', $cursor->ids() );
		}
	}
}
