<?php
/**
 * The header of a block theme.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Tagging\Reads;
use Platen\Tagging\Recorder;

/**
 * Finds the blocks of the header in the theme's templates, without rendering them.
 */
final class Block_Header {

	/**
	 * Stops a pattern that includes itself.
	 */
	private const MAX_DEPTH = 30;

	/**
	 * The header's blocks of one kind. Null when the theme has no header.
	 *
	 * @param string $name Such as `core/navigation`.
	 * @return array<array<string, mixed>>|null
	 */
	public static function blocks( string $name ): ?array {
		static $header = false;

		Recorder::add( array( 'template-part' ) );
		$header = false === $header ? self::find() : $header;
		return null === $header ? null : self::named( $header, $name );
	}

	/**
	 * The header of the front page. One that has no menu, as a landing page's, gives way to that of another template.
	 *
	 * @return array<array<string, mixed>>|null
	 */
	private static function find(): ?array {
		$plain = null;
		foreach ( array( 'front-page', 'page' === get_option( 'show_on_front' ) ? 'page' : 'home', 'index', 'single' ) as $slug ) {
			$blocks = self::flatten( parse_blocks( self::template( $slug, 'wp_template' )->content ?? '' ) );
			$header = wp_list_filter( $blocks, array( 'area' => 'header' ) );
			if ( self::named( $header, 'core/navigation' ) ) {
				return $header;
			}
			// A theme may have its menu in a sidebar, or in the template itself.
			$others = wp_list_filter( $blocks, array( 'area' => 'footer' ), 'NOT' );
			$menus  = array_keys( array_column( $others, 'blockName' ), 'core/navigation', true );
			if ( $menus ) {
				return array_slice( array_values( $others ), 0, $menus[0] + 1 );
			}
			$plain ??= $header ?: null;
		}
		return $plain;
	}

	/**
	 * Lists blocks at every depth, through parts and patterns. Each gets the `area` that it is in.
	 *
	 * @param array<array<string, mixed>> $blocks Parsed blocks.
	 * @param string                      $area   `header`, `footer` or nothing.
	 * @param int                         $depth  How deep they are.
	 * @return array<array<string, mixed>>
	 */
	private static function flatten( array $blocks, string $area = '', int $depth = 0 ): array {
		$all = array();
		foreach ( $depth < self::MAX_DEPTH ? $blocks : array() as $block ) {
			if ( ! $block['blockName'] || 'core/query' === $block['blockName'] || Navigation::is_hidden( $block ) ) {
				continue;
			}
			list( $inner, $names ) = self::inside( $block );

			$own   = $area ?: ( preg_match( '/\b(header|footer)\b/', implode( ' ', $names ), $found ) ? $found[1] : '' );
			$all[] = array( 'area' => $own ) + $block;
			array_push( $all, ...self::flatten( $inner, $own, $depth + 1 ) );
		}
		return $all;
	}

	/**
	 * A block's inner blocks, and the names that say which part of a page it is.
	 *
	 * @param array<string, mixed> $block A parsed block.
	 * @return array{0: array<array<string, mixed>>, 1: string[]}
	 */
	private static function inside( array $block ): array {
		$attributes = (array) $block['attrs'];
		$slug       = (string) ( $attributes['slug'] ?? '' );
		switch ( $block['blockName'] ) {
			case 'core/template-part':
				$part = self::template( $slug, 'wp_template_part' );
				return array( parse_blocks( $part->content ?? '' ), array( $part->area ?? '', $attributes['tagName'] ?? '', $slug ) );
			case 'core/pattern':
				return array( parse_blocks( \WP_Block_Patterns_Registry::get_instance()->get_registered( $slug )['content'] ?? '' ), array() );
			case 'core/block':
				Reads::post( $attributes['ref'] ?? 0 );
				$synced = empty( $attributes['ref'] ) ? null : get_post( (int) $attributes['ref'] );
				return array( $synced && 'publish' === $synced->post_status && ! $synced->post_password ? parse_blocks( $synced->post_content ) : array(), array() );
			case 'core/navigation':
				return array( array(), array() );
			default:
				return array( $block['innerBlocks'], array( $attributes['tagName'] ?? '' ) );
		}
	}

	/**
	 * A template or a part, as a visitor gets it. get_block_template() also finds an edit that is a draft, or in the trash.
	 */
	private static function template( string $slug, string $type ): ?\WP_Block_Template {
		$id       = get_stylesheet() . "//$slug";
		$template = get_block_template( $id, $type );
		return $template && 'publish' !== $template->status ? get_block_file_template( $id, $type ) : $template;
	}

	/**
	 * The blocks of one kind.
	 *
	 * @param array<array<string, mixed>> $blocks Parsed blocks.
	 * @param string                      $name   The kind.
	 * @return array<array<string, mixed>>
	 */
	private static function named( array $blocks, string $name ): array {
		return array_values( wp_list_filter( $blocks, array( 'blockName' => $name ) ) );
	}
}
