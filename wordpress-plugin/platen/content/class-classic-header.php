<?php
/**
 * The header of a classic theme.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Tagging\Recorder;

/**
 * Tells which menu the header shows. It reads header.php and does not run it, as that may exit, or start a session.
 */
final class Classic_Header {

	private const MAX_DEPTH = 3;

	/**
	 * A header may have several menus. These tell the main one from a bar above it, or its copy for phones.
	 */
	private const MAIN = '/primary|main|menu-1\b/i';

	private const LESSER = '/top|mobile|handheld|secondary|utility|sticky/i';

	private const ELSEWHERE = '/footer|bottom|social|legal|sidebar/i';

	/**
	 * The PHP of header.php and of the parts that it includes, without comments.
	 */
	private string $code;

	public function __construct() {
		$this->code = self::code_of( array( 'header.php' ) );
	}

	/**
	 * The id of the menu, or 0 when the header has none.
	 *
	 * @param array<string, int> $assigned The theme's locations that have a menu.
	 */
	public function menu( array $assigned ): int {
		$name = preg_match( '/([\'"])menu\1\s*=>\s*([\'"])([^\'"]+)\2/', $this->code, $found ) ? $found[3] : '';
		// Any menu may come to have that name.
		Recorder::add( $name ? array( 'menu' ) : array() );
		$chosen = wp_get_nav_menu_object( $name );
		$ids    = array_filter( array_map( static fn ( string $location ): int => (int) ( $assigned[ $location ] ?? 0 ), $this->locations() ) );
		return $chosen ? $chosen->term_id : (int) reset( $ids );
	}

	/**
	 * Whether any menu that has items will do. So it does for wp_nav_menu() with no location.
	 */
	public function takes_any_menu(): bool {
		return ! $this->named_locations() && ( str_contains( $this->code, 'wp_nav_menu(' ) || ! $this->locations() );
	}

	/**
	 * Whether the header lists the pages when it has no menu, as wp_nav_menu() does by default.
	 */
	public function lists_pages(): bool {
		$stays_empty = preg_match( '/has_nav_menu\(|fallback_cb[\'"]\s*=>\s*(false|null|\'\'|""|[\'"]__return_)/i', $this->code );
		return ! $stays_empty || preg_match( '/wp_list_pages\(|wp_page_menu\b/', $this->code );
	}

	/**
	 * The header's locations, the likeliest first. A theme that builds its header from hooks names none in its files.
	 *
	 * @return string[]
	 */
	private function locations(): array {
		$all       = $this->named_locations() ?: preg_grep( '/^platen-/', array_keys( get_registered_nav_menus() ), PREG_GREP_INVERT );
		$locations = array_map( 'strval', preg_grep( self::ELSEWHERE, $all, PREG_GREP_INVERT ) );
		$greater   = preg_grep( self::LESSER, $locations, PREG_GREP_INVERT );
		return array_values( array_unique( array_merge( preg_grep( self::MAIN, $greater ), preg_grep( '/header/i', $greater ), $greater, $locations ) ) );
	}

	/**
	 * The locations that the header's code names.
	 *
	 * @return string[]
	 */
	private function named_locations(): array {
		preg_match_all( '/theme_location(?:[\'"]\s*=>\s*[\'"]|=)([^\'"&$]+)/', $this->code, $found );
		return $found[1];
	}

	/**
	 * The code of the first of some files that the theme or its parent has.
	 *
	 * @param string[] $names The files.
	 * @param int      $depth How many includes lead there.
	 */
	private static function code_of( array $names, int $depth = 0 ): string {
		$file = $depth <= self::MAX_DEPTH ? locate_template( $names ) : '';
		if ( ! $file || str_contains( wp_normalize_path( $file ), '/theme-compat/' ) ) {
			return '';
		}
		$code = preg_replace( '#/\*.*?\*/|^[ \t]*//[^\n]*#sm', '', (string) file_get_contents( $file ) );
		$part = static fn ( array $call ): string => self::code_of( array( "$call[1]-" . ( $call[2] ?? '' ) . '.php', "$call[1].php" ), $depth + 1 );
		return (string) preg_replace_callback( '#get_template_part\(\s*[\'"]([\w/-]+)[\'"](?:\s*,\s*[\'"]([\w-]+)[\'"])?#', $part, (string) $code );
	}
}
