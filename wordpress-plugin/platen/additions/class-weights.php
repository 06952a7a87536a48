<?php
/**
 * How much each plugin adds.
 *
 * @package Platen
 */

namespace Platen\Additions;

/**
 * Keeps the most that each owner has added to one page, in bytes before compression, for the Platen screen.
 */
final class Weights {

	private const OPTION = 'platen_weights';

	/**
	 * This page's bytes by owner, kind and handle.
	 *
	 * @var array<string, array<string, array<int|string, int>>>
	 */
	private array $bytes = array();

	/**
	 * What has been kept.
	 *
	 * @return array<string, array{style?: int, script?: int, markup?: int}>
	 */
	public static function all(): array {
		return (array) get_option( self::OPTION, array() );
	}

	/**
	 * Counts something.
	 *
	 * @param string $owner  Its owner.
	 * @param string $kind   'style', 'script' or 'markup'.
	 * @param string $handle Its handle, or anything else that keeps it from being counted twice.
	 * @param int    $bytes  Its size.
	 */
	public function add( string $owner, string $kind, string $handle, int $bytes ): void {
		$this->bytes[ $owner ][ $kind ][ $handle ] = $bytes;
	}

	public function save(): void {
		$kept = $this->bytes ? self::all() : array();
		$new  = $kept;
		foreach ( $this->bytes as $owner => $kinds ) {
			foreach ( array_map( 'array_sum', $kinds ) as $kind => $bytes ) {
				// A few bytes more are not worth a write.
				if ( $bytes > 1.05 * ( $kept[ $owner ][ $kind ] ?? -1 ) ) {
					$new[ $owner ][ $kind ] = $bytes;
				}
			}
		}
		if ( $new !== $kept ) {
			update_option( self::OPTION, $new, false );
		}
	}
}
