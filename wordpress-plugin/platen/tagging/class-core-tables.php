<?php
/**
 * WordPress's own tables.
 *
 * @package Platen
 */

namespace Platen\Tagging;

/**
 * Knows them by the lower-case names that statements are compared in.
 */
final class Core_Tables {

	private const KINDS = array(
		'posts',
		'postmeta',
		'options',
		'terms',
		'termmeta',
		'term_taxonomy',
		'term_relationships',
		'comments',
		'commentmeta',
		'users',
		'usermeta',
	);

	/**
	 * Their kinds, such as 'posts', by name.
	 *
	 * @return array<string, string>
	 */
	public static function all(): array {
		global $wpdb;

		static $by_prefix = array();

		$kinds = is_multisite() ? array_merge( self::KINDS, array( 'sitemeta' ) ) : self::KINDS;
		return $by_prefix[ $wpdb->prefix ] ??= array_combine( array_map( static fn ( string $kind ): string => strtolower( $wpdb->$kind ), $kinds ), $kinds );
	}

	/**
	 * The site of a network that has a table as one of WordPress's own, unless that is the current site.
	 */
	public static function other_site( string $table ): ?int {
		$pattern = '/^' . preg_quote( strtolower( $GLOBALS['wpdb']->base_prefix ), '/' ) . '(?:(\d+)_)?(?:' . implode( '|', self::KINDS ) . ')$/D';
		return is_multisite() && ! self::kind( $table ) && preg_match( $pattern, $table, $match ) ? (int) ( $match[1] ?? 1 ) : null;
	}

	public static function kind( string $table ): ?string {
		return self::all()[ $table ] ?? null;
	}
}
