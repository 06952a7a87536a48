<?php
/**
 * What plugins add to the comment form.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Additions\Markup;
use Platen\Additions\Policy;
use Platen\Core\Config;
use Platen\Core\Owners;

/**
 * Spam filters add hidden fields, and rename WordPress's own. So WordPress's form is rendered with bare controls,
 * and whatever else it then holds goes into the front end's form.
 */
final class Comment_Fields {

	/**
	 * A hidden field that says which fields the form had, and what WordPress's own are called in it.
	 */
	public const LAYOUT_FIELD = 'platen_layout';

	private const HOOKS = '/^comment_(form(?!_before$|_after$|_comments_closed|_logged_in|_must_log)|id_fields)/';

	private const CONTROL = '~<(?|(input)(\s[^>]*+)>()|(textarea|select)(\s[^>]*+)>(.*?)</\1\s*>)~is';

	/**
	 * The plugins that hook into the form. The theme's callbacks are taken off it.
	 *
	 * @return string[]
	 */
	public static function owners(): array {
		$owners = array();
		foreach ( preg_grep( self::HOOKS, array_keys( $GLOBALS['wp_filter'] ) ) as $hook ) {
			foreach ( $GLOBALS['wp_filter'][ $hook ]->callbacks as $priority => $entries ) {
				foreach ( array_column( $entries, 'function' ) as $callback ) {
					$owner = Owners::of_callback( $callback );
					if ( Owners::is_theme( $owner ) ) {
						remove_filter( $hook, $callback, $priority );
					} elseif ( Owners::WORDPRESS !== $owner ) {
						$owners[ $owner ] = $owner;
					}
				}
			}
		}
		return array_values( $owners );
	}

	/**
	 * The HTML for a page, or null when no plugin that is on adds any. One that is off still checks its fields, so they come too.
	 */
	public static function for_page( \WP_Post $post ): ?string {
		$owners = self::owners();
		array_map( array( Policy::class, 'list_owner' ), $owners );
		return array_filter( $owners, array( Policy::class, 'carries' ) ) ? self::html( $post ) : null;
	}

	/**
	 * The HTML of the added fields, with the layout field.
	 */
	private static function html( \WP_Post $post ): string {
		$own  = array();
		$ids  = array();
		$take = static function ( array $match ) use ( &$own, &$ids ): string {
			$attributes = Markup::attributes( $match[2] );
			if ( isset( $attributes['data-platen-own'] ) ) {
				$own[ $attributes['data-platen-own'] ] = $attributes['name'] ?? '';
				$ids[]                                 = $attributes['id'] ?? '';
			}
			return isset( $attributes['data-platen-own'] ) || in_array( $attributes['name'] ?? '', array( 'comment_post_ID', 'comment_parent' ), true ) ? '' : $match[0];
		};
		$html = (string) preg_replace_callback( self::CONTROL, $take, self::render( $post ) );

		// A script that looks for one of those controls would fail.
		$quoted   = implode( '|', array_map( 'preg_quote', array_filter( $ids ) ) ) ?: '(?!)';
		$is_whole = static fn ( array $node ): bool => 'script' !== $node['tag'] || ! preg_match( "~[\"'#](?:$quoted)[\"']~", $node['text'] );
		$html     = implode( '', array_column( array_filter( ( new Markup( $html ) )->nodes, $is_whole ), 'html' ) );

		$layout = base64_encode( (string) wp_json_encode( compact( 'own' ) + array( 'names' => array_column( self::controls( $html ), 'name' ) ) ) );
		return $html . sprintf( '<input type="hidden" name="%s" value="%s">', self::LAYOUT_FIELD, esc_attr( $layout . '.' . self::sign( $layout ) ) );
	}

	/**
	 * What a browser would send for those fields, were they left as they are.
	 */
	public static function defaults( \WP_Post $post ): string {
		$is_sent = static fn ( array $control ): bool => ! preg_match( '/checkbox|radio|submit|button/i', $control['type'] ?? '' ) || isset( $control['checked'] );
		$pair    = static fn ( array $control ): string => rawurlencode( $control['name'] ) . '=' . rawurlencode( $control['value'] ?? '' );
		return implode( '&', array_map( $pair, array_filter( self::controls( self::html( $post ) ), $is_sent ) ) );
	}

	/**
	 * What a layout field says, unless it is not one that this site has made.
	 *
	 * @param mixed $value Its value.
	 * @return array{own: array<string, string>, names: string[]}|null
	 */
	public static function layout( $value ): ?array {
		list( $layout, $signature ) = explode( '.', is_string( $value ) ? $value : '', 2 ) + array( '', '' );
		return hash_equals( self::sign( $layout ), $signature ) ? json_decode( (string) base64_decode( $layout ), true ) : null;
	}

	/**
	 * The inside of WordPress's form. A plugin that throws costs its fields, and not the page.
	 */
	private static function render( \WP_Post $post ): string {
		$input = static fn ( string $name ): string => "<input data-platen-own=\"$name\" id=\"$name\" name=\"$name\" type=\"text\" value=\"\" />";
		$names = array( 'author', 'email', 'url' );
		$level = ob_get_level();
		ob_start();
		try {
			comment_form(
				array(
					'fields'               => array_combine( $names, array_map( $input, $names ) ) + array( 'cookies' => '' )
						+ array_diff_key( (array) apply_filters( 'comment_form_default_fields', array_fill_keys( $names, '' ) ), array_flip( $names ) ),
					'comment_field'        => '<textarea data-platen-own="comment" id="comment" name="comment"></textarea>',
					'comment_notes_before' => '',
					'submit_button'        => '',
					'submit_field'         => '%1$s%2$s',
				),
				$post->ID
			);
		} catch ( \Throwable $error ) {
			error_log( 'Platen left the fields of ' . Owners::of_file( $error->getFile() ) . ' out of a comment form. ' . $error->getMessage() );
		}
		for ( $html = ''; ob_get_level() > $level; ) {
			$html = ob_get_clean() . $html;
		}
		return preg_match( '~<form\b[^>]*>(.*)</form>~is', $html, $match ) ? $match[1] : '';
	}

	/**
	 * The attributes of each control that has a name.
	 *
	 * @return array<array<string, string>>
	 */
	private static function controls( string $html ): array {
		preg_match_all( self::CONTROL, $html, $found, PREG_SET_ORDER );
		$controls = array_map( static fn ( array $match ): array => Markup::attributes( $match[2] ), $found );
		return array_values( array_filter( $controls, static fn ( array $control ): bool => '' !== ( $control['name'] ?? '' ) ) );
	}

	/**
	 * This runs before wp_salt() exists.
	 */
	private static function sign( string $layout ): string {
		return hash_hmac( 'sha256', "comment layout $layout", implode( '', Config::signing_keys() ) . ( defined( 'NONCE_SALT' ) ? NONCE_SALT : '' ) . DB_PASSWORD );
	}
}
