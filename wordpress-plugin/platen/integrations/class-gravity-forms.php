<?php
/**
 * Gravity Forms.
 *
 * @package Platen
 */

namespace Platen\Integrations;

use Platen\Additions\Policy;
use Platen\Changes\Changes;
use Platen\Content\Form_Marker;
use Platen\Journal\Purges;

/**
 * Marks where a form stands in the content, and purges when it is saved. The front end reads and submits it through Gravity Forms' own REST API.
 */
final class Gravity_Forms {

	private const PROVIDER = 'gravity-forms';

	/**
	 * The first whose REST API keeps the files of a multi-file field.
	 */
	private const OLDEST_VERSION = '2.9.18';

	private const CHANGES = array(
		'gform_post_form_activated',
		'gform_post_form_deactivated',
		'gform_post_form_trashed',
		'gform_post_form_restored',
		'gform_after_delete_form',
	);

	public static function register(): void {
		Policy::draw_forms_of_caller();
		add_filter( 'pre_do_shortcode_tag', array( self::class, 'mark_shortcode' ), 10, 3 );
		add_filter( 'pre_render_block', array( self::class, 'mark_block' ), 10, 2 );
		add_filter( 'platen_internal_warnings', array( self::class, 'warn' ) );
		if ( isset( $_POST[ Form_Page::FIELD ] ) ) {
			add_filter( 'rest_request_before_callbacks', array( Gravity_Submission::class, 'begin' ), 10, 3 );
		}
		Changes::listen( 'gform_post_update_form_meta', static fn ( $meta, $id ) => self::changed( $id ), 10, 2 );
		foreach ( self::CHANGES as $hook ) {
			Changes::listen( $hook, array( self::class, 'changed' ) );
		}
	}

	/**
	 * Takes the place of the shortcode. With another `action`, that shows something else than a form.
	 *
	 * @param mixed  $output     False lets the shortcode run.
	 * @param string $shortcode  Its name.
	 * @param mixed  $attributes Its attributes.
	 * @return mixed
	 */
	public static function mark_shortcode( $output, string $shortcode, $attributes ) {
		$is_form = in_array( $shortcode, array( 'gravityform', 'gravityforms' ), true ) && 'form' === ( $attributes['action'] ?? 'form' );
		return $is_form && ! empty( $attributes['id'] ) ? Form_Marker::of( self::PROVIDER, (int) $attributes['id'] ) ?? $output : $output;
	}

	/**
	 * Takes the place of the block.
	 *
	 * @param mixed                $output Null lets the block render.
	 * @param array<string, mixed> $block  The parsed block.
	 * @return mixed
	 */
	public static function mark_block( $output, array $block ) {
		$id = 'gravityforms/form' === $block['blockName'] ? (int) ( $block['attrs']['formId'] ?? 0 ) : 0;
		return $id ? Form_Marker::of( self::PROVIDER, $id ) ?? $output : $output;
	}

	/**
	 * Tells administrators of a version that is too old.
	 *
	 * @param string[] $warnings The others.
	 * @return string[]
	 */
	public static function warn( array $warnings ): array {
		if ( version_compare( \GFForms::$version, self::OLDEST_VERSION, '<' ) ) {
			/* translators: 1: a version, 2: a later version. */
			$text       = __( 'Gravity Forms %1$s loses the files of a multi-file field that the front end sends. Update it to %2$s or later.', 'platen' );
			$warnings[] = sprintf( $text, \GFForms::$version, self::OLDEST_VERSION );
		}
		return $warnings;
	}

	/**
	 * Purges a form.
	 *
	 * @param int|string $id The form.
	 */
	public static function changed( $id ): void {
		/* translators: %d: a form's id. */
		Purges::current()->add( array( 'form:' . self::PROVIDER . '-' . (int) $id ), sprintf( __( 'Form %d', 'platen' ), $id ) );
	}
}
