<?php
/**
 * Which of a network's sites share a front end.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * A front end that reads the main site serves every site that has no front end of its own. Constants may differ from
 * site to site, and an older front end serves one site only. So this goes by what front ends have asked for.
 */
final class Network {

	/**
	 * A network option. docs/networks.md has its format.
	 */
	private const OPTION = 'platen_network';

	/**
	 * A front end that serves the network names the site that it means in this.
	 */
	private const HEADER = 'HTTP_X_PLATEN_SITE';

	private const MAX_GONE = 100;

	public static function register(): void {
		Site_Scope::register();
		// They are asked for later from within other code's queries.
		self::state();
		get_site_option( Config::OPTION );
	}

	/**
	 * The site that the network's front end means with this request, if it is that front end's.
	 */
	public static function asked_site(): ?int {
		return is_multisite() && isset( $_SERVER[ self::HEADER ] ) ? (int) $_SERVER[ self::HEADER ] : null;
	}

	/**
	 * Whether this is the main site, and its settings are the whole network's.
	 */
	public static function is_offered(): bool {
		return is_multisite() && is_main_site() && ! Config::has_own_settings();
	}

	/**
	 * Whether the network's front end follows the main site's journal for all of its sites.
	 */
	public static function is_claimed(): bool {
		return is_multisite() && self::state()['is_claimed'];
	}

	/**
	 * Whether a site's pages are on the network's front end.
	 */
	public static function serves( int $site ): bool {
		if ( ! is_multisite() ) {
			return false;
		}
		$has_own = Site_Scope::exists( $site ) && Site_Scope::on( $site, array( Config::class, 'has_own_settings' ) );
		return ! $has_own && self::has_same_constant( $site ) && ( null !== self::state()['front'] || '' === self::constant() );
	}

	/**
	 * Whether wp-config.php gives a site the main site's front end or none, as far as is known.
	 */
	public static function has_same_constant( int $site ): bool {
		$state = self::state();
		$front = Site_Scope::own() === $site ? self::constant() : $state['own'][ $site ]['front'] ?? $state['front'];
		return '' === $front || null === $state['front'] || $front === $state['front'];
	}

	/**
	 * The site whose journal has a site's changes. It is the main site's unless a front end follows the site's own.
	 */
	public static function journal_site( int $site ): int {
		return self::is_claimed() && ! in_array( $site, self::followed_sites(), true ) && self::serves( $site ) ? get_main_site_id() : $site;
	}

	/**
	 * Runs a callback on the site that has the current site's journal, and delivers it.
	 *
	 * @return mixed What it returns.
	 */
	public static function on_journal_site( callable $callback ) {
		return Site_Scope::on( self::journal_site( get_current_blog_id() ), $callback );
	}

	/**
	 * The sites whose own journal a front end follows. One that could do without is forgotten after a day of silence.
	 *
	 * @return int[]
	 */
	public static function followed_sites(): array {
		$is_live = static fn ( array $own ): bool => $own['is_apart'] || $own['at'] > time() - DAY_IN_SECONDS;
		return is_multisite() ? array_keys( array_filter( self::state()['own'], $is_live ) ) : array();
	}

	/**
	 * Whether this request has a site's webhook targets. Constants outlast switch_to_blog(), and may be another site's.
	 * The entry then waits for that site's catch-up.
	 */
	public static function knows_targets_of( int $site ): bool {
		if ( ! is_multisite() || Site_Scope::own() === $site || ( '' === self::constant() && Config::targets() ) ) {
			return true;
		}
		$front = self::is_claimed() && is_main_site( $site ) ? self::state()['front'] : self::state()['own'][ $site ]['front'] ?? self::constant();
		return self::constant() === $front;
	}

	/**
	 * Forgets the current site's own front end, once its settings name none.
	 */
	public static function note_settings(): void {
		$state = self::state();
		if ( ! Config::has_own_settings() && isset( $state['own'][ get_current_blog_id() ] ) ) {
			unset( $state['own'][ get_current_blog_id() ] );
			self::save( $state );
		}
	}

	public static function has_relay(): bool {
		return self::state()['has_relay'];
	}

	/**
	 * Notes that a live front end has read the current site's journal.
	 *
	 * @param bool $takes_network Whether it can serve a network.
	 * @param bool $has_relay     Whether its relay is on.
	 * @return string[] What has to be purged, as earlier changes may have gone elsewhere.
	 */
	public static function note_catch_up( bool $takes_network, bool $has_relay ): array {
		$state = self::state();
		$site  = get_current_blog_id();
		if ( $takes_network && self::is_offered() ) {
			unset( $state['own'][ $site ] );
			$is_new = ! $state['is_claimed'] || self::constant() !== $state['front'];
			// Their own front ends will say again whether they are apart.
			$state['own'] = $is_new ? array_map( static fn ( array $own ): array => array( 'is_apart' => false ) + $own, $state['own'] ) : $state['own'];
			self::save( array( 'is_claimed' => true ) + array( 'front' => self::constant() ) + compact( 'has_relay' ) + $state );
			return $is_new ? array( Tags::ALL ) : array();
		}
		$is_new = ! in_array( $site, self::followed_sites(), true );
		self::note_own( array( 'is_claimed' => $state['is_claimed'] && ! is_main_site() ) + $state );
		return $is_new ? array( "$site::" . Tags::ALL, Site_Scope::SITES_TAG ) : array();
	}

	/**
	 * Notes that the current site has a front end of its own.
	 *
	 * @param ?array $state The state to save it in, if that is not the stored one.
	 */
	public static function note_own( ?array $state = null ): void {
		$state ??= self::state();
		$site    = get_current_blog_id();

		$state['own'][ $site ] = array(
			'is_apart' => ! $state['is_claimed'] || ! self::serves( $site ),
			'front'    => self::constant(),
			// So it is written once an hour, and not at each catch-up.
			'at'       => time() - time() % HOUR_IN_SECONDS,
		);
		self::save( $state );
	}

	/**
	 * Notes the address of a static export, when that asks for the list of sites. It follows no journal.
	 */
	public static function note_front(): void {
		Config::is_static() && self::save( array( 'front' => self::constant() ) + self::state() );
	}

	/**
	 * The addresses of deleted sites. Their hosts would otherwise show the main site.
	 *
	 * @return string[]
	 */
	public static function deleted_addresses(): array {
		return self::state()['deleted'];
	}

	public static function note_deleted( \WP_Site $site ): void {
		$state = self::state();
		unset( $state['own'][ $site->id ] );
		$address          = get_network()->domain === $site->domain ? array() : array( $site->domain . $site->path );
		$state['deleted'] = array_slice( array_merge( $state['deleted'], $address ), -self::MAX_GONE );
		self::save( $state );
	}

	/**
	 * The front end's address in wp-config.php, as this request has it, or ''.
	 */
	private static function constant(): string {
		return Config::is_constant( 'frontend_url' ) ? Config::frontend_url() : '';
	}

	/**
	 * What is stored.
	 *
	 * @return array{front: ?string, is_claimed: bool, has_relay: bool, own: array<int, array>, deleted: string[]}
	 */
	private static function state(): array {
		return (array) get_site_option( self::OPTION, array() ) + array(
			'front'      => null,
			'is_claimed' => false,
			'has_relay'  => false,
			'own'        => array(),
			'deleted'    => array(),
		);
	}

	private static function save( array $state ): void {
		ksort( $state );
		update_site_option( self::OPTION, $state );
	}
}
