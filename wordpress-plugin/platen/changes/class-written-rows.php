<?php
/**
 * The rows that one statement writes in one table.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Quiet_Sql;
use Platen\Sql\Sql_Write;

/**
 * Finds the values that some columns have in those rows, before the write and after it. It is made before the statement runs.
 */
final class Written_Rows {

	/**
	 * Past this many rows, the whole table counts as written.
	 */
	private const MAX_ROWS = 500;

	/**
	 * The rows that are there before the write, or null when they are unknown.
	 *
	 * @var array<array<string, ?string>>|null
	 */
	private ?array $before = null;

	/**
	 * The column that numbers new rows, if one is needed and known.
	 */
	private ?string $serial = null;

	/**
	 * What the columns get that an insertion leaves out.
	 *
	 * @var array<string, string>
	 */
	private array $defaults = array();

	private Sql_Write $write;

	private string $alias;

	/**
	 * Looks at the rows.
	 *
	 * @param Sql_Write             $write   The statement.
	 * @param array<string, string> $target  One of its tables.
	 * @param string[]              $columns The columns that will be asked for.
	 */
	public function __construct( Sql_Write $write, array $target, array $columns ) {
		$this->write = $write;
		$this->alias = $target['alias'];
		$fields      = $columns ? implode( ', ', array_map( static fn ( string $column ): string => "{$target['qualifier']}.`$column`", $columns ) ) : '1';

		if ( 'update' === $write->verb || 'delete' === $write->verb ) {
			// A second run of these could pick other rows, or change what the statement does.
			$is_repeatable = ! preg_match( '/\b(?:rand|uuid\w*|sleep|\w+_lock|nextval|last_insert_id)\s*\(|:=/i', $write->selection );
			$this->before  = $is_repeatable ? self::select( "SELECT $fields FROM $write->selection" ) : null;
		} elseif ( 'insert' === $write->verb && $write->rows && count( $write->rows ) <= self::MAX_ROWS ) {
			$left_out       = array_diff( $columns, array_keys( $write->rows[0] ) );
			$conflicts      = $left_out || ( $columns && $write->is_upsert ) ? $this->conflicts( $target['spelled'] ) : array();
			$this->defaults = array_diff( $left_out, array( $this->serial ) ) ? self::defaults( $target['spelled'] ) : array();
			$this->before   = $conflicts ? self::select( "SELECT $fields FROM {$target['spelled']} WHERE " . implode( ' OR ', $conflicts ) ) : $conflicts;
		}
	}

	/**
	 * How many rows were found for an update or a deletion. Null when that is unknown.
	 */
	public function count(): ?int {
		return null === $this->before || 'insert' === $this->write->verb ? null : count( $this->before );
	}

	/**
	 * Whether the write finds its rows, and each has these values already.
	 *
	 * @param array<string, string> $values The values, by column.
	 */
	public function have( array $values ): bool {
		// An empty text is stored as 0 in a column of numbers.
		foreach ( $values as $column => $value ) {
			$same = '' === $value ? array( '', '0' ) : array( $value );
			if ( array_filter( $this->before ?? array(), static fn ( array $row ): bool => ! in_array( $row[ $column ] ?? null, $same, true ) ) ) {
				return false;
			}
		}
		return $this->before && count( $this->write->rows ?? array() ) <= 1;
	}

	/**
	 * A column's values, old and new, or null when they are unknown.
	 *
	 * @param string $column    The column.
	 * @param int    $insert_id The id that the statement has made, or 0.
	 * @return string[]|null
	 */
	public function values( string $column, int $insert_id ): ?array {
		if ( null === $this->before ) {
			return null;
		}
		$new      = array();
		$assigned = $this->write->assigned_to( $this->alias );
		if ( array_key_exists( $column, $assigned ) && true !== $assigned[ $column ] ) {
			$new[] = $assigned[ $column ];
		}
		foreach ( $this->write->rows ?? array() as $row ) {
			$is_made = $column === $this->serial && empty( $row[ $column ] ) && $insert_id && 1 === count( $this->write->rows );
			$new[]   = $is_made ? (string) $insert_id : ( $row + $this->defaults )[ $column ] ?? null;
		}
		// No answer picks rows by NULL.
		$old = array_filter( array_column( $this->before, $column ), 'is_scalar' );
		return in_array( null, $new, true ) ? null : array_values( array_unique( array_map( 'strval', array_merge( $old, $new ) ) ) );
	}

	/**
	 * Conditions for the rows that an insertion may replace, or null when they are unknown.
	 *
	 * @param string $table The table, as the statement spells it.
	 * @return string[]|null
	 */
	private function conflicts( string $table ): ?array {
		$result = Quiet_Sql::run( "SHOW INDEX FROM $table" );
		$keys   = array();
		foreach ( array_map( 'get_object_vars', $result['rows'] ) as $part ) {
			if ( ! $part['Non_unique'] ) {
				// A key on the start of a column conflicts with more than equal values.
				$keys[ $part['Key_name'] ][] = $part['Sub_part'] ? '' : strtolower( (string) $part['Column_name'] );
			}
		}
		$this->serial = 1 === count( $keys['PRIMARY'] ?? array() ) ? $keys['PRIMARY'][0] : null;

		$conditions = array();
		foreach ( $this->write->is_upsert ? $keys : array() as $columns ) {
			foreach ( $this->write->rows as $row ) {
				$values = array_map( static fn ( string $column ): ?string => $row[ $column ] ?? null, $columns );
				if ( ! in_array( null, $values, true ) ) {
					$conditions[] = $GLOBALS['wpdb']->prepare( '(`' . implode( '` = %s AND `', $columns ) . '` = %s)', $values );
				} elseif ( array( $this->serial ) !== $columns || array_key_exists( $this->serial, $row ) ) {
					return null;
				}
			}
		}
		return '' === $result['error'] ? $conditions : null;
	}

	/**
	 * The defaults of a table's columns, where they are plain values. No answer picks rows by NULL or by '', so either is ''.
	 *
	 * @param string $table The table, as the statement spells it.
	 * @return array<string, string>
	 */
	private static function defaults( string $table ): array {
		$defaults = array();
		foreach ( array_map( 'get_object_vars', Quiet_Sql::run( "SHOW COLUMNS FROM $table" )['rows'] ) as $column ) {
			$is_plain = '' === (string) $column['Extra'] && preg_match( '/^(?!current_)[\w.-]*$/iD', (string) $column['Default'] );
			if ( $is_plain && preg_match( '/int|char|text/i', $column['Type'] ) ) {
				$defaults[ strtolower( $column['Field'] ) ] = (string) $column['Default'];
			}
		}
		return $defaults;
	}

	private static function select( string $sql ): ?array {
		$result = Quiet_Sql::run( "$sql LIMIT " . ( self::MAX_ROWS + 1 ) );
		$rows   = array_map( static fn ( object $row ): array => array_change_key_case( get_object_vars( $row ) ), $result['rows'] );
		return '' === $result['error'] && count( $rows ) <= self::MAX_ROWS ? $rows : null;
	}
}
