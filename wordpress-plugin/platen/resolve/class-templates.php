<?php
/**
 * The template hierarchy.
 *
 * @package Platen
 */

namespace Platen\Resolve;

use Platen\Content\Developer_Ids;

/**
 * Lists the templates that WordPress would look for, without looking for them.
 */
final class Templates {

	/**
	 * In the order of template-loader.php. Each has an is_…() and a get_…_template() function.
	 */
	private const KINDS = array(
		'search',
		'front_page',
		'home',
		'privacy_policy',
		'post_type_archive',
		'taxonomy',
		'attachment',
		'single',
		'page',
		'singular',
		'category',
		'tag',
		'author',
		'date',
		'archive',
	);

	/**
	 * The candidates for the main query, most specific first, such as single-post, single, index.
	 *
	 * @return string[]
	 */
	public static function candidates(): array {
		$files   = array();
		$collect = static function ( array $templates ) use ( &$files ): array {
			$files = array_merge( $files, $templates );
			return array();
		};

		// With this support, each kind costs a database query for the theme's block templates.
		$has_block_templates = remove_theme_support( 'block-templates' );
		foreach ( self::KINDS as $kind ) {
			if ( call_user_func( 'taxonomy' === $kind ? 'is_tax' : "is_$kind" ) ) {
				$hook = ( 'post_type_archive' === $kind ? 'archive' : str_replace( '_', '', $kind ) ) . '_template_hierarchy';
				add_filter( $hook, $collect, PHP_INT_MAX );
				call_user_func( "get_{$kind}_template" );
				remove_filter( $hook, $collect, PHP_INT_MAX );
			}
		}
		if ( $has_block_templates ) {
			add_theme_support( 'block-templates' );
		}

		// A custom template may be in a folder of the theme.
		$names  = preg_replace( '#^.*/|\.(php|html)$#', '', $files );
		$format = is_single() ? get_post_format( get_queried_object() ) : false;
		$type   = $format ? array_search( 'single-' . get_post_type( get_queried_object() ), $names, true ) : false;
		if ( false !== $type ) {
			array_splice( $names, $type, 0, "single-format-$format" );
		}
		$subject = get_queried_object();
		$by_id   = $subject instanceof \WP_Post ? Developer_Ids::templates( $subject ) : array();
		return array_values( array_unique( array_merge( $by_id, $names, array( 'index' ) ) ) );
	}
}
