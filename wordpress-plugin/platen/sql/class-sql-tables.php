<?php
/**
 * The tables that a statement reads.
 *
 * @package Platen
 */

namespace Platen\Sql;

/**
 * Follows joins, subqueries and unions, and notes which rows of each table can matter.
 */
final class Sql_Tables {

	public const AFTER_WHERE = array( 'group', 'having', 'order', 'limit', 'returning' );

	private const JOINS = array( ',', 'join', 'straight_join' );

	/**
	 * What can stand between a condition and the JOIN that follows it.
	 */
	private const JOIN_KINDS = array( 'inner', 'cross', 'left', 'right', 'outer', 'natural' );

	/**
	 * Each use of a table, with the values that its columns must have.
	 *
	 * @param array<string|array> $tokens The statement.
	 * @return array<array{table: string, values: array<string, string[]>}>
	 */
	public static function read_by( array $tokens ): array {
		$reads = array();
		foreach ( Sql_Tokens::split( $tokens, array( 'union', 'except', 'intersect' ) ) as $select ) {
			$from    = Sql_Tokens::find( $select, array( 'from' ), Sql_Tokens::find( $select, array( 'select' ) ) );
			$end     = Sql_Tokens::find( $select, self::AFTER_WHERE, $from );
			$where   = min( $end, Sql_Tokens::find( $select, array( 'where' ), $from ) );
			$sources = 'table' === Sql_Tokens::word( $select[0] ?? null )
				? self::sources( array_slice( $select, 1 ) )
				: self::sources( Sql_Tokens::between( $select, $from + 1, $where ) );
			$values  = Sql_Condition::values( Sql_Tokens::between( $select, $where + 1, $end ) );
			foreach ( array_filter( $sources, static fn ( array $source ): bool => '' !== $source['table'] ) as $source ) {
				$own     = self::of_alias( $values + $source['on'], $source['alias'] ) + ( 1 === count( $sources ) ? self::of_alias( $values, '' ) : array() );
				$reads[] = array(
					'table'  => $source['table'],
					'values' => $own,
				);
			}
		}
		return array_merge( $reads, ...array_map( array( self::class, 'read_by' ), array_values( array_filter( $tokens, 'is_array' ) ) ) );
	}

	/**
	 * The tables of a FROM clause. A subquery is a table with no name.
	 *
	 * @param array<string|array> $tokens The clause.
	 * @return array<array{table: string, spelled: string, alias: string, qualifier: string, on: array<string, string[]>}>
	 */
	public static function sources( array $tokens ): array {
		$sources = array();
		// A right join keeps the rows that fail its condition.
		$keeps_all = Sql_Tokens::find( $tokens, array( 'right', 'full' ) ) < count( $tokens );
		foreach ( $tokens ? Sql_Tokens::split( $tokens, self::JOINS ) : array() as $part ) {
			$first = $part[0] ?? null;
			if ( is_array( $first ) && Sql_Tokens::find( $first, array( 'select' ) ) === count( $first ) ) {
				$sources = array_merge( $sources, self::sources( $first ) );
				continue;
			}
			while ( in_array( Sql_Tokens::word( end( $part ) ), self::JOIN_KINDS, true ) ) {
				array_pop( $part );
			}
			$on        = array_slice( $part, Sql_Tokens::find( $part, array( 'on' ) ) + 1 );
			$sources[] = self::source( $part ) + array( 'on' => $keeps_all ? array() : Sql_Condition::values( $on ) );
		}
		return $sources;
	}

	/**
	 * One table, as `database.table AS alias`. `spelled` and `qualifier` keep their case and quotes, for other statements.
	 *
	 * @param array<string|array> $part The tokens that begin with it.
	 * @return array{table: string, spelled: string, alias: string, qualifier: string}
	 */
	public static function source( array $part ): array {
		$at    = '.' === ( $part[1] ?? null ) ? 2 : 0;
		$token = $part[ $at ] ?? null;
		$table = Sql_Tokens::name( is_string( $token ) ? trim( $token, '"\'' ) : null ) ?? '';
		$full  = '' === $table ? '' : implode( '', array_filter( array_slice( $part, 0, $at + 1 ), 'is_string' ) );

		$at   += 'partition' === Sql_Tokens::word( $part[ $at + 1 ] ?? null ) ? 3 : 1;
		$at   += 'as' === Sql_Tokens::word( $part[ $at ] ?? null ) ? 1 : 0;
		$alias = in_array( Sql_Tokens::word( $part[ $at ] ?? null ), array( 'on', 'using', 'use', 'force', 'ignore', 'for', 'lock', 'into' ), true )
			? null
			: Sql_Tokens::name( $part[ $at ] ?? null );
		return array(
			'table'     => $table,
			'spelled'   => $full,
			'alias'     => $alias ?? $table,
			'qualifier' => null === $alias ? $full : $part[ $at ],
		);
	}

	/**
	 * What belongs to one alias, by column.
	 *
	 * @param array<string, mixed> $values Anything, by `alias.column`.
	 * @param string               $alias  The alias, or '' for the columns without one.
	 * @return array<string, mixed>
	 */
	public static function of_alias( array $values, string $alias ): array {
		$own = array();
		foreach ( $values as $column => $value ) {
			if ( 0 === strpos( $column, "$alias." ) ) {
				$own[ substr( $column, strlen( $alias ) + 1 ) ] = $value;
			}
		}
		return $own;
	}
}
