<?php
/**
 * What the buttons on the Platen screen do.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Builds\Builds;
use Platen\Core\Addresses;
use Platen\Core\Config;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Delivery;
use Platen\Journal\Frequent_Sources;
use Platen\Journal\Journal;
use Platen\Journal\Manual_Purge;
use Platen\Journal\Purges;
use Platen\Rest\Missed_Purges;
use Platen\Rest\Status;

/**
 * Checks the capability and the nonce, acts, and keeps the outcome for the screen to show.
 */
final class Admin_Actions {

	public static function register(): void {
		foreach ( array_keys( Admin_Form::CAPABILITIES ) as $action ) {
			add_action( "admin_post_platen_$action", static fn () => self::run( $action ) );
		}
	}

	/**
	 * The outcome of this user's last action, once.
	 *
	 * @return array{ok?: bool, lines?: string[], typed?: array<string, string>}
	 */
	public static function take_outcome(): array {
		$outcome = get_transient( self::transient() );
		delete_transient( self::transient() );
		return is_array( $outcome ) ? $outcome : array();
	}

	private static function run( string $action ): void {
		if ( ! Admin_Form::is_allowed( $action ) ) {
			wp_die( esc_html__( 'Sorry, you are not allowed to do that.', 'platen' ), '', 403 );
		}
		check_admin_referer( "platen_$action" );
		set_transient( self::transient(), self::$action(), MINUTE_IN_SECONDS );
		wp_safe_redirect( isset( Admin_Form::NETWORK_CAPABILITIES[ $action ] ) ? Admin_Page::network_url() : Admin_Page::url(), 303 );
		exit;
	}

	/**
	 * Saves the settings that no constant overrides, if all are well-formed.
	 *
	 * @return array<string, mixed>
	 */
	private static function save( bool $is_network = false ): array {
		$typed = array();
		foreach ( array_keys( Config::CONSTANTS ) as $name ) {
			if ( ! Config::is_constant( $name ) ) {
				$typed[ $name ] = self::field( $name );
			}
		}
		if ( is_multisite() && ! $is_network && ! Config::names_front_end( $typed ) && ( get_site_option( Config::OPTION ) || Config::is_constant( 'frontend_url' ) ) ) {
			update_option( Config::OPTION, $typed );
			return self::outcome( array(), __( 'Settings saved. This site is on the network’s front end.', 'platen' ) );
		}

		$suggested = self::field( 'suggested' );
		$changed   = $typed;
		if ( Admin_Settings::MASK === ( $changed['build_hook_url'] ?? '' ) ) {
			$changed['build_hook_url'] = Config::text( 'build_hook_url' );
		}
		// A secret that was only suggested must not make a static site look like a server.
		if ( ( $changed['secret'] ?? null ) === $suggested && Config::would_be_static( array( 'secret' => '' ) + $changed ) ) {
			$changed['secret'] = '';
		}

		$check  = static fn ( string $name, string $value ): string => Config::broken_rule( $name, $value, Config::would_be_static( $changed ) );
		$broken = array_values( array_filter( array_map( $check, array_keys( $changed ), $changed ) ) );
		if ( $broken ) {
			return self::outcome( array_merge( array( __( 'Nothing was saved.', 'platen' ) ), $broken ), '' ) + array( 'typed' => $typed + compact( 'suggested' ) );
		}
		if ( $is_network ) {
			update_site_option( Config::OPTION, $changed + (array) get_site_option( Config::OPTION, array() ) );
			// The form has started from the main site's own settings.
			delete_option( Config::OPTION );
		} else {
			update_option( Config::OPTION, $changed + (array) get_option( Config::OPTION, array() ) );
		}
		Delivery::send();
		return self::outcome( array(), __( 'Settings saved.', 'platen' ) );
	}

	/**
	 * Saves them for the network. Its forms are sent to the main site.
	 *
	 * @return array<string, mixed>
	 */
	private static function save_network(): array {
		return is_multisite() && is_main_site() ? self::save( true ) : self::outcome( array( __( 'Save these in the network admin.', 'platen' ) ), '' );
	}

	/**
	 * Tests the network's connection.
	 *
	 * @return array<string, mixed>
	 */
	private static function test_network(): array {
		return self::test();
	}

	/**
	 * Purges every site.
	 *
	 * @return array<string, mixed>
	 */
	private static function purge_network(): array {
		return Site_Scope::on( Site_Scope::NETWORK, static fn (): array => self::purge_all() );
	}

	/**
	 * Tests the connection.
	 *
	 * @return array<string, mixed>
	 */
	private static function test(): array {
		return self::outcome( Status::check()['problems'], __( 'The connection works.', 'platen' ) );
	}

	/**
	 * Purges everything.
	 *
	 * @return array<string, mixed>
	 */
	private static function purge_all(): array {
		return self::outcome( Manual_Purge::run( array( Tags::ALL ), __( 'Everything', 'platen' ) ), __( 'Everything was purged.', 'platen' ) );
	}

	/**
	 * Purges one page.
	 *
	 * @return array<string, mixed>
	 */
	private static function purge_url(): array {
		$typed = array( 'url' => self::field( 'url' ) );
		$path  = Addresses::path_of( $typed['url'] );
		if ( null === $path ) {
			return self::outcome( array( __( 'Enter the address of one of this site’s pages, or its path, such as /about/.', 'platen' ) ), '' ) + compact( 'typed' );
		}
		/* translators: %s: the path of a page. */
		return self::outcome( Manual_Purge::run( array( Tags::url( $path ) ), $path ), sprintf( __( '%s was purged.', 'platen' ), $path ) );
	}

	/**
	 * Keeps a source from purging.
	 *
	 * @return array<string, mixed>
	 */
	private static function silence(): array {
		if ( ! isset( Frequent_Sources::listed()[ self::field( 'source' ) ] ) ) {
			return self::outcome( array( __( 'That source is no longer on the list.', 'platen' ) ), '' );
		}
		Frequent_Sources::set_silenced( self::field( 'source' ), true );
		return self::outcome( array(), __( 'That source no longer purges.', 'platen' ) );
	}

	/**
	 * Lets it purge again, and makes up for what it changed meanwhile.
	 *
	 * @return array<string, mixed>
	 */
	private static function unsilence(): array {
		Frequent_Sources::set_silenced( self::field( 'source' ), false );
		Purges::current()->add( array( Tags::ALL ), __( 'A source is no longer silenced', 'platen' ) );
		return self::outcome( array(), __( 'That source purges again.', 'platen' ) );
	}

	/**
	 * Saves whose styles and scripts reach pages.
	 *
	 * @return array{ok: bool, lines: string[]}
	 */
	private static function choose(): array {
		Admin_Additions::save( wp_unslash( $_POST['on'] ?? array() ) );
		return self::outcome( array(), __( 'The switches were saved.', 'platen' ) );
	}

	/**
	 * Clears the list of missed purges.
	 *
	 * @return array<string, mixed>
	 */
	private static function forget(): array {
		Missed_Purges::clear();
		return self::outcome( array(), __( 'The list was cleared.', 'platen' ) );
	}

	/**
	 * Delivers what is waiting.
	 *
	 * @return array<string, mixed>
	 */
	private static function retry(): array {
		Journal::current()->close_abandoned();
		Delivery::send();
		return self::outcome( Delivery::problems(), __( 'Everything has been delivered.', 'platen' ) );
	}

	/**
	 * Calls the build hook.
	 *
	 * @return array<string, mixed>
	 */
	private static function build(): array {
		return self::outcome( array_filter( array( Builds::build_now() ) ), __( 'The host has accepted the build.', 'platen' ) );
	}

	/**
	 * An outcome.
	 *
	 * @param string[] $problems What went wrong.
	 * @param string   $success  What to say when nothing did.
	 * @return array{ok: bool, lines: string[]}
	 */
	private static function outcome( array $problems, string $success ): array {
		return array(
			'ok'    => ! $problems,
			'lines' => $problems ?: array( $success ),
		);
	}

	/**
	 * A field as it was typed. sanitize_text_field() would drop a URL's percent-encoding.
	 */
	private static function field( string $name ): string {
		return is_string( $_POST[ $name ] ?? null ) ? trim( wp_check_invalid_utf8( wp_unslash( $_POST[ $name ] ) ) ) : '';
	}

	private static function transient(): string {
		return 'platen_outcome_' . get_current_user_id();
	}
}
