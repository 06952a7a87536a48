<?php
/**
 * Keeps its table's rows in the object cache, as WooCommerce does: one under its id, and all of them under the group's last change.
 */

add_action(
	'stand_in_install',
	static function (): void {
		$GLOBALS['wpdb']->query( 'CREATE TABLE wp_prices (id bigint NOT NULL PRIMARY KEY, price varchar(100) NOT NULL)' );
		$GLOBALS['wpdb']->query( "INSERT INTO wp_prices (id, price) VALUES (1, 'one'), (2, 'two')" );
	}
);

/**
 * @param int|string $key The key in the cache.
 */
function cached_prices( $key, string $sql ): string {
	$prices = wp_cache_get( $key, 'prices' );
	if ( false === $prices ) {
		$prices = implode( ',', $GLOBALS['wpdb']->get_col( $sql ) );
		wp_cache_set( $key, $prices, 'prices' );
	}
	return esc_html( $prices );
}

function set_price( int $id, string $price, bool $writes_through = false ): bool {
	$GLOBALS['wpdb']->update( 'wp_prices', compact( 'price' ), compact( 'id' ) );
	$writes_through ? wp_cache_set( $id, $price, 'prices' ) : wp_cache_delete( $id, 'prices' );
	return wp_cache_set( 'last_changed', microtime(), 'prices' );
}

add_shortcode( 'price', static fn (): string => cached_prices( 1, 'SELECT price FROM wp_prices WHERE id = 1' ) );
add_shortcode( 'prices', static fn (): string => cached_prices( 'all:' . wp_cache_get_last_changed( 'prices' ), 'SELECT price FROM wp_prices ORDER BY id' ) );

add_filter(
	'model_edits',
	static fn ( array $edits, stdClass $with ): array => $edits + array(
		'cached row' => array( 4, static fn () => set_price( 1 + ( $with->int )( 2 ), $with->text, (bool) ( $with->int )( 2 ) ) ),
	),
	10,
	2
);
