<?php
/**
 * The `wp platen` commands.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Builds\Build_Status;
use Platen\Builds\Builds;
use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Tags;
use Platen\Journal\Manual_Purge;
use Platen\Journal\Purges;
use Platen\Rest\Status;

/**
 * Checks, purges and builds the Platen front end.
 */
final class Command {

	/**
	 * Tests the connection to each front end, and reports the purges and the build that are waiting. Fails when something is wrong.
	 *
	 * ## OPTIONS
	 *
	 * [--format=<format>]
	 * : How to print the result.
	 * ---
	 * default: text
	 * options:
	 *   - text
	 *   - json
	 * ---
	 *
	 * @param string[]              $args  Unused.
	 * @param array<string, string> $flags The options.
	 */
	public function status( array $args, array $flags ): void {
		$status = Status::check();
		if ( 'json' === $flags['format'] ) {
			\WP_CLI::line( (string) wp_json_encode( $status, JSON_UNESCAPED_SLASHES ) );
			\WP_CLI::halt( $status['problems'] ? 1 : 0 );
		}
		\WP_CLI::line( 'Front end: ' . ( $status['frontend_url'] ?: 'none' ) );
		\WP_CLI::line( 'Targets: ' . ( implode( ' ', $status['targets'] ) ?: 'none' ) );
		\WP_CLI::line( "Purges waiting: {$status['pending']}" );
		if ( $status['build'] ) {
			\WP_CLI::line( 'Build hook: ' . ( $status['build']['host'] ?: 'malformed' ) );
			\WP_CLI::line( trim( 'Builds: ' . Build_Status::summary() . ' ' . Build_Status::lateness() ) );
		}
		array_map( array( \WP_CLI::class, 'warning' ), Warnings::all() );
		self::end( $status['problems'], Config::is_static() ? 'No build has failed or is overdue.' : 'The connection works.' );
	}

	/**
	 * Calls the build hook now. Fails when the host does not accept the call.
	 */
	public function build(): void {
		self::end( array_filter( array( Builds::build_now() ) ), 'The host has accepted the build.' );
	}

	/**
	 * Purges pages, tags or everything. Fails when a front end has not acknowledged it.
	 *
	 * ## OPTIONS
	 *
	 * [<what>...]
	 * : URLs, paths or tags.
	 *
	 * [--all]
	 * : Purge everything.
	 *
	 * ## EXAMPLES
	 *
	 *     wp platen purge /about/ post:5
	 *     wp platen purge --all
	 *
	 * @param string[]            $args  What to purge.
	 * @param array<string, bool> $flags The options.
	 */
	public function purge( array $args, array $flags ): void {
		$args = empty( $flags['all'] ) ? $args : array( Tags::ALL );
		if ( ! $args ) {
			\WP_CLI::error( 'Name the URLs, paths or tags to purge, or pass --all.' );
		}
		$tags  = array();
		$names = array();
		foreach ( $args as $what ) {
			$path = Addresses::path_of( $what );
			if ( null === $path && ! preg_match( '/^[\w-]+(:[\w-]+)?$/D', $what ) ) {
				\WP_CLI::error( "$what is neither a page of this site nor a tag. Nothing was purged." );
			}
			$tags[]  = null === $path ? $what : Tags::url( $path );
			$names[] = null === $path ? "the tag $what" : "the page $path";
		}
		self::end( Manual_Purge::run( Tags::clean( $tags ), implode( ' ', $args ) ), 'Purged ' . implode( ', ', $names ) . '.' );
	}

	/**
	 * Reports the outcome.
	 *
	 * @param string[] $problems What went wrong.
	 * @param string   $success  What to say when nothing did.
	 */
	private static function end( array $problems, string $success ): void {
		if ( $problems ) {
			\WP_CLI::error( implode( "\n", $problems ) );
		}
		\WP_CLI::success( $success );
	}
}
