<?php
/**
 * The recent purges on the Platen screen.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Network;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Delivery;
use Platen\Journal\Journal;

/**
 * Lists them with their cause and delivery state.
 */
final class Admin_Journal {

	private const ENTRIES = 20;

	private const TAGS_SHOWN = 40;

	public static function show(): void {
		printf( '<h2>%s</h2>', esc_html__( 'Recent purges', 'platen' ) );
		foreach ( Delivery::failures() as $target => $failure ) {
			$next = $failure['retry'] > time()
				/* translators: %s: a length of time, such as 2 minutes. */
				? sprintf( __( 'The next try is in %s.', 'platen' ), human_time_diff( $failure['retry'] ) )
				: __( 'The next try is due.', 'platen' );
			$parts = array_map( 'esc_html', array( Addresses::without_password( $target ), $failure['problem'], $next ) );
			vprintf( '<div class="notice notice-error inline"><p><strong>%s</strong>: %s</p><p>%s</p></div>', $parts );
		}
		if ( Delivery::failures() || Journal::current()->count_pending() ) {
			Admin_Form::show( 'retry', __( 'Retry now', 'platen' ) );
		}

		// The network's journal names other sites' posts and editors.
		$is_shared = Network::is_claimed() && get_main_site_id() === Journal::current()->site && ! is_network_admin();
		$entries   = Journal::current()->recent( self::ENTRIES, $is_shared ? get_current_blog_id() : null );
		if ( ! $entries ) {
			printf( '<p>%s</p>', esc_html__( 'Nothing has been purged yet.', 'platen' ) );
			return;
		}
		$columns = array( __( 'When', 'platen' ), __( 'Cause', 'platen' ), __( 'By', 'platen' ), __( 'Purged', 'platen' ), __( 'Delivery', 'platen' ) );
		$cells   = static fn ( object $entry ): array => array(
			Admin_Table::ago( (int) $entry->created ),
			esc_html( json_decode( $entry->cause ) ?: '—' ),
			esc_html( implode( ', ', array_filter( array( get_userdata( (int) $entry->user_id )->display_name ?? '', $entry->source ) ) ) ?: '—' ),
			self::tags( explode( ' ', $entry->tags ) ),
			esc_html( self::delivery( $entry ) ),
		);
		Admin_Table::show( 'platen-purges', $columns, array_map( $cells, $entries ) );
	}

	/**
	 * An entry's tags, as HTML.
	 *
	 * @param string[] $tags The tags.
	 */
	private static function tags( array $tags ): string {
		$tags = is_multisite() && ! is_network_admin() ? Site_Scope::unmark( $tags, get_current_blog_id() ) : $tags;
		if ( in_array( Tags::ALL, $tags, true ) ) {
			return esc_html__( 'Everything', 'platen' );
		}
		return sprintf(
			'<details><summary>%s</summary><code>%s</code></details>',
			/* translators: %s: a number. */
			esc_html( sprintf( _n( '%s tag', '%s tags', count( $tags ), 'platen' ), number_format_i18n( count( $tags ) ) ) ),
			esc_html( implode( ' ', array_slice( $tags, 0, self::TAGS_SHOWN ) ) . ( count( $tags ) > self::TAGS_SHOWN ? ' …' : '' ) )
		);
	}

	private static function delivery( object $entry ): string {
		$waiting = array_map( array( Addresses::class, 'without_password' ), Journal::waiting_for( $entry ) );
		if ( $waiting ) {
			/* translators: %s: a list of addresses. */
			return sprintf( __( 'Waiting for %s', 'platen' ), implode( ', ', $waiting ) );
		}
		if ( Config::is_static() ) {
			return __( 'By the build hook', 'platen' );
		}
		return '' === $entry->acknowledged ? __( 'In the journal only', 'platen' ) : __( 'Delivered', 'platen' );
	}
}
