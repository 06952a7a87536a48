<?php
/**
 * The Platen screen's list of what plugins add.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Additions\Choices;
use Platen\Additions\Weights;
use Platen\Core\Owners;

/**
 * Shows each plugin's weight on the front end's pages, with a switch.
 */
final class Admin_Additions {

	public static function show(): void {
		if ( ! Admin_Form::is_allowed( 'choose' ) ) {
			return;
		}
		$rows = array();
		foreach ( self::owners() as $owner => $bytes ) {
			$size   = static fn ( string $kind ): string => ! empty( $bytes[ $kind ] ) ? esc_html( size_format( $bytes[ $kind ] ) ) : '—';
			$switch = self::switch_for( basename( $owner ), Owners::name( $owner ), Choices::is_on( $owner ) );
			$rows[] = array( $switch, $size( 'style' ), $size( 'script' ), $size( 'markup' ) );
		}
		$rows[] = array( self::switch_for( 'default', __( 'Any other plugin', 'platen' ), (bool) Choices::all()['default'] ), '', '', '' );

		$about = __( 'A plugin is listed once the front end has read a page that it adds to. Sizes are the most on one page, before compression.', 'platen' );
		printf( '<h2 id="platen-additions-heading">%s</h2><p>%s</p>', esc_html__( 'What plugins add to pages', 'platen' ), esc_html( $about ) );
		ob_start();
		Admin_Table::show( 'platen-additions', array( __( 'Plugin', 'platen' ), __( 'Styles', 'platen' ), __( 'Scripts', 'platen' ), __( 'Markup', 'platen' ) ), $rows );
		printf( '<p class="description">%s</p>', esc_html__( 'Titles, meta tags and schema always apply.', 'platen' ) );
		Admin_Form::show( 'choose', __( 'Save these switches', 'platen' ), (string) ob_get_clean() );
	}

	/**
	 * Stores the switches of a form that was sent. Choices for plugins that it did not list stay.
	 *
	 * @param mixed $sent '1' or '0' by name.
	 */
	public static function save( $sent ): void {
		$names = array_flip( array_merge( array( 'default' ), array_map( 'basename', array_keys( self::owners() ) ) ) );
		$given = array_map( 'boolval', array_intersect_key( (array) $sent, $names ) );
		update_option( Choices::OPTION, $given + array_diff_key( Choices::all(), array( 'reviewed' => 1 ) ) );
	}

	/**
	 * The weights of the owners that are still there.
	 *
	 * @return array<string, array<string, int>>
	 */
	private static function owners(): array {
		$active = array_merge( (array) get_option( 'active_plugins' ), array_keys( (array) get_site_option( 'active_sitewide_plugins', array() ) ) );
		$active = array_map( static fn ( string $file ): string => 'plugins/' . strtok( $file, '/' ), $active );
		$is_on  = static fn ( string $owner ): bool => ! str_starts_with( $owner, 'plugins/' ) || in_array( $owner, $active, true );
		$owners = array_filter( Weights::all(), $is_on, ARRAY_FILTER_USE_KEY ) + array( Owners::WORDPRESS => array() );
		uasort( $owners, static fn ( array $a, array $b ): int => array_sum( $b ) <=> array_sum( $a ) );
		return $owners;
	}

	private static function switch_for( string $name, string $label, bool $is_on ): string {
		$html = '<input type="hidden" name="on[%1$s]" value="0"><label><input type="checkbox" name="on[%1$s]" value="1"%2$s> %3$s</label>';
		return sprintf( $html, esc_attr( $name ), checked( $is_on, true, false ), esc_html( $label ) );
	}
}
