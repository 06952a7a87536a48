<?php
/**
 * The vocabulary of tags.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * A tag is `family:detail`. An answer may carry a bare `family`, which the front end purges
 * together with any tag of that family. docs/purging.md lists the families.
 */
final class Tags {

	/**
	 * On an answer: every change purges it.
	 */
	public const ANY = 'any';

	/**
	 * On an answer: a change on any of a network's sites purges it.
	 */
	public const ANY_SITE = '0::every';

	/**
	 * In a webhook: purge everything.
	 */
	public const ALL = 'all';

	/**
	 * By default, nginx has 4 kB for all of a FastCGI response's headers.
	 */
	private const MAX_HEADER_BYTES = 2000;

	/**
	 * One tag for each detail.
	 *
	 * @param string            $family  A family, such as 'post'.
	 * @param array<int|string> $details Ids or names.
	 * @return string[]
	 */
	public static function of( string $family, array $details ): array {
		return array_map(
			static fn ( $detail ): string => $family . ':' . preg_replace( '/[^a-z0-9_-]/', '_', strtolower( (string) $detail ) ),
			array_values( $details )
		);
	}

	/**
	 * Tags for looking something up by slug. Slugs are hashed: they can be long and in any script.
	 *
	 * @param string   $kind  'post' or 'term'.
	 * @param string[] $slugs Slugs, encoded or not.
	 * @return string[]
	 */
	public static function slugs( string $kind, array $slugs ): array {
		return self::of( 'slug', array_map( static fn ( $slug ): string => hash( 'crc32b', $kind . sanitize_title( (string) $slug ) ), $slugs ) );
	}

	/**
	 * The tag of one page, however its path and query are encoded, and with or without a trailing slash.
	 */
	public static function url( string $path ): string {
		$parts = explode( '?', explode( '#', $path )[0], 2 );
		return 'url:' . hash( 'crc32b', untrailingslashit( rawurldecode( $parts[0] ) ) . '?' . Tracking::strip( $parts[1] ?? '' ) );
	}

	/**
	 * Spells other plugins' tags so that they survive a header and a webhook alike.
	 *
	 * @param mixed $tags A tag or a list of them.
	 * @return string[]
	 */
	public static function clean( $tags ): array {
		$clean = array();
		$tags  = array_filter( (array) $tags, 'is_scalar' );
		// Nearly all are Platen's own, and need nothing.
		if ( ! preg_grep( '/^(\d+::)?[a-z0-9_-]{1,100}(:[a-z0-9_-]{1,100})?$/D', $tags, PREG_GREP_INVERT ) ) {
			return array_values( array_unique( array_map( 'strval', $tags ) ) );
		}
		foreach ( $tags as $tag ) {
			list( $site, $tag ) = self::split( strtolower( trim( (string) $tag ) ) );

			$spell   = static fn ( string $part ): string => substr( preg_replace( '/[^a-z0-9_-]/', '_', $part ), 0, 100 );
			$parts   = array_map( $spell, array_filter( explode( ':', $tag, 2 ), 'strlen' ) );
			$clean[] = ( $parts && null !== $site ? "$site::" : '' ) . implode( ':', $parts );
		}
		return array_values( array_unique( array_filter( $clean, 'strlen' ) ) );
	}

	/**
	 * A tag's site on a network, if it names one, and the rest of it.
	 *
	 * @return array{?int, string}
	 */
	public static function split( string $tag ): array {
		return preg_match( '/^(\d+)::(.+)/s', $tag, $match ) ? array( (int) $match[1], $match[2] ) : array( null, $tag );
	}

	/**
	 * Narrows the tags of posts that are only linked to, so that an edit to their text purges nothing.
	 *
	 * @param string[] $tags The tags.
	 * @return string[]
	 */
	public static function as_links( array $tags ): array {
		return preg_replace( '/^post:/', 'link:', $tags );
	}

	/**
	 * Writes tags as `post:1,2 term:7`. When that is too long, the largest families collapse.
	 *
	 * @param string[] $tags      The tags.
	 * @param int      $max_bytes How long it may be.
	 */
	public static function to_header( array $tags, int $max_bytes = self::MAX_HEADER_BYTES ): string {
		$details = array();
		foreach ( $tags as $tag ) {
			$parts                  = preg_split( '/(?<!:):(?!:)/', $tag, 2 );
			$details[ $parts[0] ][] = $parts[1] ?? null;
		}

		$groups = array();
		foreach ( $details as $family => $list ) {
			$groups[ $family ] = in_array( null, $list, true ) ? $family : $family . ':' . implode( ',', $list );
		}

		uasort( $groups, static fn ( string $a, string $b ): int => strlen( $b ) <=> strlen( $a ) );
		foreach ( array_keys( $groups ) as $family ) {
			if ( strlen( implode( ' ', $groups ) ) > $max_bytes ) {
				$groups[ $family ] = $family;
			}
		}

		// A page that reads many of a network's sites has many families. Any purge at all then reaches it.
		if ( strlen( implode( ' ', $groups ) ) > $max_bytes && preg_grep( '/^[1-9]\d*::/', $tags ) ) {
			return self::ANY . ' ' . self::ANY_SITE;
		}
		ksort( $groups );
		return $groups ? implode( ' ', $groups ) : self::ANY;
	}
}
