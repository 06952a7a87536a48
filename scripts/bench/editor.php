<?php
/**
 * Logs $args['user'] in, and publishes a copy of the oldest post for them to edit. Returns the copy and the login.
 */

$model = get_posts( array( 'numberposts' => 1, 'order' => 'ASC' ) )[0] ?? null;
if ( ! $model ) {
	throw new RuntimeException( 'The site has no published post to copy. Add one first.' );
}

$user    = wp_set_current_user( username_exists( $args['user'] ) )->ID;
$expires = time() + HOUR_IN_SECONDS;
$session = WP_Session_Tokens::get_instance( $user )->create( $expires );
// A nonce is made from the session in the request's cookie.
$_COOKIE[ LOGGED_IN_COOKIE ] = wp_generate_auth_cookie( $user, $expires, 'logged_in', $session );

$copy = array(
	'post_title'    => 'A post to edit',
	'post_content'  => $model->post_content,
	'post_status'   => 'publish',
	'post_date'     => $model->post_date,
	'post_category' => $model->post_category,
	'tags_input'    => $model->tags_input,
);
return array(
	'post'    => wp_insert_post( wp_slash( $copy ) ),
	'content' => $model->post_content,
	'cookie'  => LOGGED_IN_COOKIE . '=' . rawurlencode( $_COOKIE[ LOGGED_IN_COOKIE ] ),
	'nonce'   => wp_create_nonce( 'wp_rest' ),
	'session' => $session,
);
