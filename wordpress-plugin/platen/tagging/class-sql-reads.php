<?php
/**
 * What an answer reads in SQL.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Caller;
use Platen\Core\Hooks;
use Platen\Core\Noise;
use Platen\Core\Quiet_Sql;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Sql\Sql_Tables;
use Platen\Sql\Sql_Tokens;

/**
 * Tags a plugin's tables whoever reads them, and WordPress's tables when a plugin does. Reads covers WordPress's own queries.
 */
final class Sql_Reads {

	/**
	 * Stands for every table in Read_Names.
	 */
	public const EVERY_TABLE = '*';

	private const MAX_VALUES = 100;

	/**
	 * The better a column tells rows apart, the earlier its pattern.
	 */
	private const GOOD_COLUMNS = array( '/(^|_)id$/', '/name|key|slug|url|uri|path|hash|code/', '/type/', '//' );

	public static function register(): void {
		Hooks::listen( 'query', array( self::class, 'query' ), array( Recorder::class, 'lost_track' ), PHP_INT_MAX, 1 );
	}

	/**
	 * Records a statement that is about to run.
	 *
	 * @param mixed $sql The statement.
	 */
	public static function query( $sql ): void {
		if ( ! is_string( $sql ) || Quiet_Sql::is_running() || Quiet_Sql::must_wait( $sql ) ) {
			return;
		}
		$is_plugins = null !== Caller::of_query();
		if ( $is_plugins || self::names_other_table( $sql ) ) {
			self::record( $sql, $is_plugins );
		}
	}

	/**
	 * Records the tables of a statement.
	 *
	 * @param string $sql        The statement.
	 * @param bool   $is_plugins Whether WordPress's own tables count too.
	 */
	public static function record( string $sql, bool $is_plugins ): void {
		if ( preg_match( '/^\s*(?:insert|replace|update|delete|show|describe|create|alter|drop|set)\b/i', $sql ) ) {
			return;
		}
		$tokens = Sql_Tokens::of( $sql );
		$names  = Read_Names::current();
		if ( null === $tokens || in_array( Sql_Tokens::word( $tokens[0] ), array( 'call', 'execute', 'handler' ), true ) ) {
			$names->claim( 'table', self::EVERY_TABLE );
			Recorder::add( array( Tags::ANY ) );
			return;
		}
		foreach ( Sql_Tables::read_by( $tokens ) as list( 'table' => $table, 'values' => $values ) ) {
			if ( ( $is_plugins || ! Core_Tables::kind( $table ) ) && ! Noise::is_name( 'table', $table ) ) {
				$names->note( 'table', $table );
				$site = Source_Tags::table_site( $table );
				$site && Site_Scope::own() !== $site && $names->note( 'site', Source_Tags::site( $site ) );
				Recorder::add( self::tags( $table, $values ) );
			}
		}
		$names->save();
	}

	/**
	 * Whether a plugin's filter may have brought a table into one of WordPress's queries. It spares most of them the parsing.
	 */
	private static function names_other_table( string $sql ): bool {
		$prefix = preg_quote( $GLOBALS['wpdb']->base_prefix ?: '?', '/' );
		preg_match_all( "/\\b(?:from|join)\\b[\\s(`]*+\\K(?!select\\b)\\w+|(?<![\\w'])$prefix\\w+/i", strtolower( $sql ), $found );
		return (bool) array_diff_key( array_flip( $found[0] ), Core_Tables::all() );
	}

	/**
	 * The tags of one use of a table.
	 *
	 * @param string                  $table  The table.
	 * @param array<string, string[]> $values The values that its columns must have.
	 * @return string[]
	 */
	private static function tags( string $table, array $values ): array {
		$names   = Read_Names::current();
		$columns = preg_grep( '/^[a-z_]\w*%?$/D', array_keys( $values ) );
		$start   = static fn ( string $value ): ?string => null === Source_Tags::row_key( $value ) ? null : Source_Tags::start_keys( $value )[0] ?? null;
		foreach ( array_merge( ...array_map( static fn ( string $good ): array => preg_grep( $good, $columns ), self::GOOD_COLUMNS ) ) as $column ) {
			$keys   = array_unique( array_map( str_ends_with( $column, '%' ) ? $start : array( Source_Tags::class, 'row_key' ), $values[ $column ] ) );
			$column = rtrim( $column, '%' );
			// As a number, any word equals 0.
			if ( count( $keys ) > self::MAX_VALUES || in_array( null, $keys, true ) || in_array( '0', $keys, true ) || in_array( '', $keys, true ) ) {
				continue;
			}
			$names->note_column( $table, $column );
			$tags = array( Source_Tags::rows( $table ) );
			foreach ( $keys as $key ) {
				$names->note( 'row', Source_Tags::bucket( "$table.$column", $key ) );
				$tags[] = Source_Tags::row( $table, $column, $key );
			}
			return $tags;
		}
		$names->note( 'whole', $table );
		return array( Source_Tags::table( $table ) );
	}
}
