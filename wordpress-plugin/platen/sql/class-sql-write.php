<?php
/**
 * A statement that writes.
 *
 * @package Platen
 */

namespace Platen\Sql;

/**
 * Says which tables it writes, and as much as its text tells of which rows.
 */
final class Sql_Write {

	/**
	 * The start of a statement that changes no row.
	 */
	private const HARMLESS = '/^[\s(]*+(?:select|show|set(?!\s+statement)|describe|desc|explain|start|begin|commit|rollback|savepoint|release|lock|unlock|use'
		. '|analyze|optimize|check|checksum|repair|flush|do|kill|pragma|vacuum|table|values|deallocate|prepare)\b/i';

	private const TIME = '/^(?:now|(?:current|utc|unix)_timestamp|\d{10}|\d{4}-\d\d-\d\d[ \d:]*)$/';

	private const MODIFIERS = array( 'low_priority', 'high_priority', 'delayed', 'quick', 'ignore', 'into', 'or', 'replace' );

	/**
	 * 'insert', 'update', 'delete', 'create' for a table that is made unless it exists, 'table' for any other change to whole tables, or 'none'.
	 */
	public string $verb = 'none';

	/**
	 * The tables that it writes, as Sql_Tables::source() gives them.
	 *
	 * @var array<array{table: string, spelled: string, alias: string, qualifier: string}>
	 */
	public array $targets = array();

	/**
	 * For an update or a deletion: what follows FROM in a SELECT of the same rows.
	 */
	public string $selection = '';

	/**
	 * For an insertion: each row by column, with null for a value that the text does not give. Null when it does not give the rows.
	 *
	 * @var array<array<string, ?string>>|null
	 */
	public ?array $rows = null;

	/**
	 * Whether an inserted row may take the place of another.
	 */
	public bool $is_upsert = false;

	/**
	 * What is assigned, by `alias.column`: a value, null for an expression, or true for what would have been inserted.
	 *
	 * @var array<string, string|bool|null>
	 */
	public array $assigned = array();

	/**
	 * Whether it only adds to columns, as in `hits = hits + 1`, and perhaps notes the time.
	 */
	public bool $is_increment = false;

	public static function is_harmless( string $sql ): bool {
		return 1 === preg_match( self::HARMLESS, $sql );
	}

	/**
	 * Reads a statement. Null means that it may write anything.
	 */
	public static function parse( string $sql ): ?self {
		// Without its rows or its condition, a statement that is too long still names its table, and may write any row of it.
		if ( Sql_Tokens::is_too_long( $sql ) ) {
			$sql = preg_split( '/\b(?:values?(?=\s*\()|where\b)/i', $sql, 2 )[0];
		}
		$tokens = Sql_Tokens::of( $sql, $offsets );
		if ( null === $tokens ) {
			return null;
		}
		$write = new self();
		$start = 'with' === Sql_Tokens::word( $tokens[0] ) ? Sql_Tokens::find( $tokens, array( 'select', 'update', 'delete', 'insert' ) ) : 0;
		$verb  = is_array( $tokens[ $start ] ?? null ) ? 'select' : Sql_Tokens::word( $tokens[ $start ] ?? null );
		if ( self::is_harmless( $verb ) ) {
			return $write;
		}
		do {
			$write->is_upsert = $write->is_upsert || 'replace' === Sql_Tokens::word( $tokens[ $start ] ?? null );
			++$start;
		} while ( in_array( Sql_Tokens::word( $tokens[ $start ] ?? null ), self::MODIFIERS, true ) );
		$tokens  = array_slice( $tokens, $start );
		$offsets = array_merge( array_slice( $offsets, $start ), array( strlen( rtrim( $sql, "; \t\r\n" ) ) ) );
		// The line break ends a comment.
		$text = static fn ( int $from, int $to ): string => substr( $sql, $offsets[ min( $from, $to ) ], $offsets[ $to ] - $offsets[ min( $from, $to ) ] ) . "\n";

		if ( 'insert' === $verb || 'replace' === $verb ) {
			$write->read_insertion( $tokens );
		} elseif ( 'update' === $verb ) {
			$write->read_update( $tokens, $text );
		} elseif ( 'delete' === $verb ) {
			$write->read_deletion( $tokens, $text );
		} elseif ( in_array( $verb, array( 'truncate', 'drop', 'alter', 'rename', 'create', 'load' ), true ) ) {
			$write->read_definition( $verb, $tokens );
			return $write;
		}
		return $write->targets && ! in_array( '', array_column( $write->targets, 'table' ), true ) ? $write : null;
	}

	/**
	 * What it gives to one table's columns, apart from dates with a time. Null when some value is no plain one.
	 *
	 * @param string $alias The table's alias.
	 * @return array<string, string>|null
	 */
	public function timeless_values( string $alias ): ?array {
		$values = $this->assigned_to( $alias );
		return array_filter( $values, 'is_string' ) === $values ? preg_grep( '/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/D', $values, PREG_GREP_INVERT ) : null;
	}

	/**
	 * What it does, less its values.
	 */
	public function shape(): string {
		$selection = preg_replace( '/\'(?:[^\'\\\\]++|\\\\.)*+\'|\b\d+\b|[\s,]++/s', ' ', $this->selection );
		return "$this->verb " . implode( ' ', array_keys( $this->assigned ) ) . preg_replace( '/ +/', ' ', " $selection" );
	}

	/**
	 * What is assigned to one of the tables, by column.
	 *
	 * @param string $alias The table's alias.
	 * @return array<string, string|bool|null>
	 */
	public function assigned_to( string $alias ): array {
		return Sql_Tables::of_alias( $this->assigned, $alias ) + Sql_Tables::of_alias( $this->assigned, '' );
	}

	private function read_insertion( array $tokens ): void {
		$at            = '.' === ( $tokens[1] ?? null ) ? 3 : 1;
		$this->verb    = 'insert';
		$this->targets = array( Sql_Tables::source( array_slice( $tokens, 0, $at ) ) );

		$conflict = min( Sql_Tokens::find( $tokens, array( 'duplicate', 'conflict' ), $at ) - 1, count( $tokens ) );
		$is_both  = 'on' === Sql_Tokens::word( $tokens[ $conflict ] ?? null );
		$body     = Sql_Tokens::between( $tokens, $at, $is_both ? $conflict : count( $tokens ) );
		if ( 'set' === Sql_Tokens::word( $body[0] ?? null ) ) {
			$this->read_assignments( array_slice( $body, 1 ) );
			$this->rows     = array( $this->assigned_to( $this->targets[0]['alias'] ) );
			$this->assigned = array();
		} elseif ( is_array( $body[0] ?? null ) && in_array( Sql_Tokens::word( $body[1] ?? null ), array( 'values', 'value' ), true ) ) {
			$this->read_rows( $body[0], array_slice( $body, 2, Sql_Tokens::find( $body, array( 'as', 'returning' ) ) - 2 ) );
		}
		if ( $is_both ) {
			$this->is_upsert = true;
			$this->read_assignments( array_slice( $tokens, $conflict + 4 ) );
		}
	}

	private function read_rows( array $columns, array $tuples ): void {
		$names = array_map( static fn ( array $column ): string => Sql_Tokens::name( end( $column ) ) ?? '', Sql_Tokens::split( $columns, array( ',' ) ) );
		$rows  = array();
		foreach ( Sql_Tokens::split( $tuples, array( ',' ) ) as $tuple ) {
			$values = is_array( end( $tuple ) ) ? Sql_Tokens::split( end( $tuple ), array( ',' ) ) : array();
			if ( count( $values ) !== count( $names ) ) {
				return;
			}
			$rows[] = array_combine( $names, array_map( array( Sql_Tokens::class, 'literal' ), $values ) );
		}
		$this->rows = $rows;
	}

	private function read_update( array $tokens, callable $text ): void {
		$set   = Sql_Tokens::find( $tokens, array( 'set' ) );
		$end   = Sql_Tokens::find( $tokens, Sql_Tables::AFTER_WHERE, $set );
		$where = min( $end, Sql_Tokens::find( $tokens, array( 'where' ), $set ) );
		$this->read_assignments( Sql_Tokens::between( $tokens, $set + 1, $where ) );

		$is_written      = fn ( array $source ): bool => '' !== $source['table'] && $this->assigned_to( $source['alias'] );
		$this->verb      = 'update';
		$this->targets   = array_values( array_filter( Sql_Tables::sources( array_slice( $tokens, 0, $set ) ), $is_written ) );
		$this->selection = $text( 0, $set ) . $text( $where, $end );
	}

	private function read_deletion( array $tokens, callable $text ): void {
		$from  = Sql_Tokens::find( $tokens, array( 'from' ) );
		$end   = Sql_Tokens::find( $tokens, Sql_Tables::AFTER_WHERE, $from );
		$where = min( $end, Sql_Tokens::find( $tokens, array( 'where' ), $from ) );
		$using = 0 === $from ? Sql_Tokens::find( $tokens, array( 'using' ) ) : $where;
		// The tables to delete from stand before FROM, or between FROM and USING. Otherwise there is only one.
		$named   = $using < $where ? Sql_Tokens::between( $tokens, 1, $using ) : array_slice( $tokens, 0, $from );
		$aliases = array_map( array( Sql_Tokens::class, 'name' ), $named );
		$first   = 1 + ( $using < $where ? $using : $from );

		$is_written      = static fn ( array $source ): bool => ! $aliases || in_array( $source['alias'], $aliases, true );
		$this->verb      = 'delete';
		$this->targets   = array_values( array_filter( Sql_Tables::sources( Sql_Tokens::between( $tokens, $first, $where ) ), $is_written ) );
		$this->selection = $text( $first, $end );
	}

	/**
	 * Takes each name that could be a table's as one. A name that is none purges nothing, as no answer has read it.
	 */
	private function read_definition( string $verb, array $tokens ): void {
		$is_careful = 'create' === $verb && Sql_Tokens::find( $tokens, array( 'exists' ) ) < Sql_Tokens::find( $tokens, array( 'select' ) );
		$this->verb = $is_careful && Sql_Tokens::find( $tokens, array( 'select' ) ) === count( $tokens ) ? 'create' : 'table';
		foreach ( Sql_Tokens::between( $tokens, 0, Sql_Tokens::find( $tokens, array( 'select', 'like', 'references' ) ) ) as $token ) {
			if ( null !== Sql_Tokens::name( $token ) && ! in_array( Sql_Tokens::word( $token ), array( 'table', 'if', 'not', 'exists', 'to' ), true ) ) {
				$this->targets[] = Sql_Tables::source( array( $token ) );
			}
		}
	}

	private function read_assignments( array $tokens ): void {
		$kinds = array();
		foreach ( Sql_Tokens::split( $tokens, array( ',' ) ) as $assignment ) {
			$sign   = Sql_Tokens::find( $assignment, array( '=', ':=' ) );
			$column = Sql_Condition::column( array_slice( $assignment, 0, $sign ) );
			$value  = array_slice( $assignment, $sign + 1 );
			if ( null === $column ) {
				// Any column may be meant.
				$this->rows = null;
				continue;
			}
			$name      = explode( '.', $column, 2 )[1];
			$is_column = static fn ( array $part ): bool => Sql_Tokens::name( end( $part ) ) === $name;
			$is_copy   = 2 === count( $value ) && 'values' === Sql_Tokens::word( $value[0] ) && is_array( $value[1] ) && $is_column( $value[1] );
			$terms     = Sql_Tokens::split( 1 === count( $value ) && is_array( $value[0] ) ? $value[0] : $value, array( '+' ) );

			$text    = $is_copy ? $this->rows[0][ $name ] ?? '' : Sql_Tokens::literal( $value ) ?? Sql_Tokens::word( $value[0] ?? null );
			$kinds[] = 2 === count( $terms ) && array_filter( $terms, $is_column ) ? 'sum' : ( preg_match( self::TIME, $text ) ? 'time' : 'other' );

			$this->assigned[ $column ] = $is_copy ?: Sql_Tokens::literal( $value );
		}
		$this->is_increment = in_array( 'sum', $kinds, true ) && ! in_array( 'other', $kinds, true );
	}
}
