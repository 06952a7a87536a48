<?php
/**
 * What one visit may add to its page.
 *
 * @package Platen
 */

namespace Platen\Additions;

use Platen\Core\Caller;
use Platen\Core\Owners;

/**
 * Joins the owner's choices with what the front end can take, and with what Platen does itself.
 */
final class Policy {

	/**
	 * A front end that can show additions sends this, with the path under which it serves WordPress's files.
	 */
	private const HEADER = 'HTTP_X_PLATEN_FILES';

	private static ?self $current = null;

	/**
	 * The plugins whose forms Platen draws, as keys.
	 *
	 * @var array<string, true>
	 */
	private static array $drawn = array();

	/**
	 * Null for an older front end, which gets head tags alone.
	 */
	public ?string $files_path;

	/**
	 * A preview's address is a key to a draft, which analytics would pass on.
	 */
	public bool $is_preview;

	public Weights $weights;

	/**
	 * The choices so far, by owner.
	 *
	 * @var array<string, bool>
	 */
	private array $is_on = array();

	/**
	 * Makes the policy of the visit in hand.
	 */
	public static function begin( bool $is_preview ): self {
		$policy             = new self();
		$policy->files_path = preg_match( '#^(/[\w.~%-]+)+$#D', $_SERVER[ self::HEADER ] ?? '' ) ? $_SERVER[ self::HEADER ] : null;
		$policy->is_preview = $is_preview;
		$policy->weights    = new Weights();
		return self::$current = $policy;
	}

	/**
	 * Whether the answer in hand carries an owner's styles and scripts. Only a resolve does.
	 */
	public static function carries( string $owner ): bool {
		return self::$current && self::$current->allows( $owner );
	}

	/**
	 * Gives an owner its switch on the Platen screen, though it may add nothing that is weighed.
	 */
	public static function list_owner( string $owner ): void {
		if ( self::$current ) {
			self::$current->weights->add( $owner, 'markup', '', 0 );
		}
	}

	/**
	 * Runs a callback that renders for another answer, which carries none.
	 *
	 * @param callable $callback The callback.
	 * @return mixed What it gave.
	 */
	public static function without( callable $callback ) {
		list( $outer, self::$current ) = array( self::$current, null );
		try {
			return $callback();
		} finally {
			self::$current = $outer;
		}
	}

	/**
	 * Says that Platen draws the calling plugin's forms, which then need none of its files.
	 */
	public static function draw_forms_of_caller(): void {
		if ( isset( $_SERVER[ self::HEADER ] ) ) {
			self::$drawn[ Caller::owner() ] = true;
		}
	}

	/**
	 * Whether Platen stands in for an owner, whatever is chosen.
	 */
	public function replaces( string $owner ): bool {
		return Owners::is_theme( $owner ) || isset( self::$drawn[ $owner ] );
	}

	public function allows( string $owner ): bool {
		return $this->is_on[ $owner ] ??= null !== $this->files_path && ! $this->replaces( $owner ) && Choices::is_on( $owner );
	}
}
