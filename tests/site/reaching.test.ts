import { describe, expect, inject, onTestFinished, test } from 'vitest'
import { spawnFrontEnd } from '../../cli/support/front-end'
import { freePort } from '../../cli/support/ports'
import { send, serve } from '../support/http'
import { HIT, postIds, useSite } from '../support/site'
import { serveSecurely } from '../support/tls'

const site = useSite()

const retitle = title => site.php(`wp_update_post( array( 'ID' => get_page_by_path( 'the-last-ferry', OBJECT, 'post' )->ID, 'post_title' => $args ) );`, title)

describe('start-up', () => {
  test.each([
    [{ NUXT_WORDPRESS_URL: '' }, /NUXT_WORDPRESS_URL is not set/],
    [{ NUXT_WORDPRESS_SECRET: 'hunter2' }, /NUXT_WORDPRESS_SECRET must be/],
    [{ PORT: 'eighty' }, /PORT must be/],
  ])('stops for %j, and names the setting', async (settings, message) => {
    const child = spawnFrontEnd(inject('entry'), { ...site.settings, ...settings }, await freePort())
    expect(await child.exited).toBe(1)
    expect(child.output()).toMatch(message)
    expect(child.output()).not.toMatch(/^\s+at /m)
  })

  test('goes on without WordPress, and ends cleanly when told to', async () => {
    const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: `127.0.0.1:${await freePort()}` })
    expect((await frontEnd.get('/api/health')).json.status).toBe('ok')
    expect(await frontEnd.get('/')).toMatchObject({ status: 503, text: expect.stringContaining('Temporarily unavailable') })
    await frontEnd.stop()
    expect(await frontEnd.exited).toBe(0)
    expect(frontEnd.output()).toMatch(/ECONNREFUSED.*NUXT_WORDPRESS_URL/)
  })
})

test('an address pasted from wp-admin, without its scheme, reaches the site', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: `"${site.wordpress.url.replace('http://', '')}/wp-admin/"\r` })
  expect(postIds((await frontEnd.get('/')).text)).toHaveLength(6)
})

test('an address that redirects for good is followed once', async () => {
  let redirects = 0
  const old = await serve((request, response) => response.writeHead(301, { 'location': site.upstream.url + request.url, 'x-count': ++redirects }).end())
  onTestFinished(old.stop)
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: old.url })
  expect((await frontEnd.get('/api/wp/wp/v2/posts')).json).toHaveLength(10)
  expect(postIds((await frontEnd.get('/')).text)).toHaveLength(6)
  expect(redirects).toBe(1)
})

test('an http address reaches a site that redirects to https', async () => {
  const secure = await serveSecurely(site.wordpress)
  const plain = await serve((request, response) => response.writeHead(301, { location: secure.url + request.url }).end())
  onTestFinished(plain.stop)
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: plain.url, NODE_EXTRA_CA_CERTS: secure.certificateFile })
  expect(postIds((await frontEnd.get('/')).text)).toHaveLength(6)
})

test.each([['after', 'zz'], ['before', 'aa']])('stray output %s the plugin loads is removed, and logged once', async (_, name) => {
  await site.plugin(`if ( isset( $_GET['rest_route'] ) || ! empty( $_SERVER['HTTP_USER_AGENT'] ) ) {
    echo "<br />\\n<b>Notice</b>: Undefined index [x] {y}<br />\\n"; register_shutdown_function( fn () => print( '<!-- took 1 s -->' ) ); }`, name)
  const frontEnd = await site.otherFrontEnd()
  expect(postIds((await frontEnd.get('/')).text)).toHaveLength(6)
  expect((await frontEnd.get('/api/wp/wp/v2/pages')).json).toHaveLength(4)
  expect((await frontEnd.get('/api/wp/wp/v2/posts/99999')).status).toBe(404)
  expect(await frontEnd.get('/about')).toMatchObject({ status: 301, headers: { location: '/about/' } })
  await frontEnd.stop()
  expect(frontEnd.output().match(/stray output.*Undefined index/g)).toHaveLength(1)
})

test('a REST API that is closed to anonymous readers stays closed, and the log says so', async () => {
  await site.plugin(`add_filter( 'rest_authentication_errors', fn () => new WP_Error( 'closed', 'Closed', array( 'status' => 401 ) ) );`)
  const frontEnd = await site.otherFrontEnd()
  expect((await frontEnd.get('/api/wp/platen/v1/resolve?path=/')).json.code).toBe('closed')
  expect((await frontEnd.get('/')).status).toBe(503)
  await expect.poll(frontEnd.output).toContain('refuses anonymous readers')
})

test('a WordPress without the plugin\'s routes still has pages, and is named in the log', async () => {
  await site.plugin(`remove_action( 'rest_api_init', array( 'Platen\\Rest\\Site', 'register_route' ) );`)
  const frontEnd = await site.otherFrontEnd()
  expect((await frontEnd.get('/')).status).toBe(200)
  await expect.poll(frontEnd.output).toContain('does not have the Platen plugin')
})

test('a host\'s cache that ignores no-cache cannot refill a purged page', async () => {
  const stored = new Map()
  site.upstream.fault = async ({ url }, forward) => stored.get(url) ?? stored.set(url, await forward()).get(url)
  await site.get('/the-last-ferry/')
  await retitle('Past the cache')
  expect((await site.get('/the-last-ferry/')).text).toContain('Past the cache')
})

test('a staging site behind Basic auth works, and the password logs nobody in', async () => {
  const password = await site.php(`return WP_Application_Passwords::create_new_application_password( 1, array( 'name' => 'Test' ) )[0];`)
  const authorization = `Basic ${btoa(`admin:${password}`)}`
  expect((await send(site.wordpress.url, '/wp-json/wp/v2/users/me', { headers: { authorization } })).status).toBe(200)

  site.upstream.fault = ({ headers }, forward) => headers.authorization === authorization ? forward() : { status: 401, bytes: 'Who is it?' }
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: site.upstream.url.replace('//', `//admin:${password}@`) })
  expect((await frontEnd.get('/')).status).toBe(200)
  expect((await frontEnd.get('/api/wp/wp/v2/users/me')).status).toBe(401)
})

test('the theme still answers its own visitors', async () => {
  expect(await send(site.wordpress.url, '/about/')).toMatchObject({ status: 200, text: expect.stringContaining('class="wp-site-blocks"') })
})

test('plain permalinks work', async () => {
  await site.php(`$GLOBALS['wp_rewrite']->set_permalink_structure( '' ); flush_rewrite_rules();`)
  const id = await site.id('the-last-ferry')
  expect((await site.get('/')).text).toContain('<a href="/?paged=2" rel="next"')
  expect(postIds((await site.get('/?paged=2')).text)).toContain(id)
  expect(postIds((await site.get(`/?p=${id}`)).text)).toEqual([id])
  expect((await site.get(`/?p=${id}`)).cache).toBe(HIT)
  expect(await site.get('/api/wp/wp/v2/posts?per_page=4&page=4')).toMatchObject({ json: { length: 2 }, headers: { 'x-wp-totalpages': '4' } })
  await retitle('Plainly')
  expect((await site.get(`/?p=${id}`)).text).toContain('Plainly')
})
