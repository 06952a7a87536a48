<?php
/**
 * Returns the path of every post, of each page of the home, term and author archives, and of the feed and sitemaps.
 */

$ids   = get_posts( array( 'numberposts' => -1, 'fields' => 'ids' ) );
$links = array_merge( array_map( 'get_permalink', $ids ), array( get_feed_link(), home_url( '/wp-sitemap.xml' ), home_url( '/wp-sitemap-posts-post-1.xml' ) ) );

$lists = array( home_url( '/' ) => count( $ids ) );
foreach ( get_terms( array( 'taxonomy' => array( 'category', 'post_tag' ) ) ) as $term ) {
	$lists[ get_term_link( $term ) ] = $term->count;
}
foreach ( get_users( array( 'fields' => 'ID' ) ) as $author ) {
	$lists[ get_author_posts_url( $author ) ] = count_user_posts( $author );
}
foreach ( array_filter( $lists ) as $link => $count ) {
	foreach ( range( 1, (int) ceil( $count / get_option( 'posts_per_page' ) ) ) as $page ) {
		$links[] = $page > 1 ? "{$link}page/$page/" : $link;
	}
}
return array_map( 'wp_make_link_relative', $links );
