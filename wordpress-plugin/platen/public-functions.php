<?php
/**
 * The functions that other plugins call.
 *
 * @package Platen
 */

defined( 'ABSPATH' ) || exit;

/**
 * Says what the answer in hand is made from. Outside an answer to the front end, it does nothing.
 *
 *     platen_tag( 'stock:' . $product_id );
 *
 * @param string|string[] $tags Tags of the form `family` or `family:detail`.
 */
function platen_tag( $tags ): void {
	Platen\Tagging\Recorder::add( Platen\Core\Tags::clean( $tags ) );
}

/**
 * Purges the answers and pages that carry any of these tags, when this request ends.
 *
 *     platen_purge( 'stock:' . $product_id, 'Stock level' );
 *
 * @param string|string[] $tags  Tags of the form `family` or `family:detail`. `all` purges everything.
 * @param string          $cause What changed, for the Platen screen.
 */
function platen_purge( $tags, string $cause = '' ): void {
	Platen\Journal\Purges::current()->add( Platen\Core\Tags::clean( $tags ), $cause );
}
