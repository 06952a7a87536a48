<?php
/**
 * The state of the set-up.
 *
 * @package Platen
 */

namespace Platen\Rest;

use Platen\Builds\Build_Config;
use Platen\Builds\Build_Status;
use Platen\Core\Addresses;
use Platen\Core\Cache_Watch;
use Platen\Core\Config;
use Platen\Core\Network;
use Platen\Core\Signature;
use Platen\Journal\Cron;
use Platen\Journal\Journal;
use Platen\Journal\Webhook;

/**
 * Gathers what Site Health, WP-CLI and `npm run doctor` report. The last asks at POST /platen/v1/status.
 */
final class Status {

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
			$problem    = Network::on_journal_site( static fn (): string => Webhook::test( $target ) );
			$problems[] = '' === $problem ? '' : Addresses::without_password( $target ) . ": $problem";
		}

		$journal = Journal::current();
		$pending = $journal->count_pending();
		if ( '' !== $journal->table->error() ) {
			/* translators: 1: the name of a table, 2: a database error. */
			$problems[] = sprintf( __( 'Let the database user create and use the table %1$s. (%2$s)', 'platen' ), $journal->table->name, $journal->table->error() );
		}
		if ( Cron::overdue() > Cron::GRACE ) {
			$problems[] = sprintf(
				/* translators: %s: a length of time, such as 2 hours. */
				__( 'Retries and scheduled posts are %s late. Let the front end reach wp-cron.php, or request it every minute from the system’s cron.', 'platen' ),
				human_time_diff( time() - Cron::overdue() )
			);
		}
		if ( wp_using_ext_object_cache() && ! Cache_Watch::current()->works() ) {
			$problems[] = __( 'Platen cannot watch this object cache, so every edit purges every page. Use a drop-in that works through $wp_object_cache.', 'platen' );
		}
		array_push( $problems, Build_Config::problem(), Build_Status::problem() );
		return array(
			'frontend_url' => Addresses::front(),
			'targets'      => array_map( array( Addresses::class, 'without_password' ), Config::targets() ),
			'pending'      => $pending,
			'build'        => Build_Status::data(),
			'samples'      => Sample_Pages::all(),
			'problems'     => array_values( array_filter( $problems ) ),
		);
	}
}
