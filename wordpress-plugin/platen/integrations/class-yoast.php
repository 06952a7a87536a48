<?php
/**
 * Yoast SEO.
 *
 * @package Platen
 */

namespace Platen\Integrations;

use Platen\Changes\Causes;
use Platen\Changes\Changes;
use Platen\Core\Front_End_Request;
use Platen\Core\Noise;
use Platen\Core\Tags;
use Platen\Journal\Purges;
use Platen\Tagging\Reads;
use Platen\Tagging\Recorder;

/**
 * Yoast's head and sitemaps arrive as any plugin's do. But each save touches rows and an option that every page
 * reads, so the general rules would purge the whole site. This follows its data more closely.
 */
final class Yoast {

	private const SETTINGS_TAG = 'yoast';

	/**
	 * The option `wpseo` is mostly bookkeeping. These of its keys reach a page, a feed or robots.txt.
	 */
	private const VISIBLE_KEYS = '/verify$|^(enable|remove|clean|deny|redirect|search)_/';

	public static function register(): void {
		add_filter( 'platen_route', array( self::class, 'tag_head' ), 0 );
		add_filter( 'platen_export_urls', array( self::class, 'add_sitemap' ), 0 );
		add_filter( 'platen_is_noise', array( self::class, 'is_followed_here' ), 0, 3 );
		if ( Front_End_Request::is_current() ) {
			add_filter( 'wpseo_stylesheet_url', array( self::class, 'stylesheet' ) );
			add_filter( 'wpseo_breadcrumb_indexables', array( self::class, 'read_breadcrumbs' ), PHP_INT_MAX );
		}
		Changes::listen( 'update_option', array( self::class, 'option_changed' ), 10, 3 );
		Changes::listen( 'add_option', static fn ( string $name, $value ) => self::option_changed( $name, array(), $value ), 10, 2 );
		foreach ( array( 'added_user_meta', 'updated_user_meta', 'deleted_user_meta' ) as $hook ) {
			Changes::listen( $hook, array( self::class, 'user_meta_changed' ), 10, 3 );
		}
	}

	/**
	 * Tags what Yoast's head is made from.
	 *
	 * @param array<string, mixed> $route The answer to a resolve.
	 * @return array<string, mixed>
	 */
	public static function tag_head( array $route ): array {
		Recorder::add( array( self::SETTINGS_TAG ) );
		self::read( get_queried_object() );
		return $route;
	}

	/**
	 * Tags the pages and terms in the schema's breadcrumbs.
	 *
	 * @param mixed $indexables Yoast's rows for them. Passed through.
	 * @return mixed
	 */
	public static function read_breadcrumbs( $indexables ) {
		foreach ( (array) $indexables as $row ) {
			$type = $row->object_type ?? '';
			self::read( 'post' === $type ? get_post( $row->object_id ) : ( 'term' === $type ? get_term( $row->object_id ) : null ) );
		}
		return $indexables;
	}

	/**
	 * Keeps the address that its sitemaps' stylesheet has had on the front end. Version 0.1.0 of that serves it at no other.
	 */
	public static function stylesheet(): string {
		return '<?xml-stylesheet type="text/xsl" href="' . esc_url( home_url( '/main-sitemap.xsl' ) ) . '"?>';
	}

	/**
	 * Makes a static export start from Yoast's sitemap too.
	 *
	 * @param string[] $urls The URLs.
	 * @return string[]
	 */
	public static function add_sitemap( array $urls ): array {
		return array_merge( $urls, empty( get_option( 'wpseo' )['enable_xml_sitemap'] ) ? array() : array( home_url( '/sitemap_index.xml' ) ) );
	}

	/**
	 * Keeps the general rules off what would purge too much. Each save touches the home page's row of the index, which every page reads.
	 *
	 * @param mixed  $is_noise Passed through.
	 * @param string $name     The option or meta key.
	 * @param string $kind     Its owner.
	 * @return mixed
	 */
	public static function is_followed_here( $is_noise, string $name, string $kind ) {
		$is_option = 'option' === $kind && in_array( $name, array( 'wpseo', 'wpseo_taxonomy_meta' ), true );
		return $is_option || ( 'table' === $kind && str_contains( $name, 'yoast_indexable' ) ) ? true : $is_noise;
	}

	/**
	 * Purges for Yoast's settings. Those of every term are in one option.
	 *
	 * @param string $name   The option.
	 * @param mixed  $before Its old value.
	 * @param mixed  $after  Its new value.
	 */
	public static function option_changed( string $name, $before, $after ): void {
		if ( Noise::is_front_end() ) {
			return;
		}
		if ( 'wpseo_taxonomy_meta' === $name ) {
			$by_term = static fn ( $value ): array => array_replace( array(), ...array_values( array_filter( (array) $value, 'is_array' ) ) );
			Purges::current()->add( Tags::of( 'term', self::changed_keys( $by_term( $before ), $by_term( $after ) ) ), Causes::option( $name ) );
		} elseif ( in_array( $name, array( 'wpseo', 'wpseo_titles', 'wpseo_social' ), true ) ) {
			$changed = preg_grep( 'wpseo' === $name ? self::VISIBLE_KEYS : '//', self::changed_keys( (array) $before, (array) $after ) );
			Purges::current()->add( $changed ? array( self::SETTINGS_TAG ) : array(), Causes::option( $name ) );
		}
	}

	/**
	 * Purges for the title, description or robots rule of an author's archive.
	 *
	 * @param int|int[] $meta_id Unused.
	 * @param int       $id      The user.
	 * @param string    $key     The meta key.
	 */
	public static function user_meta_changed( $meta_id, int $id, string $key ): void {
		if ( str_starts_with( $key, 'wpseo_' ) ) {
			Purges::current()->add( array( "profile:$id" ), Causes::user( $id ) );
		}
	}

	/**
	 * Tags a post, a term or a user.
	 *
	 * @param mixed $subject Anything.
	 */
	private static function read( $subject ): void {
		Reads::post( $subject instanceof \WP_Post ? $subject : null );
		Reads::term( $subject );
		Recorder::add( $subject instanceof \WP_User ? array( "profile:$subject->ID" ) : array() );
	}

	/**
	 * The keys whose values differ.
	 *
	 * @param array<mixed> $before The old array.
	 * @param array<mixed> $after  The new one.
	 * @return array<int|string>
	 */
	private static function changed_keys( array $before, array $after ): array {
		return array_filter( array_keys( $before + $after ), static fn ( $key ): bool => ( $before[ $key ] ?? null ) !== ( $after[ $key ] ?? null ) );
	}
}
