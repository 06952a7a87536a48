<?php
/**
 * A form of Gravity Forms that the front end sends.
 *
 * @package Platen
 */

namespace Platen\Integrations;

/**
 * Adds what the form's own HTML and address would have told Gravity Forms, and only WordPress knows.
 */
final class Gravity_Submission {

	/**
	 * Makes the request that of the form's page, until the route has answered.
	 *
	 * @param mixed            $response Passed through.
	 * @param mixed            $handler  Unused.
	 * @param \WP_REST_Request $request  The request.
	 * @return mixed
	 */
	public static function begin( $response, $handler, \WP_REST_Request $request ) {
		$page = Form_Page::take( $request, 'gf/v2' );
		if ( ! $page || ! preg_match( '#^http(s?)://([^/?]+)(.*)#', $page->url, $parts ) ) {
			return $response;
		}
		// An entry's source_url and the merge tag {embed_url} are made of these, and have no filter.
		$server                 = $_SERVER;
		$_SERVER['HTTPS']       = $parts[1] ? 'on' : 'off';
		$_SERVER['HTTP_HOST']   = $parts[2];
		$_SERVER['REQUEST_URI'] = $parts[3];

		$restore = static function ( $answer, $route, $answered ) use ( $server, $request ) {
			$_SERVER = $answered === $request ? $server : $_SERVER;
			return $answer;
		};
		add_filter( 'rest_request_after_callbacks', $restore, 10, 3 );
		add_filter( 'gform_source_id_pre_save_entry', static fn ( $id ) => $id ?: $page->post_id ?: null, 0 );
		add_filter( 'gform_pre_process', array( self::class, 'complete' ) );
		return $response;
	}

	/**
	 * Gives a consent the revision that holds its description, and an amount the decimal separator of the site's currency.
	 *
	 * @param mixed $form The form, which is passed through.
	 * @return mixed
	 */
	public static function complete( $form ) {
		foreach ( $form['fields'] ?? array() as $field ) {
			$name = "input_$field->id";
			if ( 'consent' === $field->get_input_type() && ! empty( $_POST[ "{$name}_1" ] ) ) {
				$_POST[ "{$name}_3" ] = (string) \GFFormsModel::get_latest_form_revisions_id( $form['id'] );
			}
			// A hidden field holds its default, which is spelled in the currency's way already.
			$is_amount = 'number' === $field->get_input_type() && 'currency' === $field->numberFormat && 'hidden' !== $field->visibility;
			if ( $is_amount && is_string( $_POST[ $name ] ?? null ) && ! \GFCommon::is_currency_decimal_dot() ) {
				$_POST[ $name ] = preg_replace( '/^(-?\d*)\.(\d+)$/D', '$1,$2', $_POST[ $name ] );
			}
		}
		return $form;
	}
}
