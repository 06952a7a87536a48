<?php
/**
 * Files that only the theme's own templates need.
 *
 * @package Platen
 */

namespace Platen\Resolve;

/**
 * A Vue page replaces the theme's templates. It needs no files for a cart in the theme's header, nor for the whole posts that
 * a theme shows in a list. For the parity check, this marks both, and takes what such a block has enqueued off the queues again.
 */
final class Theme_Only_Files {

	/**
	 * Each block that is being rendered, the innermost last: its name, and the queues as they were before it.
	 *
	 * @var array<array{string, array<string, string[]>}>
	 */
	private array $open = array();

	public function register(): void {
		add_filter( 'render_block_data', array( $this, 'begin_block' ), PHP_INT_MAX );
		add_filter( 'render_block', array( $this, 'end_block' ), PHP_INT_MAX, 2 );
		add_filter( 'the_content', array( $this, 'note_content' ), PHP_INT_MAX );
	}

	/**
	 * Notes the queues ahead of a plugin's block in a template.
	 *
	 * @param mixed $block Passed through.
	 * @return mixed
	 */
	public function begin_block( $block ) {
		if ( self::is_of_template( $block ) ) {
			$this->open[] = array( $block['blockName'], self::queues() );
		}
		return $block;
	}

	/**
	 * Puts the queues back, and names the block in a comment. What it holds, or has put off to the footer, needs no name.
	 *
	 * @param mixed $html  The block's output.
	 * @param mixed $block The parsed block.
	 * @return mixed
	 */
	public function end_block( $html, $block ) {
		$is_named = self::is_of_template( $block ) && $this->close( $block['blockName'] ) && ! $this->open && ! doing_action( 'wp_footer' );
		return $is_named && '' !== trim( (string) $html ) ? '<!-- platen:template-block ' . esc_html( $block['blockName'] ) . " -->$html" : $html;
	}

	/**
	 * A single post is on the Vue page too, and may need what a block around it has enqueued. A whole post in a list is marked,
	 * as a plugin may load its files from any later hook.
	 *
	 * @param mixed $content The post's HTML.
	 * @return mixed
	 */
	public function note_content( $content ) {
		$this->open = is_singular() ? array() : $this->open;
		$is_listed  = ! is_singular() && in_array( get_the_ID(), wp_list_pluck( (array) $GLOBALS['wp_the_query']->posts, 'ID' ), true );
		return $is_listed && ! doing_filter( 'get_the_excerpt' ) && ! doing_action( 'wp_footer' ) ? "$content<!-- platen:whole-post -->" : $content;
	}

	/**
	 * Dequeues what the innermost block has enqueued, if it has this name. A block that is rendered by its object was never opened.
	 */
	private function close( string $name ): bool {
		if ( ! $this->open || end( $this->open )[0] !== $name ) {
			return false;
		}
		$before = array_pop( $this->open )[1];
		foreach ( self::queues() as $dequeue => $handles ) {
			foreach ( array_diff( $handles, $before[ $dequeue ] ) as $handle ) {
				$dequeue( $handle );
			}
		}
		return true;
	}

	/**
	 * Whether a block is a plugin's, and stands outside the content and the widgets.
	 *
	 * @param mixed $block The parsed block.
	 */
	private static function is_of_template( $block ): bool {
		return ! str_starts_with( (string) ( $block['blockName'] ?? 'core/' ), 'core/' ) && ! doing_filter( 'the_content' ) && ! doing_filter( 'widget_block_content' );
	}

	/**
	 * Each queue, by the function that takes a handle off it. WordPress lists its modules since 6.9.
	 *
	 * @return array<string, string[]>
	 */
	private static function queues(): array {
		return array(
			'wp_dequeue_style'         => wp_styles()->queue,
			'wp_dequeue_script'        => wp_scripts()->queue,
			'wp_dequeue_script_module' => method_exists( 'WP_Script_Modules', 'get_queue' ) ? wp_script_modules()->get_queue() : array(),
		);
	}
}
