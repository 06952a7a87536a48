<?php
/**
 * Imports export.xml from the site's folder, with its authors and without its attachments.
 * Takes $args: name, the file as the user knows it.
 */

global $wpdb;

require_once WP_PLUGIN_DIR . '/wordpress-importer/wordpress-importer.php';

wp_set_current_user( 1 );

$file     = EMBEDDED_SITE_DIR . '/export.xml';
$importer = new WP_Import();
$export   = $importer->parse( $file );
if ( is_wp_error( $export ) ) {
	throw new RuntimeException( $args['name'] . ' cannot be imported: ' . $export->get_error_message() );
}

// The importer takes its choices from the form in wp-admin.
$importer->get_authors_from_import( $export );
$_POST['imported_authors'] = array_keys( $importer->authors );
$_POST['user_map']         = array_map( 'username_exists', $_POST['imported_authors'] );

ob_start();
$importer->fetch_attachments = false;
$importer->import( $file, array( 'rewrite_urls' => true ) );
ob_end_clean();

// Links now lead to this site, but the images are still where they were.
$uploads = '/wp-content/uploads/';
$wpdb->query(
	$wpdb->prepare(
		"UPDATE $wpdb->posts SET post_content = REPLACE( post_content, %s, %s )",
		site_url( $uploads ),
		untrailingslashit( $export['base_url'] ) . $uploads
	)
);

preg_match( '#<channel>\s*<title>([^<]*)#', file_get_contents( $file, false, null, 0, 20000 ), $title );
update_option( 'blogname', $title[1] ?? 'Imported site' );
