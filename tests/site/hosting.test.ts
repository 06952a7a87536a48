import { describe, expect, onTestFinished, test } from 'vitest'
import { freePort } from '../../cli/support/ports'
import { readOnceAged } from '../support/ageing'
import { CDN_NAMES, startCdnFake } from '../support/cdn-fakes'
import { holdAnswers, resolves, retitlePost } from '../support/editing'
import { send } from '../support/http'
import { useSite } from '../support/site'

const POST = '/counting-curlews/'
const site = useSite()

describe('a Node host', () => {
  test('a request in hand is finished after SIGTERM, and new ones are refused', async () => {
    const frontEnd = await site.otherFrontEnd()
    const held = holdAnswers(site.upstream, resolves(POST))
    const slow = frontEnd.get(POST)
    await held.reached
    frontEnd.signal('SIGTERM')
    await expect.poll(frontEnd.output).toContain('"shutdown"')
    await expect(frontEnd.get('/api/health')).rejects.toThrow('ECONNREFUSED')
    held.release()
    expect(await slow).toMatchObject({ status: 200, text: expect.stringContaining('</html>') })
    expect(await frontEnd.exited).toBe(0)
  })

  test('assets are immutable, a missing one is not, and every response has the security headers', async () => {
    const page = await site.get('/')
    const asset = await site.get(/"(\/_nuxt\/[^"]+\.js)"/.exec(page.text)[1])
    const missing = await site.get('/_nuxt/gone.js')
    expect(asset.headers['cache-control']).toBe('public, max-age=31536000, immutable')
    expect([missing.status, missing.headers['cache-control']]).toEqual([404, 'no-cache'])
    for (const { headers } of [page, await site.get('/'), asset, await site.get('/api/wp/wp/v2/posts'), await site.get('/api/wp/wp/v2/posts')]) {
      expect(headers).toMatchObject({ 'x-content-type-options': 'nosniff', 'x-frame-options': 'SAMEORIGIN', 'referrer-policy': 'strict-origin-when-cross-origin' })
    }
  })

  test('without a CDN\'s purge, nothing has tags or a shared lifetime', async () => {
    for (const path of ['/', '/', '/api/wp/wp/v2/posts']) {
      const { headers } = await site.get(path)
      expect(Object.keys(headers).filter(name => /cdn|tag$|surrogate|xkey|ttl/.test(name))).toEqual(path === '/' ? ['etag'] : ['x-robots-tag', 'etag'])
      expect(headers['cache-control']).toBe('no-cache')
    }
  })
})

describe('behind a CDN, whose API is a fake', () => {
  async function behind(name, settings = {}) {
    const cdn = await startCdnFake(name)
    const { token, id, url } = cdn.settings
    const frontEnd = await site.launch({ NUXT_CDN_PROVIDER: name, NUXT_CDN_TOKEN: token, NUXT_CDN_ID: id, NUXT_CDN_URL: url, ...settings })
    onTestFinished(() => {
      frontEnd.signal('SIGKILL')
      return cdn.stop()
    })
    site.webhooks.fault = request => send(frontEnd.url, request.url, request)
    await frontEnd.get('/about/')
    return { cdn, frontEnd }
  }

  const HEADERS = {
    cloudflare: ['cache-tag', 'cloudflare-cdn-cache-control'],
    fastly: ['surrogate-key', 'surrogate-control'],
    netlify: ['netlify-cache-tag', 'netlify-cdn-cache-control'],
    vercel: ['vercel-cache-tag', 'vercel-cdn-cache-control'],
  }
  const lifetime = async (frontEnd, path) => (await frontEnd.get(path)).headers['surrogate-control']

  test.each(CDN_NAMES)('%s is purged of a tag that the edited post\'s page and answer carry, and the other page does not', async (name) => {
    const { cdn, frontEnd } = await behind(name)
    const responses = []
    for (const path of [POST, '/api/wp/wp/v2/posts?slug=counting-curlews', '/about/']) responses.push(await frontEnd.get(path).then(() => frontEnd.get(path)))
    await retitlePost(site)

    const purged = cdn.purges.flat()
    expect(responses.map(({ headers }) => headers[HEADERS[name][0]].split(/[, ]/).some(tag => purged.includes(tag)))).toEqual([true, true, false])
    for (const { headers } of responses) {
      expect(headers[HEADERS[name][1]]).toMatch(/max-age=86400$/)
      expect(headers['cache-control']).toMatch(/^no-cache$|max-age=0, must-revalidate$/)
    }
  })

  test('a webhook is acknowledged only once the CDN is purged, so WordPress sends it again', async () => {
    const { cdn, frontEnd } = await behind('fastly')
    cdn.fault = { status: 500, message: 'Try later' }
    await retitlePost(site)
    expect(await site.php('return array( Platen\\Journal\\Journal::current()->count_pending(), Platen\\Journal\\Delivery::problems() );')).toEqual([1, [expect.stringMatching(/502.*Fastly refused a purge.*Try later/)]])
    expect((await frontEnd.get('/api/health')).json.cdn.state).toBe('failing')

    Object.assign(cdn, { fault: undefined, purges: [] })
    expect(await site.php('Platen\\Journal\\Delivery::send(); return Platen\\Journal\\Journal::current()->count_pending();')).toBe(0)
    expect(cdn.purges.flat()).toContain(`post:${await site.id('counting-curlews')}`)
  })

  test('a shutdown waits for the repeat of a purge', async () => {
    const { cdn, frontEnd } = await behind('cloudflare')
    await site.purge(['post:1'], frontEnd)
    frontEnd.signal('SIGTERM')
    expect(await frontEnd.exited).toBe(0)
    expect(cdn.purges.filter(tags => tags.includes('post:1'))).toHaveLength(2)
  })

  test('what may be out of date gets five seconds: an aged page, a slow one, and any while the journal is away', async () => {
    const { frontEnd } = await behind('fastly', { NUXT_CACHE_MAX_AGE: '4' })
    await frontEnd.get('/page/2/')
    const held = holdAnswers(site.upstream, resolves(POST))
    const slow = lifetime(frontEnd, POST)
    await held.reached
    // A third page is the clock, as a read of an aged page refreshes it.
    await frontEnd.get('/tides/')
    await readOnceAged(frontEnd, '/tides/')
    held.release()
    expect([await slow, await lifetime(frontEnd, '/page/2/')]).toEqual(['max-age=5', 'max-age=5'])

    await expect.poll(() => lifetime(frontEnd, '/page/2/')).toBe('max-age=86400')
    site.upstream.fault = () => 'reset'
    expect(await frontEnd.get('/page/2/')).toMatchObject({ status: 200, headers: { 'surrogate-control': 'max-age=5' } })
  })

  test('a page that bypasses the cache forbids the CDN to keep it', async () => {
    const { frontEnd } = await behind('fastly', { NUXT_CACHE_PAGES_MB: '0' })
    const { headers } = await frontEnd.get(POST)
    expect([headers['cache-control'], headers['surrogate-control']]).toEqual(['private, no-store', undefined])
  })

  test('with Redis away, the CDN is purged and the webhook is left to be sent again', async () => {
    const { cdn, frontEnd } = await behind('fastly', { NUXT_REDIS_URL: `redis://127.0.0.1:${await freePort()}` })
    expect(await site.sendPurge(['post:1'], frontEnd)).toMatchObject({ status: 503, json: { code: 'platen_redis_unavailable' } })
    expect(cdn.purges.flat()).toContain('post:1')
    expect(await lifetime(frontEnd, '/about/')).toBe('max-age=86400')
  })

  test('a request for an asset that this build lacks purges the other builds\' pages, but not again at once', async () => {
    const { cdn, frontEnd } = await behind('fastly')
    const own = (await frontEnd.get('/about/')).headers['surrogate-key'].split(' ')
    await expect.poll(() => cdn.purges).toHaveLength(2)
    for (let visit = 0; visit < 3; visit++) await frontEnd.get('/_nuxt/old.js')
    await site.purge(['post:1'], frontEnd)
    expect(cdn.purges.map(tags => tags.length)).toEqual([90, 90, 90, 3])
    expect(cdn.purges[2].filter(tag => own.includes(tag))).toEqual([])
  })
})
