<?php
/**
 * Installs an empty WordPress with pretty permalinks. Takes $args: user, password.
 */

require_once ABSPATH . 'wp-admin/includes/upgrade.php';

add_filter( 'pre_wp_mail', '__return_true' );
// The installer requests its own site to try permalinks, which a single PHP worker cannot answer.
add_filter( 'pre_http_request', fn (): WP_Error => new WP_Error( 'offline' ) );

$user_id = wp_install( 'Platen', $args['user'], 'admin@example.com', true, '', $args['password'] )['user_id'];

$samples = get_posts(
	array(
		'post_type'   => array( 'post', 'page' ),
		'post_status' => 'any',
	)
);
foreach ( $samples as $sample ) {
	wp_delete_post( $sample->ID, true );
}

update_option( 'permalink_structure', '/%postname%/' );
update_option( 'show_avatars', 0 );
delete_option( 'rewrite_rules' );
update_user_meta( $user_id, 'wp_persisted_preferences', array( 'core/edit-post' => array( 'welcomeGuide' => false ) ) );
