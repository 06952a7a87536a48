import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseRestTarget } from '../../server/wordpress/rest-target'
import { send } from '../support/http'
import { choices, pairs, spell } from '../support/queries'
import { HIT, STORED, useSite } from '../support/site'

const site = useSite({ settings: { NUXT_WORDPRESS_NAMESPACES: 'wp/v2, test/v1' } })

const direct = path => send(site.wordpress.url, `/wp-json${path}`)
const route = (name, body) => site.plugin(`add_action( 'rest_api_init', fn () => register_rest_route( 'test/v1', '/${name}', array(
  'permission_callback' => '__return_true', 'callback' => function () { ${body} } ) ) );`)

test.each(['/wp/v2/posts?page=2&per_page=3&_embed', '/wp/v2/pages?slug=about', '/wp/v2/posts?page=99', '/wp/v2/posts/99999', '/wp/v2/settings'])(
  '%s has WordPress\'s status, body and totals',
  async (path) => {
    const shape = ({ status, json, headers }) => ({ status, json, total: headers['x-wp-total'], pages: headers['x-wp-totalpages'] })
    expect(shape(await site.get(`/api/wp${path}`))).toEqual(shape(await direct(path)))
  },
)

test('paging links lead through the proxy, and a second request is a hit', async () => {
  const first = await site.get('/api/wp/wp/v2/posts?per_page=2&page=2')
  expect(first.cache).toBe(STORED)
  expect(first.headers.link).toBe('</api/wp/wp/v2/posts?per_page=2&page=1>; rel="prev", </api/wp/wp/v2/posts?per_page=2&page=3>; rel="next"')
  expect(await site.get('/api/wp/wp/v2/posts/?page=2&per_page=%32', { method: 'HEAD' })).toMatchObject({ cache: HIT, text: '', headers: { 'x-wp-total': '14' } })
  expect(site.upstream.requests).toHaveLength(1)
})

test('two queries share a key exactly when PHP reads them alike', async () => {
  const queries = fc.sample(fc.tuple(pairs, choices), { seed: 4, numRuns: 4000 }).map(([list, picks]) => spell(list, picks))
  const targets = queries.map(query => parseRestTarget(`/test/v1/x?${query}`, ['test/v1']))
  const read = list => site.php(`return array_map( function ( $query ) {
    parse_str( $query, $get ); ksort( $get, SORT_STRING ); return base64_encode( serialize( $get ) ); }, $args );`, list)

  const meanings = await read(queries)
  // What WordPress is sent means what was asked, so one key never has two meanings…
  expect(await read(targets.map(target => target.query))).toEqual(meanings)
  // …and there are no more keys than meanings, so one meaning never has two keys.
  expect(new Set(targets.map(target => target.key)).size).toBe(new Set(meanings).size)
  expect(new Set(meanings).size).toBeLessThan(new Set(queries).size - 100)
})

test('whatever has been cached before, a query gets what WordPress itself gives', async () => {
  const ids = (await direct('/wp/v2/posts?_fields=id&per_page=2')).json.map(post => post.id)
  const parameter = fc.constantFrom(
    ...[ids, ids.toReversed()].flatMap(([a, b]) => [`include=${a},${b}`, `include[]=${a}&include[]=${b}`, `include=${a}&include=${b}`, `exclude[]=${a}`]),
    'page=1',
    'page=2',
    'context=view',
    'context=embed',
    'search=the+tide',
    'search=the%2Btide',
    'search[]=tide',
    'per.page=2',
    'tags[]=10',
    'categories[]=2&categories[]=5',
  )
  const result = ({ status, json, headers }) => [status, json.code ?? json, headers['x-wp-total']]
  for (const list of fc.sample(fc.array(parameter, { minLength: 1, maxLength: 3 }), { seed: 5, numRuns: 30 })) {
    const path = `/wp/v2/posts?_fields=id,status&${list.some(one => one.startsWith('include')) ? 'orderby=include&' : ''}${list.join('&')}`
    expect(result(await site.get(`/api/wp${path}`)), path).toEqual(result(await direct(path)))
  }
})

test('concurrent misses make one request', async () => {
  const answers = await Promise.all(Array.from({ length: 30 }, () => site.get('/api/wp/wp/v2/tags')))
  expect(new Set(answers.map(answer => answer.status))).toEqual(new Set([200]))
  expect(site.upstream.requests).toHaveLength(1)
})

test('what is refused never reaches WordPress', async () => {
  for (const [path, status, method] of [
    ['/wp/v2/posts', 405, 'POST'],
    ['/wp/v2/posts/1', 405, 'DELETE'],
    ['/wp/v2/posts', 405, 'OPTIONS'],
    ['/oembed/1.0/embed', 403],
    ['/wp/v2/posts?rest.route=/oembed/1.0/embed', 400],
    ['/wp/v2/posts?_method=POST', 400],
    ['/wp/v2/posts?_jsonp=x', 400],
    ['/wp/v2/%2e%2e/%2e%2e/oembed/1.0/embed', 400],
    ['/wp/v2/..%2f..%2foembed/1.0/embed', 400],
    [`/wp/v2/posts?search=${'x'.repeat(5000)}`, 414],
  ]) expect(await site.get(`/api/wp${path}`, { method }), path).toMatchObject({ status, json: { data: { status } } })
  expect(site.upstream.requests).toEqual([])
})

test('no header of a visitor reaches WordPress', async () => {
  const headers = { 'cookie': 'marker=1', 'authorization': 'Basic marker', 'x-wp-nonce': 'marker', 'x-http-method-override': 'marker', 'x-forwarded-host': 'marker' }
  await site.get('/api/wp/wp/v2/categories', { headers })
  await site.get('/tag/winter/', { headers })
  expect(site.upstream.requests.length).toBeGreaterThanOrEqual(2)
  expect(JSON.stringify(site.upstream.requests)).not.toContain('marker')
})

test('a post that a password unlocks is not stored', async () => {
  const id = await site.php(`return wp_insert_post( array( 'post_title' => 'Locked', 'post_content' => 'Hush', 'post_password' => 'pw', 'post_status' => 'publish' ) );`)
  for (let i = 0; i < 2; i++) {
    expect(await site.get(`/api/wp/wp/v2/posts/${id}?password=pw`))
      .toMatchObject({ cache: 'platen; fwd=bypass', text: expect.stringContaining('Hush'), headers: { 'cache-control': 'private, no-store' } })
  }
  expect((await site.get(`/api/wp/wp/v2/posts/${id}`)).text).not.toContain('Hush')
})

test.each([
  ['sets a cookie', `setcookie( 'cart', 'x' );`],
  ['says no-store', `header( 'Cache-Control: no-store' );`],
  ['says private', `header( 'Cache-Control: max-age=60, private' );`],
])('an answer that %s is not stored', async (_, code) => {
  await route('token', `${code} return array( 'token' => uniqid() );`)
  const answers = await Promise.all([1, 2].map(() => site.get('/api/wp/test/v1/token')))
  answers.push(await site.get('/api/wp/test/v1/token'))
  expect(new Set(answers.map(answer => answer.json.token)).size).toBe(3)
  expect(answers[0].headers['set-cookie']).toBeUndefined()
})

test('a session plugin and a load balancer\'s cookie do not turn the page cache off', async () => {
  await site.plugin(`add_action( 'init', function () { setcookie( 'session', 'x' ); nocache_headers(); } );`)
  site.upstream.fault = async (_, forward) => {
    const answer = await forward()
    return { ...answer, headers: { ...answer.headers, 'set-cookie': 'balancer=1' } }
  }
  const page = await site.get('/about/')
  expect([page.cache, page.headers['set-cookie']]).toEqual([STORED, undefined])
})

test('a page that WordPress marks DONOTCACHEPAGE is not stored', async () => {
  await site.plugin(`add_action( 'wp', fn () => is_page( 'about' ) && define( 'DONOTCACHEPAGE', true ) );`)
  await site.get('/about/')
  expect(await site.get('/about/')).toMatchObject({ status: 200, cache: 'platen; fwd=uri-miss', headers: { 'cache-control': 'no-store' } })
})

test('an answer that cannot be tagged is purged by every change', async () => {
  await route('count', `return array( $GLOBALS['wpdb']->get_var( 'SELECT COUNT(*) FROM wp_posts' ) );`)
  await site.get('/api/wp/test/v1/count')
  expect((await site.get('/api/wp/test/v1/count')).cache).toBe(HIT)
  await site.purge(['anything'])
  expect((await site.get('/api/wp/test/v1/count')).cache).toBe(STORED)
})

test('WordPress\'s own server error is passed on, and not stored', async () => {
  await route('broken', `return new WP_Error( 'broken', 'Broken', array( 'status' => 502 ) );`)
  for (let i = 0; i < 2; i++) expect(await site.get('/api/wp/test/v1/broken')).toMatchObject({ status: 502, cache: 'platen; fwd=uri-miss', json: { code: 'broken' } })
})

test('a refresh that gets a 404 replaces the entry', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_CACHE_MAX_AGE: '0.1' })
  const path = `/api/wp/wp/v2/posts/${await site.id('seals-on-the-bar')}`
  expect((await frontEnd.get(path)).status).toBe(200)
  await site.php(`wp_delete_post( get_page_by_path( 'seals-on-the-bar', OBJECT, 'post' )->ID, true );`)
  await expect.poll(async () => (await frontEnd.get(path)).status).toBe(404)
})

test('an answer that is too large or too slow is an error that names the limit', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_MAX_ANSWER_MB: '0.01', NUXT_WORDPRESS_TIMEOUT: '1' })
  site.upstream.fault = () => ({ status: 200, bytes: JSON.stringify(['x'.repeat(20_000)]) })
  expect(await frontEnd.get('/api/wp/wp/v2/posts')).toMatchObject({ status: 502, headers: { 'retry-after': '10' }, json: { code: 'platen_answer_too_large' } })
  site.upstream.fault = () => new Promise(() => {})
  expect((await frontEnd.get('/api/wp/wp/v2/posts')).status).toBe(504)
  await expect.poll(frontEnd.output).toMatch(/NUXT_WORDPRESS_MAX_ANSWER_MB[^]*NUXT_WORDPRESS_TIMEOUT/)
})
