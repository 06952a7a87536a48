<?php
/**
 * Sources that purge again and again.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Noise;

/**
 * Counts the requests in which each source has purged, for the Platen screen.
 */
final class Frequent_Sources {

	private const OPTION = 'platen_frequent';

	/**
	 * A source is listed from this many purges, each within a day of the one before.
	 */
	private const LISTED_FROM = 10;

	private const MAX_SOURCES = 50;

	/**
	 * Counts one purge for each source. Two requests at once may count as one.
	 *
	 * @param array<string, string> $owners The plugin that wrote each, by `kind name`.
	 */
	public static function count( array $owners ): void {
		$sources = self::all();
		foreach ( $owners as $source => $owner ) {
			$sources[ $source ] = array(
				'count' => 1 + ( $sources[ $source ]['count'] ?? 0 ),
				'since' => $sources[ $source ]['since'] ?? time(),
				'last'  => time(),
				'owner' => $owner,
			);
		}
		// One that has only begun must get the time to reach the list.
		uasort( $sources, static fn ( array $a, array $b ): int => $b['last'] + 600 * min( $b['count'], 100 ) <=> $a['last'] + 600 * min( $a['count'], 100 ) );
		update_option( self::OPTION, array_slice( $sources, 0, self::MAX_SOURCES, true ), false );
	}

	/**
	 * Those to show, the most frequent first.
	 *
	 * @return array<string, array{count: int, since: int, last: int, owner: string}>
	 */
	public static function listed(): array {
		$sources = array_filter( self::all(), static fn ( array $source ): bool => $source['count'] >= self::LISTED_FROM );
		uasort( $sources, static fn ( array $a, array $b ): int => $b['count'] <=> $a['count'] );
		return array_diff_key( $sources, array_flip( Noise::silenced() ) );
	}

	/**
	 * Silences a source, or lets it purge again.
	 */
	public static function set_silenced( string $source, bool $is_silenced ): void {
		$others = array_diff( Noise::silenced(), array( $source ) );
		update_option( Noise::SILENCED_OPTION, array_merge( $others, $is_silenced ? array( $source ) : array() ), true );
	}

	private static function all(): array {
		return array_filter( (array) get_option( self::OPTION, array() ), static fn ( $source ): bool => ( $source['last'] ?? 0 ) > time() - DAY_IN_SECONDS );
	}
}
