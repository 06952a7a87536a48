<?php
/**
 * The items of the main query.
 *
 * @package Platen
 */

namespace Platen\Content;

/**
 * Puts posts into core's REST shape, with `_embedded`. Core's own embedding asks the REST API,
 * which may hide an author, refuse an image or stop at ten terms. The theme shows them all.
 */
final class Items {

	private const LIST_FIELDS = 'id,type,slug,link,date,date_gmt,modified,modified_gmt,title,excerpt,author,featured_media,parent,sticky,format';

	private const NEEDED_FIELDS = array( 'id', 'type', 'slug', 'link', 'date', 'date_gmt' );

	private const TITLE_TAGS = array( 'b', 'strong', 'i', 'em', 'cite', 'code', 'sub', 'sup', 's', 'del', 'mark' );

	private bool $in_full;

	/**
	 * Embedded objects that have been prepared, by controller and id.
	 *
	 * @var array<string, array<string, mixed>>
	 */
	private array $embeds = array();

	/**
	 * Sets how much of each post is prepared.
	 *
	 * @param bool $in_full Whether to give every field. Otherwise a post has what a list shows.
	 */
	public function __construct( bool $in_full ) {
		$this->in_full = $in_full;
	}

	/**
	 * One post.
	 *
	 * @param \WP_Post $post The post.
	 * @return array<string, mixed>
	 */
	public function prepare( \WP_Post $post ): array {
		$type       = get_post_type_object( $post->post_type );
		$controller = $type ? $type->get_rest_controller() : null;
		$controller = $controller instanceof \WP_REST_Posts_Controller ? $controller : new \WP_REST_Posts_Controller( $post->post_type );

		// The other fields hold meta, which a type that is hidden from the REST API, or a locked post, keeps to itself.
		$is_open = $type && $type->show_in_rest && ! post_password_required( $post );
		$fields  = wp_parse_list( self::LIST_FIELDS . ( $this->in_full ? ',content' : '' ) );

		/**
		 * Filters the REST fields that a resolve gives of a post.
		 *
		 * @param string[] $fields  The fields. An empty list stands for all.
		 * @param \WP_Post $post    The post.
		 * @param bool     $in_full Whether it is shown by itself, and not in a list.
		 */
		$fields = (array) apply_filters( 'platen_item_fields', $this->in_full && $is_open ? array() : $fields, $post, $this->in_full );
		return $this->complete( self::through( $controller, $post, $fields ? array_merge( $fields, self::NEEDED_FIELDS ) : array() ), $post );
	}

	/**
	 * Adds what a theme would show to a post in core's shape.
	 *
	 * @param array<string, mixed> $item The post's fields.
	 * @param \WP_Post             $post The post.
	 * @return array<string, mixed>
	 */
	public function complete( array $item, \WP_Post $post ): array {
		$item['platen']    = array(
			'date'   => get_the_date( '', $post ),
			'title'  => force_balance_tags( wp_kses( $item['title']['rendered'] ?? '', array_fill_keys( self::TITLE_TAGS, array() ) ) ),
			'locked' => post_password_required( $post ),
		);
		$item['_embedded'] = $this->embedded( $post );

		/**
		 * Filters a post on its way to the front end. A field that is added reaches components under its own name.
		 *
		 * @param array<string, mixed> $item    Its fields.
		 * @param \WP_Post             $post    The post.
		 * @param bool                 $in_full Whether it has its content.
		 */
		return (array) apply_filters( 'platen_item', $item, $post, $this->in_full );
	}

	/**
	 * A user, as a byline shows them.
	 *
	 * @param \WP_User $user The user.
	 * @return array<string, mixed>
	 */
	public function user( \WP_User $user ): array {
		return $this->embeds[ "user:$user->ID" ] ??= self::through( new \WP_REST_Users_Controller(), $user, array( 'id', 'name', 'slug', 'link' ) );
	}

	/**
	 * An image, with its sizes.
	 *
	 * @param \WP_Post $image The attachment.
	 * @return array<string, mixed>
	 */
	public function image( \WP_Post $image ): array {
		$fields = array( 'id', 'alt_text', 'source_url', 'media_details' );
		return $this->embeds[ "media:$image->ID" ] ??= self::through( new \WP_REST_Attachments_Controller( 'attachment' ), $image, $fields );
	}

	/**
	 * A term, as a link to it.
	 *
	 * @param \WP_Term $term The term.
	 * @return array<string, mixed>
	 */
	public function term( \WP_Term $term ): array {
		$fields = array( 'id', 'name', 'slug', 'link', 'taxonomy' );
		return $this->embeds[ "term:$term->term_id" ] ??= self::through( new \WP_REST_Terms_Controller( $term->taxonomy ), $term, $fields );
	}

	/**
	 * A post's author, featured image, and one list of terms for each public taxonomy.
	 *
	 * @param \WP_Post $post The post.
	 * @return array<string, array<mixed>>
	 */
	private function embedded( \WP_Post $post ): array {
		$user  = post_type_supports( $post->post_type, 'author' ) ? get_userdata( (int) $post->post_author ) : false;
		$id    = (int) get_post_thumbnail_id( $post );
		$image = $id ? get_post( $id ) : null;
		$lists = array();
		// A taxonomy that only has URLs is a plugin's way to filter, as by language.
		$is_shown = static fn ( \WP_Taxonomy $taxonomy ): bool => is_taxonomy_viewable( $taxonomy ) && ( $taxonomy->public || $taxonomy->show_ui );
		foreach ( array_keys( array_filter( get_object_taxonomies( $post, 'objects' ), $is_shown ) ) as $taxonomy ) {
			$terms   = get_the_terms( $post, $taxonomy );
			$lists[] = array_map( array( $this, 'term' ), is_array( $terms ) ? array_values( $terms ) : array() );
		}
		return array(
			'author'           => $user ? array( $this->user( $user ) ) : array(),
			'wp:featuredmedia' => $image && 'attachment' === $image->post_type ? array( $this->image( $image ) ) : array(),
			'wp:term'          => $lists,
		);
	}

	/**
	 * Prepares an object as its controller would for an anonymous reader.
	 *
	 * @param \WP_REST_Controller $controller The controller.
	 * @param object              $item       A post, term or user.
	 * @param string[]            $fields     The fields to give, or none for all.
	 * @return array<string, mixed>
	 */
	private static function through( \WP_REST_Controller $controller, object $item, array $fields ): array {
		$request = new \WP_REST_Request( 'GET' );
		$request->set_query_params( array( 'context' => 'view' ) + ( $fields ? array( '_fields' => $fields ) : array() ) );

		$data = (array) $controller->prepare_item_for_response( $item, $request )->get_data();
		return $fields ? array_intersect_key( $data, array_flip( $fields ) ) : $data;
	}
}
