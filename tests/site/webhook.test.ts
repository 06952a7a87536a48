import { Webhook } from 'standardwebhooks'
import { expect, onTestFinished, test } from 'vitest'
import { useSite } from '../support/site'

const site = useSite()

const FIND = `wp_set_current_user( 1 ); $id = get_page_by_path( 'counting-curlews', OBJECT, 'post' )->ID;`
const edit = () => site.php(`${FIND} return wp_update_post( array( 'ID' => $id, 'post_content' => uniqid() ) ) === $id;`)

/** The tags of each webhook that some PHP causes. */
async function webhooksOf(code) {
  site.webhooks.requests = []
  await site.php(`${FIND} ${code}`)
  return site.webhooks.requests.map(request => JSON.parse(request.body).tags)
}

test('the standardwebhooks library accepts the plugin\'s signature', async () => {
  await edit()
  const [{ url, method, headers, body }] = site.webhooks.requests
  expect([method, url]).toEqual(['POST', '/api/purge'])
  expect(new Webhook(site.wordpress.secret).verify(body, headers).tags).toContain(`post:${await site.id('counting-curlews')}`)
})

test('the plugin signs any key and body as the library does', async () => {
  const cases = [16, 24, 64, 65].flatMap(length => ['', '{"tags":["é♯"]}', 'a.b\n'].map(body => [Buffer.alloc(length, length * 3).toString('base64'), body]))
  expect(await site.php(`return array_map( fn ( $case ) => Platen\\Core\\Signature::of( base64_decode( $case[0] ), 'msg_1', 1700000000, $case[1] ), $args );`, cases))
    .toEqual(cases.map(([key, body]) => new Webhook(`whsec_${key}`).sign('msg_1', new Date(1_700_000_000_000), body)))
})

test('one webhook follows the last write, even a write during shutdown', async () => {
  const sent = await webhooksOf(`
    wp_update_post( array( 'ID' => $id, 'post_title' => 'Early' ) );
    register_shutdown_function( fn () => wp_set_post_categories( $id, array( 1 ) ) );`)
  expect(sent).toEqual([expect.arrayContaining(['in-term:1', 'in-term:3', 'in-term:4'])])
})

test('a menu of 100 items, and an import of 100 posts, each send one webhook', async () => {
  const menu = await webhooksOf(`$menu = wp_create_nav_menu( 'Long' );
    foreach ( range( 1, 100 ) as $n ) wp_update_nav_menu_item( $menu, 0, array( 'menu-item-title' => "Item $n", 'menu-item-url' => '#', 'menu-item-status' => 'publish' ) );
    wp_update_nav_menu_object( $menu, array( 'menu-name' => 'Long' ) );`)
  expect(menu).toEqual([[expect.stringMatching(/^menu:\d+$/)]])

  const posts = await webhooksOf(`foreach ( range( 1, 100 ) as $n ) wp_insert_post( array( 'post_title' => "Import $n", 'post_status' => 'publish', 'post_date' => '2001-01-01' ) );`)
  expect(posts).toHaveLength(1)
  expect(posts[0].filter(tag => tag.startsWith('post:'))).toHaveLength(100)
  expect(posts[0]).not.toContain('all')
})

test.each([
  ['a draft, from first save to deletion', `
    $draft = get_default_post_to_edit( 'post', true )->ID;
    wp_update_post( array( 'ID' => $draft, 'post_title' => 'Draft', 'post_status' => 'draft', 'post_category' => array( 2 ), 'meta_input' => array( 'a' => 1 ) ) );
    stick_post( $draft ); wp_update_post( array( 'ID' => $draft, 'post_status' => 'pending' ) ); wp_trash_post( $draft ); wp_delete_post( $draft, true );`],
  ['an autosave of a published post', `
    $request = new WP_REST_Request( 'POST', "/wp/v2/posts/$id/autosaves" ); $request['content'] = 'Unsaved';
    if ( rest_do_request( $request )->is_error() ) throw new Exception( 'no autosave' );`],
  ['an edit lock', `wp_set_post_lock( $id );`],
  ['a scheduled post', `wp_insert_post( array( 'post_title' => 'Later', 'post_status' => 'future', 'post_date' => '2099-01-01' ) );`],
  ['a type that is not public', `register_post_type( 'log' ); wp_insert_post( array( 'post_title' => 'Log', 'post_type' => 'log', 'post_status' => 'publish' ) );`],
  ['a comment in moderation', `wp_insert_comment( array( 'comment_post_ID' => $id, 'comment_content' => 'Held', 'comment_approved' => 0 ) );`],
  ['a settings screen saved unchanged', `update_option( 'posts_per_page', 6 ); set_transient( 'a', 1 );`],
  ['a box that stays empty', `update_option( 'page_comments', null ); update_option( 'page_comments', '0' );`],
  ['the offset of a time zone that is a city', `add_filter( 'pre_option_timezone_string', fn () => 'Europe/Berlin' ); update_option( 'gmt_offset', '' );`],
  ['a login', `wp_set_auth_cookie( 1 ); do_action( 'wp_login', 'admin', wp_get_current_user() ); update_user_meta( 1, 'last_login', time() );`],
  ['spam', `$spam = wp_insert_comment( array( 'comment_post_ID' => $id, 'comment_content' => 'Buy', 'comment_approved' => 'spam' ) ); wp_delete_comment( $spam, true );`],
  ['cron bookkeeping', `wp_schedule_single_event( time() + 9999, 'later' ); wp_clear_scheduled_hook( 'later' );`],
  ['an option that no answer reads', `update_option( 'some_plugin_last_run', microtime() );`],
  ['a flush that leaves the rewrite rules as they were', `$GLOBALS['wp_rewrite']->wp_rewrite_rules(); flush_rewrite_rules( false );`],
  ['opening the editor, which creates the global styles', `WP_Theme_JSON_Resolver::get_user_global_styles_post_id();`],
])('%s sends nothing', async (_, code) => expect(await webhooksOf(code)).toEqual([]))

test('hooks that are fired with odd arguments break no save', async () => {
  expect(await webhooksOf(`$post = wp_insert_post( array( 'post_title' => 'Odd', 'post_status' => 'publish' ) );
    $GLOBALS['wpdb']->insert( 'wp_postmeta', array( 'post_id' => $post, 'meta_key' => null ) ); wp_delete_post( $post, true );
    do_action( 'save_post', $id, get_post( $id ) );
    do_action( 'profile_update', 1, get_userdata( 1 )->data ); apply_filters( 'preview_post_link', 'x' );`)).toEqual([expect.not.arrayContaining(['all'])])
  expect(await webhooksOf(`do_action( 'delete_term_relationships', 'nonsense' );`)).toEqual([['all']])
})

test('too many tags become a purge of everything', async () => {
  expect(await webhooksOf(`Platen\\Journal\\Purges::current()->add( Platen\\Core\\Tags::of( 'post', range( 1, 5001 ) ) ); Platen\\Journal\\Purges::current()->add( array( 'late' ) );`)).toEqual([['all']])
})

test('too many tags on an answer collapse to their family', async () => {
  expect(await site.php(`return Platen\\Core\\Tags::to_header( array_merge( Platen\\Core\\Tags::of( 'post', range( 1, 900 ) ), array( 'term:1', 'term:2' ) ) );`)).toBe('post term:1,2')
})

test.each([
  ['is dead', () => 'reset', /cannot be reached/],
  ['hangs', () => new Promise(() => {}), /did not answer in time|cannot be reached/],
  ['is a login wall', () => ({ status: 200, headers: { 'content-type': 'text/html' }, bytes: '<form>' }), /Something other than Platen answered/],
  ['answers 500', () => ({ status: 500, bytes: 'Broken' }), /It answered 500\. Broken/],
  ['redirects', () => ({ status: 301, headers: { location: 'https://www.example.com/api/purge' } }), /redirects to https:\/\/www\.example\.com/],
])('a save succeeds when the front end %s, and the log says so', async (_, fault, logged) => {
  const before = site.phpLog().length
  site.webhooks.fault = fault
  expect(await edit()).toBe(true)
  expect(site.phpLog().slice(before)).toMatch(logged)
})

test('a retry keeps its id until another entry joins it, and the same tags in a new entry get a new one', async () => {
  const retry = () => site.php('Platen\\Journal\\Delivery::send();')
  const purge = () => site.php(`platen_purge( 'stock' );`)
  await retry()
  site.webhooks.requests = []
  site.webhooks.fault = () => ({ status: 500, bytes: 'Broken' })
  for (const send of [purge, retry, purge]) await send()
  site.webhooks.fault = undefined
  for (const send of [retry, purge]) await send()

  const ids = site.webhooks.requests.map(({ headers }) => headers['webhook-id'])
  expect(ids.map(id => ids.indexOf(id))).toEqual([0, 0, 2, 2, 4])
})

test('a failing front end gets a shorter wait, and yet more than the second that cURL needs to look up a name', async () => {
  site.webhooks.fault = () => 'reset'
  await edit()
  expect(await site.php(`add_action( 'http_api_debug', function ( ...$call ) use ( &$wait ) { $wait = $call[3]['timeout']; }, 10, 4 );
    Platen\\Journal\\Delivery::send( Platen\\Journal\\Webhook::TIMEOUT ); return $wait;`)).toBe(1.25)
})

test('a malformed secret sends nothing, and is named in the log and to admins', async () => {
  await site.wordpress.configure({ PLATEN_SECRET: 'hunter2' })
  onTestFinished(() => site.wordpress.configure())
  expect(await edit()).toBe(true)
  expect(site.webhooks.requests).toEqual([])
  expect(site.phpLog()).toContain('Correct PLATEN_SECRET')
  expect(await site.php(`wp_set_current_user( 1 ); ob_start(); Platen\\Admin\\Admin_Notice::show(); return ob_get_clean();`)).toContain('Correct PLATEN_SECRET')
})
