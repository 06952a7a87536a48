<?php
/**
 * The tables on the Platen screen.
 *
 * @package Platen
 */

namespace Platen\Admin;

/**
 * Prints them as wp-admin does, and lets a narrow window scroll.
 */
final class Admin_Table {

	/**
	 * Prints a table.
	 *
	 * @param string     $id      Its id.
	 * @param string[]   $columns The headings, as text.
	 * @param string[][] $rows    The cells, as escaped HTML.
	 */
	public static function show( string $id, array $columns, array $rows ): void {
		printf( '<div style="overflow-x:auto"><table id="%s" class="widefat striped">', esc_attr( $id ) );
		printf( '<thead><tr><th scope="col">%s</th></tr></thead><tbody>', implode( '</th><th scope="col">', array_map( 'esc_html', $columns ) ) );
		foreach ( $rows as $cells ) {
			printf( '<tr><td>%s</td></tr>', implode( '</td><td>', $cells ) );
		}
		echo '</tbody></table></div>';
	}

	/**
	 * How long ago a Unix time was, as HTML.
	 */
	public static function ago( int $time ): string {
		return sprintf(
			'<time datetime="%s" title="%s">%s</time>',
			esc_attr( gmdate( 'c', $time ) ),
			esc_attr( wp_date( get_option( 'date_format' ) . ' ' . get_option( 'time_format' ), $time ) ),
			/* translators: %s: a length of time, such as 2 minutes. */
			esc_html( sprintf( __( '%s ago', 'platen' ), human_time_diff( $time ) ) )
		);
	}
}
