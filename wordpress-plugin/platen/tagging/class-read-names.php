<?php
/**
 * The sources that answers depend on.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Noise;
use Platen\Core\Quiet_Sql;
use Platen\Core\Replicas;

/**
 * Plugins keep their bookkeeping beside their settings and content, and no list could tell the two apart.
 * So this remembers which names the front end's answers have ever read, and only a change to those purges.
 *
 * A reader claims a name before it reads, and a writer looks for the name after it has written. One of
 * them is then sure to see the other.
 */
final class Read_Names {

	/**
	 * Holds a word for each name. It is read and written in SQL, so that two answers at once lose none.
	 */
	private const OPTION = 'platen_sources';

	/**
	 * What version 0.1.0 has remembered: a hash of each exact name, or everything once it is this long.
	 */
	private const OLD_OPTION    = 'platen_fields';
	private const OLD_MAX_BYTES = 45000;

	/**
	 * Past this, every name counts as read.
	 */
	private const MAX_BYTES = 200000;

	private static ?self $current = null;

	private ?string $stored = null;

	private string $old = '';

	/**
	 * The words that wait for save(), as keys.
	 *
	 * @var array<string, true>
	 */
	private array $unsaved = array();

	private bool $is_closed = false;

	/**
	 * The names as this request knows them.
	 */
	public static function current(): self {
		return self::$current ??= new self();
	}

	public static function hash( string $kind, string $name ): string {
		return hash( 'crc32b', "$kind $name" );
	}

	/**
	 * Whether some answer has read a name, or another of its shape.
	 */
	public function has( string $kind, string $name ): bool {
		return $this->is_full()
			|| str_contains( $this->stored, self::hash( $kind, Noise::shape( $name ) ) )
			|| str_contains( $this->old, self::hash( $kind, $name ) )
			|| ( strlen( $this->old ) >= self::OLD_MAX_BYTES && in_array( $kind, array( 'option', 'user', 'comment' ), true ) );
	}

	/**
	 * Whether it has stopped taking names, or cannot be read.
	 */
	public function is_full(): bool {
		return strlen( $this->stored ?? $this->load() ) >= self::MAX_BYTES;
	}

	/**
	 * The columns by which answers have picked a table's rows.
	 *
	 * @param string $table The table.
	 * @return string[]
	 */
	public function columns( string $table ): array {
		preg_match_all( '/' . self::hash( 'column', $table ) . '\.(\w+) /', $this->stored ?? $this->load(), $found );
		return array_values( array_unique( $found[1] ) );
	}

	/**
	 * Notes a name for save(). Returns whether it is new.
	 */
	public function note( string $kind, string $name ): bool {
		return $this->note_word( self::hash( $kind, Noise::shape( $name ) ) );
	}

	public function note_column( string $table, string $column ): void {
		$this->note_word( self::hash( 'column', $table ) . ".$column" );
	}

	/**
	 * Stores a name at once, ahead of its read.
	 */
	public function claim( string $kind, string $name ): void {
		if ( $this->note( $kind, $name ) ) {
			$this->save();
		}
	}

	/**
	 * Whether answers of version 0.1.0 may still be cached. It says so once, so the caller has to purge everything.
	 */
	public function forget_old_answers(): bool {
		$are_left = $this->note( 'upgrade', '' ) && '' !== $this->old;
		$this->save();
		return $are_left;
	}

	/**
	 * Takes no more names in this request, whose answer is not stored.
	 */
	public function close(): void {
		$this->is_closed = true;
	}

	public function save(): void {

		if ( ! $this->unsaved ) {
			return;
		}
		$words         = implode( ' ', array_keys( $this->unsaved ) ) . ' ';
		$this->unsaved = array();
		$table         = self::table();
		if ( '' === $this->stored ) {
			Quiet_Sql::run( "INSERT IGNORE INTO $table (option_name, option_value, autoload) VALUES (%s, '', 'no')", self::OPTION );
		}
		Quiet_Sql::run( "UPDATE $table SET option_value = CONCAT(option_value, %s) WHERE option_name = %s", $words, self::OPTION );
		$this->stored .= $words;
	}

	/**
	 * Reads the names anew. Returns whether there are others than before.
	 */
	public function reload(): bool {
		return $this->stored !== $this->load();
	}

	private function note_word( string $word ): bool {
		if ( $this->is_closed || $this->is_full() || isset( $this->unsaved[ $word ] ) || str_contains( $this->stored, "$word " ) ) {
			return false;
		}
		$this->unsaved[ $word ] = true;
		return true;
	}

	/**
	 * A network's sites read and write each other's data, so they keep one list.
	 */
	private static function table(): string {
		return is_multisite() ? $GLOBALS['wpdb']->get_blog_prefix( get_main_site_id() ) . 'options' : $GLOBALS['wpdb']->options;
	}

	private function load(): string {

		Replicas::avoid();
		$table  = self::table();
		$result = Quiet_Sql::run( "SELECT option_name, option_value FROM $table WHERE option_name IN ('" . self::OPTION . "', '" . self::OLD_OPTION . "')" );
		$values = array_column( $result['rows'], 'option_value', 'option_name' );

		$this->old    = $values[ self::OLD_OPTION ] ?? '';
		$this->stored = '' === $result['error'] ? $values[ self::OPTION ] ?? '' : str_repeat( ' ', self::MAX_BYTES );
		return $this->stored;
	}
}
