<?php
/**
 * The Developer box in the editor.
 *
 * @package Platen
 */

namespace Platen\Admin;

use Platen\Changes\Causes;
use Platen\Content\Developer_Ids;

/**
 * Lets a developer give a page an id, lock it and hide its editor. Nobody else sees the box, or can change what it sets.
 */
final class Developer_Box {

	/**
	 * Holds why a page's last id was refused. The block editor drops the answer to a meta box's save.
	 */
	private const REFUSAL = 'platen_refused_id_';

	public static function register(): void {
		add_action( 'add_meta_boxes', array( self::class, 'add' ) );
		add_action( 'save_post', array( self::class, 'save' ) );
		add_action( 'load-post.php', array( self::class, 'hide_editor' ) );
		add_filter( 'display_post_states', array( self::class, 'show_state' ), 10, 2 );
	}

	public static function add(): void {
		if ( self::is_developer() && Developer_Ids::types() ) {
			add_meta_box( 'platen-developer', __( 'Developer', 'platen' ), array( self::class, 'render' ), Developer_Ids::types(), 'side' );
		}
	}

	public static function render( \WP_Post $post ): void {
		$refusal = (string) get_transient( self::REFUSAL . $post->ID );
		$rules   = array(
			'pattern'   => Developer_Ids::PATTERN,
			'malformed' => self::malformed(),
			'taken'     => (object) array_map( array( self::class, 'taken' ), array_diff( Developer_Ids::posts(), array( $post->ID ) ) ),
		);
		wp_nonce_field( "platen-developer-$post->ID", 'platen_developer_nonce', false );
		printf(
			'<p><label for="platen-id">%s</label><input id="platen-id" name="platen_id" type="text" class="widefat code" value="%s" data-rules="%s" %s></p>',
			esc_html__( 'Developer ID', 'platen' ),
			esc_attr( get_post_meta( $post->ID, Developer_Ids::ID, true ) ),
			// esc_attr() would leave an entity in a page's title as it is.
			htmlspecialchars( (string) wp_json_encode( $rules ), ENT_QUOTES ),
			'aria-describedby="platen-id-refusal platen-id-help" autocomplete="off"'
		);
		printf( '<p id="platen-id-refusal" role="alert" style="color:#b32d2e">%s</p>', esc_html( $refusal ) );
		printf( '<p id="platen-id-help" class="description">%s</p>', esc_html__( 'It selects the template and names this page in links, whatever the slug.', 'platen' ) );
		foreach ( self::switches() as $key => $label ) {
			$checked = checked( (bool) get_post_meta( $post->ID, $key, true ), true, false );
			printf( '<p><label><input type="checkbox" name="%s" value="1"%s> %s</label></p>', esc_attr( ltrim( $key, '_' ) ), $checked, esc_html( $label ) );
		}
		wp_print_inline_script_tag(
			'document.getElementById("platen-id").addEventListener("input", ({ target }) => {
				const [rules, id] = [JSON.parse(target.dataset.rules), target.value.trim().toLowerCase()];
				const problem = id && ! new RegExp(rules.pattern).test(id) ? rules.malformed : Object.hasOwn(rules.taken, id) ? rules.taken[id] : "";
				document.getElementById("platen-id-refusal").textContent = problem;
			});'
		);
	}

	public static function save( int $post_id ): void {
		$nonce   = $_POST['platen_developer_nonce'] ?? null;
		$is_ours = is_string( $nonce ) && wp_verify_nonce( $nonce, "platen-developer-$post_id" );
		if ( ! $is_ours || ! self::is_developer() || ! current_user_can( 'edit_post', $post_id ) ) {
			return;
		}
		foreach ( array_keys( self::switches() ) as $key ) {
			self::store( $post_id, $key, empty( $_POST[ ltrim( $key, '_' ) ] ) ? '' : '1' );
		}

		$id      = strtolower( trim( is_string( $_POST['platen_id'] ?? null ) ? wp_unslash( $_POST['platen_id'] ) : '' ) );
		$owner   = Developer_Ids::posts()[ $id ] ?? $post_id;
		$problem = '' !== $id && ! preg_match( '/' . Developer_Ids::PATTERN . '/D', $id ) ? self::malformed() : ( $owner !== $post_id ? self::taken( $owner ) : '' );
		if ( '' === $problem ) {
			delete_transient( self::REFUSAL . $post_id );
			self::store( $post_id, Developer_Ids::ID, $id );
		} else {
			/* translators: 1: a developer ID, 2: why not. */
			set_transient( self::REFUSAL . $post_id, sprintf( __( '“%1$s” was not saved. %2$s', 'platen' ), $id, $problem ), DAY_IN_SECONDS );
		}
	}

	/**
	 * Without this support, WordPress shows its classic screen with everything but the content, which a save leaves as it is.
	 */
	public static function hide_editor(): void {
		$post = 'GET' === $_SERVER['REQUEST_METHOD'] && ! empty( $_GET['post'] ) ? get_post( (int) $_GET['post'] ) : null;
		if ( $post && in_array( $post->post_type, Developer_Ids::types(), true ) && get_post_meta( $post->ID, Developer_Ids::HIDE_EDITOR, true ) ) {
			remove_post_type_support( $post->post_type, 'editor' );
		}
	}

	/**
	 * Tells everyone why a page has no Trash link, and developers its id.
	 *
	 * @param mixed $states What follows a page's title in the list.
	 * @param mixed $post   The page.
	 * @return mixed
	 */
	public static function show_state( $states, $post ) {
		if ( ! is_array( $states ) || ! $post instanceof \WP_Post ) {
			return $states;
		}
		$own = array(
			'platen_id'     => self::is_developer() ? esc_html( get_post_meta( $post->ID, Developer_Ids::ID, true ) ) : '',
			'platen_locked' => get_post_meta( $post->ID, Developer_Ids::LOCKED, true ) ? esc_html__( 'Cannot be deleted', 'platen' ) : '',
		);
		return $states + array_filter( $own, 'strlen' );
	}

	private static function is_developer(): bool {
		return current_user_can( defined( 'PLATEN_DEVELOPER_CAPABILITY' ) ? (string) PLATEN_DEVELOPER_CAPABILITY : 'manage_options' );
	}

	/**
	 * The label of each checkbox, by its meta key.
	 *
	 * @return array<string, string>
	 */
	private static function switches(): array {
		return array(
			Developer_Ids::LOCKED      => __( 'Lock against deletion', 'platen' ),
			Developer_Ids::HIDE_EDITOR => __( 'Hide the editor', 'platen' ),
		);
	}

	private static function store( int $post_id, string $key, string $value ): void {
		if ( '' === $value ) {
			delete_post_meta( $post_id, $key );
		} else {
			update_post_meta( $post_id, $key, $value );
		}
	}

	private static function malformed(): string {
		return __( 'Use up to 64 letters from a to z, digits, hyphens and underscores, and start with a letter or a digit.', 'platen' );
	}

	private static function taken( int $owner ): string {
		/* translators: %s: a page's title. */
		return sprintf( __( '%s has this ID already.', 'platen' ), Causes::post( get_post( $owner ) ) );
	}
}
