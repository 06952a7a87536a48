<?php
/**
 * Gives the model's site what its edits do not make: a classic theme, a plugin, menus and a pattern.
 */

$theme = get_theme_root() . '/classic';
wp_mkdir_p( $theme );
file_put_contents( "$theme/style.css", '/* Theme Name: Classic */' );
file_put_contents( "$theme/index.php", '<?php' );
file_put_contents( WP_PLUGIN_DIR . '/shout.php', "<?php /* Plugin Name: Shout */ add_filter( 'the_title', fn ( \$title ) => \"\$title!\" );" );
switch_theme( 'twentytwentythree' );

update_option( 'posts_per_page', 3 );
update_option( 'wp_attachment_pages_enabled', 1 );
update_option( 'default_ping_status', 'closed' );
wp_create_nav_menu( 'One' );
wp_create_nav_menu( 'Two' );
wp_insert_post( array( 'post_type' => 'wp_block', 'post_title' => 'Pattern', 'post_content' => 'Old', 'post_status' => 'publish' ) );
delete_option( 'rewrite_rules' );
