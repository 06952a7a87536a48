<?php
/**
 * Contact Form 7.
 *
 * @package Platen
 */

namespace Platen\Integrations\Cf7;

use Platen\Additions\Policy;
use Platen\Changes\Causes;
use Platen\Changes\Changes;
use Platen\Content\Form_Marker;
use Platen\Core\Noise;
use Platen\Integrations\Form_Page;
use Platen\Journal\Purges;
use Platen\Tagging\Recorder;

/**
 * Marks where a form stands in the content, answers GET /platen/v1/contact-form-7/ID with its fields, and purges when it is saved.
 * Submissions go to Contact Form 7's own route.
 */
final class Contact_Form_7 {

	private const PROVIDER = 'contact-form-7';

	public static function register(): void {
		Policy::draw_forms_of_caller();
		add_action( 'rest_api_init', array( self::class, 'register_route' ) );
		add_filter( 'pre_do_shortcode_tag', array( self::class, 'mark' ), 10, 3 );
		add_filter( 'rest_request_before_callbacks', array( self::class, 'name_page' ), 10, 3 );
		Changes::listen( 'clean_post_cache', array( self::class, 'changed' ), 10, 2 );
		// A form's fields are meta, which is written after the post.
		Changes::listen( 'wpcf7_after_save', static fn ( \WPCF7_ContactForm $form ) => self::changed( (int) $form->id(), get_post( $form->id() ) ) );
	}

	public static function register_route(): void {
		register_rest_route(
			'platen/v1',
			'/contact-form-7/(?P<id>\d+)',
			array(
				'methods'             => \WP_REST_Server::READABLE,
				'permission_callback' => '__return_true',
				'callback'            => array( self::class, 'describe' ),
				'platen_tags'         => array(),
			)
		);
	}

	/**
	 * What a visitor would see of a form.
	 *
	 * @param \WP_REST_Request $request The request.
	 * @return array<string, mixed>|\WP_Error
	 */
	public static function describe( \WP_REST_Request $request ) {
		$form = wpcf7_contact_form( (int) $request['id'] );
		if ( ! self::is_open( $form ) ) {
			return new \WP_Error( 'platen_no_form', __( 'There is no such form for visitors.', 'platen' ), array( 'status' => 404 ) );
		}
		Recorder::add( self::tags( (int) $form->id() ) );
		return Contact_Form_7_Fields::of( $form ) + array( 'captchas' => Contact_Form_7_Captchas::of( $form ) );
	}

	/**
	 * Takes the place of the shortcode, which the form's block saves too.
	 *
	 * @param mixed  $output     False lets the shortcode run.
	 * @param string $shortcode  Its name.
	 * @param mixed  $attributes Its attributes.
	 * @return mixed
	 */
	public static function mark( $output, string $shortcode, $attributes ) {
		if ( false !== $output || self::PROVIDER !== $shortcode || ! Recorder::is_recording() ) {
			return $output;
		}
		// In the shortcode's own order. Hashes came with version 5.8.
		$id   = trim( $attributes['id'] ?? '' );
		$form = function_exists( 'wpcf7_get_contact_form_by_hash' ) ? wpcf7_get_contact_form_by_hash( $id ) : null;
		$form = $form ?: wpcf7_contact_form( $id ) ?: wpcf7_get_contact_form_by_title( trim( $attributes['title'] ?? '' ) );

		Recorder::add( $form ? self::tags( (int) $form->id() ) : array( 'form' ) );
		return self::is_open( $form ) ? Form_Marker::of( self::PROVIDER, (int) $form->id() ) ?? $output : $output;
	}

	/**
	 * Tells the mail-tags `[_url]` and `[_post_*]` which page a form was sent from.
	 *
	 * @param mixed            $response Passed through.
	 * @param mixed            $handler  Unused.
	 * @param \WP_REST_Request $request  The request.
	 * @return mixed
	 */
	public static function name_page( $response, $handler, \WP_REST_Request $request ) {
		$page = Form_Page::take( $request, 'contact-form-7/v1' );
		if ( $page ) {
			$_POST['_wpcf7_container_post'] = $page->post_id;
		}
		return $response;
	}

	public static function changed( int $id, \WP_Post $post ): void {
		if ( 'wpcf7_contact_form' === $post->post_type && ! Noise::is_front_end() ) {
			Purges::current()->add( self::tags( $id ), Causes::post( $post ) );
		}
	}

	private static function is_open( ?\WPCF7_ContactForm $form ): bool {
		return $form && 'trash' !== get_post_status( $form->id() ) && ! $form->is_true( 'subscribers_only' );
	}

	/**
	 * The tags of a form.
	 *
	 * @param int $id The form.
	 * @return string[]
	 */
	private static function tags( int $id ): array {
		return array( 'form:' . self::PROVIDER . "-$id" );
	}
}
