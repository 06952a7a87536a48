<?php
/**
 * Changes to a network's sites and their members.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Config;
use Platen\Core\Network;
use Platen\Core\Noise;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Journal;
use Platen\Journal\Purges;

/**
 * Follows sites that come, move and go, and writes to a site whose code is not loaded.
 */
final class Network_Changes {

	public static function register(): void {
		Changes::listen( 'wp_initialize_site', array( self::class, 'site_changed' ), PHP_INT_MAX );
		Changes::listen( 'wp_update_site', array( self::class, 'updated' ), 10, 2 );
		Changes::listen( 'wp_delete_site', array( self::class, 'deleted' ) );
		Changes::listen( 'update_option_home', static fn () => self::site_changed( get_site() ) );
		foreach ( array( 'add', 'update', 'delete' ) as $verb ) {
			Changes::listen( "{$verb}_site_option_active_sitewide_plugins", static fn () => Changes::purge_every_site( Causes::option( 'active_plugins' ) ) );
			Changes::listen( "{$verb}_site_option_" . Config::OPTION, static fn () => Changes::purge_every_site( __( 'The network’s settings', 'platen' ) ) );
			Changes::listen( "{$verb}_option_" . Config::OPTION, static fn () => self::site_changed( get_site() ) );
			Changes::listen( "{$verb}_option_" . Config::OPTION, array( Network::class, 'note_settings' ) );
		}
		// Only a site's members have an archive there.
		foreach ( array( 'add_user_to_blog', 'remove_user_from_blog', 'wpmu_delete_user', 'make_spam_user', 'make_ham_user' ) as $hook ) {
			Changes::listen( $hook, static fn ( $id ) => User_Changes::purge( (int) $id ) );
		}
		foreach ( array( 'clean_post_cache', 'clean_term_cache', 'set_object_terms', 'updated_post_meta', 'added_post_meta', 'deleted_post_meta' ) as $hook ) {
			Changes::listen( $hook, array( self::class, 'content_changed' ) );
		}
		add_filter( 'wpmu_drop_tables', static fn ( $tables, $site ): array => array_merge( (array) $tables, array( Journal::of( (int) $site )->table->name ) ), 10, 2 );
	}

	public static function site_changed( \WP_Site $site ): void {
		Purges::current()->add( array( "$site->id::" . Tags::ALL, Site_Scope::SITES_TAG ), $site->domain . $site->path );
	}

	/**
	 * WordPress notes there the time of each new post.
	 */
	public static function updated( \WP_Site $after, \WP_Site $before ): void {
		if ( array_diff_key( array_diff_assoc( $after->to_array(), $before->to_array() ), array( 'last_updated' => true ) ) ) {
			self::site_changed( $after );
		}
	}

	public static function deleted( \WP_Site $site ): void {
		Network::note_deleted( $site );
		self::site_changed( $site );
	}

	/**
	 * After switch_to_blog(), the post types and taxonomies are still those of the request's own site. With other plugins
	 * or another theme, nobody can tell which of the site's lists have changed.
	 */
	public static function content_changed(): void {
		if ( Site_Scope::own() === get_current_blog_id() || Noise::is_front_end() || wp_installing() ) {
			return;
		}
		$code = static fn (): array => array( get_option( 'stylesheet' ), array_values( (array) get_option( 'active_plugins' ) ) );
		if ( Site_Scope::on( Site_Scope::own(), $code ) !== $code() ) {
			Purges::current()->add( array( Tags::ALL ), __( 'A change made from another site', 'platen' ) );
		}
	}
}
