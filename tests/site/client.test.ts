import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { writeTypes } from '../../cli/types/write'
import { createClient, discover, readIndex, WpError } from '../../shared/client'
import { compile } from '../support/compile'
import { HIT, useSite } from '../support/site'

const site = useSite()

const PLUGIN = `<?php
add_action( 'init', function () {
  register_post_type( 'place', array( 'public' => true, 'show_in_rest' => true, 'rest_base' => 'places', 'supports' => array( 'title', 'custom-fields' ) ) );
  register_taxonomy( 'region', 'place', array( 'show_in_rest' => true ) );
  register_post_meta( 'place', 'depth', array( 'type' => 'number', 'single' => true, 'show_in_rest' => true ) );
} );
add_action( 'rest_api_init', function () {
  register_rest_field( 'place', 'kind', array( 'get_callback' => fn () => 'bay', 'schema' => array( 'type' => 'string', 'enum' => array( 'bay', 'cove' ) ) ) );
  register_rest_route( 'harbour/v1', '/tides/(?P<port>[a-z]+)', array(
    array( 'permission_callback' => '__return_true', 'args' => array( 'day' => array( 'type' => 'integer' ) ),
      'callback' => fn ( $request ) => array( 'port' => $request['port'], 'day' => $request['day'] ) ),
    'schema' => fn () => array( 'title' => 'tide', 'type' => 'object', 'properties' => array( 'port' => array( 'type' => 'string' ) ) ),
  ) );
} );
// Stands in for a JWT or OAuth plugin.
add_filter( 'determine_current_user', fn ( $user ) => 'Bearer good.token' === ( $_SERVER['HTTP_AUTHORIZATION'] ?? '' ) ? 1 : $user );`

const PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64')

let wp, admin, region, password

const proxied = options => createClient({ url: '/api/wp', fetch: (url, init) => fetch(new URL(url, site.frontEnd.url), init), ...options })

beforeAll(async () => {
  await writeFile(join(site.wordpress.wordpressDir, 'wp-content/mu-plugins/harbour.php'), PLUGIN)
  ;[region, password] = await site.php(`
    for ( $n = 1; $n <= 105; $n++ ) { wp_insert_term( "Buoy $n", 'post_tag' ); }
    $region = wp_insert_term( 'North', 'region' )['term_id'];
    wp_set_object_terms( wp_insert_post( array( 'post_type' => 'place', 'post_title' => 'Cove', 'post_status' => 'publish' ) ), $region, 'region' );
    return array( $region, WP_Application_Passwords::create_new_application_password( 1, array( 'name' => 'test' ) )[0] );`)
  wp = createClient({ url: site.wordpress.url })
  admin = wp.auth({ username: site.wordpress.user, password })
})

describe.each([
  ['at the site\'s address', () => wp],
  ['at /wp-json', () => createClient({ url: `${site.wordpress.url}/wp-json` })],
  ['through the proxy', proxied],
])('%s', (_, client) => {
  test('a list carries its paging', async () => {
    const request = client().posts().perPage(5).fields('id')
    const second = await request.page(2)
    expect(second.paging).toMatchObject({ total: 14, totalPages: 3, page: 2 })
    const [first, third] = await Promise.all([second.paging.prev, second.paging.next])
    expect([first.paging.prev, third.paging.next]).toEqual([undefined, undefined])
    expect(await request.offset(3).all()).toEqual([...first, ...second, ...third].slice(3))
    expect(await request.head()).toMatchObject({ total: 14, totalPages: 3 })
  })

  test('all() goes past 100 items, and stops cleanly past the last page', async () => {
    expect(new Set((await client().tags().search('Buoy').fields('name').all()).map(tag => tag.name)).size).toBe(105)
    expect(await client().posts().page(99).all()).toEqual([])
    await expect(client().posts().page(99).get()).rejects.toMatchObject({ code: 'rest_post_invalid_page_number', status: 400 })
  })

  test('_fields together with _embed keeps the embeds', async () => {
    const [post] = await client().posts().perPage(1).fields('id').embed('author')
    expect(Object.keys(post).sort()).toEqual(['_embedded', '_links', 'id'])
    expect(post._embedded.author[0].name).toBeTruthy()
  })

  test('a WP_Error keeps its code, message, status and data', async () => {
    const error = await client().posts().perPage(101).catch(error => error)
    expect(error).toBeInstanceOf(WpError)
    expect(error).toMatchObject({ code: 'rest_invalid_param', status: 400, message: expect.stringContaining('per_page'), data: { params: { per_page: expect.any(String) } } })
    await expect(client().posts().id(99999).head()).rejects.toMatchObject({ status: 404 })
  })
})

test('a slug gives the post asked for, although a sticky post comes along', async () => {
  // This is how WordPress 6.8 queries.
  await site.plugin(`add_filter( 'rest_post_query', fn ( $args ) => array( 'ignore_sticky_posts' => false ) + $args );
    add_action( 'parse_query', function ( $query ) { $query->is_home = $query->is_home || $query->get( 'post_name__in' ); } );`)
  const posts = await Promise.all(['Άμπωτη ♯', 'Pinned'].map(title => admin.posts().create({ title, status: 'publish' })))
  for (const { id } of posts) await admin.posts().id(id).update({ sticky: true })
  const [{ id, slug }] = posts

  expect((await (await wp.posts().slug(slug).raw()).json()).length).toBeGreaterThan(1)
  for (const spelling of [slug, slug.toUpperCase(), decodeURIComponent(slug)]) expect(await wp.posts().slug(spelling).fields('id')).toEqual([{ id, slug }])
  expect(await wp.posts().slug('no-such-post')).toEqual([])
  for (const { id } of posts) await admin.posts().id(id).delete({ force: true })
})

test('an application password creates, updates, trashes and deletes', async () => {
  const { id, status } = await admin.posts().create({ title: 'Neap' })
  const post = admin.posts().id(id)
  expect(status).toBe('draft')
  await expect(wp.posts().id(id).get()).rejects.toMatchObject({ status: 401 })

  expect((await post.update({ title: 'Spring' })).title.raw).toBe('Spring')
  const [revision] = await post.revisions()
  expect((await post.revisions(revision.id)).title.rendered).toBe('Spring')
  expect((await post.delete()).status).toBe('trash')
  expect(await post.delete({ force: true })).toMatchObject({ deleted: true, previous: { id } })
  await expect(wp.auth({ username: 'admin', password: 'wrong' }).posts().create({ title: 'No' })).rejects.toMatchObject({ status: 401 })
})

test('a file is uploaded with its fields', async () => {
  const media = await admin.media().file(PIXEL, 'ά dot.gif').create({ alt_text: 'A dot', caption: { raw: 'Small' } })
  expect(media).toMatchObject({ mime_type: 'image/gif', alt_text: 'A dot', caption: { raw: 'Small' }, source_url: expect.stringContaining('ά-dot.gif') })
  expect(Buffer.from(await (await fetch(media.source_url)).arrayBuffer())).toEqual(PIXEL)
})

test('a cookie and its nonce log in', async () => {
  const [cookie, nonce] = await site.php(`wp_set_current_user( 1 );
    $_COOKIE[ LOGGED_IN_COOKIE ] = wp_generate_auth_cookie( 1, time() + 600, 'logged_in' );
    return array( LOGGED_IN_COOKIE . '=' . rawurlencode( $_COOKIE[ LOGGED_IN_COOKIE ] ), wp_create_nonce( 'wp_rest' ) );`)
  // As a browser does for another origin.
  const withCookie = (url, init) => fetch(url, { ...init, headers: { ...init.headers, ...init.credentials === 'include' && { cookie } } })
  const browser = createClient({ url: site.wordpress.url, fetch: withCookie })
  expect((await browser.auth({ nonce }).users().me()).id).toBe(1)
  await expect(browser.auth({ nonce: 'old' }).users().me().get()).rejects.toMatchObject({ code: 'rest_cookie_invalid_nonce', status: 403 })
})

test('behind the proxy, reads and links are cached and a bearer token goes around it', async () => {
  const app = proxied({ directUrl: () => site.wordpress.url })
  const [page] = await app.pages().perPage(1)
  const self = app.url(page._links.self[0].href)
  expect((await self).id).toBe(page.id)
  expect((await self.raw()).headers.get('cache-status')).toBe(HIT)

  site.upstream.requests = []
  expect((await app.auth({ token: 'good.token' }).users().me().edit()).username).toBe('admin')
  await expect(app.auth({ token: 'bad.token' }).users().me().get()).rejects.toMatchObject({ code: 'rest_not_logged_in' })
  expect(site.upstream.requests).toEqual([])
})

test('discovery and a saved index give the site\'s own routes', async () => {
  const saved = createClient({ url: site.wordpress.url, routes: readIndex(await wp.route('/')) })
  for (const client of [saved, await discover(site.wordpress.url)]) {
    expect(await client.places().region(region)).toMatchObject([{ title: { rendered: 'Cove' } }])
    expect(await client.places().excludeRegion(region)).toEqual([])
    expect(await client.namespace('harbour/v1').tides().port('dover').day(3)).toEqual({ port: 'dover', day: 3 })
  }
  const editor = await discover(`${site.wordpress.url}/about/`, { auth: { username: 'admin', password } })
  expect(await editor.users().userId('me').applicationPasswords()).toMatchObject([{ name: 'test' }])
})

test('the types written for the site compile, and type its client', async () => {
  const file = join(site.wordpress.dir, 'types/wordpress-types.ts')
  await writeTypes(`${site.wordpress.url}/wp-admin/`, file)
  expect(compile({
    'wordpress-types.ts': await readFile(file, 'utf8'),
    'use.ts': `import { createClient } from 'nuxt-platen/client'
      import { routes, type Place, type Post, type Region, type Tide } from './wordpress-types'
      const wp = createClient({ url: '/api/wp', routes })
      const place: Place = await wp.places().create({ title: 'Cove', status: 'publish', region: [1], meta: { depth: 2 } })
      const fields: [number, 'bay' | 'cove', number[], string] = [place.meta.depth, place.kind, place.region, place.title.rendered]
      const regions: Region[] = await wp.region().hideEmpty(true).all()
      const posts: Post[] = await wp.posts().categories(3).tags({ terms: [1], operator: 'AND' }).after(new Date()).status('draft').embed()
      const texts: (string | undefined)[] = [posts[0]?._embedded?.author?.[0]?.name, (await wp.types()).page?.rest_base, (await wp.users().me()).name]
      const parent: number = (await wp.pages().id(1).revisions(2)).parent
      const tide: Tide = await wp.namespace('harbour/v1').tides().port('dover').day(3)
      // @ts-expect-error
      wp.places().categories(3)`,
  })).toEqual([])
})

test('with plain permalinks, reading, paging, links, discovery and writing all work', async () => {
  await site.plugin(`add_filter( 'pre_option_permalink_structure', '__return_empty_string' ); add_filter( 'pre_option_rewrite_rules', '__return_empty_array' );`)
  await expect(createClient({ url: `${site.wordpress.url}/wp-json` }).posts().get()).rejects.toBeInstanceOf(WpError)

  const plain = await discover(site.wordpress.url, { auth: { username: 'admin', password } })
  const posts = await plain.posts().perPage(10).fields('id', 'author', '_links').all()
  const { href } = posts[13]._links.author[0]
  expect(href).toContain('rest_route=')
  expect((await plain.url(href).edit()).id).toBe(posts[13].author)
  expect((await plain.region().create({ name: 'South & east' })).slug).toBe('south-east')
})
