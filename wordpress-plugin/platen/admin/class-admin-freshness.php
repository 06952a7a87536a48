<?php
/**
 * Missed and frequent purges on the Platen screen.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Changes\Causes;
use Platen\Core\Config;
use Platen\Core\Noise;
use Platen\Core\Owners;
use Platen\Journal\Frequent_Sources;
use Platen\Rest\Missed_Purges;

/**
 * Shows where the site is less fresh, or less cached, than it could be.
 */
final class Admin_Freshness {

	public static function show(): void {
		// Only a server refreshes its pages.
		if ( ! Config::is_static() ) {
			self::show_missed();
		}
		self::show_frequent();
	}

	private static function show_missed(): void {
		printf( '<h2>%s</h2>', esc_html__( 'Missed purges', 'platen' ) );
		$rows = array();
		foreach ( Missed_Purges::all() as $url => $report ) {
			$rows[] = array(
				'<code>' . esc_html( (string) $url ) . '</code>',
				Admin_Table::ago( $report['time'] ),
				esc_html( $report['varies'] ? __( 'Differs on every read', 'platen' ) : number_format_i18n( $report['count'] ) ),
				// esc_html() would leave the page's own entities to be decoded.
				vsprintf( '<del>%s</del><br><ins>%s</ins>', array_map( 'esc_textarea', array( $report['before'], $report['after'] ) ) ),
			);
		}
		if ( ! $rows ) {
			printf( '<p>%s</p>', esc_html__( 'The front end has found no page that changed without being purged.', 'platen' ) );
			return;
		}
		$advice = __( 'These had changed when they aged, and nothing had purged them. Look for what WordPress does not store, such as a file or the time.', 'platen' );
		printf( '<p>%s</p>', esc_html( $advice ) );
		Admin_Table::show( 'platen-missed', array( __( 'URL', 'platen' ), __( 'Last', 'platen' ), __( 'Times', 'platen' ), __( 'What differed', 'platen' ) ), $rows );
		Admin_Form::show( 'forget', __( 'Clear this list', 'platen' ) );
	}

	private static function show_frequent(): void {
		$rows = array();
		foreach ( Frequent_Sources::listed() as $source => $facts ) {
			/* translators: 1: a number, 2: a length of time, such as 2 hours. */
			$often  = sprintf( __( '%1$s in %2$s', 'platen' ), number_format_i18n( $facts['count'] ), human_time_diff( $facts['since'] ) );
			$button = self::button( 'silence', __( 'Silence', 'platen' ), $source );
			$rows[] = array( self::name( $source ), esc_html( Owners::name( $facts['owner'] ) ), esc_html( $often ), $button );
		}
		foreach ( Noise::silenced() as $source ) {
			$rows[] = array( self::name( $source ), '—', esc_html__( 'Silenced', 'platen' ), self::button( 'unsilence', __( 'Let it purge', 'platen' ), $source ) );
		}
		if ( $rows ) {
			printf( '<h2>%s</h2>', esc_html__( 'Frequent purges', 'platen' ) );
			printf( '<p>%s</p>', esc_html__( 'Silence a source if visitors need not see its changes at once. They then show when a page ages.', 'platen' ) );
			$columns = array( __( 'Source', 'platen' ), __( 'Written by', 'platen' ), __( 'Purges', 'platen' ), __( 'Action', 'platen' ) );
			Admin_Table::show( 'platen-frequent', $columns, $rows );
		}
	}

	private static function name( string $source ): string {
		$parts = explode( ' ', $source, 2 );
		return esc_html( Causes::kind( $parts[0] ) ) . ' <code>' . esc_html( $parts[1] ?? '' ) . '</code>';
	}

	private static function button( string $action, string $label, string $source ): string {
		ob_start();
		Admin_Form::show( $action, $label, sprintf( '<input type="hidden" name="source" value="%s">', esc_attr( $source ) ) );
		return (string) ob_get_clean();
	}
}
