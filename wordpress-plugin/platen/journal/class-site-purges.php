<?php
/**
 * Where a network's purges go.
 *
 * @package Platen
 */

namespace Platen\Journal;

use Platen\Core\Config;
use Platen\Core\Network;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Tagging\Read_Names;
use Platen\Tagging\Source_Tags;

/**
 * One request may change several sites, and the network itself. Each front end gets what its sites can show.
 */
final class Site_Purges {

	/**
	 * Gives tags the site that is current.
	 *
	 * @param string[] $tags The tags of a change.
	 * @return string[]
	 */
	public static function mark( array $tags ): array {
		$site   = Site_Scope::current();
		$marked = Site_Scope::mark( $tags, $site );
		// A site's own tag also reaches its answers that go with any change. One of the network's does not by itself.
		$any = preg_grep( '/^(user|profile)\b/', $tags ) ? Site_Scope::NETWORK : $site;
		return preg_grep( '/^0::(?!sites$)/', $marked ) ? array_merge( $marked, array( "$any::" . Tags::ANY ) ) : $marked;
	}

	/**
	 * What stands for too many tags: everything of each of their sites.
	 *
	 * @param string[] $tags The tags.
	 * @return string[]
	 */
	public static function coarsen( array $tags ): array {
		$coarse = array_values( array_unique( preg_replace( '/^([1-9]\d*)::.*/s', '$1::' . Tags::ALL, $tags ) ) );
		return count( $coarse ) > count( $tags ) / 2 ? array( Tags::ALL ) : $coarse;
	}

	/**
	 * Sorts tags by the site whose journal they go into.
	 *
	 * @param string[] $tags   The tags of a request.
	 * @param callable $filter May change one site's tags, which it gets without their id.
	 * @return array<int, string[]>
	 */
	public static function by_journal( array $tags, callable $filter ): array {
		// An answer may have read another site for the first time meanwhile.
		Read_Names::current()->reload();
		$by_site = self::by_site( $tags, $filter );
		$sites   = array_diff( array_keys( $by_site ), array( Site_Scope::NETWORK ) );
		$is_read = static fn ( int $site ): bool => Read_Names::current()->has( 'site', Source_Tags::site( $site ) );
		$common  = array_merge( array( Site_Scope::NETWORK ), array_filter( $sites, $is_read ) );
		$tags_of = static fn ( array $some ): array => array_merge( array(), ...array_values( wp_array_slice_assoc( $by_site, array_unique( $some ) ) ) );

		$journals = array();
		foreach ( array_unique( array_merge( Network::followed_sites(), $sites, array( Site_Scope::own() ) ) ) as $site ) {
			if ( Site_Scope::exists( $site ) && Network::journal_site( $site ) === $site && Site_Scope::on( $site, array( Config::class, 'is_in_use' ) ) ) {
				$journals[ $site ] = Site_Scope::unmark( array_diff( $tags_of( array( $site, ...$common ) ), array( Site_Scope::SITES_TAG ) ), $site );
			}
		}
		if ( Network::is_claimed() ) {
			// A site that has just left the network's front end may still have pages there.
			$served = in_array( Site_Scope::SITES_TAG, $tags, true ) ? $sites : array_filter( $sites, array( Network::class, 'serves' ) );

			$journals[ get_main_site_id() ] = $tags_of( array_merge( $served, $common ) );
		}
		return array_filter( array_map( static fn ( array $some ): array => in_array( Tags::ALL, $some, true ) ? array( Tags::ALL ) : $some, $journals ) );
	}

	/**
	 * Sorts tags by their own site.
	 *
	 * @param string[] $tags   The tags.
	 * @param callable $filter As for by_journal().
	 * @return array<int, string[]>
	 */
	private static function by_site( array $tags, callable $filter ): array {
		$plain = array();
		foreach ( $tags as $tag ) {
			list( $site, $rest )    = Tags::split( $tag );
			$plain[ (int) $site ][] = $rest;
		}
		$by_site = array();
		foreach ( $plain as $site => $own ) {
			$own = Site_Scope::exists( $site ) ? Site_Scope::on( $site, static fn (): array => $filter( $own ) ) : $own;
			foreach ( Site_Scope::mark( $own, $site ) as $tag ) {
				$by_site[ (int) Tags::split( $tag )[0] ][] = $tag;
			}
		}
		return $by_site;
	}
}
