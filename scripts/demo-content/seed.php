<?php
/**
 * Stores the demo content. Takes $args as seed.ts gives them.
 */

wp_set_current_user( 1 );

$checked = static function ( $result ) {
	if ( is_wp_error( $result ) ) {
		throw new RuntimeException( $result->get_error_message() );
	}
	return $result;
};

$insert = static fn ( array $item, array $fields ): int => $checked(
	wp_insert_post(
		wp_slash(
			$fields + array(
				'post_status'  => 'publish',
				'post_name'    => $item['slug'],
				'post_title'   => $item['title'],
				'post_content' => str_replace( '{home}', home_url(), implode( "\n\n", $item['content'] ) ),
			)
		),
		true
	)
);

update_option( 'blogname', $args['site']['name'] );
update_option( 'blogdescription', $args['site']['description'] );
update_option( 'date_format', 'j F Y' );
update_option( 'posts_per_page', 6 );

$authors = array();
foreach ( $args['authors'] as $author ) {
	// A network's sites share their users.
	$authors[ $author['slug'] ] = username_exists( $author['slug'] ) ?: $checked(
		wp_insert_user(
			array(
				'user_login'   => $author['slug'],
				'user_pass'    => wp_generate_password(),
				'user_email'   => $author['slug'] . '@example.com',
				'display_name' => $author['name'],
				'description'  => $author['description'],
				'role'         => 'author',
			)
		)
	);
	is_multisite() && add_user_to_blog( get_current_blog_id(), $authors[ $author['slug'] ], 'author' );
}

$ids = array();
foreach ( $args['categories'] as $category ) {
	$category['parent']                   = $ids['category'][ $category['parent'] ?? '' ] ?? 0;
	$ids['category'][ $category['slug'] ] = $checked( wp_insert_term( $category['name'], 'category', $category ) )['term_id'];
}

foreach ( $args['pages'] as $order => $page ) {
	$ids['page'][ $page['slug'] ] = $insert(
		$page,
		array(
			'post_type'   => 'page',
			'post_parent' => $ids['page'][ $page['parent'] ?? '' ] ?? 0,
			'menu_order'  => $order,
		)
	);
}

$add_comments = static function ( array $comments, int $post_id, int $time, int $parent_id = 0 ) use ( &$add_comments ): void {
	foreach ( $comments as $comment ) {
		$time      += 3 * HOUR_IN_SECONDS;
		$comment_id = wp_insert_comment(
			array(
				'comment_post_ID' => $post_id,
				'comment_parent'  => $parent_id,
				'comment_author'  => $comment['author'],
				'comment_content' => $comment['text'],
				'comment_date'    => gmdate( 'Y-m-d H:i:s', $time ),
			)
		);
		$add_comments( $comment['replies'] ?? array(), $post_id, $time, $comment_id );
	}
};

foreach ( array_reverse( $args['posts'], true ) as $age => $post ) {
	$time    = strtotime( 'today 07:30' ) - ( 2 + 13 * $age ) * DAY_IN_SECONDS;
	$post_id = $insert(
		$post,
		array(
			'post_author'   => $authors[ $post['author'] ],
			'post_date'     => gmdate( 'Y-m-d H:i:s', $time ),
			'post_excerpt'  => $post['excerpt'],
			'post_category' => array( $ids['category'][ $post['category'] ] ),
			'tags_input'    => $post['tags'],
		)
	);

	$picture  = array(
		'name'     => "estuary-$age.jpg",
		'tmp_name' => EMBEDDED_SITE_DIR . '/pictures/' . $post['slug'] . '.jpg',
	);
	$image_id = $checked( media_handle_sideload( $picture, $post_id ) );
	update_post_meta( $image_id, '_wp_attachment_image_alt', $post['alt'] );
	set_post_thumbnail( $post_id, $image_id );

	$add_comments( $post['comments'] ?? array(), $post_id, $time );
}

$menu_id   = $checked( wp_create_nav_menu( 'Main' ) );
$position  = 0;
$add_items = static function ( array $items, int $parent_id = 0 ) use ( &$add_items, &$position, $checked, $menu_id, $ids ): void {
	foreach ( $items as $item ) {
		$kind    = isset( $item['page'] ) ? 'page' : 'category';
		$item_id = $checked(
			wp_update_nav_menu_item(
				$menu_id,
				0,
				array(
					'menu-item-type'      => 'page' === $kind ? 'post_type' : 'taxonomy',
					'menu-item-object'    => $kind,
					'menu-item-object-id' => $ids[ $kind ][ $item[ $kind ] ],
					'menu-item-parent-id' => $parent_id,
					'menu-item-position'  => ++$position,
					'menu-item-status'    => 'publish',
				)
			)
		);
		$add_items( $item['children'] ?? array(), $item_id );
	}
};
$add_items( $args['menu'] );
set_theme_mod( 'nav_menu_locations', array( 'platen-header' => $menu_id ) );
