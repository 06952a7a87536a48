import { expect, test } from 'vitest'
import { readOnceAged } from '../support/ageing'
import { holdAnswers, retitlePost } from '../support/editing'
import { HIT, STORED, useSite } from '../support/site'

const POST = '/counting-curlews/'
const site = useSite({ settings: { NUXT_WORDPRESS_CONCURRENCY: '2', NUXT_WORDPRESS_QUEUE: '3', NUXT_CACHE_PAGES_MB: '0.6' } })

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at))

test.each([
  ['pages', at => `/?s=flood${at}`, 8 + 3, /^text\/html/],
  ['answers', at => `/api/wp/wp/v2/posts?search=flood${at}`, 2 + 3, /json/],
])('in a flood of %s, WordPress gets two at a time, a few wait, the rest get a 503, and what people read is served', async (_, path, taken, type) => {
  for (const page of [POST, POST, '/about/', '/about/']) await site.get(page)
  site.upstream.requests = []
  const held = holdAnswers(site.upstream, ({ url }) => url.includes('flood'))
  const done = []
  const flood = Promise.all(many(30, at => site.get(path(at)).then(response => done.push(response))))
  await expect.poll(() => [done.length, site.upstream.requests.length]).toEqual([30 - taken, 2])
  for (const response of done) expect(response).toMatchObject({ status: 503, headers: { 'retry-after': '10', 'cache-control': 'no-store', 'content-type': expect.stringMatching(type) } })
  expect((await site.get('/about/')).cache).toBe(HIT)

  // A page that was being read goes ahead of the flood once an edit has purged it.
  const title = await retitlePost(site)
  const edited = site.get(POST)
  await site.get('/about/')
  held.release()
  expect(await edited).toMatchObject({ status: 200, text: expect.stringContaining(title) })
  await flood
  expect(done.filter(({ status }) => status === 200)).toHaveLength(taken)
})

test('searches, made-up queries and 404s that outgrow the cache evict no page that people read', async () => {
  const read = ['/', POST, '/about/']
  for (const path of [...read, ...read]) await site.get(path)
  const flood = many(8, at => [`/?s=word${at}`, `/about/?junk=${at}`, `/nothing-${at}/`]).flat()
  for (const path of flood) await site.get(path)
  for (const path of read) expect((await site.get(path)).cache).toBe(HIT)
  expect((await site.get(flood[0])).cache).toBe(STORED)
})

test('after a change to the menu, pages are rendered again without their posts being fetched', async () => {
  const paths = ['/', POST, '/category/wildlife/']
  for (const path of paths) await site.get(path)
  await site.php(`wp_update_nav_menu_item( get_nav_menu_locations()['platen-header'], 0, array( 'menu-item-title' => 'New in the menu', 'menu-item-url' => '/new/', 'menu-item-status' => 'publish' ) );`)
  site.upstream.requests = []
  for (const path of paths) expect((await site.get(path)).text).toContain('New in the menu')
  expect(site.upstream.requests.map(({ url }) => new URL(url, site.upstream.url).searchParams.get('rest_route'))).toEqual(['/platen/v1/site'])
})

test.each(['/api/wp/wp/v2/posts?per_page=2&page=2', '/api/wp/platen/v1/resolve?path=/'])('the fast path answers %s as the proxy does, until it is purged', async (path) => {
  await site.get('/api/wp/platen/v1/site')
  const responses = []
  for (let visit = 0; visit < 3; visit++) responses.push(await site.get(path, { headers: { 'accept-encoding': 'gzip' } }))
  const [, proxied, fast] = responses
  expect([{ ...fast.headers, date: '' }, fast.bytes]).toEqual([{ ...proxied.headers, date: '' }, proxied.bytes])
  expect((await site.get(path, { method: 'POST' })).status).toBe(405)
  await site.purge(['all'])
  expect((await site.get(path)).cache).toBe(STORED)
})

test('after a purge of everything, no page that was cached is turned away, though it was read only once', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_CONCURRENCY: '1', NUXT_WORDPRESS_QUEUE: '0', NUXT_CACHE_PAGES_MB: '8' })
  const paths = many(10, at => `/about/?copy=${at}`)
  for (const path of paths) await frontEnd.get(path)
  await site.purge(['all'], frontEnd)
  expect(await Promise.all(paths.map(async path => (await frontEnd.get(path)).cache))).toEqual(paths.map(() => STORED))
})

test('a refresh that finds nothing changed renders nothing, and one that finds a change does', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_CACHE_MAX_AGE: '1', NUXT_METRICS_TOKEN: '0123456789abcdef' })
  const renders = async () => /platen_renders_total (\d+)/.exec((await frontEnd.get('/api/metrics', { headers: { authorization: 'Bearer 0123456789abcdef' } })).text)[1]
  const { text } = await frontEnd.get(POST)
  await readOnceAged(frontEnd, POST)
  await expect.poll(() => frontEnd.get(POST)).toMatchObject({ cache: HIT, text })
  expect(await renders()).toBe('1')

  // This front end gets no webhooks.
  const title = await retitlePost(site)
  await expect.poll(async () => (await frontEnd.get(POST)).text).toContain(title)
  expect(await renders()).toBe('2')
})
