<?php
/**
 * Purges for writes in SQL.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Caller;
use Platen\Core\Followers;
use Platen\Core\Noise;
use Platen\Core\Quiet_Sql;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Purges;
use Platen\Sql\Sql_Write;
use Platen\Tagging\Core_Tables;
use Platen\Tagging\Sql_Reads;

/**
 * Follows one request's statements. WordPress has a hook before each and none after it, so what a
 * statement did is taken from $wpdb when the next one begins, or the request ends.
 */
final class Sql_Changes {

	/**
	 * How WordPress itself begins a write. It spares the parsing of a post's whole text.
	 */
	private const CORE_WRITE = '/^(INSERT INTO|UPDATE|DELETE FROM) `?(\w+)`? /';

	private Core_Table_Changes $core;

	/**
	 * The last statement, and what to do once its outcome is known.
	 *
	 * @var array{0: string, 1: callable(?int, int): void}|null
	 */
	private ?array $running = null;

	/**
	 * The outcomes that wait for a moment at which Platen may run SQL.
	 *
	 * @var callable[]
	 */
	private array $outcomes = array();

	private bool $is_busy = false;

	public function __construct( Core_Table_Changes $core ) {
		$this->core = $core;
	}

	public function register(): void {
		// Last, to see the statement as it is run.
		add_filter( 'query', array( $this, 'before_query' ), PHP_INT_MAX );
		add_action( Purges::LAST_CALL_ACTION, fn () => $this->before_query( 'SELECT 1' ), PHP_INT_MIN );
	}

	/**
	 * Looks at a statement that is about to run.
	 *
	 * @param mixed $sql Passed through.
	 * @return mixed
	 */
	public function before_query( $sql ) {
		if ( $this->is_busy || ! is_string( $sql ) || Quiet_Sql::is_running() ) {
			return $sql;
		}
		$this->is_busy = true;
		try {
			$this->take_outcome();
			while ( $this->outcomes && ! Quiet_Sql::must_wait( $sql ) ) {
				Quiet_Sql::around( array_shift( $this->outcomes ) );
			}
			if ( ! Sql_Write::is_harmless( $sql ) && '' !== trim( $sql ) && ( is_multisite() || ! defined( 'WP_INSTALLING' ) ) ) {
				$is_plugins = null !== Caller::of_query();
				Quiet_Sql::around( fn () => Followers::exist() && $this->follow( $sql, $is_plugins ) );
			}
		} catch ( \Throwable $error ) {
			Changes::lost_track( 'query', $error );
		} finally {
			$this->is_busy = false;
		}
		return $sql;
	}

	private function take_outcome(): void {
		global $wpdb;

		if ( ! $this->running ) {
			return;
		}
		list( $sql, $conclude ) = $this->running;
		// Another filter, or another connection, may have come between. And $wpdb counts rows only for a statement that begins plainly.
		$is_known = $wpdb->last_query === $sql && '' === $wpdb->last_error && preg_match( '/^\s*(?:insert|delete|update|replace)\s/i', $sql );
		$outcome  = $is_known ? array( (int) $wpdb->rows_affected, (int) $wpdb->insert_id ) : array( null, 0 );

		$this->running    = null;
		$this->outcomes[] = static fn () => $conclude( ...$outcome );
	}

	private function follow( string $sql, bool $is_plugins ): void {
		$table = ! $is_plugins && preg_match( self::CORE_WRITE, $sql, $match ) ? strtolower( $match[2] ) : '';
		if ( Core_Tables::kind( $table ) ) {
			$this->core->before_own_write( Core_Tables::kind( $table ), $match[1] );
			if ( Noise::is_front_end() || ! Table_Purges::is_read( $table ) ) {
				return;
			}
		}

		$write = Sql_Write::parse( $sql );
		if ( ! $write ) {
			Source_Changes::current()->purge( 'table', Sql_Reads::EVERY_TABLE, array( Tags::ALL ), __( 'SQL that Platen does not understand', 'platen' ) );
			return;
		}
		$steps = array();
		$found = 0;
		foreach ( $write->targets as $target ) {
			$kind = $is_plugins ? Core_Tables::kind( $target['table'] ) : null;
			if ( Noise::is_name( 'table', $target['table'] ) || ( 'create' === $write->verb && self::exists( $target['spelled'] ) ) ) {
				continue;
			}
			$name = $target['table'] . ' ' . $write->shape();
			// Code may write another site's posts or options without switching to it.
			$other = $is_plugins && ! Noise::is_front_end() ? Core_Tables::other_site( $target['table'] ) : null;
			$other && Source_Changes::current()->purge( 'table', $target['table'], array( "$other::" . Tags::ALL ) );
			// A count on one of WordPress's tables is told from other writes by its key, which only its rows give.
			if ( ( ! Core_Tables::kind( $target['table'] ) || Noise::is_front_end() ) && Bookkeeping::is_of_visit( $name, $write->is_increment ) ) {
				continue;
			}
			if ( Noise::is_write( 'table', $target['table'] ) || ( ! $kind && ! Table_Purges::is_read( $target['table'] ) ) ) {
				continue;
			}
			// A routine write that changes only dates renews a row, as a plugin's own cache does.
			$renewed = ! Core_Tables::kind( $target['table'] ) && Bookkeeping::is_routine( $name ) ? $write->timeless_values( $target['alias'] ) : null;
			$purges  = new Table_Purges( $write, $target, $kind ? Core_Table_Changes::columns( $kind ) : array_keys( $renewed ?? array() ) );
			if ( $purges->is_bookkeeping() || ( $renewed && $purges->rows->have( $renewed ) ) ) {
				continue;
			}
			$found = null === $found || null === $purges->rows->count() ? null : $found + $purges->rows->count();
			if ( 0 !== $purges->rows->count() ) {
				$kind && $this->core->before_plugins_write( $kind, $purges->rows );
				$purges->prepare();
			}
			$steps[] = function ( int $insert_id, bool $is_exact ) use ( $purges, $kind ): void {
				$rows = $is_exact ? $purges->rows : null;
				$purges->purge( $rows, $insert_id );
				$kind && $this->core->after_plugins_write( $kind, $rows, $insert_id, $purges->owner );
			};
		}
		$this->await( $sql, $steps, $write->verb, $found );
	}

	/**
	 * Runs some steps after a statement, unless it has changed nothing.
	 *
	 * @param string     $sql   The statement.
	 * @param callable[] $steps Each gets the id that the statement made, and whether it wrote only rows that were found beforehand.
	 * @param string     $verb  As in Sql_Write.
	 * @param int|null   $found How many rows were found.
	 */
	private function await( string $sql, array $steps, string $verb, ?int $found ): void {
		if ( ! $steps ) {
			return;
		}
		$conclude = static function ( ?int $affected, int $insert_id ) use ( $steps, $verb, $found ): void {
			$counts_rows = in_array( $verb, array( 'insert', 'update', 'delete' ), true );
			foreach ( $counts_rows && 0 === $affected ? array() : $steps as $step ) {
				$step( $insert_id, null === $found || $affected <= $found );
			}
		};

		$this->running = array( $sql, Site_Scope::bind( $conclude ) );
		Purges::current()->finish_later();
	}

	private static function exists( string $table ): bool {
		return '' === Quiet_Sql::run( "SELECT 1 FROM $table LIMIT 1" )['error'];
	}
}
