<?php
/**
 * Points stored links at a new address. Takes $args: from, to.
 */

global $wpdb;

$from = $args['from'] . '/';
$to   = $args['to'] . '/';

$wpdb->query( $wpdb->prepare( "UPDATE $wpdb->posts SET post_content = REPLACE( post_content, %s, %s )", $from, $to ) );
$wpdb->query(
	$wpdb->prepare(
		"UPDATE $wpdb->postmeta SET meta_value = REPLACE( meta_value, %s, %s ) WHERE meta_key = '_menu_item_url'",
		$from,
		$to
	)
);
