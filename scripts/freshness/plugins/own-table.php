<?php
/**
 * Keeps rows in a table of its own and asks it on every page: by post, as Paid Memberships Pro and
 * All in One SEO do, and by URL before WordPress looks at that, as Redirection does.
 */

add_action(
	'stand_in_install',
	static fn () => $GLOBALS['wpdb']->query(
		'CREATE TABLE wp_notes (id bigint NOT NULL AUTO_INCREMENT PRIMARY KEY, post_id bigint NOT NULL DEFAULT 0, url varchar(100) NOT NULL, note text, UNIQUE KEY url (url))'
	)
);

add_action(
	'init',
	static function (): void {
		global $wpdb;
		$sql = $wpdb->prepare( "SELECT note FROM wp_notes WHERE url = %s AND note LIKE '/%%'", $_SERVER['REQUEST_URI'] ?? '' );
		$to  = wp_using_themes() ? $wpdb->get_var( $sql ) : null;
		if ( $to ) {
			wp_redirect( home_url( $to ), 301 );
			exit;
		}
	}
);
add_filter(
	'the_content',
	static fn ( $html ) => $html . esc_html( implode( ',', $GLOBALS['wpdb']->get_col( 'select N.note from `wp_notes` as N where N.post_id = ' . (int) get_the_ID() . ' order by N.id' ) ) )
);
add_shortcode(
	'notes',
	static fn (): string => esc_html(
		implode( ',', array_map( 'implode', $GLOBALS['wpdb']->get_results( 'SELECT n.note, p.post_title FROM wp_notes n LEFT JOIN wp_posts p ON p.ID = n.post_id ORDER BY n.id', ARRAY_N ) ) )
	)
);

add_filter(
	'model_edits',
	static function ( array $edits, stdClass $with ): array {
		global $wpdb;
		$url = ( $with->pick )( array( 'a', 'b', 'c', 'd' ) );
		$row = $wpdb->prepare( '(post_id, url, note) VALUES (%d, %s, %s)', $with->post, $url, $with->text );
		$run = static fn ( string ...$forms ): Closure => static fn () => $wpdb->query( ( $with->pick )( $forms ) );
		return $edits + array(
			'add a row'     => array(
				4,
				$run( "INSERT IGNORE INTO wp_notes $row", "replace into `wp_notes` $row", "INSERT INTO wp_notes $row ON DUPLICATE KEY UPDATE note = VALUES(note)" ),
			),
			'change a row'  => array(
				3,
				$run(
					$wpdb->prepare( 'UPDATE wp_notes SET note = %s WHERE url = %s', $with->text, $url ),
					"UPDATE wp_notes SET post_id = $with->post WHERE url > '$url'",
					"UPDATE wp_notes AS n JOIN wp_posts AS p ON p.ID = n.post_id SET n.note = p.post_name WHERE p.post_type = 'post'"
				),
			),
			'delete rows'   => array(
				2,
				$run( "DELETE FROM wp_notes WHERE url = '$url'", "DELETE n FROM wp_notes n JOIN wp_posts p ON p.ID = n.post_id WHERE p.post_type = 'page'", 'TRUNCATE TABLE wp_notes' ),
			),
			'redirect rule' => array(
				1,
				static fn () => $wpdb->delete( 'wp_notes', array( 'url' => '/page/2/' ) ) || $wpdb->insert( 'wp_notes', array( 'url' => '/page/2/', 'note' => '/' ) ),
			),
		);
	},
	10,
	2
);
