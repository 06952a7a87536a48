<?php

/** Finds which of the plugin's classes each file uses, from PHP's own tokens. Deptrac does this, but is on neither npm nor Debian. */
final class Imports {

	/** Each folder may use only itself and those before it. '' is the top, which joins them. */
	public const FOLDERS = array( 'sql', 'core', 'tagging', 'journal', 'additions', 'content', 'changes', 'builds', 'rest', 'resolve', 'integrations', 'admin', 'install', '' );

	/** Cache_Watch makes this class at run time. */
	private const ALIAS = 'core/class-cache-base.php';

	/** What is wrong with some sources, which are given by their paths below platen/. */
	public static function problems( array $sources ): array {
		$uses = array();
		foreach ( $sources as $path => $source ) {
			$uses[ $path ] = array_diff( array_map( array( self::class, 'path_of' ), self::classes_in( $source ) ), array( $path ) );
		}
		$rank     = fn ( $path ) => array_search( (string) strstr( $path, '/', true ), self::FOLDERS, true );
		$problems = array();
		foreach ( $uses as $path => $others ) {
			if ( false === $rank( $path ) ) {
				$problems[] = "$path is in a folder that has no place in the order";
			}
			foreach ( $others as $other ) {
				if ( self::ALIAS === $other ) {
					continue;
				}
				if ( ! isset( $sources[ $other ] ) ) {
					$problems[] = "$path uses $other, which does not exist";
				} elseif ( $rank( $other ) > $rank( $path ) ) {
					$problems[] = "$path uses $other, which comes after it";
				}
			}
		}
		$done = array();
		foreach ( array_keys( $uses ) as $path ) {
			$problems = array_merge( $problems, self::circles( $uses, array( $path ), $done ) );
		}
		return $problems;
	}

	private static function circles( array $uses, array $trail, array &$done ): array {
		$path  = end( $trail );
		$start = array_search( $path, $trail, true );
		if ( $start < count( $trail ) - 1 ) {
			return array( 'a circle: ' . implode( ' > ', array_slice( $trail, $start ) ) );
		}
		$found = array();
		foreach ( isset( $done[ $path ] ) ? array() : $uses[ $path ] ?? array() as $other ) {
			$found = array_merge( $found, self::circles( $uses, array_merge( $trail, array( $other ) ), $done ) );
		}
		$done[ $path ] = true;
		return $found;
	}

	private static function path_of( string $class ): string {
		$parts   = array_slice( explode( '\\', strtolower( strtr( $class, '_', '-' ) ) ), 1 );
		$parts[] = 'class-' . array_pop( $parts ) . '.php';
		return implode( '/', $parts );
	}

	/** A class's name has a capital and then a small letter, which tells it from a function or a constant. */
	private static function classes_in( string $source ): array {
		$namespace = '';
		$imported  = array();
		$classes   = array();
		$before    = null;
		foreach ( PhpToken::tokenize( $source ) as $token ) {
			$name = trim( str_replace( '\\\\', '\\', $token->text ), '\'"' );
			if ( $token->is( T_CONSTANT_ENCAPSED_STRING ) && preg_match( '/^\\\\?(Platen(\\\\\w+)+)/', $name, $match ) ) {
				$classes[] = $match[1];
			} elseif ( $token->is( array( T_STRING, T_NAME_QUALIFIED, T_NAME_FULLY_QUALIFIED ) ) && preg_match( '/^\\\\?[A-Z][a-z]/', $name ) ) {
				if ( $before->is( T_NAMESPACE ) ) {
					$namespace = $name;
				} elseif ( $before->is( T_USE ) ) {
					$classes[] = $imported[ basename( strtr( $name, '\\', '/' ) ) ] = $name;
				} elseif ( ! $before->is( array( T_DOUBLE_COLON, T_OBJECT_OPERATOR ) ) ) {
					$classes[] = ltrim( $token->is( T_NAME_FULLY_QUALIFIED ) ? $name : $imported[ $name ] ?? "$namespace\\$name", '\\' );
				}
			}
			$before = $token->isIgnorable() ? $before : $token;
		}
		return array_unique( preg_grep( '/^Platen\\\\/', $classes ) );
	}
}
