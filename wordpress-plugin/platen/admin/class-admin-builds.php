<?php
/**
 * The builds on the Platen screen.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Builds\Build_Config;
use Platen\Builds\Build_Status;

/**
 * Shows their state, and the button that starts one.
 */
final class Admin_Builds {

	public static function show(): void {
		printf( '<h2>%s</h2>', esc_html__( 'Builds', 'platen' ) );
		$notices = array(
			'error'   => Build_Status::problem(),
			'warning' => Build_Status::lateness(),
		);
		foreach ( array_filter( $notices ) as $level => $text ) {
			printf( '<div class="notice notice-%s inline"><p>%s</p></div>', esc_attr( $level ), esc_html( $text ) );
		}
		$rule = sprintf(
			/* translators: 1 and 2: lengths of time, such as 30 seconds. */
			__( 'The site is built again once editing has paused for %1$s, and at most %2$s after an edit.', 'platen' ),
			human_time_diff( 0, max( 1, Build_Config::quiet() ) ),
			human_time_diff( 0, max( 1, Build_Config::max_wait() ) )
		);
		printf( '<p>%s</p><p id="platen-builds"><strong>%s</strong></p>', esc_html( $rule ), esc_html( Build_Status::summary() ) );
		Admin_Form::show( 'build', __( 'Build now', 'platen' ) );
	}
}
