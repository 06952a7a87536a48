<?php
/**
 * The test in Tools > Site Health.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Builds\Build_Config;
use Platen\Builds\Build_Status;
use Platen\Core\Config;
use Platen\Rest\Status;

/**
 * Reports whether edits reach the front end.
 */
final class Site_Health {

	public static function register(): void {
		add_filter( 'site_status_tests', array( self::class, 'add_test' ) );
	}

	/**
	 * Adds the test.
	 *
	 * @param array<string, mixed> $tests The tests.
	 * @return array<string, mixed>
	 */
	public static function add_test( array $tests ): array {
		$tests['direct']['platen'] = array(
			'label' => __( 'Platen', 'platen' ),
			'test'  => array( self::class, 'run' ),
		);
		return $tests;
	}

	/**
	 * The test's result.
	 *
	 * @return array<string, mixed>
	 */
	public static function run(): array {
		$problems = Status::check()['problems'];
		$warnings = array_merge( $problems, array_filter( array( Build_Status::lateness() ) ) );
		$advice   = Warnings::all();
		$lines    = $warnings ?: array_filter(
			array(
				Config::is_static() ? '' : __( 'Every front end accepts signed purges from this site.', 'platen' ),
				Build_Config::has_hook() ? Build_Status::summary() : '',
			)
		);
		return array(
			'test'        => 'platen',
			'status'      => $warnings ? ( $problems && Config::is_in_use() ? 'critical' : 'recommended' ) : ( $advice ? 'recommended' : 'good' ),
			'label'       => $warnings ? __( 'Edits may not reach the Platen front end', 'platen' ) : __( 'Edits reach the Platen front end', 'platen' ),
			'badge'       => array(
				'label' => __( 'Platen', 'platen' ),
				'color' => 'blue',
			),
			'description' => '<p>' . implode( '</p><p>', array_map( 'esc_html', array_merge( $lines, $advice ) ) ) . '</p>',
			'actions'     => sprintf( '<p><a href="%s">%s</a></p>', esc_url( Admin_Page::url() ), esc_html__( 'Open the Platen screen', 'platen' ) ),
		);
	}
}
