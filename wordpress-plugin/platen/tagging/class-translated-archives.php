<?php
/**
 * What a term's archive reads of its translations.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Tags;

/**
 * A language plugin links to the translation of a term only if that has posts. It reads the term's `count`, which fires no hook.
 */
final class Translated_Archives {

	public static function record(): void {
		$term = get_queried_object();
		if ( ! $term instanceof \WP_Term || ! Recorder::is_recording() ) {
			return;
		}
		// A plugin may keep the links that it makes for its languages, so it is asked last.
		Recorder::current()->deferred[] = static function () use ( $term ): void {
			$codes = array_keys( (array) apply_filters( 'wpml_active_languages', null, array( 'skip_missing' => 0 ) ) );
			$ids   = array_map( static fn ( $code ) => apply_filters( 'wpml_object_id', $term->term_id, $term->taxonomy, false, $code ), $codes );
			Recorder::add( Tags::of( 'in-term', array_filter( $ids, 'is_numeric' ) ) );
		};
	}
}
