import { beforeAll, expect, test } from 'vitest'
import { movedPreview } from '../../server/editors/preview-path'
import { send } from '../support/http'
import { HIT, useSite } from '../support/site'

const site = useSite()

const create = fields => site.php(`return wp_insert_post( $args );`, { post_title: 'Unseen', post_content: 'Unseen words', post_author: 1, ...fields })
const tokenUrl = (id, user = 1, image = 0, expires = null) => site.php(`return ( new Platen\\Content\\Preview_Token( ...$args ) )->url( '' );`, [id, user, image, expires])
const autosave = (id, fields) => site.php(`wp_set_current_user( 1 ); $request = new WP_REST_Request( 'POST', "/wp/v2/posts/$args[0]/autosaves" );
  $request->set_body_params( $args[1] ); return rest_do_request( $request )->get_data()['preview_link'];`, [id, fields])
const cookieOf = user => site.php(`$token = WP_Session_Tokens::get_instance( $args )->create( time() + 999 );
  return implode( '; ', array_map( fn ( $name, $scheme ) => "$name=" . wp_generate_auth_cookie( $args, time() + 999, $scheme, $token ), array( AUTH_COOKIE, LOGGED_IN_COOKIE ), array( 'auth', 'logged_in' ) ) );`, user)
const atWordPress = async (url, user) => send(site.wordpress.url, url.replace(site.wordpress.url, ''), { headers: user ? { cookie: await cookieOf(user) } : {} })
const gate = id => `${site.wordpress.url}/wp-admin/admin-post.php?action=platen_preview&post=${id}`

beforeAll(() => site.php(`file_put_contents( WPMU_PLUGIN_DIR . '/places.php', '<?php ' . $args );`, `
  define( 'WP_POST_REVISIONS', false ); add_action( 'init', fn () => register_post_type( 'place', array( 'public' => true ) ) );`))

test.each([
  ['a draft with no slug', { post_status: 'draft' }, 'Draft'],
  ['a scheduled post', { post_status: 'future', post_date: '2099-01-01' }, 'Scheduled'],
  ['a private post', { post_status: 'private' }, 'Private'],
  ['a pending page', { post_status: 'pending', post_type: 'page' }, 'Pending'],
  ['a draft of a custom type', { post_status: 'draft', post_type: 'place' }, 'Draft'],
  ['a draft with a password', { post_status: 'draft', post_password: 'pw' }, 'Draft'],
])('%s shows to its editor with no cookie, uncached and unindexed, and to nobody else', async (_, fields, label) => {
  const id = await create(fields)
  const { location } = (await atWordPress(await site.php(`return get_preview_post_link( $args );`, id), 1)).headers
  expect(location).toMatch(`${site.webhooks.url}/?p=${id}&platen_preview=`)

  const path = location.slice(site.webhooks.url.length)
  const page = await site.get(path)
  expect(page).toMatchObject({ status: 200, cache: 'platen; fwd=bypass', headers: { 'cache-control': 'private, no-store', 'x-robots-tag': 'noindex, nofollow' } })
  for (const part of ['Unseen words', `<article id="post-${id}"`, `· ${label}`, `post.php?post=${id}&amp;action=edit">Back to the editor`, ', noindex']) expect(page.text).toContain(part)
  expect(await site.get(`/api/wp/platen/v1/resolve?path=${encodeURIComponent(path)}`)).toMatchObject({ cache: 'platen; fwd=bypass', headers: { 'cache-control': 'private, no-store' } })
  for (const other of [`/?p=${id}`, `/?p=${id}&preview=true`, '/']) expect((await site.get(other)).text).not.toContain('Unseen')
})

test('unsaved edits to a published post show until it is saved again, and only in the preview', async () => {
  const id = await site.id('counting-curlews')
  await site.get('/counting-curlews/')
  expect(await autosave(id, { title: 'Unsaved title', content: 'Unsaved one<!--nextpage-->Unsaved two' })).toBe(gate(id))

  const path = await tokenUrl(id)
  const { text } = await site.get(path)
  expect(text).toMatch(/<title>Unsaved title[^]*<h1[^]*Unsaved title[^]*Unsaved one/)
  expect((await site.get(/href="([^"]*)"[^>]*rel="next"|rel="next"[^>]*href="([^"]*)"/.exec(text).findLast(Boolean).replaceAll('&amp;', '&'))).text).toContain('Unsaved two')
  expect(await site.get('/counting-curlews/')).toMatchObject({ cache: HIT, text: expect.not.stringContaining('Unsaved') })

  await site.php(`$GLOBALS['wpdb']->update( 'wp_posts', array( 'post_modified' => '2001-01-01' ), array( 'ID' => wp_get_post_autosave( $args )->ID ) );
    wp_update_post( array( 'ID' => $args, 'post_content' => 'Saved since' ) );`, id)
  expect((await site.get(path)).text).toMatch(/^(?![^]*Unsaved)[^]*Saved since/)
})

test('unsaved edits show on a post that was created as scheduled', async () => {
  const id = await create({ post_status: 'future', post_date: '2099-01-01' })
  await autosave(id, { title: 'Unsaved and scheduled' })
  expect((await site.get(await tokenUrl(id))).text).toContain('Unsaved and scheduled')
})

test('a featured image that is not saved shows', async () => {
  const image = await site.php(`return get_post_thumbnail_id( $args );`, await site.id('counting-curlews'))
  const id = await create({ post_status: 'draft' })
  expect((await site.get(await tokenUrl(id))).text).not.toContain('og:image')
  expect((await site.get(await tokenUrl(id, 1, image))).text).toContain('og:image')
})

test('a token opens its own post and no other, and shows nothing else that is hidden', async () => {
  const other = await create({ post_status: 'private', post_title: 'Other secret' })
  const id = await create({ post_status: 'draft', post_content: '<!-- wp:latest-posts /-->' })
  const path = await tokenUrl(id)
  const token = path.split('&')[1]
  for (const url of [path, movedPreview(path, () => true), `/?p=${other}&${token}`, `/?s=secret&${token}`, `/feed/?${token}`]) {
    expect((await site.get(url)).text, url).toMatch(new RegExp(`^(?![^]*Other secret)[^]*<article id="post-${id}"`))
  }
  expect(await site.get(path.replace(`=${id}_`, `=${other}_`))).toMatchObject({ status: 403, text: expect.stringMatching(/^(?![^]*Other secret)[^]*not valid/) })
})

test('a token stops working when it is old, or its user may no longer edit the post', async () => {
  const id = await create({ post_status: 'draft', post_author: 3 })
  expect(await site.get(await tokenUrl(id, 1, 0, 1000))).toMatchObject({ status: 302, headers: { location: gate(id) }, text: expect.not.stringContaining('Unseen') })

  const path = await tokenUrl(id, 3)
  expect((await site.get(path)).status).toBe(200)
  await site.php(`get_userdata( 3 )->set_role( 'subscriber' );`)
  expect(await site.get(path)).toMatchObject({ status: 403, text: expect.not.stringContaining('Unseen') })
})

test('wp-admin gives a token only to someone who may edit the post', async () => {
  const id = await create({ post_status: 'draft' })
  expect((await atWordPress(gate(id))).headers.location).toContain('/wp-login.php?redirect_to=')
  expect((await atWordPress(gate(id), 3)).status).toBe(403)
  expect((await atWordPress(gate(999_999), 1)).status).toBe(403)
})

test('WordPress\'s own preview links lead to the preview, from the theme and from the front end', async () => {
  const id = await create({ post_status: 'draft' })
  expect((await atWordPress(`/?p=${id}&preview=true`, 1)).headers.location).toBe(gate(id))
  expect((await site.get(`/?p=${id}&preview=true`)).headers.location).toBe(gate(id))
  expect((await site.get(`/about/?preview_id=${id}&preview_nonce=old&preview=true`)).headers.location).toBe(gate(id))
})

test('preview and catch-up work behind Basic auth that the web server keeps to itself', async () => {
  const path = await tokenUrl(await create({ post_status: 'draft' }))
  site.upstream.fault = (request, forward) => {
    if (request.headers.authorization !== `Basic ${btoa('staging:opensesame')}`) return { status: 401, bytes: 'Log in' }
    delete request.headers.authorization
    return forward()
  }
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: site.upstream.url.replace('//', '//staging:opensesame@') })
  expect((await frontEnd.get(path)).text).toContain('Unseen words')
  await expect.poll(async () => (await frontEnd.get('/api/health')).json.journal.state).toBe('ok')
})

test('the theme\'s visitors are redirected only once that is turned on, and the front end never is', async () => {
  expect((await atWordPress('/about/')).status).toBe(200)
  await site.constants({ PLATEN_REDIRECT: true })
  for (const path of ['/about/?a=%20b', '/', '/feed/', '/nothing']) {
    expect(await atWordPress(path)).toMatchObject({ status: 301, headers: { location: site.webhooks.url + path } })
  }
  expect((await atWordPress('//other.example/')).headers.location).toMatch(new RegExp(`^${site.webhooks.url}/(?!/)`))
  for (const [path, user] of [['/wp-login.php'], ['/?rest_route=/wp/v2/posts'], ['/about/?builder=1', 1]]) expect((await atWordPress(path, user)).status, path).toBe(200)
  await site.purge(['all'])
  expect([(await site.get('/about/')).status, (await site.get('/feed/')).status]).toEqual([200, 200])
})

test('a preview leaves `/` only where the site has a home page of its own', () => {
  const [hasHome, hasNone] = [path => path.startsWith('/?'), () => false]
  expect(movedPreview('/?p=5&platen_preview=key', hasHome)).toBe('/platen-preview/?p=5&platen_preview=key')
  expect([movedPreview('/?p=5&platen_preview=key', hasNone), movedPreview('/?p=5', hasHome)]).toEqual([undefined, undefined])
})
