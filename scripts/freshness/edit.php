<?php
/**
 * Makes one random edit, and returns its name. Takes $args: seed, and perhaps the name of the edit.
 * Each edit returns false when the site has nothing to make it on. The site stays small, because
 * every page is compared after every edit.
 */

wp_set_current_user( 1 );
add_filter( 'pre_wp_mail', '__return_true' );
// Not mt_rand(): WordPress draws from that too.
$draws = 0;
$int   = static function ( int $below ) use ( $args, &$draws ): int {
	return hexdec( substr( md5( $args['seed'] . ' ' . $draws++ ), 0, 7 ) ) % $below;
};
$pick  = static fn ( array $list ) => $list ? array_values( $list )[ $int( count( $list ) ) ] : 0;
$word  = static fn (): string => $pick( array( 'heron', 'tide', 'reed', 'oar', 'salt', 'λίμνη', 'mud' ) ) . $pick( array( '', '', ' ' . $int( 99 ) ) );
$date  = static fn (): string => gmdate( 'Y-m-d H:i:s', 1577836800 + $int( 20 ) * 25 * DAY_IN_SECONDS );
$posts = static fn ( $type = array( 'post', 'page', 'place' ), $status = array( 'any', 'trash' ) ): array => get_posts(
	array( 'post_type' => $type, 'post_status' => $status, 'numberposts' => -1, 'fields' => 'ids', 'orderby' => 'ID' )
);
$terms = static fn ( string $taxonomy ): array => get_terms( array( 'taxonomy' => $taxonomy, 'hide_empty' => false, 'fields' => 'ids', 'orderby' => 'id' ) );
$users = array_map( 'intval', get_users( array( 'fields' => 'ID', 'orderby' => 'ID' ) ) );
$rest  = static function ( string $route, array $body ): bool {
	$request = new WP_REST_Request( 'POST', $route );
	$request->set_body_params( $body );
	return ! rest_do_request( $request )->is_error();
};

// WordPress leaves the order of comments from one second to the database, where any insert may change it.
$comment_date = static fn (): string => gmdate( 'Y-m-d H:i:s', strtotime( $date() ) + (int) $GLOBALS['wpdb']->get_var( "SELECT MAX(comment_ID) FROM {$GLOBALS['wpdb']->comments}" ) );

$block = static fn (): string => $pick(
	array(
		'<!-- wp:paragraph {"textColor":"contrast"} --><p class="has-contrast-color">' . $word() . '</p><!-- /wp:paragraph -->',
		'<!-- wp:latest-posts {"postsToShow":2,"displayAuthor":true,"displayPostDate":true} /-->',
		'<!-- wp:latest-posts {"postsToShow":2,"orderBy":"title","categories":[{"id":' . $pick( $terms( 'category' ) ) . '}]} /-->',
		'<!-- wp:query {"query":{"perPage":2,"postType":"place","order":"desc","orderBy":"date"}} --><div><!-- wp:post-template -->'
			. '<!-- wp:post-title {"isLink":true} /--><!-- wp:post-terms {"term":"region"} /--><!-- /wp:post-template --></div><!-- /wp:query -->',
		'<!-- wp:block {"ref":' . $pick( $posts( 'wp_block' ) ) . '} /-->',
		'<!-- wp:latest-comments {"displayAvatar":false} /-->',
		'<!-- wp:categories {"showPostCounts":true,"showHierarchy":true} /-->',
		'<!-- wp:tag-cloud /-->',
		'<!-- wp:archives {"showPostCounts":true} /-->',
		'<!-- wp:page-list /-->',
		'<!-- wp:site-tagline /--><!-- wp:post-author-biography /-->',
		'[gallery ids="' . $pick( $posts( 'attachment' ) ) . '"]',
		'[notice]',
		'[badge]',
		'[badged]',
		'[snippet][newest]',
	)
);

$post     = $pick( $posts() );
$article  = $pick( $posts( 'post' ) );
$page     = $pick( $posts( 'page' ) );
$image    = $pick( $posts( 'attachment' ) );
$taxonomy = $pick( array( 'category', 'category', 'post_tag', 'region' ) );
$term     = $pick( $terms( $taxonomy ) );
$user     = $pick( $users );
$comment  = $pick( get_comments( array( 'status' => 'any', 'fields' => 'ids', 'orderby' => 'comment_ID' ) ) );
$menu     = $pick( $terms( 'nav_menu' ) );
$item     = $pick( $posts( 'nav_menu_item' ) );

$update = static fn ( int $id, array $fields ): bool => $id && wp_update_post( wp_slash( array( 'ID' => $id ) + $fields ) );
$add    = static fn ( string $type, int $most ): bool => count( $posts( $type ) ) < $most && wp_insert_post(
	wp_slash(
		array(
			'post_type'     => $type,
			'post_status'   => 'publish',
			'post_title'    => $word(),
			'post_content'  => $block() . $block(),
			'post_date'     => $date(),
			'post_author'   => $user,
			'post_parent'   => 'page' === $type && $int( 2 ) ? $page : 0,
			'post_category' => 'post' === $type ? array( $pick( $terms( 'category' ) ) ) : array(),
		)
	)
);
$retitle = static fn ( array $fields ): bool => $term && ! is_wp_error( wp_update_term( $term, $taxonomy, $fields ) );
$option  = static fn ( string $name, array $values ): bool => update_option( $name, $pick( $values ) );

// Each edit has its weight first.
$edits = array(
	'add a post'          => array( 6, static fn () => $add( 'post', 8 ) ),
	'add a page'          => array( 4, static fn () => $add( 'page', 4 ) ),
	'add a place'         => array( 2, static fn () => $add( 'place', 2 ) ),
	'post text'           => array( 8, static fn () => $update( $post, array( 'post_content' => $block() . $block() ) ) ),
	'post title'          => array( 4, static fn () => $update( $post, array( 'post_title' => $word() ) ) ),
	'post slug'           => array( 4, static fn () => $update( $post, array( 'post_name' => $word() ) ) ),
	'post date'           => array( 3, static fn () => $update( $post, array( 'post_date' => $date(), 'post_date_gmt' => '', 'edit_date' => true ) ) ),
	'post author'         => array( 2, static fn () => $update( $post, array( 'post_author' => $user ) ) ),
	'post password'       => array( 1, static fn () => $update( $post, array( 'post_password' => $pick( array( '', '', 'secret' ) ) ) ) ),
	'post discussion'     => array( 1, static fn () => $update( $post, array( 'comment_status' => $pick( array( 'open', 'closed' ) ) ) ) ),
	'unpublish'           => array( 3, static fn () => $update( $post, array( 'post_status' => $pick( array( 'draft', 'private', 'pending' ) ) ) ) ),
	'publish'             => array( 6, static fn () => $update( $pick( array_diff( $posts(), $posts( 'any', 'publish' ) ) ), array( 'post_status' => 'publish' ) ) ),
	'schedule'            => array( 1, static fn () => $update( $article, array( 'post_status' => 'future', 'post_date' => '2099-01-01 00:00:00', 'post_date_gmt' => '2099-01-01 00:00:00' ) ) ),
	'publish by cron'     => array( 3, static fn () => $posts( 'post', 'future' ) && ! wp_publish_post( $pick( $posts( 'post', 'future' ) ) ) ),
	'trash'               => array( 1, static fn () => $post && wp_trash_post( $post ) ),
	'delete a post'       => array( 3, static fn () => $post && wp_delete_post( $post, true ) ),
	'page parent'         => array( 3, static fn () => $update( $page, array( 'post_parent' => $pick( array_merge( array( 0 ), $posts( 'page' ) ) ) ) ) ),
	'page order'          => array( 1, static fn () => $update( $page, array( 'menu_order' => $int( 5 ) ) ) ),
	'sticky'              => array( 2, static fn () => $article && ! ( is_sticky( $article ) ? unstick_post( $article ) : stick_post( $article ) ) ),
	'post format'         => array( 1, static fn () => $article && set_post_format( $article, $pick( array( '', 'aside' ) ) ) ),
	'post meta'           => array( 3, static fn () => $post && ( $int( 3 ) ? update_post_meta( $post, 'badge', $word() ) : delete_post_meta( $post, 'badge' ) ) ),
	'featured image'      => array( 3, static fn () => $post && ( $image && $int( 3 ) ? set_post_thumbnail( $post, $image ) : delete_post_thumbnail( $post ) ) ),
	'post terms'          => array( 4, static fn () => $article && is_array( wp_set_object_terms( $article, array_filter( array( $term, $pick( $terms( $taxonomy ) ) ) ), $taxonomy ) ) ),
	'place region'        => array( 1, static fn () => $posts( 'place' ) && wp_set_object_terms( $pick( $posts( 'place' ) ), $pick( $terms( 'region' ) ), 'region' ) ),
	'block editor save'   => array( 3, static fn () => $rest( "/wp/v2/posts/$article", array( 'title' => $word(), 'status' => 'publish', 'categories' => array( $pick( $terms( 'category' ) ) ) ) ) ),
	'add a term'          => array( 5, static fn () => count( $terms( $taxonomy ) ) < ( 'category' === $taxonomy ? 4 : 2 ) && is_array( wp_insert_term( $word(), $taxonomy ) ) ),
	'term name'           => array( 2, static fn () => $retitle( array( 'name' => $word(), 'description' => $word() ) ) ),
	'term slug'           => array( 2, static fn () => $retitle( array( 'slug' => $word() ) ) ),
	'term parent'         => array( 2, static fn () => 'post_tag' !== $taxonomy && $retitle( array( 'parent' => $pick( $terms( $taxonomy ) ) ) ) ),
	'term meta'           => array( 1, static fn () => update_term_meta( 1, 'badge', $word() ) ),
	'delete a term'       => array( 2, static fn () => $term && true === wp_delete_term( $term, $taxonomy ) ),
	'add a user'          => array( 2, static fn () => count( $users ) < 3 && is_int( wp_insert_user( array( 'user_login' => 'user' . $int( 9999 ), 'user_pass' => 'unused', 'role' => 'author' ) ) ) ),
	'user name'           => array( 2, static fn () => wp_update_user( array( 'ID' => $user, $pick( array( 'display_name', 'user_nicename' ) ) => 'name' . $int( 99 ) ) ) ),
	'user meta'           => array( 2, static fn () => update_user_meta( $user, $pick( array( 'description', 'badge' ) ), $word() ) ),
	'delete a user'       => array( 1, static fn () => $user > 1 && wp_delete_user( $user, $int( 3 ) ? 1 : null ) ),
	'add a comment'       => array( 3, static fn () => $article && wp_insert_comment( array( 'comment_post_ID' => $article, 'comment_content' => $word(), 'comment_date' => $comment_date() ) ) ),
	'comment status'      => array( 2, static fn () => $comment && wp_set_comment_status( $comment, $pick( array( 'approve', 'hold', 'spam', 'trash' ) ) ) ),
	'edit a comment'      => array( 1, static fn () => $comment && wp_update_comment( array( 'comment_ID' => $comment, 'comment_content' => $word(), 'comment_post_ID' => $article ) ) ),
	'delete a comment'    => array( 1, static fn () => $comment && wp_delete_comment( $comment, true ) ),
	'upload'              => array(
		2,
		static function () use ( $posts, $word, $int, $post ): bool {
			$file = 'picture-' . $int( 9999 ) . '.jpg';
			$id   = count( $posts( 'attachment' ) ) < 2 ? wp_insert_attachment( array( 'post_title' => $word(), 'post_mime_type' => 'image/jpeg' ), $file, $int( 2 ) ? $post : 0 ) : 0;
			return $id && wp_update_attachment_metadata( $id, array( 'file' => $file, 'width' => 800, 'height' => 600, 'sizes' => array() ) );
		},
	),
	'image text'          => array( 2, static fn () => $image && $rest( "/wp/v2/media/$image", array( $pick( array( 'alt_text', 'caption' ) ) => $word() ) ) ),
	'delete an image'     => array( 1, static fn () => $image && wp_delete_attachment( $image, true ) ),
	'add a menu item'     => array(
		3,
		static fn () => $post && $term && count( $posts( 'nav_menu_item' ) ) < 5 && wp_update_nav_menu_item(
			$menu,
			0,
			array( 'menu-item-status' => 'publish' ) + ( $int( 2 )
				? array( 'menu-item-type' => 'post_type', 'menu-item-object' => get_post_type( $post ), 'menu-item-object-id' => $post )
				: array( 'menu-item-type' => 'taxonomy', 'menu-item-object' => $taxonomy, 'menu-item-object-id' => $term ) )
		),
	),
	'edit a menu item'    => array( 1, static fn () => $item && ( $int( 2 ) ? $update( $item, array( 'post_title' => $word() ) ) : update_post_meta( $item, '_menu_item_target', '_blank' ) ) ),
	'delete a menu item'  => array( 1, static fn () => $item && wp_delete_post( $item, true ) ),
	'menu location'       => array( 1, static fn () => set_theme_mod( 'nav_menu_locations', array( $pick( array( 'platen-header', 'platen-footer' ) ) => $menu ) ) ),
	'widget'              => array(
		2,
		static function () use ( $block, $int ): bool {
			update_option( 'widget_block', array( 2 => array( 'content' => $block() ), '_multiwidget' => 1 ) );
			wp_set_sidebars_widgets( array( 'footer' => $int( 2 ) ? array( 'block-2' ) : array() ) );
			return true;
		},
	),
	'synced pattern'      => array( 2, static fn () => $update( $pick( $posts( 'wp_block' ) ), array( 'post_content' => '<p>' . $word() . '</p>' ) ) ),
	'global styles'       => array(
		1,
		static fn () => wp_is_block_theme() && $rest(
			'/wp/v2/global-styles/' . WP_Theme_JSON_Resolver::get_user_global_styles_post_id(),
			array( 'settings' => array( 'color' => array( 'palette' => array( 'theme' => array( array( 'slug' => 'contrast', 'name' => 'Contrast', 'color' => '#' . ( 100 + $int( 900 ) ) ) ) ) ) ) )
		),
	),
	'switch theme'        => array( 1, static fn () => ! switch_theme( wp_is_block_theme() ? 'classic' : 'twentytwentythree' ) ),
	'switch a plugin'     => array( 1, static fn () => ! ( is_plugin_active( 'shout.php' ) ? deactivate_plugins( 'shout.php' ) : activate_plugin( 'shout.php' ) ) ),
	'a plugin\'s option'  => array( 2, static fn () => $int( 4 ) ? update_option( 'model_notice', $word() ) : delete_option( 'model_notice' ) ),
	'a core option'       => array(
		2,
		static fn () => $option(
			...$pick(
				array(
					array( 'blogname', array( $word() ) ),
					array( 'blogdescription', array( $word() ) ),
					array( 'site_icon', array( 0, $image ) ),
					array( 'posts_per_page', array( 2, 3 ) ),
					array( 'date_format', array( 'Y-m-d', 'j F Y' ) ),
					array( 'use_smilies', array( 0, 1 ) ),
					array( 'thumbnail_size_w', array( 100, 150 ) ),
					array( 'default_category', $terms( 'category' ) ),
					array( 'wp_page_for_privacy_policy', array( $page ) ),
				)
			)
		),
	),
	'front page'          => array( 1, static fn () => $option( 'show_on_front', array( 'posts', 'page' ) ) | $option( 'page_on_front', array( $page ) ) ),
	'permalinks'          => array(
		1,
		static fn () => $option( 'permalink_structure', array( '/%postname%/', '/%category%/%postname%/', '/%author%/%year%/%postname%', '' ) ) && delete_option( 'rewrite_rules' ),
	),
	'purge everything'    => array( 0, static fn () => platen_purge( 'all' ) ),
	'noise'               => array(
		3,
		static function () use ( $post, $article, $user, $word ): bool {
			wp_set_post_lock( $post );
			set_transient( 'model', $word(), 60 );
			update_option( 'model_last_run', $word() );
			wp_schedule_single_event( time() + YEAR_IN_SECONDS, 'model' );
			WP_Session_Tokens::get_instance( $user )->create( time() + 60 );
			return (bool) wp_insert_comment( array( 'comment_post_ID' => $article, 'comment_content' => 'Buy', 'comment_approved' => 'spam' ) );
		},
	),
);

$text  = $word() . ' ' . $int( 999 );
$edits = apply_filters( 'model_edits', $edits, (object) compact( 'int', 'pick', 'posts', 'terms', 'post', 'text' ) );

$names = array_merge( ...array_map( static fn ( string $name ): array => array_fill( 0, $edits[ $name ][0], $name ), array_keys( $edits ) ) );
$name  = $args['name'] ?? $pick( $names );
while ( ! $edits[ $name ][1]() && ! isset( $args['name'] ) ) {
	$name = $pick( $names );
}
// Someone else fills the plugins' caches before the front end comes.
if ( isset( $args['name'] ) || $int( 2 ) ) {
	do_shortcode( '[newest][price][prices]' );
}
return $name;
