<?php

use Platen\Sql\Sql_Tables;
use Platen\Sql\Sql_Tokens;
use Platen\Sql\Sql_Write;

final class SqlTest extends PHPUnit\Framework\TestCase {

	private const READS = array(
		'select * from `WP_a` WHERE id = 5'                                         => 'wp_a id=5',
		'SELECT * FROM db.a AS x, b y WHERE x.id IN (1, "2") AND 3 = y.k'           => 'a id=1,2; b k=3',
		'SELECT * FROM a LEFT JOIN b ON b.k = 1 AND a.j = 2 WHERE a.id = 3'         => 'a id=3; b k=1',
		'SELECT * FROM a RIGHT JOIN b ON b.k = 1'                                   => 'a; b',
		'SELECT * FROM a WHERE id = 1 OR id = 2'                                    => 'a id=1,2',
		'SELECT * FROM a WHERE id = 1 OR k = 2'                                     => 'a',
		'SELECT * FROM a WHERE NOT id = 1 AND k NOT IN (2) AND j = 1 + 1'           => 'a',
		'SELECT * FROM a WHERE k BETWEEN 1 AND id = 2'                              => 'a',
		"SELECT * FROM a WHERE k LIKE 'x\\_y_z%' AND j NOT LIKE 'x%'"               => 'a k%=x_y',
		'SELECT * FROM a, b WHERE id = 1'                                           => 'a; b',
		'SELECT (SELECT 1 FROM b) FROM (SELECT * FROM c) d UNION SELECT 1 FROM e'   => 'e; b; c',
		"SELECT 'FROM x' FROM a /* JOIN y */ -- JOIN z\n STRAIGHT_JOIN (b JOIN c)" => 'a; b; c',
		'SELECT * FROM a USE INDEX FOR ORDER BY (i) JOIN b USING (k)'               => 'a; b',
		'WITH w AS (SELECT * FROM a) SELECT * FROM w'                               => 'w; a',
		'SELECT EXTRACT(YEAR FROM d) FROM a WHERE s = \'it\\\'s\''                  => "a s=it's",
	);

	private const WRITES = array(
		'INSERT LOW_PRIORITY IGNORE INTO db.`a` (k) VALUES (1)'     => 'insert a',
		'replace a set k = 1'                                       => 'insert a',
		'INSERT INTO a SELECT * FROM b'                             => 'insert a',
		'UPDATE a x JOIN b y ON x.k = y.k SET y.j = 1'              => 'update b',
		'UPDATE a, b SET j = 1'                                     => 'update a b',
		'WITH w AS (SELECT 1) UPDATE a SET k = 1'                   => 'update a',
		'DELETE x, b FROM a x JOIN b JOIN c'                        => 'delete a b',
		'DELETE FROM a.* USING a JOIN b'                            => 'delete a',
		'/* c */ delete quick from a order by k limit 1;'           => 'delete a',
		'TRUNCATE TABLE `a`'                                        => 'table a',
		'RENAME TABLE a TO b'                                       => 'table a b',
		'CREATE TABLE IF NOT EXISTS a (k int)'                      => 'create a',
		'/* c */ (SELECT 1)'                                        => 'none',
		'CALL anything()'                                           => null,
		'UPDATE a SET k = 1; DELETE FROM b'                         => null,
		'UPDATE a SET k = \''                                       => null,
	);

	private static function reads( string $sql ): string {
		$describe = fn ( $read ) => trim( $read['table'] . ' ' . implode( ' ', array_map( fn ( $column, $values ) => "$column=" . implode( ',', $values ), array_keys( $read['values'] ), $read['values'] ) ) );
		return implode( '; ', array_map( $describe, Sql_Tables::read_by( Sql_Tokens::of( $sql ) ) ) );
	}

	public function test_a_query_names_each_table_and_only_the_values_that_its_rows_must_have() {
		foreach ( self::READS as $sql => $expected ) {
			$this->assertSame( $expected, self::reads( $sql ), $sql );
		}
	}

	public function test_a_write_names_the_tables_that_it_changes_or_may_change_anything() {
		foreach ( self::WRITES as $sql => $expected ) {
			$write = Sql_Write::parse( $sql );
			$this->assertSame( $expected, $write ? trim( $write->verb . ' ' . implode( ' ', array_column( $write->targets, 'table' ) ) ) : null, $sql );
		}
	}

	public function test_no_row_that_sqlite_finds_lies_outside_the_values_that_were_read_from_the_condition() {
		$database = new PDO( 'sqlite::memory:' );
		$database->exec( 'CREATE TABLE t AS WITH n(v) AS (VALUES (0), (1), (2)) SELECT x.v AS a, y.v AS b FROM n x, n y' );
		mt_srand( 1 );
		$pick      = fn ( ...$choices ) => $choices[ mt_rand( 0, count( $choices ) - 1 ) ];
		$condition = function ( int $depth ) use ( &$condition, $pick ): string {
			list( $column, $value ) = array( $pick( 'a', 'b', 't.a', '`b`' ), mt_rand( 0, 2 ) );
			return $depth && mt_rand( 0, 3 )
				? sprintf( $pick( '%s AND %s', '%s and %s', '%s OR %s', '(%s) AND (%s)', 'NOT (%s) AND %s', '(%s) = (%s)' ), $condition( $depth - 1 ), $condition( $depth - 1 ) )
				: $pick( "$column = $value", "$value = $column", "$column IN ($value, 1)", "$column <> $value", "NOT $column = $value", "$column BETWEEN 0 AND $value", "$column = $value = 0" );
		};
		$narrowed = 0;
		for ( $run = 0; $run < 2000; $run++ ) {
			$sql = 'SELECT a, b FROM t WHERE ' . $condition( 3 );
			foreach ( Sql_Tables::read_by( Sql_Tokens::of( $sql ) )[0]['values'] as $column => $values ) {
				++$narrowed;
				$this->assertSame( array(), array_diff( array_column( $database->query( $sql )->fetchAll(), $column ), $values ), $sql );
			}
		}
		$this->assertGreaterThan( 300, $narrowed );
	}

	public function test_a_statement_that_is_cut_up_at_random_raises_no_error() {
		mt_srand( 2 );
		$words = preg_split( '/\s+|\b/', implode( ' ', array_keys( self::READS + self::WRITES ) ) . ' ON DUPLICATE KEY () ()', -1, PREG_SPLIT_NO_EMPTY );
		$texts = array_keys( self::READS + self::WRITES );
		$known = 0;
		for ( $run = 0; $run < 5000; $run++ ) {
			$parts = explode( ' ', $texts[ array_rand( $texts ) ] );
			array_splice( $parts, mt_rand( 0, count( $parts ) ), mt_rand( 0, 4 ), mt_rand( 0, 1 ) ? $words[ array_rand( $words ) ] : array() );
			Sql_Tables::read_by( Sql_Tokens::of( implode( ' ', $parts ) ) ?? array() );
			$known += Sql_Write::parse( implode( ' ', $parts ) ) ? 1 : 0;
		}
		$this->assertGreaterThan( 1000, $known );
	}
}
