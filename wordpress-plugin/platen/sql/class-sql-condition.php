<?php
/**
 * What a condition says about columns.
 *
 * @package Platen
 */

namespace Platen\Sql;

/**
 * Finds the columns that must have one of a few values for a condition to hold. What it does not understand, it takes to allow any row.
 */
final class Sql_Condition {

	/**
	 * Those values, by `alias.column`. The alias may be empty.
	 *
	 * @param array<string|array> $tokens The condition.
	 * @return array<string, string[]>
	 */
	public static function values( array $tokens ): array {
		// These bind more loosely than AND, or hold an AND of their own.
		if ( Sql_Tokens::find( $tokens, array( 'xor', ':=', 'case', 'select' ) ) < count( $tokens ) ) {
			return array();
		}
		$choices = array_map( array( self::class, 'of_all' ), Sql_Tokens::split( $tokens, array( 'or', '||' ) ) );
		return array_merge_recursive( ...array_map( static fn ( array $choice ): array => array_intersect_key( $choice, ...$choices ), $choices ) );
	}

	/**
	 * The same for terms that AND joins.
	 *
	 * @param array<string|array> $tokens The terms.
	 * @return array<string, string[]>
	 */
	private static function of_all( array $tokens ): array {
		$values   = array();
		$is_bound = false;
		foreach ( Sql_Tokens::split( $tokens, array( 'and', '&&' ) ) as $term ) {
			$values  += $is_bound ? array() : self::of_term( $term );
			$is_bound = Sql_Tokens::find( $term, array( 'between' ) ) < count( $term );
		}
		return $values;
	}

	/**
	 * The same for `column = value`, `value = column`, `column IN (…)` and parentheses. For `column LIKE 'start%'`, it is that start, under `column%`.
	 *
	 * @param array<string|array> $term The term.
	 * @return array<string, string[]>
	 */
	private static function of_term( array $term ): array {
		if ( 1 === count( $term ) ) {
			return is_array( $term[0] ) ? self::values( $term[0] ) : array();
		}
		$at    = Sql_Tokens::find( $term, array( '=', 'in', 'like' ) );
		$sides = array( array_slice( $term, 0, $at ), array_slice( $term, $at + 1 ) );
		if ( 'like' === Sql_Tokens::word( $term[ $at ] ?? null ) ) {
			$column = self::column( $sides[0] );
			preg_match( '/^(?:[^%_\\\\]|\\\\[%_])+/', (string) Sql_Tokens::literal( $sides[1] ), $start );
			return null === $column || ! $start ? array() : array( "$column%" => array( stripslashes( $start[0] ) ) );
		}
		if ( 'in' === Sql_Tokens::word( $term[ $at ] ?? null ) ) {
			$lists = 1 === count( $sides[1] ) && is_array( $sides[1][0] ) ? Sql_Tokens::split( $sides[1][0], array( ',' ) ) : array( array() );
		} else {
			$sides = null === self::column( $sides[0] ) ? array_reverse( $sides ) : $sides;
			$lists = array( $sides[1] );
		}
		$column = self::column( $sides[0] );
		$values = array_map( array( Sql_Tokens::class, 'literal' ), $lists );
		return null === $column || in_array( null, $values, true ) ? array() : array( $column => $values );
	}

	/**
	 * `alias.column`, if some tokens are no more than a column.
	 *
	 * @param array<string|array> $tokens The tokens.
	 */
	public static function column( array $tokens ): ?string {
		$name = static fn ( array $part ): ?string => 1 === count( $part ) ? Sql_Tokens::name( $part[0] ) : null;
		$path = array_map( $name, Sql_Tokens::split( $tokens, array( '.' ) ) );
		return in_array( null, $path, true ) ? null : implode( '.', array_slice( array_merge( array( '' ), $path ), -2 ) );
	}
}
