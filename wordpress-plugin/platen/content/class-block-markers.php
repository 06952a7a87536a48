<?php
/**
 * Marks around the blocks that the front end replaces.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Relay;
use Platen\Core\Signature;

/**
 * Wraps each block that the front end has a component for in `<!--platen:N-->…<!--/platen-->`,
 * and lists its name and attributes as entry N.
 */
final class Block_Markers {

	/**
	 * The marked blocks.
	 *
	 * @var array<array{name: string, attributes: object}>
	 */
	private array $blocks = array();

	/**
	 * The names of the blocks to mark.
	 *
	 * @var string[]
	 */
	private array $names;

	public function __construct() {
		$asked = wp_unslash( $_SERVER['HTTP_X_PLATEN_BLOCKS'] ?? '' );
		// A plugin's block may keep a recipient or an API key in its attributes, so only the front end may ask.
		$proven      = Relay::is_proven() || Signature::matches( wp_unslash( $_SERVER['HTTP_X_PLATEN_BLOCKS_SIGNATURE'] ?? '' ), 'blocks', 0, $asked );
		$this->names = $proven ? wp_parse_list( $asked ) : preg_grep( '#^core/#', wp_parse_list( $asked ) );
	}

	/**
	 * Runs a callback that renders blocks.
	 *
	 * @param callable(): string $render Returns the HTML.
	 */
	public function around( callable $render ): string {
		add_filter( 'render_block', array( $this, 'mark' ), PHP_INT_MAX, 2 );
		$html = $render();
		remove_filter( 'render_block', array( $this, 'mark' ), PHP_INT_MAX );
		return $html;
	}

	/**
	 * Marks one block.
	 *
	 * @param mixed                $html  Its HTML.
	 * @param array<string, mixed> $block The parsed block.
	 * @return mixed
	 */
	public function mark( $html, array $block ) {
		if ( ! in_array( $block['blockName'], $this->names, true ) || false === ( $block['attrs']['metadata']['blockVisibility'] ?? null ) ) {
			return $html;
		}
		$this->blocks[] = array(
			'name'       => $block['blockName'],
			'attributes' => (object) Block_Attributes::of( $block ),
		);
		return '<!--platen:' . ( count( $this->blocks ) - 1 ) . "-->$html<!--/platen-->";
	}

	/**
	 * The entries whose marks are in some HTML. A members-only block renders others, and then hides them.
	 */
	public function found_in( string $html ): object {
		preg_match_all( '/<!--platen:(\d+)-->/', $html, $found );
		return (object) array_intersect_key( $this->blocks, array_flip( $found[1] ) );
	}
}
