<?php
/**
 * Core's interactive blocks, without their scripts.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * The front end loads none of WordPress's scripts, so these blocks render in a form that needs none.
 */
final class Plain_Blocks {

	private const ATTRIBUTES = array(
		'core/image'      => array( 'lightbox' => array( 'enabled' => false ) ),
		'core/navigation' => array(
			'overlayMenu'         => 'never',
			'openSubmenusOnClick' => false,
			'submenuVisibility'   => 'hover',
		),
		'core/query'      => array( 'enhancedPagination' => false ),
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
		$player = static fn ( array $track ): string => sprintf(
			'<figure class="wp-block-audio"><audio controls preload="none" src="%s"></audio><figcaption>%s</figcaption></figure>',
			esc_url( $track['attrs']['src'] ?? '' ),
			esc_html( wp_strip_all_tags( $track['attrs']['title'] ?? '' ) )
		);
		return implode( '', array_map( $player, $block['innerBlocks'] ) );
	}
}
