<?php
/**
 * Plugins' blocks in the theme's own templates.
 *
 * @package Platen
 */

namespace Platen\Resolve;

/**
 * A Vue page replaces the theme's templates, so it needs no files for a cart in the theme's header. For the parity check,
 * this names each such block in a comment, and takes what the block has enqueued off the queues again.
 */
final class Template_Blocks {

	/**
	 * A Vue page has the output of these too.
	 */
	private const KEPT = array( 'the_content', 'widget_block_content' );

	/**
	 * Each block that is being rendered, the innermost last: its name, and the queues as they were before it.
	 *
	 * @var array<array{string, array<string, string[]>}>
	 */
	private array $open = array();

	public function register(): void {
		add_filter( 'render_block_data', array( $this, 'begin' ), PHP_INT_MAX );
		add_filter( 'render_block', array( $this, 'end' ), PHP_INT_MAX, 2 );
		// A block around the content may have enqueued what that needs.
		add_filter( 'the_content', array( $this, 'forget' ) );
	}

	/**
	 * Notes the queues.
	 *
	 * @param mixed $block Passed through.
	 * @return mixed
	 */
	public function begin( $block ) {
		if ( self::is_of_template( $block ) ) {
			$this->open[] = array( $block['blockName'], self::queues() );
		}
		return $block;
	}

	/**
	 * Puts the queues back.
	 *
	 * @param mixed $html  The block's output.
	 * @param mixed $block The parsed block.
	 * @return mixed
	 */
	public function end( $html, $block ) {
		// A block that is rendered by its object has had no `render_block_data`.
		if ( ! $this->open || ! self::is_of_template( $block ) || end( $this->open )[0] !== $block['blockName'] ) {
			return $html;
		}
		list( $name, $before ) = array_pop( $this->open );
		foreach ( self::queues() as $dequeue => $handles ) {
			foreach ( array_diff( $handles, $before[ $dequeue ] ) as $handle ) {
				$dequeue( $handle );
			}
		}
		return $this->open || '' === trim( (string) $html ) ? $html : '<!-- platen:template-block ' . esc_html( $name ) . " -->$html";
	}

	/**
	 * Leaves the blocks in hand as they are.
	 *
	 * @param mixed $content Passed through.
	 * @return mixed
	 */
	public function forget( $content ) {
		$this->open = array();
		return $content;
	}

	/**
	 * Whether a block is a plugin's, and stands outside the content and the widgets.
	 *
	 * @param mixed $block The parsed block.
	 */
	private static function is_of_template( $block ): bool {
		return ! str_starts_with( (string) ( $block['blockName'] ?? 'core/' ), 'core/' ) && ! array_filter( self::KEPT, 'doing_filter' );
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
