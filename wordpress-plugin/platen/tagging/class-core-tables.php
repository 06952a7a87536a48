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

		return $by_prefix[ $wpdb->prefix ] ??= array_combine( array_map( static fn ( string $kind ): string => strtolower( $wpdb->$kind ), self::KINDS ), self::KINDS );
	}

	public static function kind( string $table ): ?string {
		return self::all()[ $table ] ?? null;
	}
}
