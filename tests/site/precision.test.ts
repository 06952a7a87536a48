// What must stay cached, and for how long.
import { expect, test } from 'vitest'
import { retitlePost } from '../support/editing'
import { send } from '../support/http'
import { entriesOf, HELPERS, readAll, usePurgeCheck } from '../support/purge-check'
import { HIT, postIds, useSite } from '../support/site'

const site = useSite({ settings: { NUXT_PUBLIC_SITE_URL: 'https://www.example.com' } })
const expectPurges = usePurgeCheck(site)

const POST = '/counting-curlews/'
const resolveOf = path => `/api/wp/platen/v1/resolve?path=${path}`
const askWordPress = (path, headers) => send(site.wordpress.url, `/index.php?rest_route=/platen/v1/resolve&_platen=1&path=${path}`, { headers })
const resolves = () => site.upstream.requests.filter(({ url }) => url.includes('resolve')).length

test.each([
  { edit: 'a new tagline', php: `update_option( 'blogdescription', 'New words' );`, changes: ['/', POST], keeps: [resolveOf(POST), '/api/wp/wp/v2/posts'] },
  { edit: 'a new title', php: `update_option( 'blogname', 'New name' );`, changes: ['/', POST, '/feed/'], keeps: ['/api/wp/wp/v2/posts'] },
  {
    edit: 'a new icon',
    php: `update_option( 'site_icon', get_post_thumbnail_id( $id( 'a-plank-at-a-time' ) ) );`,
    changes: ['/', POST],
    keeps: [resolveOf(POST), '/api/wp/wp/v2/posts'],
  },
  { edit: 'a user\'s new name', php: `wp_update_user( array( 'ID' => 4, 'display_name' => 'Stove' ) );`, changes: ['/author/galley/'], keeps: [POST, '/about/'] },
])('$edit purges what read it', expectPurges)

test('a change to the cached HTML of an embed purges its post', async () => {
  await site.plugin(`add_filter( 'pre_oembed_result', fn () => '<b>Old embed</b>' );`)
  await expectPurges({
    before: `$update( 'the-last-ferry', array( 'post_content' => '[embed]https://vimeo.com/1[/embed]' ) );`,
    php: `foreach ( $wpdb->get_col( "SELECT meta_key FROM wp_postmeta WHERE meta_value = '<b>Old embed</b>'" ) as $key ) {
      update_post_meta( $id( 'the-last-ferry' ), $key, '<b>New embed</b>' );
    }`,
    changes: ['/the-last-ferry/'],
    keeps: [POST],
  })
})

test('a log that is kept in a private post type costs no journal entry', async () => {
  expect(await entriesOf(site, () => site.php(`add_post_meta( wp_insert_post( array( 'post_type' => 'log_line', 'post_status' => 'publish', 'post_title' => 'Sent' ) ), 'to', 'x' );`)))
    .toEqual([])
})

test('each hook that follows a change either starts its listener, or fires after a statement that does', async () => {
  const afterWrite = `attachment_updated wp_insert_post add_attachment wp_media_attach_action added_term_relationship deleted_term_relationships created_term
    wp_create_nav_menu wp_delete_nav_menu wp_insert_comment edit_comment transition_comment_status wp_update_comment_count trashed_post_comments
    untrashed_post_comments user_register added_post_meta updated_post_meta deleted_post_meta trashed_post untrashed_post`
  const unlisted = await site.php(String.raw`$counts = fn () => array_map( fn ( $hook ) => count( array_merge( array(), ...array_values( $hook->callbacks ) ) ), $GLOBALS['wp_filter'] );
    $before = $counts();
    Platen\Changes\Listeners::start();
    return array_values( array_diff( array_keys( array_diff_assoc( $counts(), $before ) ), explode( ' ', Platen\Changes\Listeners::HOOKS ) ) );`)
  expect(unlisted.sort()).toEqual([...afterWrite.split(/\s+/), 'query', 'platen_internal_last_call'].sort())
})

test('tags that outgrow their header stay exact, and a front end that cannot take them gets coarser ones', async () => {
  await site.plugin(`add_filter( 'the_content', fn ( $html ) => $html . ( is_page( 'about' ) ? implode( array_map( fn ( $n ) => get_option( "setting_$n", '' ), range( 1, 600 ) ) ) : '' ) );
    add_filter( 'the_content', fn ( $html ) => $html . ( is_page( 'tides' ) ? get_option( 'elsewhere' ) : '' ) );`)
  await expectPurges({ php: `update_option( 'elsewhere', 'Set' );`, changes: ['/tides/'], keeps: ['/about/'] })
  await expectPurges({ php: `update_option( 'setting_599', 'Set' );`, changes: ['/about/'], keeps: ['/tides/'] })

  const { headers, json } = await askWordPress('/about/')
  expect(headers['x-platen-tags'].split(' ')).toContain('option')
  expect([json.status, (await site.get(resolveOf('/about/'))).json.status]).toEqual([200, 200])
})

test('a webhook that comes after the front end has started and filled its cache purges nothing', async () => {
  site.webhooks.fault = () => ({ status: 502 })
  const title = await retitlePost(site)
  await site.php(`update_option( 'date_format', 'Y' );`)
  const frontEnd = await site.otherFrontEnd()
  const paths = [POST, '/', '/about/']
  await readAll(frontEnd, paths)
  const other = await retitlePost(site, 'the-last-ferry')

  site.webhooks.fault = request => frontEnd.get(request.url, request)
  await site.php(`Platen\\Journal\\Delivery::send();`)
  expect(await site.php(`return Platen\\Journal\\Journal::current()->count_pending();`)).toBe(0)
  expect(await frontEnd.get(POST)).toMatchObject({ cache: HIT, text: expect.stringContaining(title) })
  expect((await frontEnd.get('/about/')).cache).toBe(HIT)
  expect((await frontEnd.get('/the-last-ferry/')).text).toContain(other)
})

test('a late webhook purges what was made before its entry, and spares what was made after', async () => {
  await site.purge(['all'])
  await site.get(POST)
  site.webhooks.fault = () => ({ status: 502 })
  const title = await retitlePost(site)
  await site.get('/category/wildlife/')
  site.webhooks.fault = undefined
  await site.php(`Platen\\Journal\\Delivery::send();`)
  expect(await site.get('/category/wildlife/')).toMatchObject({ cache: HIT, text: expect.stringContaining(title) })
  expect((await site.get(POST)).text).toContain(title)
})

test('a webhook that is repeated, as its acknowledgement was lost, purges once', async () => {
  site.webhooks.fault = (request, forward) => forward().then(() => ({ status: 502 }))
  await retitlePost(site)
  await site.get(POST)
  site.webhooks.fault = undefined
  const before = resolves()
  await site.php(`Platen\\Journal\\Delivery::send();`)
  expect([site.webhooks.requests.length, (await site.get(POST)).cache, resolves()]).toEqual([2, HIT, before])
})

test('an answer that makes a nonce, or shows comments that will close, ages by then', async () => {
  const maxAge = async path => Number((await askWordPress(path)).headers['x-platen-max-age'])
  expect(await maxAge(POST)).toBeNaN()

  await site.plugin(`add_filter( 'nonce_life', fn () => 600 ); add_filter( 'the_content', fn ( $html ) => is_page( 'about' ) ? wp_create_nonce() : $html );
    add_filter( 'pre_option_close_comments_for_old_posts', '__return_true' ); add_filter( 'pre_option_close_comments_days_old', fn () => 1 );`)
  expect(await maxAge('/about/')).toBeLessThanOrEqual(450)

  await site.php(`${HELPERS} $date = gmdate( 'Y-m-d H:i:s', time() - DAY_IN_SECONDS + 500 );
    $update( 'counting-curlews', array( 'comment_status' => 'open', 'post_date' => get_date_from_gmt( $date ), 'post_date_gmt' => $date ) );`)
  expect(await maxAge(POST)).toSatisfy(seconds => seconds > 400 && seconds <= 500)
})

test('a CDN keeps such a page no longer than that', async () => {
  await site.plugin(`add_filter( 'the_content', fn ( $html ) => is_page( 'about' ) ? get_transient( 'weather' ) : $html );`)
  await site.php(`set_transient( 'weather', 'Fog', 200 );`)
  const frontEnd = await site.otherFrontEnd({ NUXT_CDN_PROVIDER: 'varnish', NUXT_CDN_URL: site.upstream.url, NUXT_CDN_TOKEN: 'unused' })
  const seconds = async path => Number.parseInt((await frontEnd.get(path)).headers['x-platen-ttl'])
  await expect.poll(() => seconds('/tides/')).toBeGreaterThan(200)
  expect(await seconds('/about/')).toSatisfy(left => left > 100 && left < 200)
})

test('a list of the front end\'s is what any reader gets, byte for byte', async () => {
  const read = async marker => (await send(site.wordpress.url, `/index.php?rest_route=/wp/v2/posts&_embed&per_page=3${marker}`)).text
  expect(await read('&_platen=1')).toBe(await read(''))
})

test('posts of one date come in the order of their ids, so that no page of a list repeats or skips one', async () => {
  const ids = await site.php(`$GLOBALS['wpdb']->query( "UPDATE wp_posts SET post_date = '2020-01-01 00:00:00' WHERE post_type = 'post'" );
    update_option( 'sticky_posts', array() );
    return get_posts( array( 'numberposts' => -1, 'fields' => 'ids', 'orderby' => 'ID' ) );`)
  const listed = (await readAll(site, ['/', '/page/2/'])).flatMap(({ text }) => postIds(text))
  expect(listed).toEqual(ids.slice(0, Math.max(listed.length, 6)))
  expect((await site.get('/api/wp/wp/v2/posts?order=asc&per_page=100')).json.map(post => post.id)).toEqual(ids.toReversed())
})
