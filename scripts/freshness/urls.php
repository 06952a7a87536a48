<?php
/**
 * Lists the paths that the model reads. Those of unpublished posts are among them, as 404s.
 */

$links = array( get_feed_link(), get_sitemap_url( 'posts', 'post' ), get_post_type_archive_link( 'place' ), get_year_link( 2020 ) );
foreach ( get_posts( array( 'post_type' => array( 'post', 'page', 'place', 'attachment', 'shows' ), 'post_status' => 'any', 'numberposts' => -1 ) ) as $post ) {
	$post->post_status = 'attachment' === $post->post_type ? 'inherit' : 'publish';
	$post->filter      = 'sample';
	$links[]           = get_permalink( $post );
}
$links = array_merge(
	$links,
	array_map( 'get_term_link', get_terms( array( 'taxonomy' => array( 'category', 'post_tag', 'region' ), 'hide_empty' => false ) ) ),
	array_map( 'get_author_posts_url', get_users( array( 'fields' => 'ID' ) ) )
);

// The same as WordPress pages: the home page, and the oldest post and page.
$oldest = array_merge( ...array_map( static fn ( string $type ): array => get_posts( "post_type=$type&numberposts=1&orderby=ID&order=ASC" ), array( 'post', 'page' ) ) );
foreach ( array_merge( array( home_url( '/' ) ), array_map( 'get_permalink', $oldest ) ) as $link ) {
	$links[] = add_query_arg( 'theme', 1, $link );
}

$rest = array( 'posts?per_page=4', 'pages?_embed', 'categories', 'comments', 'users', 'media' );
return array_merge(
	array( '/', get_option( 'permalink_structure' ) ? '/page/2/' : '/?paged=2', '/?s=heron', '/api/wp/platen/v1/site' ),
	array_values( array_map( 'wp_make_link_relative', array_filter( apply_filters( 'model_urls', $links ) ) ) ),
	array_map( static fn ( string $route ): string => "/api/wp/wp/v2/$route", $rest )
);
