<?php
/**
 * The state of the set-up.
 *
 * @package Platen
 */

namespace Platen;

/**
 * Gathers what Site Health, WP-CLI and `npm run doctor` report. The last asks at POST /platen/v1/status.
 */
final class Status {

	/**
	 * Seconds that timed work may be late before it counts as stuck.
	 */
	public const CRON_GRACE = 5 * MINUTE_IN_SECONDS;

	public static function register(): void {
		add_action( 'rest_api_init', array( self::class, 'register_route' ) );
	}

	public static function register_route(): void {
		register_rest_route(
			'platen/v1',
			'/status',
			array(
				'methods'             => \WP_REST_Server::CREATABLE,
				'permission_callback' => array( Signature::class, 'check' ),
				'callback'            => array( self::class, 'check' ),
			)
		);
	}

	/**
	 * Tests every target, and looks at the journal, WP-Cron and the builds. The build hook cannot be tested without a build.
	 *
	 * @return array{frontend_url: string, targets: string[], pending: int, build: array<string, mixed>|null, problems: string[]}
	 */
	public static function check(): array {
		$problems = array_filter( array( Config::problem() ) );
		foreach ( $problems ? array() : Config::targets() as $target ) {
			$problem    = Webhook::test( $target );
			$problems[] = '' === $problem ? '' : Addresses::without_password( $target ) . ": $problem";
		}

		$pending = Journal::count_pending();
		if ( '' !== Journal_Table::error() ) {
			/* translators: 1: the name of a table, 2: a database error. */
			$problems[] = sprintf( __( 'Let the database user create and use the table %1$s. (%2$s)', 'platen' ), Journal_Table::name(), Journal_Table::error() );
		}
		if ( Cron::overdue() > self::CRON_GRACE ) {
			$problems[] = sprintf(
				/* translators: %s: a length of time, such as 2 hours. */
				__( 'Retries and scheduled posts are %s late. Let the front end reach wp-cron.php, or request it every minute from the system’s cron.', 'platen' ),
				human_time_diff( time() - Cron::overdue() )
			);
		}
		array_push( $problems, Build_Config::problem(), Build_Status::problem() );
		return array(
			'frontend_url' => Config::frontend_url(),
			'targets'      => array_map( array( Addresses::class, 'without_password' ), Config::targets() ),
			'pending'      => $pending,
			'build'        => Build_Status::data(),
			'problems'     => array_values( array_filter( $problems ) ),
		);
	}
}
