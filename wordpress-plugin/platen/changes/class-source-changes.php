<?php
/**
 * Purges for sources that only some sites show.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Caller;
use Platen\Core\Followers;
use Platen\Core\Noise;
use Platen\Core\Site_Scope;
use Platen\Journal\Frequent_Sources;
use Platen\Journal\Purges;
use Platen\Tagging\Read_Names;

/**
 * Options, tables, transients and private posts purge only if some answer has read them. This lives for one
 * request, and decides again when that ends: an answer may have read a source for the first time meanwhile.
 */
final class Source_Changes {

	private const MAX_UNREAD = 2000;

	private static ?self $current = null;

	/**
	 * The changes that no answer was known to have read.
	 *
	 * @var array<array{0: string, 1: string, 2: array<string, string>, 3: string[]}>
	 */
	private array $unread = array();

	/**
	 * Run if Read_Names has grown when the request ends.
	 *
	 * @var array<string, callable>
	 */
	private array $doubts = array();

	/**
	 * The plugin that wrote each source that has purged, by `kind name`.
	 *
	 * @var array<string, string>
	 */
	private array $owners = array();

	public static function current(): self {
		return self::$current ??= new self();
	}

	private function __construct() {
		Site_Scope::keep_apart( $this, array( 'unread', 'doubts', 'owners' ) );
		add_action( Purges::LAST_CALL_ACTION, array( $this, 'finish' ), PHP_INT_MAX );
	}

	/**
	 * Purges tags, if an answer has read the source.
	 *
	 * @param string                $kind  The kind of source, as Noise knows it.
	 * @param string                $name  Its name.
	 * @param array<string, string> $reads The names in Read_Names, by kind, of which one must be there.
	 * @param string[]              $tags  The tags.
	 * @param string|null           $cause What changed, where the source's name does not say it best.
	 */
	public function changed( string $kind, string $name, array $reads, array $tags, ?string $cause = null ): void {
		if ( Noise::is_front_end() || ! Followers::exist() ) {
			return;
		}
		if ( array_filter( $reads, static fn ( string $read, string $of ): bool => Read_Names::current()->has( $of, $read ), ARRAY_FILTER_USE_BOTH ) ) {
			$this->purge( $kind, $name, $tags, $cause );
		} elseif ( count( $this->unread ) < self::MAX_UNREAD ) {
			$this->unread[] = func_get_args();
			Purges::current()->finish_later();
		}
	}

	/**
	 * Purges tags for a source that is known to be read.
	 *
	 * @param string      $kind  The kind of source.
	 * @param string      $name  Its name.
	 * @param string[]    $tags  The tags.
	 * @param string|null $cause What changed.
	 * @param string|null $owner Who wrote it, if that is not the caller.
	 */
	public function purge( string $kind, string $name, array $tags, ?string $cause = null, ?string $owner = null ): void {
		if ( $tags && ! Noise::is_write( $kind, $name ) ) {
			$this->count( $kind, $name, $owner );
			Purges::current()->add( $tags, $cause ?? Causes::source( $kind, $name ) );
		}
	}

	/**
	 * Notes that a source has purged, for the Platen screen.
	 */
	public function count( string $kind, string $name, ?string $owner = null ): void {
		$this->owners[ "$kind " . Noise::shape( $name ) ] ??= $owner ?? Caller::owner();
	}

	/**
	 * Has a decision checked when the request ends, should answers have read something new by then.
	 */
	public function doubt( string $subject, callable $check ): void {
		$this->doubts[ $subject ] ??= $check;
		Purges::current()->finish_later();
	}

	public function finish(): void {
		list( $unread, $doubts, $this->unread, $this->doubts ) = array( $this->unread, $this->doubts, array(), array() );
		// On a network, the names may have been read anew for another site already.
		if ( ( $unread || $doubts ) && ( Read_Names::current()->reload() || is_multisite() ) ) {
			array_map( fn ( array $change ) => $this->changed( ...$change ), $unread );
			array_map( 'call_user_func', $doubts );
		}
		// What plugins write when an editor saves is as frequent as the editor, and must not be offered for silencing.
		if ( $this->owners && ! did_action( 'save_post' ) && ! wp_installing() ) {
			Frequent_Sources::count( $this->owners );
		}
		$this->owners = array();
	}
}
