import { expect, test } from 'vitest'
import { retitlePost } from '../support/editing'
import { jsonOf } from '../support/plugins'
import { HIT, postIds, STORED, useSite } from '../support/site'

const site = useSite()
const POST = '/counting-curlews/'

test('a list has the page\'s posts and paging, for one request to WordPress', async () => {
  await site.get('/')
  site.upstream.requests = []
  const { json, cache, headers } = await jsonOf(site, '/page/2/')
  expect([Object.keys(json), cache, site.upstream.requests.length, headers['x-robots-tag']]).toEqual([['site', 'meta', 'loop'], STORED, 1, 'noindex'])
  expect(json.loop.map(({ id }) => id)).toEqual(postIds((await site.get('/page/2/')).text))
  expect(json.meta).toMatchObject({ path: '/page/2/', status: 200, is404: false, paging: { page: 2, prev: '/' } })
  expect(json.site.menus['platen-header'].length).toBeGreaterThan(0)
  expect((await site.get('/page/2/?utm_source=x&contentType=json')).cache).toBe(HIT)
})

test('the parameter may stand anywhere among others, and any other value is just a parameter', async () => {
  expect((await site.get('/?contentType=json&s=tide%26mud')).json.meta).toMatchObject({ path: '/?s=tide%26mud', search: 'tide&mud' })
  expect((await site.get('/?contentType=jsonp')).headers['content-type']).toContain('text/html')
})

test('a post has its body and related posts, and is purged with any of them', async () => {
  const { meta, loop } = (await jsonOf(site, POST)).json
  expect(loop).toMatchObject([{ slug: 'counting-curlews', contentHtml: expect.stringContaining('<p') }])
  expect(meta.related).toMatchObject({ previous: { link: expect.stringMatching(/^\//) }, next: { title: expect.any(String) } })
  const own = loop[0].terms.map(({ id }) => id)
  expect(meta.related.similar.map(post => [post.id !== loop[0].id, post.terms.some(({ id }) => own.includes(id)), post.contentHtml])).toEqual(Array(3).fill([true, true, undefined]))

  const title = await retitlePost(site, meta.related.similar[0].slug)
  expect((await jsonOf(site, POST)).json.meta.related.similar[0].title).toBe(title)
})

test('a missing page is a 404 in the same shape, and a redirect leads to JSON', async () => {
  expect(await jsonOf(site, '/nothing-here/')).toMatchObject({ status: 404, json: { site: { name: expect.any(String) }, meta: { status: 404, is404: true }, loop: [] } })
  expect(await jsonOf(site, '/about')).toMatchObject({ status: 301, headers: { location: '/about/?contentType=json' } })
  expect(await jsonOf(site, '/feed/')).toMatchObject({ status: 404, json: { code: 'platen_not_a_page' } })
})

test('a protected post stays locked, and an outage is a 503 that is not kept', async () => {
  await site.php(`wp_insert_post( array( 'post_title' => 'Locked', 'post_content' => 'Hiddenword', 'post_status' => 'publish', 'post_password' => 'x' ) );`)
  expect(await jsonOf(site, '/locked/')).toMatchObject({ json: { loop: [{ isLocked: true }] }, text: expect.not.stringContaining('Hiddenword') })
  site.upstream.fault = () => 'reset'
  expect(await jsonOf(site, '/tides/')).toMatchObject({ status: 503, json: { code: 'platen_wordpress_unavailable' } })
  site.upstream.fault = undefined
  expect((await jsonOf(site, '/tides/')).status).toBe(200)
})
