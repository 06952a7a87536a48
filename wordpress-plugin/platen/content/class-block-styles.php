<?php
/**
 * The CSS that blocks need.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Additions\Policy;
use Platen\Core\Owners;
use Platen\Tagging\Recorder;

/**
 * Gathers what a theme would print for some rendered blocks, and the REST API leaves out: the block
 * library's CSS, theme.json's presets, and the layout CSS that rendering generates. The theme's own
 * look is not part of it.
 */
final class Block_Styles {

	/**
	 * The classes that the front end's scripts and styles add.
	 */
	private const LIVE_CLASSES = array( 'is-open', 'is-active', 'wp-embed-responsive' );

	/**
	 * Rendering attaches inline CSS to these: block style variations, and a block's own CSS.
	 */
	private const INLINE_HANDLES = array( 'block-style-variation-styles', 'wp-block-custom-css' );

	private const PRESET_CLASS = '/has-(?!(?:text|link|inline|border)-color(?![\w-]))[\w-]+-(?:color|gradient-background|font-size|font-family)/';

	/**
	 * Runs a callback that renders blocks.
	 *
	 * @param callable(): string $render Returns the HTML.
	 * @return array{html: string, css: string, stylesheets: string[]}
	 */
	public static function around( callable $render ): array {
		$names = array();
		$note  = static function ( $html, $block ) use ( &$names ) {
			$names[ $block['blockName'] ?? '' ] = true;
			return $html;
		};

		$queued = wp_styles()->queue;
		Plain_Blocks::register();
		add_filter( 'render_block', $note, 10, 2 );
		$html = Post_Embeds::around( $render );
		remove_filter( 'render_block', $note );

		if ( ! $names && ! str_contains( $html, 'wp-block-' ) && wp_styles()->queue === $queued ) {
			return array(
				'html'        => $html,
				'css'         => '',
				'stylesheets' => array(),
			);
		}

		Recorder::add( array( 'styles' ) );
		$html .= self::duotone_filters( $html );
		// Plugins' blocks and shortcodes enqueue their styles as they render.
		$handles = array_diff( wp_styles()->queue, $queued );
		foreach ( array_keys( $names ) as $name ) {
			$handles = array_merge( $handles, \WP_Block_Type_Registry::get_instance()->get_registered( $name )->style_handles ?? array() );
		}

		list( $stylesheets, $inline ) = self::of_handles( $handles );

		// Merging theme.json takes longer than the rest of a plain post, so it waits for a preset's class or a variable.
		$presets = preg_match( self::PRESET_CLASS, $html ) ? self::global_css( 'presets' ) : '';
		$css     = Css::used_rules(
			self::library( array_keys( $names ), $html ) . self::registered_styles( $html ) . $presets . $inline
				. wp_style_engine_get_stylesheet_from_context( 'block-supports', array( 'prettify' => false ) ),
			$html,
			self::LIVE_CLASSES
		);
		$css    .= self::of_live_blocks( $html );
		if ( Css::uses_variables( $css . $html ) ) {
			$css = Css::used_variables( self::global_css( 'variables' ), $css . $html ) . $css;
		}
		return compact( 'html', 'css', 'stylesheets' );
	}

	/**
	 * All of theme.json's variables.
	 */
	public static function variables(): string {
		Recorder::add( array( 'styles' ) );
		return self::global_css( 'variables' );
	}

	/**
	 * The whole CSS of the blocks that WordPress's modules run, as those add classes and markup.
	 */
	private static function of_live_blocks( string $html ): string {
		preg_match_all( '#\sdata-wp-interactive=[^>]{0,30}?core\W{1,2}([a-z-]+)#', Policy::carries( Owners::WORDPRESS ) ? $html : '', $found );
		$path = static fn ( string $block ): string => ABSPATH . WPINC . "/blocks/$block/style" . ( is_rtl() ? '-rtl.min.css' : '.min.css' );
		return implode( '', array_map( 'file_get_contents', array_filter( array_map( $path, array_unique( $found[1] ) ), 'is_file' ) ) );
	}

	/**
	 * Core's CSS for the blocks that were rendered, or whose classes are in use.
	 *
	 * @param string[] $names The rendered blocks.
	 * @param string   $html  Their HTML.
	 */
	private static function library( array $names, string $html ): string {
		preg_match_all( '/\bwp-block-([a-z-]+)/', $html, $found );
		$suffix = is_rtl() ? '-rtl.min.css' : '.min.css';
		$files  = array( "css/dist/block-library/common$suffix" );
		$blocks = array_unique( array_merge( preg_filter( '#^core/([a-z-]+)$#', '$1', $names ), $found[1] ) );
		// The order of the library's own bundle.
		sort( $blocks );
		foreach ( $blocks as $block ) {
			$files[] = "blocks/$block/style$suffix";
		}
		$paths = array_filter( array_map( static fn ( string $file ): string => ABSPATH . WPINC . "/$file", $files ), 'is_file' );
		return implode( '', array_map( 'file_get_contents', $paths ) );
	}

	/**
	 * The CSS that register_block_style() was given, for the styles that are in use.
	 */
	private static function registered_styles( string $html ): string {
		$css = '';
		foreach ( \WP_Block_Styles_Registry::get_instance()->get_all_registered() as $styles ) {
			foreach ( $styles as $name => $style ) {
				$css .= str_contains( $html, "is-style-$name" ) ? $style['inline_style'] ?? '' : '';
			}
		}
		return $css;
	}

	/**
	 * The 'variables' or the 'presets' of theme.json. Both are asked for at once, as a request's second
	 * call of wp_get_global_stylesheet() can parse the theme's files all over again.
	 */
	private static function global_css( string $type ): string {
		static $parts = null;
		// The variables come first, and each preset's selector has a class that starts with `has-`.
		$parts ??= preg_split( '/(?:^|\})\K(?=[^{}]*\.has-[^{}]*\{)/', wp_get_global_stylesheet( array( 'variables', 'presets' ) ), 2 );
		return $parts[ 'variables' === $type ? 0 : 1 ] ?? '';
	}

	/**
	 * The files and inline CSS of registered styles, apart from core's.
	 *
	 * @param string[] $handles Their handles.
	 * @return array{0: string[], 1: string}
	 */
	private static function of_handles( array $handles ): array {
		$urls   = array();
		$inline = '';
		foreach ( array_unique( array_merge( $handles, self::INLINE_HANDLES ) ) as $handle ) {
			$style = wp_styles()->registered[ $handle ] ?? null;
			if ( ! $style || ( is_string( $style->src ) && str_contains( $style->src, '/' . WPINC . '/' ) ) ) {
				continue;
			}
			// It is printed with the page's other additions, in its place among them.
			$is_queued = in_array( $handle, array_diff( wp_styles()->queue, self::INLINE_HANDLES ), true ) && ! str_starts_with( $handle, 'wp-block-' );
			if ( $is_queued && Policy::carries( Owners::of_url( (string) $style->src ) ) ) {
				continue;
			}
			if ( is_string( $style->src ) && '' !== $style->src ) {
				$url    = \WP_Http::make_absolute_url( $style->src, site_url( '/' ) );
				$urls[] = $style->ver ? add_query_arg( 'ver', $style->ver, $url ) : $url;
			}
			$inline .= implode( '', array_filter( (array) ( $style->extra['after'] ?? array() ), 'is_string' ) );
		}
		return array( $urls, $inline );
	}

	/**
	 * The SVG filters of duotone images, which WordPress prints in the footer.
	 */
	private static function duotone_filters( string $html ): string {
		if ( ! str_contains( $html, 'wp-duotone-' ) || ! is_callable( array( 'WP_Duotone', 'output_footer_assets' ) ) ) {
			return '';
		}
		\WP_Duotone::output_block_styles();
		ob_start();
		\WP_Duotone::output_footer_assets();
		$filters = (string) ob_get_clean();

		// A preset's rule refers to its filter through a custom property.
		preg_match_all( '/id="wp-duotone-([\w-]+)"/', $filters, $ids );
		$rules = array_map( static fn ( string $id ): string => "--wp--preset--duotone--$id:url(#wp-duotone-$id)", $ids[1] );
		return $filters . '<style>:root{' . implode( ';', $rules ) . '}</style>';
	}
}
