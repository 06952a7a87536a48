<?php
/**
 * What one statement purges in one table.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Caller;
use Platen\Core\Noise;
use Platen\Journal\Purges;
use Platen\Sql\Sql_Write;
use Platen\Tagging\Core_Tables;
use Platen\Tagging\Read_Names;
use Platen\Tagging\Source_Tags;
use Platen\Tagging\Sql_Reads;

/**
 * Purges the answers that picked the written rows, and those that may read any row of the table.
 */
final class Table_Purges {

	/**
	 * The column that names what a row of WordPress's holds, and the kind of source that this is to Noise.
	 */
	private const NAME_COLUMNS = array(
		'options'     => array( 'option_name', 'option' ),
		'sitemeta'    => array( 'meta_key', 'option' ),
		'postmeta'    => array( 'meta_key', 'post' ),
		'termmeta'    => array( 'meta_key', 'term' ),
		'usermeta'    => array( 'meta_key', 'user' ),
		'commentmeta' => array( 'meta_key', 'comment' ),
	);

	public Written_Rows $rows;

	/**
	 * The plugin that writes.
	 */
	public string $owner;

	private Sql_Write $write;

	private string $table;

	/**
	 * The columns by which answers pick rows.
	 *
	 * @var string[]
	 */
	private array $columns;

	/**
	 * Whether some answer has read a table in SQL. If none has, that is checked again when the request ends.
	 */
	public static function is_read( string $table ): bool {
		$names = Read_Names::current();
		if ( $names->has( 'table', $table ) || $names->has( 'table', Sql_Reads::EVERY_TABLE ) ) {
			return true;
		}
		Source_Changes::current()->doubt( "table $table", static fn () => $names->has( 'table', $table ) && self::purge_whole( $table, '' ) );
		return false;
	}

	/**
	 * Looks at the rows before they are written.
	 *
	 * @param Sql_Write             $write  The statement.
	 * @param array<string, string> $target One of its tables.
	 * @param string[]              $others More columns that will be asked of `rows`.
	 */
	public function __construct( Sql_Write $write, array $target, array $others ) {
		$this->write   = $write;
		$this->table   = $target['table'];
		$this->owner   = Caller::owner();
		$this->columns = Read_Names::current()->columns( $this->table );
		$named         = array_slice( self::NAME_COLUMNS[ Core_Tables::kind( $this->table ) ?? '' ] ?? array(), 0, 1 );
		$this->rows    = new Written_Rows( $write, $target, array_values( array_unique( array_merge( $this->columns, $named, $others ) ) ) );
	}

	/**
	 * Opens the journal's entry ahead of a write that will purge, in case PHP dies in between.
	 */
	public function prepare(): void {
		if ( $this->tags( $this->rows, PHP_INT_MAX ) ) {
			Purges::current()->open_entry();
		}
	}

	/**
	 * Whether all of the rows are options or meta that purge nothing.
	 */
	public function is_bookkeeping(): bool {
		list( $column, $kind ) = self::NAME_COLUMNS[ Core_Tables::kind( $this->table ) ?? '' ] ?? array( null, null );

		$names   = $column ? $this->rows->values( $column, 0 ) : null;
		$matters = fn ( string $name ): bool => ( ! Noise::is_write( $kind, $name ) || ( 'option' === $kind && Source_Tags::transient_in( $name ) ) )
			&& ! Bookkeeping::has_counted( "$kind $name" )
			&& ! ( $this->write->is_increment && Bookkeeping::is_of_visit( "$kind $name", true ) );
		return $names && ! array_filter( $names, $matters );
	}

	/**
	 * Purges, once the statement has run.
	 *
	 * @param Written_Rows|null $rows      The rows, or null when the statement wrote others too.
	 * @param int               $insert_id The id that it made, or 0.
	 */
	public function purge( ?Written_Rows $rows, int $insert_id ): void {
		if ( ! self::is_read( $this->table ) ) {
			return;
		}
		$tags = $this->tags( $rows, $insert_id );
		Source_Changes::current()->purge( 'table', $this->table, $tags, null, $this->owner );

		$is_same = fn (): bool => Read_Names::current()->columns( $this->table ) === $this->columns && $this->tags( $rows, $insert_id ) === $tags;
		$check   = fn () => $is_same() || self::purge_whole( $this->table, $this->owner );
		Source_Changes::current()->doubt( "rows $this->table " . count( $tags ), $check );
	}

	public static function purge_whole( string $table, string $owner ): void {
		Source_Changes::current()->purge( 'table', $table, array( Source_Tags::table( $table ), Source_Tags::rows( $table ) ), null, $owner );
	}

	/**
	 * The tags that some answer may carry.
	 *
	 * @param Written_Rows|null $rows      The rows, if they are known.
	 * @param int               $insert_id The id that the statement made.
	 * @return string[]
	 */
	private function tags( ?Written_Rows $rows, int $insert_id ): array {
		$names = Read_Names::current();
		$tags  = $names->has( 'whole', $this->table ) || $names->has( 'table', Sql_Reads::EVERY_TABLE ) ? array( Source_Tags::table( $this->table ) ) : array();
		if ( $names->is_full() ) {
			return array_merge( $tags, array( Source_Tags::rows( $this->table ) ) );
		}
		foreach ( $this->columns as $column ) {
			$values = $rows ? $rows->values( $column, $insert_id ) : null;
			$keys   = static fn ( string $value ): array => array_merge( array( Source_Tags::row_key( $value ) ), Source_Tags::start_keys( $value ) );
			foreach ( null === $values ? array( null ) : array_merge( array(), ...array_map( $keys, array_values( $values ) ) ) as $key ) {
				if ( null === $key ) {
					$tags[] = Source_Tags::rows( $this->table );
				} elseif ( $names->has( 'row', Source_Tags::bucket( "$this->table.$column", $key ) ) ) {
					$tags[] = Source_Tags::row( $this->table, $column, $key );
				}
			}
		}
		return array_values( array_unique( $tags ) );
	}
}
