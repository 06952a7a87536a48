<?php
/**
 * Which side a URL is on.
 *
 * @package Platen
 */

namespace Platen\Resolve;

/**
 * What the front end says of its pages: which ones the site has named as WordPress's, and which templates it has of its own.
 */
final class Page_Rules {

	private const HEADER = 'HTTP_X_PLATEN_PAGES';

	/**
	 * The templates that every front end has.
	 */
	private const BUILT_IN = array( 'singular', '404', 'index' );

	/**
	 * Whether it can serve WordPress's page. An older one cannot, and a page of the site's own needs data.
	 */
	public bool $takes_pages;

	/**
	 * Paths with `*`, `type:NAME`, `template:NAME`, or `all`.
	 *
	 * @var string[]
	 */
	private array $named;

	/**
	 * The names of the site's own templates.
	 *
	 * @var string[]
	 */
	private array $own;

	public function __construct() {
		parse_str( $_SERVER[ self::HEADER ] ?? '', $sent );
		$list = static fn ( string $name ): array => is_string( $sent[ $name ] ?? null ) ? wp_parse_list( $sent[ $name ] ) : array();

		list( $this->takes_pages, $this->named, $this->own ) = array( isset( $_SERVER[ self::HEADER ] ), $list( 'named' ), $list( 'own' ) );
	}

	/**
	 * Whether the site wants WordPress's page for the main query.
	 */
	public function names( string $path ): bool {
		$path = untrailingslashit( rawurldecode( explode( '?', $path )[0] ) );
		foreach ( $this->named as $rule ) {
			list( $kind, $name ) = explode( ':', $rule, 2 ) + array( '', '' );
			$pattern             = str_replace( array( '/\*', '\*' ), array( '(/.*)?', '.*' ), preg_quote( untrailingslashit( rawurldecode( $rule ) ), '#' ) );
			if (
				( 'all' === $rule && ! $this->prefers_vue() )
				|| ( 'type' === $kind && self::is_about( $name ) )
				|| ( 'template' === $kind && in_array( $name, self::candidates(), true ) )
				|| ( '/' === $rule[0] && preg_match( "#^$pattern$#isD", $path ) )
			) {
				return true;
			}
		}
		return false;
	}

	/**
	 * Whether the front end would show the main query in a template of the site's own.
	 */
	public function prefers_vue(): bool {
		$chosen = $this->own ? current( array_intersect( self::candidates(), array_merge( $this->own, self::BUILT_IN ) ) ) : null;
		return ! $this->takes_pages || in_array( $chosen, $this->own, true );
	}

	/**
	 * The main query's templates.
	 *
	 * @return string[]
	 */
	private static function candidates(): array {
		return is_404() ? array( '404', 'index' ) : Templates::candidates();
	}

	/**
	 * Whether the main query is a post of a type, its archive, or that of a term which only it has.
	 */
	private static function is_about( string $type ): bool {
		$subject = get_queried_object();
		$is_term = $subject instanceof \WP_Term && array( $type ) === array_values( array_unique( get_taxonomy( $subject->taxonomy )->object_type ) );
		return is_singular( $type ) || is_post_type_archive( $type ) || $is_term;
	}
}
