<?php
/**
 * The options and meta keys that a request reads.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Front_End_Request;

/**
 * Lives for one request of the front end's, from before plugins load, as they read their options then.
 */
final class Name_Reads {

	private static ?self $current = null;

	/**
	 * The names that have been read, as keys, by kind.
	 *
	 * @var array<string, array<string, true>>
	 */
	private array $names = array();

	/**
	 * The tags of each option that has been read.
	 *
	 * @var array<string, string[]>
	 */
	private array $option_tags = array();

	public static function current(): self {
		return self::$current ??= new self();
	}

	public function register(): void {
		if ( Front_End_Request::is_current() ) {
			add_filter( 'pre_option', array( $this, 'option' ), PHP_INT_MAX, 2 );
		}
	}

	/**
	 * Records an option.
	 *
	 * @param mixed $value Passed through.
	 * @param mixed $name  Its name.
	 * @return mixed
	 */
	public function option( $value = null, $name = '' ) {
		$name = (string) $name;
		if ( ! isset( $this->option_tags[ $name ] ) ) {
			// A filter on noise may read options itself.
			$this->option_tags[ $name ] = array();
			$this->option_tags[ $name ] = Option_Tags::of( $name );
		}
		$recording = Recorder::current();
		if ( $this->option_tags[ $name ] && ! isset( $recording->seen['option'][ $name ] ) ) {
			$this->note( $recording ? 'option' : 'boot', $name );
			if ( $recording ) {
				$recording->seen['option'][ $name ] = true;
				Recorder::add( $this->option_tags[ $name ] );
			}
		}
		return $value;
	}

	public function note( string $kind, string $name ): void {
		$this->names[ $kind ][ $name ] = true;
	}

	public function save(): void {
		Read_Names::save( $this->names );
	}
}
