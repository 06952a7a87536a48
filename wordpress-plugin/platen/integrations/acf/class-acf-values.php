<?php
/**
 * The values of ACF's fields.
 *
 * @package Platen
 */

namespace Platen\Integrations\Acf;

/**
 * Makes each value ready for a component, whatever its field's return format. ACF's own formats would give
 * away drafts and email addresses. What the front end has to adapt goes as `{ "_platen": kind, "value": … }`.
 */
final class Acf_Values {

	/**
	 * These hold no value, or a secret.
	 */
	private const SKIPPED = array( 'tab', 'message', 'accordion', 'separator', 'password' );

	/**
	 * Lists go without bodies, rows and other posts. That also ends a circle of related posts.
	 */
	private const ONLY_IN_FULL = array( 'wysiwyg', 'oembed', 'flexible_content', 'repeater', 'gallery', 'relationship', 'post_object' );

	private const ALWAYS_LISTS = array( 'gallery', 'relationship' );

	/**
	 * ACF's own formatting of these gives plain data.
	 */
	private const FORMATTED = array( 'select', 'checkbox', 'radio', 'button_group', 'date_picker', 'date_time_picker', 'time_picker', 'color_picker', 'google_map' );

	/**
	 * ACF's "post id" of what has the values.
	 *
	 * @var int|string
	 */
	private $holder;

	private bool $in_full;

	/**
	 * Sets what is read.
	 *
	 * @param int|string $holder  ACF's "post id" of what has the values.
	 * @param bool       $in_full Whether to give every field.
	 */
	public function __construct( $holder, bool $in_full ) {
		$this->holder  = $holder;
		$this->in_full = $in_full;
	}

	/**
	 * Some fields' values, by name.
	 *
	 * @param array<array<string, mixed>> $fields The fields.
	 * @param array<string, mixed>|null   $row    For sub-fields: their raw values, by key.
	 * @return array<string, mixed>
	 */
	public function of( array $fields, ?array $row = null ): array {
		$values = array();
		foreach ( $fields as $field ) {
			$is_public = acf_get_field_type( $field['type'] )->show_in_rest ?? false;
			if ( ! $is_public || in_array( $field['type'], array_merge( self::SKIPPED, $this->in_full ? array() : self::ONLY_IN_FULL ), true ) ) {
				continue;
			}
			$raw = null === $row ? acf_get_value( $this->holder, $field ) : $row[ $field['key'] ] ?? null;

			/**
			 * Filters the value of an ACF field on its way to the front end.
			 *
			 * @param mixed                $value The value. For a type that Platen does not know, it is the stored one.
			 * @param array<string, mixed> $field The field.
			 */
			$values[ $field['_name'] ?? $field['name'] ] = apply_filters( 'platen_acf_value', $this->value( $field, $raw ), $field );
		}
		return $values;
	}

	/**
	 * One value.
	 *
	 * @param array<string, mixed> $field The field.
	 * @param mixed                $raw   Its stored value.
	 * @return mixed
	 */
	private function value( array $field, $raw ) {
		$rows = is_array( $raw ) ? array_values( array_filter( $raw, 'is_array' ) ) : array();
		switch ( $field['type'] ) {
			case 'group':
			case 'clone':
				return (object) $this->of( $field['sub_fields'], is_array( $raw ) ? $raw : array() );
			case 'repeater':
				return array_map( fn ( array $row ): object => (object) $this->of( $field['sub_fields'], $row ), $rows );
			case 'flexible_content':
				return $this->sections( array_column( $field['layouts'], 'sub_fields', 'name' ), $rows );
			case 'true_false':
				return (bool) $raw;
			case 'number':
			case 'range':
				return is_numeric( $raw ) ? $raw + 0 : null;
			case 'wysiwyg':
			case 'oembed':
				return Acf_References::typed( 'html', (string) $this->formatted( $field, $raw ) );
			case 'url':
				return $raw ? Acf_References::typed( 'url', esc_url_raw( $raw ) ) : null;
			case 'link':
				return Acf_References::link( $raw );
		}

		$find = Acf_References::finder( $field['type'] );
		if ( ! $find ) {
			return in_array( $field['type'], self::FORMATTED, true ) ? $this->formatted( $field, $raw ) : $raw;
		}
		$found   = array_values( array_filter( array_map( $find, array_filter( (array) $raw, 'is_scalar' ) ) ) );
		$is_list = in_array( $field['type'], self::ALWAYS_LISTS, true ) || ! empty( $field['multiple'] )
			|| in_array( $field['field_type'] ?? '', array( 'checkbox', 'multi_select' ), true );
		return $is_list ? $found : $found[0] ?? null;
	}

	/**
	 * The rows of a flexible content field.
	 *
	 * @param array<string, array<array<string, mixed>>> $layouts The sub-fields of each layout.
	 * @param array<array<string, mixed>>                $rows    The stored rows.
	 * @return array<array{layout: string, fields: object}>
	 */
	private function sections( array $layouts, array $rows ): array {
		$sections = array();
		foreach ( $rows as $row ) {
			$layout = $row['acf_fc_layout'] ?? '';
			if ( isset( $layouts[ $layout ] ) ) {
				$sections[] = compact( 'layout' ) + array( 'fields' => (object) $this->of( $layouts[ $layout ], $row ) );
			}
		}
		return $sections;
	}

	/**
	 * Runs the filters of acf_format_value(), which itself would give each row the first row's value:
	 * it remembers its results by the field's name.
	 *
	 * @param array<string, mixed> $field The field.
	 * @param mixed                $raw   Its stored value.
	 * @return mixed
	 */
	private function formatted( array $field, $raw ) {
		return apply_filters( 'acf/format_value', $raw, $this->holder, $field, false );
	}
}
