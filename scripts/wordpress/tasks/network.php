<?php
/**
 * Adds a network's tables to an installed site. Takes $args: domain.
 */

global $wpdb;

require_once ABSPATH . 'wp-admin/includes/upgrade.php';

update_option( 'home', "http://$args[domain]" );
update_option( 'siteurl', "http://$args[domain]" );
foreach ( $wpdb->tables( 'ms_global' ) as $table => $name ) {
	$wpdb->$table = $name;
}
$structure = get_option( 'permalink_structure' );
install_network();
$outcome = populate_network( 1, $args['domain'], get_option( 'admin_email' ), 'Network', '/', false );
if ( is_wp_error( $outcome ) ) {
	throw new Exception( $outcome->get_error_message() );
}

// A network would put /blog ahead of the main site's posts.
update_option( 'permalink_structure', $structure );
delete_option( 'rewrite_rules' );
