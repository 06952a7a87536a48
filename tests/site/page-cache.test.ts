import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { readOnceAged } from '../support/ageing'
import { HIT, STORED, useSite } from '../support/site'

// A site that extends Platen, so that it has pages and middleware of its own.
const site = useSite({ entry: 'layerEntry' })

const html = text => ({ status: 200, headers: { 'content-type': 'text/html' }, bytes: text })
const rename = (slug, title) => site.php(`wp_update_post( array( 'ID' => get_page_by_path( $args[0], OBJECT, 'post' )->ID, 'post_title' => $args[1] ) );`, [slug, title])
const renameUnheard = (slug, values) => site.php(`$GLOBALS['wpdb']->update( 'wp_posts', $args[1], array( 'post_name' => $args[0] ) );`, [slug, values])

test('a hit has the body and every header of the miss, and skips h3', async () => {
  const [miss, hit] = [await site.get('/latest'), await site.get('/latest')]
  expect([miss.cache, hit.cache]).toEqual([STORED, HIT])
  expect(hit.text).toBe(miss.text)
  expect({ ...hit.headers, 'date': '', 'cache-status': '' }).toEqual({ ...miss.headers, 'date': '', 'cache-status': '' })
  expect(hit.headers).toMatchObject({
    'content-security-policy': expect.stringContaining('frame-ancestors'),
    'permissions-policy': 'camera=()',
    'referrer-policy': 'strict-origin-when-cross-origin',
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'SAMEORIGIN',
  })

  const handled = async () => (await site.get('/api/handled')).json.count
  const before = await handled()
  await site.get('/latest?utm_source=x')
  expect(await handled()).toBe(before + 1)
})

test('a site\'s middleware sees every request to the proxy', async () => {
  const handled = async () => (await site.get('/api/handled')).json.count
  const before = await handled()
  for (let visit = 0; visit < 4; visit++) await site.get('/api/wp/wp/v2/tags')
  expect(await handled()).toBe(before + 5)
})

test.each([['a miss', true], ['a hit', false]])('%s is compressed, and answers HEAD and If-None-Match', async (_, isMiss) => {
  const plain = await site.get('/about/')
  const ask = async (options) => {
    if (isMiss) await site.purge(['all'])
    const response = await site.get('/about/', options)
    expect(response.cache).toBe(isMiss ? STORED : HIT)
    return response
  }
  expect(brotliDecompressSync((await ask({ headers: { 'accept-encoding': 'br' } })).bytes).toString()).toBe(plain.text)
  expect(gunzipSync((await ask({ headers: { 'accept-encoding': 'gzip' } })).bytes).toString()).toBe(plain.text)
  expect(await ask({ method: 'HEAD' })).toMatchObject({ status: 200, text: '', headers: { 'content-length': String(plain.bytes.length) } })
  expect(await ask({ headers: { 'if-none-match': plain.headers.etag } }))
    .toMatchObject({ status: 304, text: '', headers: { 'etag': plain.headers.etag, 'vary': 'accept-encoding', 'x-frame-options': 'SAMEORIGIN' } })
})

test('fifty visitors on a cold page cost one WordPress request', async () => {
  await site.get('/about/')
  site.upstream.requests = []
  const pages = await Promise.all(Array.from({ length: 50 }, () => site.get('/category/boats/')))
  expect(new Set(pages.map(page => `${page.status} ${page.headers.etag}`)).size).toBe(1)
  expect(pages.filter(page => page.cache === STORED)).toHaveLength(1)
  expect(site.upstream.requests).toHaveLength(1)
})

test('paging is part of the key, and tracking parameters are not', async () => {
  const first = await site.get('/?s=the&utm_campaign=spring-sale')
  expect(first.text).not.toContain('spring-sale')
  expect((await site.get('/?gclid=1&s=the')).cache).toBe(HIT)
  expect((await site.get('/?s=the&paged=2')).cache).toBe(STORED)
})

test('a purge during a slow render is not lost', async () => {
  await site.get('/about/')
  let release
  const held = new Promise((resolve) => {
    site.upstream.fault = async (_, forward) => {
      site.upstream.fault = undefined
      const old = await forward()
      await new Promise(go => resolve(release = go))
      return old
    }
  })
  const slow = site.get('/the-last-ferry/')
  await held
  await rename('the-last-ferry', 'The first ferry')
  release()
  expect((await slow).text).toContain('The first ferry')
  expect(await site.get('/the-last-ferry/')).toMatchObject({ cache: HIT, text: expect.stringContaining('The first ferry') })
})

test('a site\'s own page is purged by the tags of what it fetched', async () => {
  await site.get('/latest')
  await rename('seals-on-the-bar', 'Not the latest')
  expect((await site.get('/latest')).cache).toBe(HIT)
  await rename('the-causeway-at-first-light', 'The latest')
  expect((await site.get('/latest')).text).toContain('<main>The latest</main>')
})

test('a site\'s template file is picked by its name', async () => {
  expect((await site.get('/tides/')).text).toContain('The tides template shows tides')
})

test('a render that sets a cookie is never stored or shared', async () => {
  const pages = await Promise.all([1, 2, 3].map(() => site.get('/sets-cookie')))
  pages.push(await site.get('/sets-cookie'))
  expect(new Set(pages.map(page => page.headers['set-cookie'][0])).size).toBe(4)
  expect(pages.map(page => page.cache)).toEqual(Array(4).fill('platen; fwd=bypass'))
})

test('a stored page never sees a visitor\'s cookie or host, and a private page does', async () => {
  const headers = { 'cookie': 'name=one', 'host': 'other.example', 'x-forwarded-host': 'other.example' }
  expect((await site.get('/reads-cookie', { headers })).text).toContain('hello nobody at localhost')
  expect((await site.get('/account', { headers })).text).toContain('hello one at other.example')
  expect((await site.get('/account')).text).toContain('hello nobody')
})

test('a page that throws is a 500 that is not stored', async () => {
  for (const page of [await site.get('/throws'), await site.get('/throws')]) {
    expect(page).toMatchObject({ status: 500, cache: 'platen; fwd=uri-miss', text: expect.stringContaining('Something went wrong') })
  }
})

test('a page takes only GET and HEAD, and a bounded URL', async () => {
  expect(await site.get('/about/', { method: 'POST' })).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } })
  expect((await site.get(`/${'a'.repeat(4000)}`)).status).toBe(414)
  expect((await site.get(`/${'%CE%B1'.repeat(340)}`)).status).toBe(404)
  expect((await site.get(`/${'@'.repeat(2000)}`)).status).toBe(414)
})

test('an aged page is served at once, and its refresh brings new data', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_CACHE_MAX_AGE: '0.5' })
  await frontEnd.get('/counting-curlews/')
  await renameUnheard('counting-curlews', { post_title: 'Changed in SQL' })
  expect(await readOnceAged(frontEnd, '/counting-curlews/')).toMatchObject({ cache: expect.stringMatching(/^platen; hit; ttl=-\d/), text: expect.stringContaining('Counting curlews') })
  await expect.poll(async () => (await frontEnd.get('/counting-curlews/')).text).toContain('Changed in SQL')

  await renameUnheard('counting-curlews', { post_status: 'draft' })
  await expect.poll(async () => (await frontEnd.get('/counting-curlews/')).status).toBe(404)
})

test.each([
  ['is unreachable', () => 'reset', /cannot be reached/],
  ['shows a maintenance page with a 200', () => html('<html><title>Back soon</title><script>var a = {"b":[]}</script>'), /HTML page.*Status 200, “Back soon”/],
  ['answers 500', () => ({ status: 500, headers: { 'content-type': 'application/json' }, bytes: '{"code":"internal_server_error"}' }), /answered 500/],
  ['redirects to a login wall', () => ({ status: 302, headers: { location: '/wp-login.php' } }), /redirected away.*wp-login\.php/],
])('while WordPress %s, aged pages are served, others are a 503, and the log says why', async (_, fault, logged) => {
  const frontEnd = await site.otherFrontEnd({ NUXT_CACHE_MAX_AGE: '0.1' })
  const { text } = await frontEnd.get('/about/')
  site.upstream.fault = fault
  await expect.poll(async () => {
    expect(await frontEnd.get('/about/')).toMatchObject({ status: 200, text })
    return frontEnd.output()
  }).toMatch(logged)
  expect(await frontEnd.get('/about/')).toMatchObject({ status: 200, text })

  const cold = await frontEnd.get('/tag/mud/')
  expect(cold).toMatchObject({ status: 503, headers: { 'retry-after': '10', 'cache-control': 'no-store' }, text: expect.stringContaining('Temporarily unavailable') })
  await site.purge(['all'], frontEnd)
  expect((await frontEnd.get('/about/')).status).toBe(503)

  site.upstream.fault = undefined
  expect((await frontEnd.get('/tag/mud/')).status).toBe(200)
})

test('the page cache keeps to its budget', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_CACHE_PAGES_MB: '0.05' })
  for (let i = 0; i < 12; i++) await frontEnd.get(`/reads-cookie?n=${i}`)
  const { entries, bytes } = (await frontEnd.get('/api/health')).json.cache.pages
  expect(bytes).toBeLessThanOrEqual(0.05 * 1024 * 1024)
  expect(entries).toBeGreaterThan(0)
  expect(entries).toBeLessThan(12)
})
