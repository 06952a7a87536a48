<?php
/**
 * Writes on each visit: a count in an option (Paid Memberships Pro), views in a table that pages show
 * (Post Views Counter), a log of 404s (Redirection), a session (WooCommerce), and an option that is made anew (Elementor).
 */

add_action(
	'stand_in_install',
	static function (): void {
		$GLOBALS['wpdb']->query( 'CREATE TABLE wp_post_views (id bigint NOT NULL PRIMARY KEY, count bigint NOT NULL)' );
		$GLOBALS['wpdb']->query( 'CREATE TABLE wp_not_found (id bigint NOT NULL AUTO_INCREMENT PRIMARY KEY, url text NOT NULL)' );
		$GLOBALS['wpdb']->query( 'CREATE TABLE wp_sessions (session_key varchar(40) NOT NULL PRIMARY KEY, cart text NOT NULL)' );
		add_option( 'visit_totals', array( 'all' => 0 ) );
	}
);

function count_view( int $id ): void {
	$GLOBALS['wpdb']->query( "INSERT INTO wp_post_views (id, count) VALUES ($id, 1) ON DUPLICATE KEY UPDATE count = count + 1" );
}

add_action(
	'wp',
	static function (): void {
		global $wpdb;
		update_option( 'visit_totals', array( 'all' => 1 + get_option( 'visit_totals' )['all'] ) );
		delete_option( 'visit_stylesheet' );
		add_option( 'visit_stylesheet', array( 'time' => time() - wp_rand( 0, 30 ), 'hash' => get_option( 'visit_hash', '' ) ) );
		get_option( 'visit_stylesheet' );
		is_singular() && count_view( get_queried_object_id() );
		is_404() && $wpdb->insert( 'wp_not_found', array( 'url' => $_SERVER['REQUEST_URI'] ) );

		$key = isset( $_GET['add-to-cart'] ) ? 't_' . wp_generate_password( 20, false ) : 'none';
		$wpdb->get_var( "SELECT cart FROM wp_sessions WHERE session_key = '$key'" );
		'none' === $key || $wpdb->replace( 'wp_sessions', array( 'session_key' => $key, 'cart' => $_GET['add-to-cart'] ) );
	}
);
add_action( 'wp_ajax_nopriv_count_view', static fn () => count_view( (int) $_POST['id'] ) );

// It reads the count and shows only whether it is large, so that two renders of a page can be compared.
add_filter(
	'the_content',
	static fn ( $html ) => $html . ( $GLOBALS['wpdb']->get_var( 'SELECT count FROM wp_post_views WHERE id = ' . (int) get_the_ID() ) > 1e9 ? 'Popular' : '' )
);
