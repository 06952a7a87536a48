<?php
/**
 * The tags of tables, transients and cached values.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Cache_Watch;
use Platen\Core\Noise;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;

/**
 * Readers and writers both get their tags and names from here, as they must agree. A visitor can make up
 * keys without end, so what Read_Names keeps of one is a bucket.
 */
final class Source_Tags {

	private const BUCKETS = 512;

	/**
	 * On an answer that may read any row. Every write to the table purges it.
	 */
	public static function table( string $table ): string {
		return self::table_scope( $table ) . Tags::of( 'table', array( $table ) )[0];
	}

	/**
	 * On an answer that picks its rows by a column. Only a write whose rows are unknown purges it.
	 */
	public static function rows( string $table ): string {
		return self::table_scope( $table ) . Tags::of( 'rows', array( $table ) )[0];
	}

	/**
	 * On an answer that picks the rows with one value in a column.
	 */
	public static function row( string $table, string $column, string $key ): string {
		return self::table_scope( $table ) . 'row:' . Read_Names::hash( "$table.$column", $key );
	}

	/**
	 * A value as MySQL compares it: without case or trailing spaces, and as a number if it starts like one.
	 * Null where that depends on the collation.
	 */
	public static function row_key( string $value ): ?string {
		if ( preg_match( '/[^ -~]/', $value ) ) {
			return null;
		}
		return preg_match( '/^ *[+-]?\.?\d/', $value ) ? (string) (float) $value : strtolower( rtrim( $value ) );
	}

	/**
	 * The keys of some starts of a value, the longest first. Job queues look for their options by the start of a name, on every request.
	 *
	 * @return string[]
	 */
	public static function start_keys( string $value ): array {
		$lengths = array_filter( array( 24, 12, 6 ), static fn ( int $length ): bool => strlen( $value ) >= $length );
		return array_map( static fn ( int $length ): string => strtolower( substr( $value, 0, $length ) ) . '%', array_values( $lengths ) );
	}

	/**
	 * On an answer that found a value in a cache group. Transients are the groups 'transient' and 'site-transient'.
	 */
	public static function cached( string $group, string $key ): string {
		return self::scope( $group ) . ( self::is_transient( $group ) ? 'transient:' : 'cache:' ) . Read_Names::hash( $group, $key );
	}

	/**
	 * On an answer that found none, and stored none.
	 */
	public static function absent( string $group, string $key ): string {
		return self::scope( $group ) . 'absent:' . Read_Names::hash( $group, $key );
	}

	/**
	 * The name in Read_Names of one post that is not public.
	 */
	public static function post( int $id ): string {
		return self::bucket( 'post', strtr( (string) $id, '0123456789', 'ghijklmnop' ) );
	}

	/**
	 * The name in Read_Names of a site that another site's answers read.
	 */
	public static function site( int $id ): string {
		return strtr( (string) $id, '0123456789', 'ghijklmnop' );
	}

	/**
	 * The site of a network whose prefix a table has. The main site's is also that of the tables that all sites share, which gives 0.
	 */
	public static function table_site( string $table ): int {
		return is_multisite() && preg_match( '/^' . preg_quote( $GLOBALS['wpdb']->base_prefix, '/' ) . '(\d+)_/i', $table, $match ) ? (int) $match[1] : 0;
	}

	private static function table_scope( string $table ): string {
		return is_multisite() ? self::table_site( $table ) . '::' : '';
	}

	/**
	 * What a tag starts with if a network's sites share its cache group. A drop-in that does not tell may share any.
	 */
	private static function scope( string $group ): string {
		if ( ! is_multisite() || 'transient' === $group ) {
			return '';
		}
		$cache  = 'site-transient' === $group ? array() : (array) Cache_Watch::current()->cache;
		$shared = $cache['global_groups'] ?? $cache["\0*\0global_groups"] ?? null;
		return ! is_array( $shared ) || isset( $shared[ $group ] ) || in_array( $group, $shared, true ) ? '0::' : '';
	}

	public static function group( string $group ): string {
		return self::scope( $group ) . 'group:' . Read_Names::hash( 'group', $group );
	}

	/**
	 * The key of a cached value's expiry, in a group that a network's sites share.
	 */
	public static function expiry_key( string $tag ): string {
		return is_multisite() ? Site_Scope::mark( array( $tag ), get_current_blog_id() )[0] : $tag;
	}

	public static function is_transient( string $group ): bool {
		return 'transient' === $group || 'site-transient' === $group;
	}

	/**
	 * The kind and name by which a cached value is known as noise, and on the Platen screen.
	 *
	 * @param string $group Its group.
	 * @param string $key   Its key.
	 * @return array{0: string, 1: string}
	 */
	public static function source( string $group, string $key ): array {
		return self::is_transient( $group ) ? array( 'transient', $key ) : array( 'cache', $group );
	}

	/**
	 * The group and key of an option that holds a transient or its expiry, or null.
	 *
	 * @param string $option The option.
	 * @return array{0: string, 1: string, 2: bool}|null The last says whether it is the expiry.
	 */
	public static function transient_in( string $option ): ?array {
		if ( '_' !== ( $option[0] ?? '' ) || ! preg_match( '/^_(site_)?transient_(timeout_)?(.+)/s', $option, $match ) ) {
			return null;
		}
		return array( '' === $match[1] ? 'transient' : 'site-transient', $match[3], '' !== $match[2] );
	}

	/**
	 * The name in Read_Names of a key within a group or column. It has no digits, which a shape would lose.
	 */
	public static function bucket( string $scope, string $key ): string {
		return $scope . ' ' . strtr( (string) ( abs( crc32( Noise::shape( $key ) ) ) % self::BUCKETS ), '0123456789', 'ghijklmnop' );
	}
}
