<?php
/**
 * Takes a page over when it is asked for with `?theme=1`, and shows the theme's own template in it, as WooCommerce's
 * block templates do with the theme's header and footer.
 */

add_filter(
	'template_include',
	static function ( $template ) {
		if ( ! isset( $_GET['theme'] ) ) {
			return $template;
		}
		include $template;
		return '';
	}
);

add_filter(
	'model_edits',
	static function ( array $edits, stdClass $with ): array {
		$save = static function ( string $route ) use ( $with ): bool {
			$request = new WP_REST_Request( 'POST', "/wp/v2/$route" );
			$parts   = '<!-- wp:template-part {"slug":"header"} /--><!-- wp:post-content /--><!-- wp:template-part {"slug":"footer"} /-->';
			$request->set_param( 'content', '<p>' . esc_html( $with->text ) . '</p>' . ( str_contains( $route, 'parts' ) ? '' : $parts ) );
			return ! rest_do_request( $request )->is_error();
		};
		return $edits + array(
			'edit a template'      => array( 1, static fn () => $save( 'templates/' . get_stylesheet() . '//page' ) ),
			'edit a template part' => array( 1, static fn () => $save( 'template-parts/' . get_stylesheet() . '//footer' ) ),
			'custom CSS'           => array( 1, static fn () => ! is_wp_error( wp_update_custom_css_post( '.c' . md5( $with->text ) . '{color:red}' ) ) ),
		);
	},
	10,
	2
);
