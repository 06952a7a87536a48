<?php
/**
 * The tags of an answer.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Cache_Watch;
use Platen\Core\Network;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;

/**
 * Lives for one answer. It starts everything that records, and sends the result.
 */
final class Answer_Tags {

	/**
	 * A front end sends this if it can take tags from the body.
	 */
	private const TAKES_BODY = 'HTTP_X_PLATEN_TAGS_IN_BODY';

	private const MAX_BODY_BYTES = 200000;

	private static ?self $current = null;

	private Cached_Reads $cached;

	private Option_Reads $options;

	private Time_Reads $time;

	/**
	 * Starts to record, unless that has begun. The front end's reads begin before plugins load.
	 */
	public static function start(): void {
		self::$current ??= new self();
	}

	private function __construct() {
		Recorder::start();
		$this->cached  = new Cached_Reads();
		$this->options = new Option_Reads( $this->cached );
		$this->time    = new Time_Reads();
		$this->cached->register();
		$this->options->register();
		Reads::register();
		Object_Reads::register();
		Sql_Reads::register();
		$this->time->register();

		// 0-platen.php has gathered these from the must-use plugins that load ahead of Platen.
		$early = apply_filters( 'platen_internal_early_reads', array() );
		array_map( fn ( string $name ) => $this->options->read( null, $name ), $early['options'] ?? array() );
		array_map( static fn ( string $sql ) => Sql_Reads::record( $sql, false ), $early['queries'] ?? array() );
	}

	/**
	 * Sends the headers, if it is not too late for that.
	 *
	 * @param mixed $data The answer.
	 * @return mixed What to send in its place.
	 */
	public static function send( $data ) {
		foreach ( headers_sent() ? array() : self::headers( $data ) as $name => $value ) {
			header( "$name: $value" );
		}
		return $data;
	}

	/**
	 * X-Platen-Tags and X-Platen-Max-Age. Tags that the header has no room for collapse there, and go into the body whole.
	 *
	 * @param mixed $data The answer, which may get wrapped.
	 * @return array<string, int|string>
	 */
	public static function headers( &$data ): array {
		if ( ! self::$current ) {
			return array();
		}

		/**
		 * Filters the tags of an answer to the front end.
		 *
		 * @param string[] $tags The tags.
		 */
		$tags    = Tags::clean( apply_filters( 'platen_answer_tags', self::$current->complete( $data ) ) );
		$tags    = is_multisite() ? ( Network::asked_site() ? Site_Scope::mark( $tags, null ) : Site_Scope::unmark( $tags, Site_Scope::own() ) ) : $tags;
		$headers = array( 'X-Platen-Tags' => Tags::to_header( $tags ) );
		if ( PHP_INT_MAX !== Recorder::current()->expires ) {
			$headers['X-Platen-Max-Age'] = max( 0, Recorder::current()->expires - time() );
		}

		$takes_body = isset( $_SERVER[ self::TAKES_BODY ] ) && null !== $data && ! headers_sent();
		$whole      = $takes_body ? Tags::to_header( $tags, self::MAX_BODY_BYTES ) : $headers['X-Platen-Tags'];
		if ( $whole === $headers['X-Platen-Tags'] ) {
			return $headers;
		}
		$data = array(
			'platen_tags' => $whole,
			'answer'      => $data,
		);
		return $headers + array( 'X-Platen-Tags-In-Body' => 1 );
	}

	/**
	 * Ends the recording of a visit that gives no answer, and returns its tags.
	 *
	 * @return string[]
	 */
	public static function finish(): array {
		return self::$current->complete( null );
	}

	/**
	 * Ends the recording.
	 *
	 * @param mixed $data The answer.
	 * @return string[] Its tags.
	 */
	private function complete( $data ): array {
		Recorder::current()->end();
		$this->cached->complete();
		$this->time->complete( $data );
		Read_Names::current()->save();
		if ( $this->options->were_overtaken() ) {
			Recorder::expire_at( 0 );
		}
		Recorder::add( Cache_Watch::current()->works() ? array() : array( Tags::ANY ) );
		return Recorder::current()->end();
	}
}
