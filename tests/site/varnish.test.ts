import { afterAll, beforeAll, beforeEach, describe, expect, inject, onTestFinished, test } from 'vitest'
import { startFrontEnd } from '../../cli/support/front-end'
import { startVarnish, varnishLacks } from '../../scripts/support/varnish'
import { holdAnswers, retitlePost } from '../support/editing'
import { send, startRelay } from '../support/http'
import { useSite } from '../support/site'

const POST = '/counting-curlews/'
const TOKEN = 'a-token-for-varnish'

describe.skipIf(varnishLacks())('behind Varnish, with the manual\'s VCL', () => {
  const site = useSite()
  let origin, varnish, first, second, backend, settings

  const get = (path, options) => send(varnish.url, path, options)
  const isHit = ({ cache }) => cache.endsWith('varnish; hit')
  const purges = async instance => Number(/platen_cdn_purges_total\{outcome="done"\} (\d+)/.exec((await instance.get('/api/metrics', { headers: { authorization: `Bearer ${TOKEN}` } })).text)[1])

  /** Until Varnish has it. The repeat of an earlier purge may come between two requests. */
  const keep = path => expect.poll(async () => isHit(await get(path))).toBe(true)

  beforeAll(async () => {
    origin = await startRelay(() => backend.url)
    varnish = await startVarnish(origin.url, TOKEN)
    settings = { NUXT_CDN_PROVIDER: 'varnish', NUXT_CDN_URL: varnish.url, NUXT_CDN_TOKEN: TOKEN, NUXT_METRICS_TOKEN: TOKEN }
    ;[first, second] = await Promise.all([site.launch(settings), site.launch(settings)])
  })
  beforeEach(() => {
    backend = first
    origin.fault = undefined
    site.webhooks.fault = request => send(varnish.url, request.url, request)
  })
  afterAll(() => Promise.all([first, second, varnish, origin].map(part => part.stop())))

  test('a page that was on its way to Varnish during a purge is purged again', async () => {
    const held = holdAnswers(origin, ({ url }) => url === POST)
    const slow = get(POST)
    await held.reached
    const title = await retitlePost(site)
    held.release()
    await slow
    const raced = await get(POST)
    expect([isHit(raced), raced.text.includes(title)]).toEqual([true, false])
    await expect.poll(async () => (await get(POST)).text).toContain(title)
  })

  test('Varnish keeps pages and answers whatever the cookies, and browsers ask each time', async () => {
    for (const path of ['/about/', '/api/wp/wp/v2/posts?page=2']) {
      await keep(path)
      const kept = await get(path, { headers: { cookie: '_ga=1' } })
      expect([isHit(kept), kept.headers['cache-control'], kept.headers.xkey, kept.headers['x-platen-ttl']]).toEqual([true, 'no-cache', undefined, undefined])
      expect((await get(path, { headers: { 'if-none-match': kept.headers.etag } })).status).toBe(304)
    }
  })

  test('an edit purges the post, its lists and its answers, and nothing else', async () => {
    const paths = [POST, '/', '/api/wp/wp/v2/posts?slug=counting-curlews']
    for (const path of [...paths, '/about/']) await keep(path)
    const title = await retitlePost(site)
    for (const path of paths) expect((await get(path)).text).toContain(title)
    expect(isHit(await get('/about/'))).toBe(true)
  })

  test('an instance that has had no webhook does not refill Varnish with what was purged', async () => {
    await second.get(POST)
    const before = await purges(second)
    const title = await retitlePost(site)
    backend = second
    expect((await get(POST)).text).toContain(title)
    expect(await purges(second)).toBe(before)
  })

  test('an edit whose webhook is lost is purged from Varnish by the catch-up', async () => {
    const polling = await site.otherFrontEnd({ ...settings, NUXT_JOURNAL_INTERVAL: '0.5' })
    await polling.get('/')
    await keep(POST)
    site.webhooks.fault = () => 'reset'
    const title = await retitlePost(site)
    await expect.poll(async () => (await get(POST)).text).toContain(title)
  })

  test('previews, protected posts, errors and health are never kept', async () => {
    await site.php('wp_insert_post( array( "post_title" => "Locked", "post_status" => "publish", "post_password" => "word" ) );')
    for (const path of [`${POST}?platen_preview=x`, '/locked/', '/api/health', '/api/wp/wp/v2/posts?page=x', '/api/wp/wp/v2/posts?password=x', '/_nuxt/gone.js']) {
      origin.requests = []
      for (let visit = 0; visit < 2; visit++) await get(path)
      expect(origin.requests.filter(({ url }) => url === path), path).toHaveLength(2)
    }
  })

  test('a purge without the token is refused, and so is its webhook', async () => {
    expect((await get('/', { method: 'PURGE', headers: { 'xkey-purge': 'all' } })).status).toBe(403)
    const wrong = await site.otherFrontEnd({ ...settings, NUXT_CDN_TOKEN: 'another' })
    onTestFinished(() => wrong.signal('SIGKILL'))
    expect(await site.sendPurge(['all'], wrong)).toMatchObject({ status: 502, json: { message: expect.stringContaining('Check the VCL\'s purgers and its token') } })
  })

  test('a new build purges the old one\'s pages, and a new instance of the same build purges none', async () => {
    await keep('/about/')
    const same = await site.otherFrontEnd(settings)
    onTestFinished(() => same.signal('SIGKILL'))
    await expect.poll(() => purges(same)).toBeGreaterThan(0)
    expect(isHit(await get('/about/'))).toBe(true)

    const old = (await get('/about/')).text
    backend = await startFrontEnd(inject('layerEntry'), { ...site.settings, ...settings })
    onTestFinished(() => backend.signal('SIGKILL'))
    await expect.poll(async () => (await get('/about/')).text).not.toBe(old)
  })
})
