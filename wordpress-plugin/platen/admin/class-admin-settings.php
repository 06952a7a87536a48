<?php
/**
 * The set-up on the Platen screen.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Builds\Build_Config;
use Platen\Content\Languages;
use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Network;

/**
 * Prints a field for each setting. One that has a constant cannot be edited.
 */
final class Admin_Settings {

	/**
	 * Stands for a value that is not shown.
	 */
	public const MASK = '••••••••';

	/**
	 * Prints the form.
	 *
	 * @param array<string, string> $typed  What was typed into a form that was refused.
	 * @param string                $action 'save', or 'save_network'.
	 */
	public static function show( array $typed, string $action = 'save' ): void {
		$values = array_map( array( Config::class, 'text' ), array_combine( array_keys( Config::CONSTANTS ), array_keys( Config::CONSTANTS ) ) );

		$values['suggested']      = $values['secret'] || Config::is_static() ? '' : 'whsec_' . base64_encode( random_bytes( 32 ) );
		$values['secret']         = $values['secret'] ?: $values['suggested'];
		$values['build_hook_url'] = Build_Config::has_hook() ? self::MASK : '';

		// A site's form has only its own settings.
		$inherits = 'save' === $action && is_multisite() && ! Config::has_own_settings() && get_site_option( Config::OPTION );
		$blank    = array_fill_keys( array_filter( array_keys( Config::CONSTANTS ), static fn ( string $name ): bool => ! Config::is_constant( $name ) ), '' );
		$values   = $typed + ( $inherits ? $blank : array() ) + $values;

		$rows = self::row(
			'frontend_url',
			__( 'Front end', 'platen' ),
			self::input( 'frontend_url', $values['frontend_url'] ),
			__( 'Its public address, such as https://www.example.com. View and Preview lead there.', 'platen' )
		) . self::row(
			'secret',
			__( 'Secret', 'platen' ),
			// Whoever put it into wp-config.php may not want it shown.
			self::input( 'secret', Config::is_constant( 'secret' ) ? self::MASK : $values['secret'] ),
			__( 'Give the front end the same as NUXT_WORDPRESS_SECRET. While you change it, enter the new and the old with a space between them.', 'platen' )
		) . self::row(
			'targets',
			__( 'Webhook targets', 'platen' ),
			self::input( 'targets', $values['targets'] ),
			__( 'Optional. The address of each instance of the front end, with spaces between them. Otherwise purges go to the address above.', 'platen' )
		) . self::row(
			'build_hook_url',
			__( 'Build hook', 'platen' ),
			self::input( 'build_hook_url', $values['build_hook_url'] ),
			__( 'For a static export: the address at which your host starts a build. It is hidden once saved. A static site needs no secret or targets.', 'platen' )
		) . self::row(
			'redirect',
			__( 'Redirect the theme’s visitors', 'platen' ),
			sprintf(
				'<input id="platen-redirect" name="redirect" type="checkbox" value="1" aria-describedby="platen-redirect-help"%s%s>',
				checked( rest_sanitize_boolean( $values['redirect'] ), true, false ),
				disabled( Config::is_constant( 'redirect' ), true, false )
			),
			__( 'Sends whoever visits this site’s theme to the same page on the front end. Turn it on when you go live.', 'platen' )
		);

		if ( 'save_network' === $action || ( ! is_multisite() && ( '' !== $values['hosts'] || Languages::other_homes() ) ) ) {
			$help  = __( 'Optional. The front end’s name for each other host, as in cms.example.org=www.example.org, with spaces between them.', 'platen' );
			$rows .= self::row( 'hosts', __( 'Hosts', 'platen' ), self::input( 'hosts', $values['hosts'] ), $help );
		}
		$hidden = sprintf( '<input type="hidden" name="suggested" value="%s">', esc_attr( $values['suggested'] ) );
		printf( '<h2>%s</h2>', esc_html__( 'Set-up', 'platen' ) );
		if ( 'save' === $action && Network::serves( get_current_blog_id() ) && Config::has_frontend() ) {
			/* translators: %s: a URL. */
			$text = __( 'This site is on the network’s front end, at %s. Fill this in only to give it a front end of its own.', 'platen' );
			printf( '<p>%s</p>', esc_html( sprintf( $text, Addresses::without_password( Addresses::front() ) ) ) );
		}
		Admin_Form::show( $action, __( 'Save Changes', 'platen' ), "$hidden<table class=\"form-table\" role=\"presentation\">$rows</table>", 'primary' );
	}

	private static function input( string $name, string $value ): string {
		return sprintf(
			'<input id="platen-%1$s" name="%1$s" type="text" class="large-text code" style="max-width:45em" value="%2$s"
				aria-describedby="platen-%1$s-help" autocomplete="off" spellcheck="false"%3$s>',
			esc_attr( $name ),
			esc_attr( $value ),
			disabled( Config::is_constant( $name ), true, false )
		);
	}

	private static function row( string $name, string $label, string $input, string $help ): string {
		if ( Config::is_constant( $name ) ) {
			/* translators: %s: the name of a constant. */
			$help = sprintf( __( 'Set as %s in wp-config.php.', 'platen' ), Config::CONSTANTS[ $name ] );
		}
		return sprintf(
			'<tr><th scope="row"><label for="platen-%1$s">%2$s</label></th><td>%3$s<p id="platen-%1$s-help" class="description">%4$s</p></td></tr>',
			esc_attr( $name ),
			esc_html( $label ),
			$input,
			esc_html( $help )
		);
	}
}
