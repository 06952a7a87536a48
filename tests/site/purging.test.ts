// After each edit, every cached URL must equal an uncached answer, and the named ones must still be hits.
import { beforeAll, expect, test } from 'vitest'
import { HELPERS, usePurgeCheck } from '../support/purge-check'
import { HIT, useSite } from '../support/site'

const site = useSite()

const REST = '/api/wp/wp/v2'
const PLUGIN = `add_action( 'init', fn () => register_post_type( 'place', array( 'public' => true, 'has_archive' => 'places' ) ) );
  $stock = fn () => is_file( WP_CONTENT_DIR . '/stock' ) ? file_get_contents( WP_CONTENT_DIR . '/stock' ) : '';
  add_shortcode( 'fields', function () use ( $stock ) {
    platen_tag( 'stock:oars & more' );
    return get_option( 'opening_hours' ) . get_user_meta( 2, 'badge', true ) . get_term_meta( 1, 'badge', true ) . $stock();
  } );
  add_action( 'rest_api_init', fn () => register_rest_route( 'wp/v2', '/stock', array(
    'callback' => fn () => array( $stock() ), 'permission_callback' => '__return_true', 'platen_tags' => array( 'stock' ) ) ) );
  add_action( 'plugins_loaded', function () {
    $suffix = get_option( 'title_suffix', '' );
    add_filter( 'the_title', fn ( $title ) => $title . $suffix );
  } );`

beforeAll(() => site.php(`file_put_contents( WPMU_PLUGIN_DIR . '/places.php', '<?php ' . $args ); delete_option( 'rewrite_rules' );`, PLUGIN))

const expectPurges = usePurgeCheck(site)

test.each([
  {
    edit: 'editing a post\'s text',
    php: `$update( 'counting-curlews', array( 'post_content' => 'Marmalade', 'post_excerpt' => 'New excerpt' ) );`,
    changes: ['/counting-curlews/', '/', '/category/wildlife/', '/?s=marmalade', `${REST}/posts?_fields=excerpt`, `${REST}/search?search=marmalade`],
    keeps: ['/page/2/', '/category/boats/', '/the-geese-are-back/', `${REST}/posts?page=2`, `${REST}/categories`],
  },
  {
    edit: 'editing the text of a page that is in the menu',
    php: `$update( $id( 'about', 'page' ), array( 'post_content' => 'New text' ) );`,
    changes: ['/about/'],
    keeps: ['/', '/about/how-we-work/'],
  },
  {
    edit: 'publishing a post',
    php: `$rest( 'POST', '/wp/v2/posts', array( 'title' => 'Brand new', 'status' => 'publish', 'author' => 2, 'categories' => array( $category( 'birds' ) ) ) );`,
    changes: ['/brand-new/', '/', '/page/3/', '/category/wildlife/', '/author/shore-desk/', `${REST}/posts?slug=brand-new`, `${REST}/categories`],
    keeps: ['/category/boats/', '/author/galley/', '/counting-curlews/', '/about/', `${REST}/pages`, `${REST}/posts?categories=5`],
  },
  {
    edit: 'moving a post to another category, as the block editor does',
    php: `$rest( 'POST', '/wp/v2/posts/' . $id( 'seals-on-the-bar' ), array( 'categories' => array( $category( 'kitchen' ) ) ) );`,
    changes: ['/seals-on-the-bar/', '/category/wildlife/', '/category/kitchen/', `${REST}/posts?categories=6`, `${REST}/posts?categories_exclude=6&per_page=1`],
    keeps: ['/', '/category/boats/', '/tag/winter/'],
  },
  {
    edit: 'unpublishing a post and changing its category at once',
    php: `$update( 'up-to-the-old-lock', array( 'post_status' => 'draft', 'post_category' => array( 1 ) ) );`,
    changes: ['/up-to-the-old-lock/', '/page/3/', `${REST}/posts?categories=2&per_page=1`],
    keeps: ['/category/boats/', '/about/'],
  },
  {
    edit: 'changing a slug',
    php: `$update( 'a-plank-at-a-time', array( 'post_name' => 'planks' ) );`,
    changes: ['/a-plank-at-a-time/', '/planks/', '/category/boats/'],
    keeps: ['/category/kitchen/', '/page/3/'],
  },
  {
    edit: 'changing an author',
    php: `$update( 'a-night-on-the-mooring', array( 'post_author' => 4 ) );`,
    changes: ['/author/galley/', '/author/boat-shed/'],
    keeps: ['/', '/author/shore-desk/'],
  },
  {
    edit: 'changing a date',
    php: `$update( 'the-last-ferry', array( 'post_date' => gmdate( 'Y-m-d H:i:s', time() - 5 ) ) );`,
    changes: ['/', '/page/2/', '/category/boats/'],
    keeps: ['/category/kitchen/'],
  },
  {
    edit: 'making a post sticky',
    php: `stick_post( $id( 'smoking-mackerel-in-a-biscuit-tin' ) );`,
    changes: ['/', `${REST}/posts?sticky=true`],
    keeps: ['/category/boats/'],
  },
  {
    edit: 'trashing a post',
    php: `wp_trash_post( $id( 'why-the-tide-is-late' ) );`,
    changes: ['/why-the-tide-is-late/', '/page/2/', '/tag/weather/'],
    keeps: ['/category/kitchen/'],
  },
  {
    edit: 'deleting a post for good',
    php: `wp_delete_post( $id( 'samphire-while-it-lasts' ), true );`,
    changes: ['/samphire-while-it-lasts/', `${REST}/posts?categories=6&per_page=1`],
    keeps: ['/category/boats/'],
  },
  {
    edit: 'cron publishing a scheduled post',
    before: `wp_insert_post( array( 'post_title' => 'On time', 'post_status' => 'future', 'post_date' => '2099-01-01', 'post_name' => 'on-time', 'post_category' => array( 5 ) ) );`,
    php: `wp_publish_post( $id( 'on-time' ) );`,
    changes: ['/on-time/', '/category/boats/'],
    keeps: ['/category/kitchen/'],
  },
  {
    edit: 'publishing a custom type that the REST API does not show',
    php: `wp_insert_post( array( 'post_title' => 'The quay', 'post_type' => 'place', 'post_status' => 'publish' ) );`,
    changes: ['/places/', '/place/the-quay/'],
    keeps: ['/', '/about/'],
  },
  {
    edit: 'publishing a page that takes a post\'s URL',
    php: `wp_insert_post( array( 'post_title' => 'A page', 'post_name' => 'seven-miles-of-sea-wall', 'post_type' => 'page', 'post_status' => 'publish' ) );`,
    changes: ['/seven-miles-of-sea-wall/'],
    keeps: ['/'],
  },
  {
    edit: 'editing a post that a block on another page lists',
    before: `$update( $id( 'tides', 'page' ), array( 'post_content' => '<!-- wp:latest-posts {"categories":[{"id":2}]} /-->' ) );`,
    php: `$update( 'the-causeway-at-first-light', array( 'post_title' => 'The causeway at noon' ) );`,
    changes: ['/tides/'],
    keeps: ['/about/'],
  },
  {
    edit: 'editing a synced pattern',
    before: `$ref = wp_insert_post( array( 'post_type' => 'wp_block', 'post_title' => 'Note', 'post_content' => 'Old', 'post_status' => 'publish' ) );
      $update( $id( 'tides', 'page' ), array( 'post_content' => '<!-- wp:block {"ref":' . $ref . '} /-->' ) );`,
    php: `$update( $id( 'note', 'wp_block' ), array( 'post_content' => 'New' ) );`,
    changes: ['/tides/'],
    keeps: ['/about/'],
  },
  {
    edit: 'changing a featured image\'s alternative text',
    php: `update_post_meta( get_post_thumbnail_id( $id( 'planks' ) ), '_wp_attachment_image_alt', 'New words' );`,
    changes: ['/planks/'],
    keeps: ['/counting-curlews/'],
  },
  {
    edit: 'renaming a tag and an author',
    php: `wp_update_term( get_term_by( 'slug', 'repairs', 'post_tag' )->term_id, 'post_tag', array( 'name' => 'mending' ) );
      wp_update_user( array( 'ID' => 4, 'display_name' => 'The Stove' ) );`,
    changes: ['/planks/', '/tag/repairs/', '/author/galley/', `${REST}/tags`, `${REST}/users`],
    keeps: ['/counting-curlews/'],
  },
  {
    edit: 'changing the author of a page that is in the menu',
    php: `$update( $id( 'tides', 'page' ), array( 'post_author' => 2 ) );`,
    changes: [`${REST}/pages?author=2`],
    keeps: ['/'],
  },
  {
    edit: 'renaming a private page above a public one',
    before: `$parent = wp_insert_post( array( 'post_type' => 'page', 'post_title' => 'Hidden', 'post_status' => 'private' ) );
      wp_insert_post( array( 'post_type' => 'page', 'post_title' => 'Shown', 'post_status' => 'publish', 'post_parent' => $parent ) );`,
    php: `$update( $id( 'hidden', 'page' ), array( 'post_name' => 'secret' ) );`,
    changes: ['/hidden/shown/'],
    keeps: ['/'],
  },
  {
    edit: 'uploading a file',
    php: `wp_insert_attachment( array( 'post_title' => 'Chart', 'post_mime_type' => 'application/pdf' ) );`,
    changes: [`${REST}/media?author=1`],
    keeps: ['/', '/author/admin/'],
  },
  {
    edit: 'deleting a draft, whose attachment then shows',
    before: `wp_insert_attachment( array( 'post_title' => 'Plan', 'post_mime_type' => 'application/pdf' ), false, wp_insert_post( array( 'import_id' => 8800, 'post_title' => 'Unfinished' ) ) );`,
    php: `wp_delete_post( 8800, true );`,
    changes: [`${REST}/media?per_page=100`],
    keeps: ['/'],
  },
  {
    edit: 'approving a comment',
    php: `wp_insert_comment( array( 'comment_post_ID' => $id( 'planks' ), 'comment_content' => 'Nice' ) );`,
    changes: [`${REST}/comments`],
    keeps: ['/'],
  },
  {
    edit: 'trashing a draft that has a comment',
    before: `wp_insert_comment( array( 'comment_post_ID' => wp_insert_post( array( 'post_title' => 'Talked of', 'post_name' => 'talked-of' ) ), 'comment_content' => 'Early' ) );`,
    php: `wp_trash_post( $id( 'talked-of' ) );`,
    changes: [`${REST}/comments`],
    keeps: ['/'],
  },
  {
    edit: 'a recount of comments',
    before: `$GLOBALS['wpdb']->update( 'wp_posts', array( 'comment_count' => 9 ), array( 'ID' => $id( 'planks' ) ) ); platen_purge( 'all' );`,
    php: `wp_update_comment_count( $id( 'planks' ) );`,
    changes: ['/planks/'],
    keeps: ['/'],
  },
  {
    edit: 'renaming a page that is in the menu, above its children',
    php: `$update( $id( 'about', 'page' ), array( 'post_title' => 'Us', 'post_name' => 'us' ) );`,
    changes: ['/', '/about/how-we-work/', `${REST}/pages?slug=how-we-work`],
    keeps: [`${REST}/posts`],
  },
  {
    edit: 'deleting a menu item',
    php: `wp_delete_post( wp_get_nav_menu_items( 'Main' )[0]->ID, true );`,
    changes: ['/', '/planks/'],
    keeps: [`${REST}/posts`, '/api/wp/platen/v1/resolve?path=/'],
  },
  {
    edit: 'saving a menu that is not shown',
    php: `wp_update_nav_menu_item( wp_create_nav_menu( 'Spare' ), 0, array( 'menu-item-title' => 'Spare', 'menu-item-url' => '#', 'menu-item-status' => 'publish' ) );`,
    changes: [],
    keeps: ['/'],
  },
  {
    edit: 'showing another menu',
    php: `set_theme_mod( 'nav_menu_locations', array( 'platen-header' => wp_get_nav_menu_object( 'Spare' )->term_id ) );`,
    changes: ['/'],
    keeps: [`${REST}/posts`],
  },
  {
    edit: 'a post taking an attachment\'s URL',
    before: `update_option( 'wp_attachment_pages_enabled', 1 ); wp_insert_attachment( array( 'post_title' => 'Shared', 'post_mime_type' => 'application/pdf' ) );`,
    php: `$update( 'the-last-ferry', array( 'post_name' => 'shared' ) );`,
    changes: ['/shared/'],
    keeps: ['/us/'],
  },
  {
    edit: 'a draft page taking a post\'s URL',
    php: `wp_insert_post( array( 'post_type' => 'page', 'post_title' => 'Draft', 'post_name' => 'counting-curlews' ) );`,
    changes: ['/counting-curlews/'],
    keeps: ['/us/'],
  },
  {
    edit: 'deleting a featured image',
    php: `wp_delete_attachment( get_post_thumbnail_id( $id( 'planks' ) ), true );`,
    changes: ['/planks/', `${REST}/posts?slug=planks&_fields=featured_media`],
    keeps: ['/us/'],
  },
  {
    edit: 'deleting a user and handing their posts on',
    php: `wp_delete_user( 4, 2 );`,
    changes: ['/author/galley/', '/author/shore-desk/', `${REST}/posts?per_page=50&_fields=author`],
    keeps: ['/us/'],
  },
  {
    edit: 'adding a user',
    php: `wp_insert_user( array( 'user_login' => 'newcomer', 'user_pass' => 'unused' ) );`,
    changes: ['/author/newcomer/'],
    keeps: ['/'],
  },
  {
    edit: 'changing an option that a shortcode reads',
    before: `$update( $id( 'tides', 'page' ), array( 'post_content' => '[fields]' ) );`,
    php: `update_option( 'opening_hours', 'Noon' );`,
    changes: ['/tides/'],
    keeps: ['/', '/us/'],
  },
  { edit: 'changing a user\'s meta', php: `update_user_meta( 2, 'badge', 'U' );`, changes: ['/tides/'], keeps: ['/us/', '/'] },
  { edit: 'changing a term\'s meta', php: `update_term_meta( 1, 'badge', 'T' );`, changes: ['/tides/'], keeps: ['/us/'] },
  {
    edit: 'a plugin purging a tag of its own',
    php: `file_put_contents( WP_CONTENT_DIR . '/stock', 'Sold out' ); platen_purge( 'Stock:Oars & more' );`,
    changes: ['/tides/', `${REST}/stock`],
    keeps: ['/', '/us/'],
  },
  {
    edit: 'an edit that has nothing to do with a route that names its tags',
    php: `$update( 'planks', array( 'post_content' => 'Other words' ) );`,
    changes: ['/planks/'],
    keeps: [`${REST}/stock`],
  },
  {
    edit: 'changing the global styles',
    before: `$update( $id( 'tides', 'page' ), array( 'post_content' => '<!-- wp:paragraph {"textColor":"base"} --><p class="has-base-color">Text</p><!-- /wp:paragraph -->' ) );`,
    php: `$palette = array( 'theme' => array( array( 'slug' => 'base', 'name' => 'Base', 'color' => '#123456' ) ) );
      $rest( 'POST', '/wp/v2/global-styles/' . WP_Theme_JSON_Resolver::get_user_global_styles_post_id(), array( 'settings' => array( 'color' => compact( 'palette' ) ) ) );`,
    changes: ['/tides/'],
    keeps: ['/', `${REST}/posts`],
  },
  {
    edit: 'an administrator saving a setting that a plugin reads while it loads',
    php: `$_SERVER['REQUEST_METHOD'] = 'POST'; update_option( 'title_suffix', '!' );`,
    changes: ['/us/'],
    keeps: [],
  },
  {
    edit: 'a plugin changing the rewrite rules',
    php: `$GLOBALS['wp_rewrite']->wp_rewrite_rules(); add_rewrite_rule( '^short$', 'index.php?category_name=boats', 'top' ); flush_rewrite_rules( false );`,
    changes: ['/short/'],
    keeps: [],
  },
  {
    edit: 'a plugin writing a post in SQL',
    php: `$GLOBALS['wpdb']->update( 'wp_posts', array( 'post_title' => 'By SQL' ), array( 'ID' => $id( 'planks' ) ) ); clean_post_cache( $id( 'planks' ) );`,
    changes: ['/planks/'],
    keeps: ['/us/'],
  },
  {
    edit: 'emptying the trash of a page with a child',
    before: `$middle = wp_insert_post( array( 'post_type' => 'page', 'post_title' => 'Middle', 'post_status' => 'publish', 'post_parent' => $id( 'us', 'page' ) ) );
      wp_insert_post( array( 'post_type' => 'page', 'post_title' => 'Leaf', 'post_status' => 'publish', 'post_parent' => $middle ) ); wp_trash_post( $middle );`,
    php: `wp_delete_post( get_posts( array( 'post_type' => 'page', 'post_status' => 'trash' ) )[0]->ID, true );`,
    changes: ['/us/'],
    keeps: ['/planks/'],
  },
  {
    edit: 'emptying the trash of a comment with a reply',
    before: `$add = fn ( $parent ) => wp_insert_comment( array( 'comment_post_ID' => $id( 'planks' ), 'comment_content' => "Under $parent", 'comment_parent' => $parent ) );
      $middle = $add( $add( 0 ) ); $add( $middle ); wp_trash_comment( $middle );`,
    php: `wp_delete_comment( get_comments( array( 'status' => 'trash' ) )[0], true );`,
    changes: ['/planks/'],
    keeps: ['/'],
  },
  {
    edit: 'renaming the site',
    php: `update_option( 'blogname', 'High Water' );`,
    changes: ['/', '/planks/'],
    keeps: [],
  },
])('$edit purges what it changes, and no more', expectPurges)

test('a plugin that counts views does not purge each page as it is read', async () => {
  await site.plugin(`add_action( 'wp', fn () => is_single() && update_post_meta( get_the_ID(), 'views', uniqid() ) );`)
  await site.get('/planks/')
  expect((await site.get('/planks/')).cache).toBe(HIT)
})

test('filters add tags to answers and to purges, and mark a plugin\'s own noise', async () => {
  await site.plugin(`
    add_filter( 'platen_answer_tags', fn ( $tags ) => is_page( 'us' ) ? array_merge( $tags, array( 'teaser' ) ) : $tags );
    add_filter( 'platen_purge_tags', fn ( $tags ) => in_array( 'type:post', $tags, true ) ? array_merge( $tags, array( 'teaser' ) ) : $tags );
    add_filter( 'platen_is_noise', fn ( $is_noise, $name, $kind ) => $is_noise || 'post views' === "$kind $name", 10, 3 );`)
  const hitAfter = async (key) => {
    await site.get('/us/')
    await site.php(`${HELPERS} update_post_meta( $id( 'planks' ), $args, uniqid() );`, key)
    return (await site.get('/us/')).cache === HIT
  }
  expect([await hitAfter('views'), await hitAfter('rating')]).toEqual([true, false])
})
