<?php
/**
 * Which site of a network a read or a write is about.
 *
 * @package Platen
 */

namespace Platen\Core;

/**
 * On a network, a tag starts with its site's id, as in `2::post:5`. What all sites share, such as a user, has the id 0.
 * Outside a network, nothing here changes anything.
 */
final class Site_Scope {

	public const NETWORK = 0;

	/**
	 * On the list of a network's sites.
	 */
	public const SITES_TAG = '0::sites';

	/**
	 * Users belong to the network.
	 */
	private const SHARED_FAMILIES = '/^(?:user|profile)(?::|$)/';

	private static int $own = 1;

	private static bool $is_wide = false;

	/**
	 * Each is told of the new scope whenever that changes.
	 *
	 * @var array<callable(int): void>
	 */
	private static array $followers = array();

	public static function register(): void {
		self::$own = get_current_blog_id();
		add_action( 'switch_blog', static fn () => self::tell(), PHP_INT_MIN );
	}

	/**
	 * The site that this request is for, whose plugins and theme are loaded.
	 */
	public static function own(): int {
		return self::$own;
	}

	public static function current(): int {
		return self::$is_wide ? self::NETWORK : get_current_blog_id();
	}

	/**
	 * Runs a callback for one site, or for the network as a whole.
	 *
	 * @return mixed What it returns.
	 */
	public static function on( int $site, callable $callback ) {
		if ( ! is_multisite() || self::current() === $site ) {
			return $callback();
		}
		list( $was_wide, self::$is_wide ) = array( self::$is_wide, self::NETWORK === $site );
		self::$is_wide ? self::tell() : Quiet_Sql::around( static fn () => switch_to_blog( $site ) );
		try {
			return $callback();
		} finally {
			self::$is_wide = $was_wide;
			self::NETWORK === $site ? self::tell() : Quiet_Sql::around( 'restore_current_blog' );
		}
	}

	/**
	 * A callback that runs later, for the site that is current now.
	 */
	public static function bind( callable $callback ): callable {
		$site = self::current();
		return is_multisite() ? static fn ( ...$args ) => self::exists( $site ) ? self::on( $site, static fn () => $callback( ...$args ) ) : null : $callback;
	}

	/**
	 * A site that has been deleted has no tables.
	 */
	public static function exists( int $site ): bool {
		return ! is_multisite() || self::NETWORK === $site || self::$own === $site || null !== Quiet_Sql::around( static fn () => get_site( $site ) );
	}

	public static function follow( callable $follower ): void {
		self::$followers[] = $follower;
	}

	/**
	 * Gives some of an object's properties a value for each site, as an id or a name means something else on each.
	 *
	 * @param object   $holder The object, with those properties still as a site begins with them.
	 * @param string[] $names  The properties.
	 */
	public static function keep_apart( object $holder, array $names ): void {
		if ( ! is_multisite() ) {
			return;
		}
		$read   = fn (): array => array_intersect_key( get_object_vars( $this ), array_flip( $names ) );
		$blank  = $read->call( $holder );
		$site   = self::current();
		$states = array();
		$swap   = function ( int $next ) use ( $read, $blank, &$site, &$states ): void {
			$states[ $site ] = $read->call( $this );
			$site            = $next;
			foreach ( $states[ $next ] ?? $blank as $name => $value ) {
				$this->$name = $value;
			}
		};
		self::follow( \Closure::bind( $swap, $holder, $holder ) );
	}

	/**
	 * Puts the site ahead of each tag that has none. For the network as a whole, `all` stays as it is.
	 *
	 * @param string[] $tags The tags.
	 * @param ?int     $site Their site, or null to mark only those that all sites share.
	 * @return string[]
	 */
	public static function mark( array $tags, ?int $site ): array {
		$mark = static function ( string $tag ) use ( $site ): string {
			if ( str_contains( $tag, '::' ) || ( self::NETWORK === $site && Tags::ALL === $tag ) ) {
				return $tag;
			}
			return preg_match( self::SHARED_FAMILIES, $tag ) ? "0::$tag" : ( null === $site ? $tag : "$site::$tag" );
		};
		return array_map( $mark, $tags );
	}

	/**
	 * Tags as a front end knows them that has only one site: that site's own, and the network's, have no id.
	 *
	 * @param string[] $tags The tags.
	 * @param int      $site That site.
	 * @return string[]
	 */
	public static function unmark( array $tags, int $site ): array {
		return array_values( array_unique( preg_replace( "/^(?:0|$site)::/", '', $tags ) ) );
	}

	private static function tell(): void {
		foreach ( self::$followers as $follower ) {
			$follower( self::current() );
		}
	}
}
