<?php
/**
 * The tags of an answer.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Tags;

/**
 * Starts the recording, and sends its result as X-Platen-Tags.
 */
final class Answer_Tags {

	public static function start(): void {
		if ( ! Recorder::is_recording() ) {
			Recorder::start();
			Reads::register();
		}
	}

	public static function send(): void {
		if ( ! Recorder::is_recording() || headers_sent() ) {
			return;
		}
		$tags = Recorder::current()->end();
		Name_Reads::current()->save();

		/**
		 * Filters the tags of an answer to the front end.
		 *
		 * @param string[] $tags The tags.
		 */
		header( 'X-Platen-Tags: ' . Tags::to_header( Tags::clean( apply_filters( 'platen_answer_tags', $tags ) ) ) );
	}
}
