<?php
/**
 * Uploads the photographs of WordPress's own themes as JPEGs, each as the featured image of a post.
 * For each size that WordPress makes at one of the given widths, it also writes the picture that WordPress compressed.
 */

require_once ABSPATH . 'wp-admin/includes/admin.php';

$photographs = array();
foreach ( $args['files'] as $source ) {
	$upload = wp_tempnam();
	imagejpeg( imagecreatefromstring( file_get_contents( $source ) ), $upload, 95 );
	$id   = media_handle_sideload( array( 'name' => basename( $source, '.webp' ) . '.jpg' ) + array( 'tmp_name' => $upload ) );
	$post = wp_insert_post( array( 'post_title' => "Photograph $id" ) + array( 'post_status' => 'publish' ) );
	set_post_thumbnail( $post, $id );

	$file  = get_attached_file( $id );
	$sizes = array();
	foreach ( wp_get_attachment_metadata( $id )['sizes'] as $name => $size ) {
		if ( in_array( $size['width'], $args['widths'], true ) ) {
			$editor = wp_get_image_editor( $file );
			$limits = wp_get_registered_image_subsizes()[ $name ];
			$editor->resize( $limits['width'], $limits['height'] );
			$sizes[] = array(
				'width'    => $size['width'],
				'jpeg'     => dirname( $file ) . '/' . $size['file'],
				'lossless' => $editor->save( "$file-{$size['width']}.png", 'image/png' )['path'],
			);
		}
	}
	$photographs[] = compact( 'post', 'file', 'sizes' );
}
return $photographs;
