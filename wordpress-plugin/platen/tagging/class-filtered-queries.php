<?php
/**
 * Queries on posts that a plugin has added SQL to.
 *
 * @package Platen
 */

namespace Platen\Tagging;

use Platen\Core\Hooks;

/**
 * A query's variables no longer say what it depends on once a filter has changed its clauses.
 */
final class Filtered_Queries {

	/**
	 * What a change to each family of tags can do to SQL that has these words.
	 */
	private const WORDS = array(
		'type'    => '/postmeta|meta_(key|value)|post_(content|excerpt|title|name|modified|author|mime_type)|(comment|ping)_status/',
		'in-term' => '/term/',
		'comment' => '/comment/',
		'user'    => '/users\b/',
		'profile' => '/usermeta/',
	);

	public static function register(): void {
		foreach ( array( 'posts_search', 'posts_where', 'posts_join', 'posts_orderby', 'posts_fields' ) as $hook ) {
			Hooks::listen( $hook, array( self::class, 'unfiltered' ), array( Recorder::class, 'lost_track' ), PHP_INT_MIN, 2 );
		}
	}

	/**
	 * Keeps a clause as WordPress made it.
	 *
	 * @param mixed $clause The clause.
	 * @param mixed $query  The query.
	 */
	public static function unfiltered( $clause, $query = null ): void {
		if ( is_object( $query ) && is_string( $clause ) ) {
			Recorder::current()->seen['clauses'][ spl_object_id( $query ) ][] = $clause;
		}
	}

	/**
	 * The tags of what has been added to a query that is about to run.
	 *
	 * @param \WP_Query $query The query.
	 * @return string[]
	 */
	public static function tags( \WP_Query $query ): array {
		$clauses = Recorder::current()->seen['clauses'][ spl_object_id( $query ) ] ?? array();
		unset( Recorder::current()->seen['clauses'][ spl_object_id( $query ) ] );
		if ( ! $clauses || ! is_string( $query->request ) ) {
			return array();
		}
		// With a persistent object cache, WordPress may have the result, and run nothing.
		if ( wp_using_ext_object_cache() ) {
			Sql_Reads::record( $GLOBALS['wpdb']->remove_placeholder_escape( $query->request ), false );
		}
		// The search is a part of the condition.
		usort( $clauses, static fn ( string $a, string $b ): int => strlen( $b ) <=> strlen( $a ) );
		return $query->is_singular() ? array() : self::of_sql( str_replace( array_map( 'trim', $clauses ), ' ', $query->request ) );
	}

	/**
	 * The tags of a part of a query on posts.
	 *
	 * @return string[]
	 */
	public static function of_sql( string $sql ): array {
		return array_keys( array_filter( self::WORDS, static fn ( string $words ): bool => 1 === preg_match( $words, strtolower( $sql ) ) ) );
	}
}
