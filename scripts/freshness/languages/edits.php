<?php
/**
 * A must-use plugin with the model's edits and URLs for Polylang.
 */

// As in wp-admin, cron and WP-CLI, a task sees the posts of every language.
if ( str_starts_with( basename( $_SERVER['SCRIPT_FILENAME'] ?? '' ), 'task-' ) && ! defined( 'PLL_ADMIN' ) ) {
	define( 'PLL_ADMIN', true );
}

add_filter(
	'model_urls',
	static function ( array $links ): array {
		foreach ( pll_languages_list( array( 'fields' => '' ) ) as $language ) {
			$home  = $language->get_home_url();
			$lists = array( get_feed_link(), get_year_link( 2020 ), get_author_posts_url( 1 ), home_url( get_option( 'permalink_structure' ) ? '/page/2/' : '/?paged=2' ) );
			array_push(
				$links,
				$home,
				add_query_arg( 'theme', 1, $home ),
				add_query_arg( 's', 'heron', $language->get_search_url() ),
				...array_map( static fn ( string $link ): string => PLL()->links_model->switch_language_in_link( $link, $language ), $lists ),
				...array_map( static fn ( string $route ): string => "/api/wp/$route?lang=$language->slug", array( 'platen/v1/site', 'wp/v2/posts', 'wp/v2/categories' ) )
			);
		}
		return $links;
	}
);

add_filter(
	'model_edits',
	static function ( array $edits, stdClass $with ): array {
		list( $int, $pick, $posts, $terms, $text ) = array( $with->int, $with->pick, $with->posts, $with->terms, $with->text );

		$model    = PLL()->model;
		$code     = $pick( pll_languages_list() );
		$type     = $pick( array( 'post', 'post', 'page' ) );
		$post     = $pick( $posts( $type ) );
		$taxonomy = $pick( array( 'category', 'category', 'post_tag' ) );
		$term     = $pick( $terms( $taxonomy ) );
		$menu     = wp_get_nav_menu_object( "Main $code" )->term_id;

		// Each of these takes Polylang's model of posts or of terms.
		$lacks  = static fn ( object $kind, int $id ): array => $id ? array_diff( pll_languages_list(), array_keys( $kind->get_translations( $id ) ) ) : array();
		$join   = static fn ( object $kind, int $id, int $other ): bool =>
			(bool) $kind->save_translations( $id, array( $kind->get_language( $other )->slug => $other ) + $kind->get_translations( $id ) );
		$link   = static function ( object $kind, int $id, array $ids ) use ( $pick, $lacks, $join ): bool {
			$other = $pick( array_filter( $ids, static fn ( int $each ): bool => in_array( $kind->get_language( $each )->slug ?? '', $lacks( $kind, $id ), true ) ) );
			return $other && $join( $kind, $id, $other );
		};
		$unlink = static function ( object $kind, array $ids ) use ( $pick ): bool {
			$id = $pick( array_filter( $ids, static fn ( int $each ): bool => count( $kind->get_translations( $each ) ) > 1 ) );
			return $id && ! $kind->delete_translation( $id );
		};

		// As in the editor: a draft first, which gets its language and its original.
		$translate = static function ( string $status ) use ( $model, $type, $post, $text, $int, $pick, $posts, $lacks, $join ): bool {
			$code = $pick( $lacks( $model->post, $post ) );
			if ( ! $code || count( $posts( $type ) ) >= ( 'post' === $type ? 14 : 8 ) ) {
				return false;
			}
			$date = gmdate( 'Y-m-d H:i:s', 1577836800 + $int( 20 ) * 25 * DAY_IN_SECONDS );
			$copy = wp_array_slice_assoc( get_post( $post, ARRAY_A ), array( 'post_type', 'post_content', 'post_author' ) );
			$id   = wp_insert_post( wp_slash( array( 'post_title' => $text, 'post_date' => $date, 'post_date_gmt' => $date ) + $copy ) );
			pll_set_post_language( $id, $code );
			$join( $model->post, $post, $id );
			return (bool) wp_update_post( array( 'ID' => $id, 'post_status' => $status, 'post_category' => wp_get_post_categories( $post ) ) );
		};

		return $edits + array(
			'publish a translation' => array( 10, static fn () => $translate( 'publish' ) ),
			'draft a translation'   => array( 2, static fn () => $translate( 'draft' ) ),
			'link translations'     => array( 8, static fn () => $link( $model->post, $post, $posts( $type ) ) ),
			'unlink a translation'  => array( 6, static fn () => $unlink( $model->post, $posts( $type ) ) ),
			'post language'         => array( 6, static fn () => $post && $model->post->set_language( $post, $code ) ),
			'translate a term'      => array(
				4,
				static function () use ( $model, $taxonomy, $term, $text, $pick, $terms, $lacks, $join ): bool {
					$code = $pick( $lacks( $model->term, $term ) );
					$made = $code && count( $terms( $taxonomy ) ) < ( 'category' === $taxonomy ? 10 : 5 ) ? pll_insert_term( $text, $taxonomy, $code ) : null;
					return is_array( $made ) && $join( $model->term, $term, $made['term_id'] );
				},
			),
			'link terms'            => array( 4, static fn () => $link( $model->term, $term, $terms( $taxonomy ) ) ),
			'unlink a term'         => array( 3, static fn () => $unlink( $model->term, $terms( $taxonomy ) ) ),
			'term language'         => array( 3, static fn () => $term && $model->term->set_language( $term, $code ) ),
			'translated string'     => array(
				4,
				static function () use ( $model, $code, $text, $pick ): bool {
					$strings = new PLL_MO();
					$strings->import_from_db( $model->get_language( $code ) );
					$strings->add_entry( $strings->make_entry( get_option( $pick( array( 'blogname', 'blogname', 'blogdescription' ) ) ), $text ) );
					return ! $strings->export_to_db( $model->get_language( $code ) );
				},
			),
			'a language\'s menu'    => array(
				5,
				static function () use ( $menu, $type, $post, $pick ): bool {
					$items = wp_list_filter( wp_get_nav_menu_items( $menu ), array( 'type' => 'post_type' ) );
					$item  = array( 'menu-item-status' => 'publish', 'menu-item-type' => 'post_type', 'menu-item-object' => $type, 'menu-item-object-id' => $post );
					return count( $items ) > 1 ? (bool) wp_delete_post( $pick( $items )->ID, true ) : $post && wp_update_nav_menu_item( $menu, 0, $item );
				},
			),
			'a language\'s location' => array(
				1,
				static function () use ( $code, $pick, $terms ): bool {
					$menus = PLL()->options['nav_menus'];

					$menus[ get_stylesheet() ]['platen-header'][ $code ] = $pick( array_merge( array( 0 ), $terms( 'nav_menu' ) ) );
					return ! PLL()->options->set( 'nav_menus', $menus )->has_errors();
				},
			),
			'switcher widget'       => array(
				1,
				static function () use ( $int ): bool {
					update_option( 'widget_polylang', array( 2 => array( 'dropdown' => $int( 2 ), 'show_names' => 1 ), '_multiwidget' => 1 ) );
					return ! wp_set_sidebars_widgets( array( 'footer' => array( 'polylang-2' ) ) );
				},
			),
			'rename a language'     => array(
				2,
				static function () use ( $model, $code, $text ): bool {
					$language = $model->get_language( $code );
					$fields   = array( 'slug' => $code, 'locale' => $language->locale, 'rtl' => $language->is_rtl, 'term_group' => $language->term_group );
					return ! is_wp_error( $model->languages->update( array( 'lang_id' => $language->term_id, 'name' => $text ) + $fields ) );
				},
			),
			// A switcher leaves out a language that has no posts.
			'empty a language'      => array(
				1,
				static fn () => (bool) array_map(
					static fn ( int $id ) => wp_update_post( array( 'ID' => $id, 'post_status' => 'draft' ) ),
					array_filter( $posts( array( 'post', 'page' ), 'publish' ), static fn ( int $id ): bool => 'ar' === pll_get_post_language( $id ) )
				),
			),
			'default directory'     => array(
				1,
				static function () use ( $model ): bool {
					PLL()->options['hide_default'] = ! PLL()->options['hide_default'];
					$model->clean_languages_cache();
					delete_option( 'rewrite_rules' );
					return true;
				},
			),
		);
	},
	10,
	2
);
