<?php
/**
 * Gives `php -S` the one rewrite rule that WordPress needs: what is not a file goes to index.php.
 */

$platen_path = $_SERVER['DOCUMENT_ROOT'] . rawurldecode( explode( '?', $_SERVER['REQUEST_URI'] )[0] );
if ( is_file( $platen_path ) || is_file( $platen_path . '/index.php' ) ) {
	return false;
}

$_SERVER['SCRIPT_NAME']     = getenv( 'WORDPRESS_BASE_PATH' ) . '/index.php';
$_SERVER['PHP_SELF']        = $_SERVER['SCRIPT_NAME'];
$_SERVER['SCRIPT_FILENAME'] = $_SERVER['DOCUMENT_ROOT'] . $_SERVER['SCRIPT_NAME'];
unset( $_SERVER['PATH_INFO'], $platen_path );

require $_SERVER['SCRIPT_FILENAME'];
