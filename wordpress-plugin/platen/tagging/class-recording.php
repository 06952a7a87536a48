<?php
/**
 * What one answer, or a part of it, has read.
 *
 * @package Platen
 */

namespace Platen\Tagging;

/**
 * Lives from the start of an answer to its header, or for one call of Recorder::apart().
 */
final class Recording {

	/**
	 * The tags so far, as keys.
	 *
	 * @var array<string, true>
	 */
	public array $tags = array();

	/**
	 * What the tags already cover, as keys, by kind. A list of posts reads the same few options, posts and terms thousands of times.
	 *
	 * @var array<string, array<int|string, mixed>>
	 */
	public array $seen = array();

	/**
	 * What can be recorded only at the end, such as the results of a query that has yet to run.
	 *
	 * @var callable[]
	 */
	public array $deferred = array();

	/**
	 * The Unix time from which it may be wrong, with no write to say so.
	 */
	public int $expires = PHP_INT_MAX;

	/**
	 * Forgets what has been read since a copy was made.
	 */
	public function return_to( self $copy ): void {
		list( $this->tags, $this->seen, $this->deferred ) = array( $copy->tags, $copy->seen, $copy->deferred );
	}

	/**
	 * Completes the recording.
	 *
	 * @return string[] Its tags.
	 */
	public function end(): array {
		while ( $this->deferred ) {
			array_shift( $this->deferred )();
		}
		return array_keys( $this->tags );
	}
}
