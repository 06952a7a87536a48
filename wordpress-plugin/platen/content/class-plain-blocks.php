<?php
/**
 * Core's interactive blocks, without their scripts.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Additions\Policy;
use Platen\Core\Owners;

/**
 * Where an answer carries none of WordPress's scripts, these blocks render in a form that needs none.
 */
final class Plain_Blocks {

	private const ATTRIBUTES = array(
		'core/image'      => array( 'lightbox' => array( 'enabled' => false ) ),
		'core/navigation' => array(
			'overlayMenu'         => 'never',
			'openSubmenusOnClick' => false,
			'submenuVisibility'   => 'hover',
		),
	);

	public static function register(): void {
		add_filter( 'render_block_data', array( self::class, 'simplify' ) );
		add_filter( 'render_block_core/playlist', array( self::class, 'playlist' ), 10, 2 );
		// Its script would lead to WordPress's own address. The front end handles the drop-down.
		add_filter( 'render_block_core/categories', static fn ( $html ): string => preg_replace( '#<script\b.*?</script>#s', '', (string) $html ) );
	}

	/**
	 * Turns a block's scripted features off.
	 *
	 * @param array<string, mixed> $block The parsed block.
	 * @return array<string, mixed>
	 */
	public static function simplify( array $block ): array {
		// That would swap parts of the page behind the front end's router.
		if ( 'core/query' === $block['blockName'] ) {
			$block['attrs']['enhancedPagination'] = false;
		}
		if ( Policy::carries( Owners::WORDPRESS ) ) {
			return $block;
		}
		$block['attrs'] = ( self::ATTRIBUTES[ $block['blockName'] ?? '' ] ?? array() ) + (array) $block['attrs'];
		if ( 'core/search' === $block['blockName'] && 'button-only' === ( $block['attrs']['buttonPosition'] ?? '' ) ) {
			$block['attrs']['buttonPosition'] = 'button-outside';
		}
		return $block;
	}

	/**
	 * Gives each track of a playlist the browser's own player.
	 *
	 * @param mixed                $html  Unused.
	 * @param array<string, mixed> $block The parsed block.
	 */
	public static function playlist( $html, array $block ): string {
		if ( Policy::carries( Owners::WORDPRESS ) ) {
			return (string) $html;
		}
		$player = static fn ( array $track ): string => sprintf(
			'<figure class="wp-block-audio"><audio controls preload="none" src="%s"></audio><figcaption>%s</figcaption></figure>',
			esc_url( $track['attrs']['src'] ?? '' ),
			esc_html( wp_strip_all_tags( $track['attrs']['title'] ?? '' ) )
		);
		return implode( '', array_map( $player, $block['innerBlocks'] ) );
	}
}
