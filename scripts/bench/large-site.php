<?php
/**
 * Writes $args['posts'] posts, each with an author, a category and two tags. Returns their ids, the
 * path of every page of the site, and an application password.
 */

wp_defer_term_counting( true );
$authors    = array_map( static fn ( int $n ): int => wp_insert_user( array( 'user_login' => "author$n", 'user_pass' => wp_generate_password(), 'role' => 'author' ) ), range( 1, 5 ) );
$categories = array_map( static fn ( int $n ): int => wp_create_category( "Category $n" ), range( 1, 10 ) );

$ids = array();
foreach ( range( 1, $args['posts'] ) as $n ) {
	$ids[] = wp_insert_post(
		array(
			'post_title'    => "Post $n",
			'post_content'  => str_repeat( "<!-- wp:paragraph --><p>The text of post $n.</p><!-- /wp:paragraph -->", 10 ),
			'post_status'   => 'publish',
			'post_date'     => gmdate( 'Y-m-d H:i:s', 1600000000 + $n * DAY_IN_SECONDS ),
			'post_author'   => $authors[ $n % 5 ],
			'post_category' => array( $categories[ $n % 10 ] ),
			'tags_input'    => array( 'a' . $n % 23, 'b' . $n % 17 ),
		)
	);
}
wp_defer_term_counting( false );

$lists = array( home_url( '/' ) => count( $ids ) );
foreach ( get_terms( array( 'taxonomy' => array( 'category', 'post_tag' ) ) ) as $term ) {
	$lists[ get_term_link( $term ) ] = $term->count;
}
foreach ( $authors as $author ) {
	$lists[ get_author_posts_url( $author ) ] = count_user_posts( $author );
}

$links = array_merge( array_map( 'get_permalink', $ids ), array( get_feed_link(), home_url( '/wp-sitemap.xml' ), home_url( '/wp-sitemap-posts-post-1.xml' ) ) );
foreach ( $lists as $link => $count ) {
	foreach ( range( 1, (int) ceil( $count / get_option( 'posts_per_page' ) ) ) as $page ) {
		$links[] = $page > 1 ? "{$link}page/$page/" : $link;
	}
}
return array(
	'ids'      => $ids,
	'paths'    => array_map( 'wp_make_link_relative', $links ),
	'password' => WP_Application_Passwords::create_new_application_password( 1, array( 'name' => 'Benchmark' ) )[0],
);
