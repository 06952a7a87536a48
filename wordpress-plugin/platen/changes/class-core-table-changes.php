<?php
/**
 * Purges for a plugin's own SQL on WordPress's tables.
 *
 * @package Platen
 */

namespace Platen\Changes;

use Platen\Core\Quiet_Sql;
use Platen\Core\Site_Scope;
use Platen\Core\Tags;
use Platen\Journal\Purges;

/**
 * Such a write fires no hook, so its rows are turned into the changes that the hooks would have told of.
 */
final class Core_Table_Changes {

	/**
	 * The columns that say what a row belongs to.
	 */
	private const COLUMNS = array(
		'posts'              => array( 'id' ),
		'postmeta'           => array( 'post_id' ),
		'options'            => array( 'option_name' ),
		'terms'              => array( 'term_id' ),
		'termmeta'           => array( 'term_id' ),
		'term_taxonomy'      => array( 'term_id' ),
		'term_relationships' => array( 'object_id', 'term_taxonomy_id' ),
		'comments'           => array( 'comment_post_id' ),
		'commentmeta'        => array( 'comment_id', 'meta_key' ),
		'users'              => array( 'id' ),
		'usermeta'           => array( 'user_id', 'meta_key' ),
		'sitemeta'           => array( 'meta_key' ),
	);

	private Post_Changes $posts;

	private Term_Changes $terms;

	private Option_Changes $options;

	/**
	 * The posts that have been written, as they were before. A new one was null.
	 *
	 * @var array<int, \WP_Post|null>
	 */
	private array $old_posts = array();

	/**
	 * What waits for the end of the request. To look anything up sooner would fill caches that the plugin is about to read.
	 *
	 * @var callable[]
	 */
	private array $later = array();

	public function __construct( Post_Changes $posts, Term_Changes $terms, Option_Changes $options ) {
		$this->posts   = $posts;
		$this->terms   = $terms;
		$this->options = $options;
		Site_Scope::keep_apart( $this, array( 'old_posts', 'later' ) );
		add_action( Purges::LAST_CALL_ACTION, array( $this, 'finish' ), 0 );
	}

	/**
	 * The columns that a table's rows must give.
	 *
	 * @param string $kind The table, such as 'posts'.
	 * @return string[]
	 */
	public static function columns( string $kind ): array {
		return self::COLUMNS[ $kind ];
	}

	/**
	 * Opens the entry ahead of WordPress's own write to content, as not every such write has a hook before it. Making or deleting a post has one.
	 */
	public function before_own_write( string $kind, string $verb ): void {
		$is_content = in_array( $kind, array( 'terms', 'term_taxonomy', 'term_relationships', 'comments', 'users' ), true );
		if ( $is_content || ( 'posts' === $kind && 'UPDATE' === $verb && ! $this->posts->is_writing_unread() ) ) {
			Purges::current()->open_entry();
		}
	}

	public function before_plugins_write( string $kind, Written_Rows $rows ): void {
		if ( 'posts' === $kind ) {
			$this->old_posts += self::read_posts( array_diff( $rows->values( 'id', 0 ) ?? array(), array_keys( $this->old_posts ) ) );
		}
		// Most of what plugins write there themselves is read by no answer.
		if ( ! in_array( $kind, array( 'options', 'usermeta', 'sitemeta' ), true ) ) {
			Purges::current()->open_entry();
		}
	}

	/**
	 * Notes a write.
	 *
	 * @param string            $kind      The table, such as 'posts'.
	 * @param Written_Rows|null $rows      Its rows, if they are known.
	 * @param int               $insert_id The id that it made, or 0.
	 * @param string            $owner     The plugin.
	 */
	public function after_plugins_write( string $kind, ?Written_Rows $rows, int $insert_id, string $owner ): void {
		$values = array_map( static fn ( string $column ): ?array => $rows ? $rows->values( $column, $insert_id ) : null, self::COLUMNS[ $kind ] );
		$table  = strtolower( $GLOBALS['wpdb']->$kind );
		if ( in_array( null, $values, true ) ) {
			$site = in_array( $kind, array( 'users', 'usermeta', 'sitemeta' ), true ) ? Site_Scope::NETWORK : Site_Scope::current();
			Site_Scope::on( $site, static fn () => Source_Changes::current()->purge( 'table', $table, array( Tags::ALL ), null, $owner ) );
		} elseif ( 'posts' === $kind ) {
			$this->old_posts += array_fill_keys( $values[0], null );
		} else {
			$this->later[] = fn () => array_map( fn ( string $key ) => $this->changed( $kind, $key, $values[1] ?? array() ), $values[0] );
		}
	}

	public function finish(): void {
		list( $old_posts, $later, $this->old_posts, $this->later ) = array( $this->old_posts, $this->later, array(), array() );
		foreach ( self::read_posts( array_keys( $old_posts ) ) as $id => $post ) {
			$this->posts->written( $old_posts[ $id ], $post );
		}
		array_map( 'call_user_func', $later );
	}

	/**
	 * Purges for one row.
	 *
	 * @param string   $kind   The table.
	 * @param string   $key    What the row belongs to.
	 * @param string[] $others The values of the table's second column.
	 */
	private function changed( string $kind, string $key, array $others ): void {
		$id = (int) $key;
		if ( 'options' === $kind ) {
			$this->options->written( $key );
		} elseif ( 'sitemeta' === $kind ) {
			Site_Scope::on( Site_Scope::NETWORK, fn () => $this->options->written( $key ) );
		} elseif ( 'postmeta' === $kind ) {
			$this->posts->meta_changed( 0, $id, '' );
		} elseif ( 'term_relationships' === $kind ) {
			$this->terms->relationships_changed( $id, $others );
		} elseif ( 'comments' === $kind ) {
			Comment_Changes::purge( $id );
		} elseif ( 'commentmeta' === $kind || 'usermeta' === $kind ) {
			$purge = array( 'usermeta' === $kind ? User_Changes::class : Comment_Changes::class, 'meta_changed' );
			array_map( static fn ( string $meta_key ) => $purge( 0, $id, $meta_key ), $others );
		} elseif ( 'users' === $kind ) {
			User_Changes::purge( $id );
		} else {
			// The term may be gone, or may have had another parent.
			Purges::current()->add( array( "term:$id", "in-term:$id" ) );
			Term_Changes::changed( $id );
		}
	}

	/**
	 * Reads posts past every cache.
	 *
	 * @param array<int|string> $ids The posts.
	 * @return array<int, \WP_Post|null>
	 */
	private static function read_posts( array $ids ): array {
		$ids   = array_map( 'intval', $ids );
		$posts = array_fill_keys( $ids, null );
		foreach ( $ids ? Quiet_Sql::run( "SELECT * FROM {$GLOBALS['wpdb']->posts} WHERE ID IN (" . implode( ',', $ids ) . ')' )['rows'] : array() as $row ) {
			$posts[ (int) $row->ID ] = new \WP_Post( sanitize_post( $row, 'raw' ) );
		}
		return $posts;
	}
}
