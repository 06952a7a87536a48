<?php
// WordPress's own functions for text and hooks, with no site and no database.

define( 'ABSPATH', ( getenv( 'WORDPRESS_DIR' ) ?: exit( "Run these tests with: npm run test:php\n" ) ) . '/' );
define( 'WPINC', 'wp-includes' );
define( 'MINUTE_IN_SECONDS', 60 );
define( 'HOUR_IN_SECONDS', 3600 );
define( 'PLATEN_SECRET', 'whsec_' . base64_encode( str_repeat( 'n', 24 ) ) . ' whsec_' . base64_encode( str_repeat( 'o', 24 ) ) );

foreach ( array( 'compat', 'plugin', 'load', 'formatting', 'functions' ) as $file ) {
	require ABSPATH . WPINC . "/$file.php";
}
require __DIR__ . '/../../wordpress-plugin/platen/autoload.php';
