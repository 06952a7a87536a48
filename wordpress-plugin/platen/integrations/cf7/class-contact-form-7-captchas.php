<?php
/**
 * Contact Form 7's captchas.
 *
 * @package Platen
 */

namespace Platen\Integrations\Cf7;

/**
 * Its own scripts fetch a token only for its own markup, so the front end's form does that. The shape is `WpCaptcha` in shared/forms.ts.
 */
final class Contact_Form_7_Captchas {

	private const TURNSTILE_OPTIONS = array( 'action', 'appearance', 'size', 'theme', 'language' );

	/**
	 * The services that will check a form.
	 *
	 * @return array<array<string, mixed>>
	 */
	public static function of( \WPCF7_ContactForm $form ): array {
		$site_key = static fn ( string $class ): string => class_exists( $class ) && $class::get_instance()->is_active() ? $class::get_instance()->get_sitekey() : '';
		$host     = apply_filters( 'wpcf7_use_recaptcha_net', false ) ? 'www.recaptcha.net' : 'www.google.com';
		$actions  = apply_filters( 'wpcf7_recaptcha_actions', array_combine( array( 'homepage', 'contactform' ), array( 'homepage', 'contactform' ) ) );
		$tag      = array_values( wp_list_filter( $form->scan_form_tags(), array( 'basetype' => 'turnstile' ) ) )[0] ?? null;
		$options  = array_map( static fn ( string $name ) => $tag ? $tag->get_option( $name, '[-\w]+', true ) : false, self::TURNSTILE_OPTIONS );

		$captchas = array(
			array(
				'service'   => 'recaptcha',
				'name'      => '_wpcf7_recaptcha_response',
				'siteKey'   => $site_key( 'WPCF7_RECAPTCHA' ),
				'scriptUrl' => "https://$host/recaptcha/api.js?render=" . rawurlencode( $site_key( 'WPCF7_RECAPTCHA' ) ),
				'options'   => array( 'action' => (string) $actions['contactform'] ),
			),
			array(
				'service'   => 'turnstile',
				'name'      => '_wpcf7_turnstile_response',
				'siteKey'   => $site_key( 'WPCF7_Turnstile' ),
				'scriptUrl' => 'https://challenges.cloudflare.com/turnstile/v0/api.js?render=explicit',
				'options'   => (object) array_filter( array_combine( self::TURNSTILE_OPTIONS, $options ) ),
			),
		);
		return array_values( wp_list_filter( $captchas, array( 'siteKey' => '' ), 'NOT' ) );
	}
}
