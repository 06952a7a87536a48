<?php
/**
 * Purges for posts that were changed in SQL.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Noise;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Core\Visibility;
use Platen\Journal\Purges;

/**
 * Code that writes a post by itself says so only by cleaning its cache. Ordering plugins do, and so
 * does WordPress when it hands a deleted page's children to their grandparent.
 */
final class Unannounced_Changes {

	/**
	 * Past this many, looking each up would cost more than it saves.
	 */
	private const MAX_POSTS = 500;

	/**
	 * The posts whose cache was cleaned, and whether a hook of their own has said why.
	 *
	 * @var array<int, bool>
	 */
	private array $is_explained = array();

	public function register(): void {
		Site_Scope::keep_apart( $this, array( 'is_explained' ) );
		add_action( Purges::LAST_CALL_ACTION, array( $this, 'purge_unexplained' ) );
		Changes::listen( 'clean_post_cache', array( $this, 'cleaned' ), 10, 2 );
		foreach ( array( 'pre_post_update', 'save_post', 'add_attachment', 'before_delete_post', 'delete_attachment', 'wp_update_comment_count' ) as $hook ) {
			Changes::listen( $hook, fn ( $id ) => $this->is_explained[ (int) $id ] = true );
		}
	}

	/**
	 * Notes a post.
	 *
	 * @param int|string $id   The post.
	 * @param \WP_Post   $post The post.
	 */
	public function cleaned( $id, \WP_Post $post ): void {
		if ( Visibility::of_type( $post->post_type ) && ! Noise::is_front_end() ) {
			$this->is_explained[ (int) $id ] ??= false;
			Purges::current()->open_entry();
		}
	}

	public function purge_unexplained(): void {
		$ids                = array_keys( $this->is_explained, false, true );
		$this->is_explained = array();
		if ( count( $ids ) > self::MAX_POSTS ) {
			Purges::current()->add( array( Tags::ALL ), __( 'Many posts', 'platen' ) );
			return;
		}
		// Nobody knows what it was before, so its status does not count.
		array_map( array( Post_Purges::class, 'replaced' ), array_filter( array_map( 'get_post', $ids ) ) );
	}
}
