<?php
/**
 * Polylang's counts of posts.
 *
 * @package Platen
 */

namespace Platen\Integrations;

use Platen\Changes\Causes;
use Platen\Core\Noise;
use Platen\Journal\Purges;
use Platen\Tagging\Source_Tags;

/**
 * Every answer reads Polylang's list of languages from a transient. The list holds each language's count of posts, so
 * Polylang deletes it whenever a post is published. No general rule can tell which part of a cached value an answer
 * has used. Of a count, Polylang uses only whether it is 0, so a recount purges only if that, or anything else in the list, has changed.
 */
final class Polylang_Counts {

	private const TRANSIENT = 'pll_languages_list';

	/**
	 * The list before this request's first recount, or null if there has been none.
	 *
	 * @var array<mixed>|null
	 */
	private ?array $before = null;

	private bool $has_purged = false;

	public function register(): void {
		add_action( 'delete_transient_' . self::TRANSIENT, array( $this, 'deleting' ), PHP_INT_MIN );
	}

	/**
	 * WordPress fires this even for a transient that a recount has deleted already.
	 */
	public function deleting(): void {
		if ( self::is_recount() ) {
			$this->before ??= self::stored();
			add_filter( 'platen_is_noise', array( self::class, 'is_noise' ), 10, 3 );
			add_action( Purges::LAST_CALL_ACTION, array( $this, 'compare' ), 1 );
			Purges::current()->open_entry();
		} elseif ( ! Noise::is_write( 'transient', self::TRANSIENT ) ) {
			$this->purge();
		}
	}

	/**
	 * Keeps the general rule for transients away from a recount.
	 *
	 * @param mixed  $is_noise What is known so far.
	 * @param string $name     The source.
	 * @param string $kind     Its kind.
	 */
	public static function is_noise( $is_noise, string $name, string $kind ): bool {
		return $is_noise || ( self::TRANSIENT === $name && 'transient' === $kind && self::is_recount() );
	}

	public function compare(): void {
		// After other changes, this request's settings may be too old to make the list from.
		if ( null !== $this->before && ! $this->has_purged ) {
			// Polylang stores the list again if it is missing.
			function_exists( 'pll_languages_list' ) && pll_languages_list();
			if ( ! $this->before || self::stored() !== $this->before ) {
				$this->purge();
			}
		}
		list( $this->before, $this->has_purged ) = array( null, false );
	}

	/**
	 * Another site's list could not be compared when the request ends.
	 */
	private static function is_recount(): bool {
		return doing_action( 'edited_term_taxonomy' ) && ! Noise::is_front_end() && ! ( is_multisite() && ms_is_switched() );
	}

	/**
	 * The stored list, with whether each language has posts in place of their number.
	 *
	 * @return array<mixed>
	 */
	private static function stored(): array {
		$list = get_transient( self::TRANSIENT );
		$list = is_array( $list ) ? $list : array();
		array_walk_recursive( $list, static fn ( &$value, $key ) => $value = 'count' === $key ? $value > 0 : $value );
		return $list;
	}

	private function purge(): void {
		$this->has_purged = true;
		Purges::current()->add( array( Source_Tags::cached( 'transient', self::TRANSIENT ) ), Causes::source( 'transient', self::TRANSIENT ) );
	}
}
