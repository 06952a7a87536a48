// In each test the release's front end stores something, and today's opens it.
import { mkdtemp } from 'node:fs/promises'
import { join } from 'node:path'
import { describe, expect, inject, onTestFinished, test } from 'vitest'
import { redisLacks, startRedis } from '../../scripts/support/redis'
import { useBrowser, visit } from '../support/browser'
import { retitlePost } from '../support/editing'
import { send } from '../support/http'
import { HIT, launch, useSite } from '../support/site'
import { releases } from './support/releases'
import { upgradeFrontEnd } from './support/upgrade'

const POST = '/counting-curlews/'
const answerFor = slug => `/api/wp/wp/v2/posts?slug=${slug}`
const open = useBrowser()

describe.each(releases)('after the front end of $version', ({ seeded, entries }) => {
  describe.skipIf(redisLacks())('a Redis', () => {
    const site = useSite({ seeded, entry: entries.frontEnd })

    async function newRedis() {
      const redis = await startRedis(await mkdtemp(join(inject('scratch'), 'redis-')))
      onTestFinished(redis.stop)
      return redis
    }

    async function connect(entry, redis) {
      const frontEnd = await launch(entry, { ...site.settings, NUXT_REDIS_URL: redis.url })
      onTestFinished(frontEnd.stop)
      await expect.poll(async () => (await frontEnd.get('/api/health')).json.redis.state).toBe('ok')
      return frontEnd
    }

    test('serves its answers whole and with their tags, less those that changed during the upgrade', async () => {
      const redis = await newRedis()
      const [kept, edited] = [answerFor('the-last-ferry'), answerFor('counting-curlews')]
      const old = await connect(entries.frontEnd, redis)
      const before = await old.get(kept)
      await old.get(edited)
      await expect.poll(() => redis.command('keys', 'platen:v1:*:rest:*slug=*')).toHaveLength(2)
      const [state] = await redis.command('keys', 'platen:v1:*:state')
      await expect.poll(() => redis.command('hget', state, 'cursor')).toBeTruthy()
      await old.stop()
      const title = await retitlePost(site)

      const today = await connect('entry', redis)
      site.upstream.requests = []
      const { etag, 'content-type': type } = before.headers
      expect(await today.get(kept)).toMatchObject({ status: 200, cache: HIT, text: before.text, headers: { etag, 'content-type': type } })
      expect(site.upstream.requests).toEqual([])
      expect((await today.get(edited)).text).toContain(title)

      await site.purge([`post:${before.json[0].id}`], today)
      expect((await today.get(kept)).cache).toContain('fwd=')
    })

    test('is shared by both during a rolling upgrade, and each hears the other\'s purges', async () => {
      const redis = await newRedis()
      const both = [await connect(entries.frontEnd, redis), await connect('entry', redis)]
      for (const [told, other] of [both, both.toReversed()]) {
        for (const path of [POST, '/about/']) await other.get(path)
        site.webhooks.fault = request => send(told.url, request.url, request)
        const title = await retitlePost(site)
        await expect.poll(async () => (await other.get(POST)).text).toContain(title)
        expect((await other.get('/about/')).cache).toBe(HIT)
      }

      // The old build's page names scripts that today's build does not have.
      const page = await open()
      await visit(page, `${both[1].url}/about/`)
      expect(page.problems).toEqual([])
    })
  })

  describe('a visitor\'s preferences', () => {
    const site = useSite({ seeded, entry: entries.frontEnd })

    test('show in the controls, and apply before any script has loaded', async () => {
      const page = await open()
      const look = () => page.evaluate(() => [getComputedStyle(document.documentElement).fontSize, getComputedStyle(document.documentElement).colorScheme])
      const chosen = () => Promise.all(['Colours', 'Text size'].map(label => page.getByLabel(label).inputValue()))
      // The relay keeps its address through the upgrade, and localStorage belongs to an address.
      await visit(page, site.webhooks.url)
      const plain = await look()
      await page.getByLabel('Colours').selectOption('dark')
      await page.getByLabel('Text size').selectOption('large')
      await page.goto('about:blank')

      await upgradeFrontEnd(site)
      await visit(page, site.webhooks.url)
      await expect.poll(chosen).toEqual(['dark', 'large'])
      await page.route('**/_nuxt/*.js', route => route.abort())
      await page.goto(`${site.webhooks.url}/about/`)
      const [fontSize, colorScheme] = await look()
      expect([parseFloat(fontSize) > parseFloat(plain[0]), colorScheme]).toEqual([true, 'dark'])
    })
  })
})
