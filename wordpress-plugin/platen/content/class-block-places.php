<?php
/**
 * Marks that lead from a live preview back to the editor's blocks.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * Wraps each block in `<!--platen-place:2.0-->…<!--/platen-place-->`, which here stands for the first block within the third.
 * Comments change no layout, and also fit a block that has no element of its own.
 */
final class Block_Places {

	private const ATTRIBUTE = 'platenPlace';

	/**
	 * Content in which each block has its place as an attribute.
	 */
	public static function number( string $content ): string {
		// With a block in it, classic content would lose its paragraphs.
		return has_blocks( $content ) ? serialize_blocks( self::with_places( parse_blocks( $content ), '' ) ) : $content;
	}

	/**
	 * Turns those attributes into marks.
	 */
	public static function register(): void {
		// A block's own hook comes last, so its marks also enclose a component that stands in for it.
		$listen = static function ( $html, $block ) {
			add_filter( "render_block_$block[blockName]", array( self::class, 'mark' ), PHP_INT_MAX, 2 );
			return $html;
		};
		add_filter( 'render_block', $listen, 10, 2 );
	}

	/**
	 * Marks one block.
	 *
	 * @param mixed                $html  Its HTML.
	 * @param array<string, mixed> $block The parsed block.
	 * @return mixed
	 */
	public static function mark( $html, array $block ) {
		$place     = $block['attrs'][ self::ATTRIBUTE ] ?? null;
		$is_placed = is_string( $place ) && preg_match( '/^[\d.]+$/D', $place );
		return $is_placed && is_string( $html ) && '' !== trim( $html ) ? "<!--platen-place:$place-->$html<!--/platen-place-->" : $html;
	}

	/**
	 * Numbers some blocks as the editor counts them. To the parser, the space between two blocks is a block too.
	 *
	 * @param array<array<string, mixed>> $blocks The parsed blocks.
	 * @param string                      $parent The start of their places.
	 * @return array<array<string, mixed>>
	 */
	private static function with_places( array $blocks, string $parent ): array {
		$count = 0;
		foreach ( $blocks as &$block ) {
			if ( null !== $block['blockName'] || '' !== trim( $block['innerHTML'] ) ) {
				$place                = $parent . $count++;
				$block['blockName'] ??= 'core/freeform';
				$block['attrs']       = array( self::ATTRIBUTE => $place ) + (array) $block['attrs'];
				$block['innerBlocks'] = self::with_places( $block['innerBlocks'], "$place." );
			}
		}
		return $blocks;
	}
}
