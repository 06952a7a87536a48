<?php
/**
 * The fields of a form of Contact Form 7.
 *
 * @package Platen
 */

namespace Platen\Integrations\Cf7;

/**
 * A form there is HTML with form-tags in it. This gives a field for each tag, and a note for any text that is
 * no label. The shape is `WpFormField` in shared/forms.ts.
 */
final class Contact_Form_7_Fields {

	private const INPUTS = array( 'text', 'email', 'url', 'tel', 'number', 'range', 'date', 'textarea', 'hidden', 'file' );

	private const CHOICES = array( 'select', 'checkbox', 'radio' );

	/**
	 * The form.
	 *
	 * @param \WPCF7_ContactForm $form The form.
	 * @return array{submit: string, fields: array<array<string, mixed>>}
	 */
	public static function of( \WPCF7_ContactForm $form ): array {
		$tags   = $form->scan_form_tags();
		$text   = new Contact_Form_7_Text( (string) $form->prop( 'form' ), array_map( static fn ( $tag ) => $tag->get_option( 'id', '', true ), $tags ) );
		$submit = '';
		$fields = array();
		foreach ( $tags as $tag ) {
			if ( ! $text->move_past( $tag ) ) {
				continue;
			}
			$own = self::fields( $tag );
			if ( 'submit' === $tag->basetype ) {
				$submit = (string) ( $tag->values[0] ?? '' );
			}
			if ( $own && 'hidden' !== $own[0]['type'] ) {
				$label           = ( $own[0]['label'] ?? '' ) ?: $text->take_label( (string) $tag->get_option( 'id', '', true ) );
				$own[0]['label'] = $label ?: esc_html( $own[0]['placeholder'] ?? ucfirst( strtr( $tag->name, '-_', '  ' ) ) );
				$own             = array_merge( $text->take_note(), $own );
			}
			array_push( $fields, ...$own );
		}
		return compact( 'submit' ) + array( 'fields' => array_merge( $fields, $text->last_note() ) );
	}

	/**
	 * The fields that one tag stands for: none when it needs a script, as a captcha does.
	 *
	 * @param \WPCF7_FormTag $tag The tag.
	 * @return array<array<string, mixed>>
	 */
	private static function fields( \WPCF7_FormTag $tag ): array {
		$field = array(
			'type'       => $tag->basetype,
			'name'       => $tag->name,
			'isRequired' => $tag->is_required() || 'radio' === $tag->basetype,
		);
		if ( in_array( $tag->basetype, self::INPUTS, true ) ) {
			return array( $field + self::input( $tag ) );
		}
		if ( in_array( $tag->basetype, self::CHOICES, true ) ) {
			return array( self::choices( $tag ) + $field );
		}
		if ( 'acceptance' === $tag->basetype ) {
			$consent = array(
				'type'       => 'consent',
				'label'      => wp_kses_data( trim( $tag->content ?: (string) ( $tag->values[0] ?? '' ) ) ),
				'isRequired' => ! $tag->has_option( 'optional' ) && ! $tag->has_option( 'invert' ),
				'value'      => $tag->has_option( 'default:on' ) ? array( '1' ) : array(),
			);
			return array( $consent + $field );
		}
		return 'quiz' === $tag->basetype ? self::quiz( $tag ) : array();
	}

	/**
	 * What a field that is typed into has besides its name.
	 *
	 * @param \WPCF7_FormTag $tag The tag.
	 * @return array<string, mixed>
	 */
	private static function input( \WPCF7_FormTag $tag ): array {
		$text    = (string) ( $tag->content ?: $tag->values[0] ?? '' );
		$is_hint = $tag->has_option( 'placeholder' ) || $tag->has_option( 'watermark' );
		$bound   = static fn ( string $side ) => 'date' === $tag->basetype ? $tag->get_date_option( $side ) : $tag->get_option( $side, '', true );
		$input   = array(
			'value'        => $is_hint || '' === $text ? '' : array( $text ),
			'placeholder'  => $is_hint ? $text : '',
			'autocomplete' => $tag->get_option( 'autocomplete', '[-0-9a-zA-Z]+', true ),
			'maxLength'    => (int) $tag->get_maxlength_option() ?: '',
			'min'          => $bound( 'min' ),
			'max'          => $bound( 'max' ),
			'step'         => $tag->get_option( 'step', '', true ),
			'accept'       => 'file' === $tag->basetype ? wpcf7_acceptable_filetypes( $tag->get_option( 'filetypes' ), 'attr' ) : '',
		);
		return array_filter( $input, static fn ( $value ): bool => '' !== $value && false !== $value );
	}

	/**
	 * The options of a list. What follows a pipe in one, such as a recipient, is not among them.
	 *
	 * @param \WPCF7_FormTag $tag The tag.
	 * @return array<string, mixed>
	 */
	private static function choices( \WPCF7_FormTag $tag ): array {
		$more    = array_values( (array) $tag->get_data_option() );
		$values  = array_merge( $tag->values, $more );
		$options = array_map( static fn ( $value, $label ): array => compact( 'value', 'label' ), $values, array_merge( $tag->labels, $more ) );
		$numbers = wp_parse_id_list( strtr( (string) $tag->get_option( 'default', '', true ), '_', ',' ) );
		$chosen  = array_map( static fn ( int $number ) => $values[ $number - 1 ] ?? null, $numbers );
		if ( 'select' === $tag->basetype && $tag->has_option( 'include_blank' ) ) {
			array_unshift( $options, array( 'value' => '' ) + array( 'label' => '' ) );
		} elseif ( 'select' === $tag->basetype && $options && $tag->has_option( 'first_as_label' ) ) {
			$options[0]['value'] = '';
		}
		return array(
			'type'       => $tag->has_option( 'exclusive' ) ? 'radio' : $tag->basetype,
			'options'    => $options,
			'value'      => array_values( array_filter( $chosen, 'is_string' ) ),
			'isMultiple' => 'checkbox' === $tag->basetype ? ! $tag->has_option( 'exclusive' ) : $tag->has_option( 'multiple' ),
		);
	}

	/**
	 * A quiz's first question, as a cached page cannot change it, and the hash of its answer.
	 *
	 * @param \WPCF7_FormTag $tag The tag.
	 * @return array<array<string, mixed>>
	 */
	private static function quiz( \WPCF7_FormTag $tag ): array {
		list( $question, $answer ) = $tag->pipes && ! $tag->pipes->zero() ? $tag->pipes->to_array()[0] : array( '1+1=?', '2' );
		return array(
			array(
				'type'       => 'text',
				'name'       => $tag->name,
				'label'      => esc_html( $question ),
				'isRequired' => true,
			),
			array(
				'type'  => 'hidden',
				'name'  => "_wpcf7_quiz_answer_$tag->name",
				'value' => array( wp_hash( wpcf7_canonicalize( $answer, array( 'strip_separators' => true ) ), 'wpcf7_quiz' ) ),
			),
		);
	}
}
