<?php
/**
 * Widget areas for anonymous readers.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Tagging\Recorder;

/**
 * Renders the theme's widget areas, with the same markup around each widget whatever the theme.
 */
final class Widgets {

	/**
	 * Each area that has widgets, by its id.
	 *
	 * @return array<string, array<string, mixed>>
	 */
	public static function by_area(): array {
		$areas = array();
		foreach ( $GLOBALS['wp_registered_sidebars'] as $id => $sidebar ) {
			Recorder::add( array( 'widgets' ) );
			if ( is_active_sidebar( $id ) ) {
				$areas[ $id ] = array( 'name' => $sidebar['name'] ) + Block_Styles::around( static fn (): string => self::render( $id ) );
			}
		}
		return $areas;
	}

	private static function render( string $id ): string {
		$GLOBALS['wp_registered_sidebars'][ $id ] = array(
			'before_sidebar' => '',
			'after_sidebar'  => '',
			'before_widget'  => '<div id="%1$s" class="widget %2$s">',
			'after_widget'   => '</div>',
			'before_title'   => '<h2>',
			'after_title'    => '</h2>',
		) + $GLOBALS['wp_registered_sidebars'][ $id ];

		// Generated ids and classes are numbered from 1 in each request, and the page's content has the low ones.
		for ( $skipped = 0; $skipped < 2000; $skipped++ ) {
			wp_unique_id();
		}

		ob_start();
		dynamic_sidebar( $id );
		return (string) ob_get_clean();
	}
}
