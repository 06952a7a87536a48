<?php
/**
 * A preview, as the front end resolves it.
 *
 * @package Platen
 */

namespace Platen\Content;

use Platen\Core\Addresses;
use Platen\Core\Relay;
use Platen\Tagging\Read_Names;

/**
 * Turns a visit that has a token into a visit to that token's post, with its unsaved changes.
 * The visit stays anonymous, so it shows nothing else that the editor could see.
 */
final class Preview {

	private static ?self $current = null;

	private Preview_Token $token;

	/**
	 * The post as it is shown.
	 */
	private ?\WP_Post $post = null;

	private ?\WP_Post $autosave = null;

	/**
	 * What a live preview shows in place of the autosave.
	 */
	private ?Unsaved_Edits $edits;

	public static function register(): void {
		// It would refuse a link that was made for a logged-in user.
		remove_action( 'init', '_show_post_preview' );
		add_action( 'wp_loaded', array( self::class, 'begin' ), PHP_INT_MAX );
	}

	public static function is_asked(): bool {
		// A relayed visit has no token checked, and is no preview.
		return isset( $_GET[ Preview_Token::PARAMETER ] ) && ! Relay::is_current();
	}

	/**
	 * Whether the visit's address opens a preview for whoever has it. A live preview's does not.
	 */
	public static function has_key(): bool {
		return self::is_asked() && ! self::is_live();
	}

	public static function is_live(): bool {
		return self::$current && self::$current->edits;
	}

	public static function begin(): void {
		if ( ! self::is_asked() ) {
			// When the Site Address is the front end's, WordPress's own preview links arrive here.
			$id = isset( $_GET['preview'] ) ? absint( $_GET['preview_id'] ?? $_GET['p'] ?? $_GET['page_id'] ?? 0 ) : 0;
			if ( $id ) {
				self::send_to_gate( $id, (int) ( $_GET['_thumbnail_id'] ?? 0 ) );
			}
			return;
		}

		$edits = Unsaved_Edits::IN_ADDRESS === $_GET[ Preview_Token::PARAMETER ] ? Unsaved_Edits::received() : null;
		$token = $edits ? $edits->token : Preview_Token::parse( $_GET[ Preview_Token::PARAMETER ] );
		if ( $token && $token->expires < time() ) {
			self::send_to_gate( $token->post_id, $token->image_id );
		}
		if ( ! $token || ! $token->is_allowed() ) {
			status_header( 403 );
			exit;
		}

		self::$current = new self( $token, $edits );
	}

	/**
	 * The preview that this visit shows, if it is one.
	 */
	public static function current(): ?self {
		return self::$current;
	}

	private function __construct( Preview_Token $token, ?Unsaved_Edits $edits ) {
		$this->token = $token;
		$this->edits = $edits;
		// What plugins read of the draft must not make its autosaves purge.
		Read_Names::current()->close();
		remove_action( 'template_redirect', 'redirect_canonical' );
		add_filter( 'request', array( $this, 'only_the_post' ), PHP_INT_MAX );
		add_action( 'pre_get_posts', array( $this, 'allow_status' ), PHP_INT_MAX );
		add_filter( 'the_posts', array( $this, 'with_changes' ), PHP_INT_MAX, 2 );
		add_filter( 'wp_robots', 'wp_robots_no_robots', PHP_INT_MAX );
		add_filter( 'post_password_required', static fn ( $required, $post ) => ( $post->ID ?? 0 ) === $token->post_id ? false : $required, PHP_INT_MAX, 2 );
	}

	/**
	 * The query for the token's post, whatever else the URL says.
	 *
	 * @param array<string, mixed> $vars The query variables.
	 * @return array<string, mixed>
	 */
	public function only_the_post( array $vars ): array {
		$type = get_post_type( $this->token->post_id );
		$post = 'page' === $type ? array( 'page_id' => $this->token->post_id ) : array( 'p' => $this->token->post_id ) + array( 'post_type' => $type );
		// Plugins make no canonical redirect from a preview, and a redirect would lose the edits.
		return $post + array( 'page' => absint( $vars['page'] ?? 0 ) ) + ( $this->edits ? array( 'preview' => 'true' ) : array() );
	}

	/**
	 * WordPress checks no permission for a status that is asked for by name. The posts page is a list, and gets none.
	 */
	public function allow_status( \WP_Query $query ): void {
		if ( $query->is_main_query() && $query->is_singular() ) {
			$query->set( 'post_status', array( get_post_status( $this->token->post_id ), get_post( $this->token->post_id )->post_status ) );
			// The unsaved changes must not reach a persistent object cache.
			$query->set( 'cache_results', false );
		}
	}

	/**
	 * Lays the editor's state over the post, or else the user's autosave, unless the post has been saved since.
	 *
	 * @param mixed     $posts The query's posts.
	 * @param \WP_Query $query The query.
	 * @return mixed
	 */
	public function with_changes( $posts, \WP_Query $query ) {
		$token = $this->token;
		if ( ! $query->is_main_query() || ! $query->is_singular() || ( $posts[0]->ID ?? 0 ) !== $token->post_id ) {
			return $posts;
		}
		$post       = clone $posts[0];
		$autosave   = $this->edits ? null : wp_get_post_autosave( $post->ID, $token->user_id );
		// A post that was created as scheduled counts as modified on its future date.
		$saved_at   = $post->post_modified > current_time( 'mysql' ) ? '' : $post->post_modified;
		$autosave   = $autosave && $autosave->post_modified >= $saved_at ? $autosave : null;
		$this->post = $post;

		if ( $autosave ) {
			$this->autosave     = $autosave;
			$post->post_title   = $autosave->post_title;
			$post->post_content = $autosave->post_content;
			$post->post_excerpt = $autosave->post_excerpt;
		}
		$this->edits && $this->edits->lay_over( $post );
		// The REST API asks for the title by id.
		add_filter( 'the_title', static fn ( $title, $id = 0 ) => (int) $id === $post->ID ? $post->post_title : $title, PHP_INT_MIN, 2 );

		$revised = $autosave && function_exists( 'wp_post_revision_meta_keys' ) ? wp_post_revision_meta_keys( $post->post_type ) : array();
		$unsaved = function ( $value, $id, $key ) use ( $token, $autosave, $revised ) {
			if ( (int) $id === $token->post_id && '_thumbnail_id' === $key && $token->image_id ) {
				return array( $this->may_show( $token->image_id ) ? $token->image_id : '' );
			}
			return (int) $id === $token->post_id && in_array( $key, $revised, true ) ? ( get_metadata( 'post', $autosave->ID, $key ) ?: $value ) : $value;
		};
		add_filter( 'get_post_metadata', $unsaved, 10, 3 );
		return array( $post );
	}

	/**
	 * The autosave that this visit shows in place of a post, if any.
	 */
	public function autosave_of( \WP_Post $post ): ?\WP_Post {
		return $this->autosave && $this->autosave->post_parent === $post->ID ? $this->autosave : null;
	}

	/**
	 * A page of a post that is being previewed, or null for any other.
	 */
	public function page_link( int $page ): ?string {
		return $this->post ? ( $this->edits ?? $this->token )->url( Addresses::home() ) . ( $page > 1 ? "&page=$page" : '' ) : null;
	}

	/**
	 * The path that the post has once it is published.
	 */
	public function path(): string {
		$post              = clone get_post( $this->token->post_id );
		$post->post_status = 'publish';
		$post->post_name   = $post->post_name ?: sanitize_title( $this->post->post_title ?? '', (string) $post->ID );
		// WordPress would read a post with any other filter again.
		$post->filter = 'raw';
		return Addresses::path_of( (string) get_permalink( $post ) ) ?? '/';
	}

	/**
	 * What the preview bar shows, and for a live preview, who may frame it.
	 * That origin is a scheme and a host, since as a URL it may be a site's home, which the front end would move to its own.
	 *
	 * @return array{status: string, edit: string, editor?: string[]}|null
	 */
	public function describe(): ?array {
		$post = get_post( $this->token->post_id );
		if ( ! $post ) {
			return null;
		}
		return array(
			'status' => get_post_status_object( get_post_status( $post ) )->label ?? '',
			'edit'   => admin_url( "post.php?post=$post->ID&action=edit" ),
		) + ( $this->edits ? array( 'editor' => explode( '://', $this->edits->editor ) ) : array() );
	}

	private function may_show( int $image_id ): bool {
		return $image_id > 0 && user_can( $this->token->user_id, 'read_post', $image_id );
	}

	/**
	 * An editor who is still logged in comes straight back with a new token.
	 */
	private static function send_to_gate( int $post_id, int $image_id ): void {
		wp_redirect( Preview_Gate::url( $post_id, $image_id ), 302, 'Platen' );
		exit;
	}
}
