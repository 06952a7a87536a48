<?php
/**
 * Adds posts until the site has $args['posts'] published ones. It writes in SQL, as wp_insert_post()
 * would take most of an hour for 100,000. The text of post N is the same on every run.
 */

global $wpdb;

$missing = $args['posts'] - (int) $wpdb->get_var( "SELECT COUNT(*) FROM $wpdb->posts WHERE post_type = 'post' AND post_status = 'publish'" );
if ( $missing <= 0 ) {
	return;
}

$author_of = static fn ( int $n ): int => username_exists( "author$n" )
	?: wp_insert_user( array( 'user_login' => "author$n", 'user_pass' => wp_generate_password(), 'role' => 'author' ) );
$terms_of  = static fn ( string $taxonomy, string $label, int $count ): array => array_map(
	static fn ( int $n ): int => (int) ( term_exists( "$label $n", $taxonomy ) ?: wp_insert_term( "$label $n", $taxonomy ) )['term_taxonomy_id'],
	range( 1, $count )
);
$authors    = array_map( $author_of, range( 1, 5 ) );
$categories = $terms_of( 'category', 'Category', 11 );
$tags       = $terms_of( 'post_tag', 'Tag', 40 );

mt_srand( 1 );
$words      = explode( ' ', 'the a of and in on under beyond tide marsh heron ferry harbour lantern gravel channel morning winter rope chart keeper village salt reed mud light wind boat crosses follows mends watches carries leaves finds turns slow grey narrow quiet old distant' );
$word       = static fn (): string => $words[ mt_rand( 0, count( $words ) - 1 ) ];
$sentence   = static fn (): string => ucfirst( implode( ' ', array_map( $word, range( 1, mt_rand( 6, 14 ) ) ) ) ) . '.';
$paragraphs = array_map(
	static fn (): string => "<!-- wp:paragraph -->\n<p>" . implode( ' ', array_map( $sentence, range( 1, mt_rand( 2, 4 ) ) ) ) . "</p>\n<!-- /wp:paragraph -->",
	range( 1, 2000 )
);

$insert = static function ( string $into, array $rows ) use ( $wpdb ): void {
	if ( false === $wpdb->query( "INSERT INTO $into VALUES " . implode( ',', $rows ) ) ) {
		throw new RuntimeException( "The posts could not be written. $wpdb->last_error" );
	}
};

$id    = (int) $wpdb->get_var( "SELECT MAX(ID) FROM $wpdb->posts" );
$last  = (int) $wpdb->get_var( "SELECT MAX(SUBSTR(post_name, 6) + 0) FROM $wpdb->posts WHERE post_name LIKE 'post-%'" );
$guid  = esc_sql( home_url( '/?p=' ) );
$start = strtotime( '2020-01-01 UTC' );
foreach ( array_chunk( range( $last + 1, $last + $missing ), 250 ) as $numbers ) {
	$posts = array();
	$links = array();
	foreach ( $numbers as $n ) {
		++$id;
		mt_srand( $n );
		$text    = implode( "\n\n", array_map( static fn (): string => $paragraphs[ mt_rand( 0, count( $paragraphs ) - 1 ) ], range( 1, mt_rand( 8, 12 ) ) ) );
		$date    = gmdate( 'Y-m-d H:i:s', $start - $n * 2 * HOUR_IN_SECONDS );
		$posts[] = "($id, {$authors[ $n % 5 ]}, 'Post $n', 'post-$n', '$text', '$guid$id', '$date', '$date', '$date', '$date', 'publish', 'post', '', '', '', '')";
		array_push( $links, "($id, {$categories[ $n % 11 ]})", "($id, {$tags[ $n % 23 ]})", "($id, {$tags[ 23 + $n % 17 ]})" );
	}
	$columns = 'ID, post_author, post_title, post_name, post_content, guid, post_date, post_date_gmt, post_modified, post_modified_gmt, '
		. 'post_status, post_type, post_excerpt, to_ping, pinged, post_content_filtered';
	$insert( "$wpdb->posts ($columns)", $posts );
	$insert( "$wpdb->term_relationships (object_id, term_taxonomy_id)", $links );
}

// These terms hold published posts only, and WordPress's own count joins the whole table of posts for each.
$wpdb->query(
	"UPDATE $wpdb->term_taxonomy SET count = (SELECT COUNT(*) FROM $wpdb->term_relationships r WHERE r.term_taxonomy_id = $wpdb->term_taxonomy.term_taxonomy_id)
	WHERE term_taxonomy_id IN (" . implode( ',', array_merge( $categories, $tags ) ) . ')'
);
// The planner would otherwise choose its indexes for the small site that this was.
$wpdb->query( "ANALYZE TABLE $wpdb->posts, $wpdb->term_relationships" );
wp_cache_flush();
platen_purge( 'all', 'Posts written in SQL' );
