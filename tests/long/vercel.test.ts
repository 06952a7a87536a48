import { readFileSync } from 'node:fs'
import { mkdtemp } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, beforeEach, describe, expect, inject, onTestFinished, test } from 'vitest'
import { buildFrontEnd } from '../../scripts/support/build'
import { root } from '../../scripts/support/paths'
import { redisLacks, startRedis } from '../../scripts/support/redis'
import { useBrowser, visit } from '../support/browser'
import { holdAnswers, resolves, retitlePost } from '../support/editing'
import { activate } from '../support/plugins'
import { HIT, postIds, useSite } from '../support/site'
import { startVercel } from '../support/vercel'

const POST = '/counting-curlews/'
const site = useSite()
const openPage = useBrowser()
let entry, vercel

const edge = async path => (await vercel.get(path)).headers['x-vercel-cache']
const frozen = () => expect.poll(() => vercel.isFrozen()).toBe(true)

function useFunctions(settings = () => ({})) {
  beforeAll(async () => {
    entry ??= await buildFrontEnd('vercel', root, 'vercel')
    vercel = await startVercel(entry, { ...site.settings, ...await settings() })
  })
  beforeEach(() => {
    site.webhooks.fault = request => vercel.functions[0].get(request.url, request)
  })
  afterAll(() => vercel.stop())

  test('a warm function that got no webhook does not refill the CDN with what was purged', async () => {
    const id = await site.id('counting-curlews')
    const ask = () => vercel.functions[1].get(POST)
    await ask()
    const title = await retitlePost(site)
    expect((await ask()).text).toContain(title)

    // No journal knows of this edit.
    await site.php('$GLOBALS["wpdb"]->update( $GLOBALS["wpdb"]->posts, array( "post_title" => $args[1] ), array( "ID" => $args[0] ) );', [id, `${title} again`])
    await site.purge([`post:${id}`], vercel.functions[0])
    expect(await ask()).toMatchObject({ text: expect.stringContaining(`${title} again`), headers: { 'vercel-cdn-cache-control': 'max-age=86400' } })
  })
}

describe('two functions behind a stand-in for Vercel\'s CDN', () => {
  useFunctions()

  test('the output routes everything but its files to one Node function, with no ISR', () => {
    const read = path => JSON.parse(readFileSync(join(entry, path), 'utf8'))
    const { version, routes } = read('../../../config.json')
    expect([version, routes.at(-1), JSON.stringify(routes).includes('-isr')]).toEqual([3, { src: '/(.*)', dest: '/__fallback' }, false])
    expect(read('../.vc-config.json')).toMatchObject({ handler: 'index.mjs', launcherType: 'Nodejs', runtime: expect.stringMatching(/^nodejs2\d\.x$/) })
  })

  test('a form with files has Vercel\'s limit on a request as its own', async () => {
    await activate(site, 'contact-form-7')
    const id = await site.php('wp_set_current_user( 1 ); return wpcf7_save_contact_form( $args )->id();', { title: 'Photo', form: '[file photo]' })
    expect((await vercel.get(`/api/forms/contact-form-7/${id}`)).json.maxUploadMb).toBe(4.5)
  })

  test('the CDN holds pages by tag, and an unpublished post is gone at once', async () => {
    await frozen()
    const [path, id] = ['/a-plank-at-a-time/', await site.id('a-plank-at-a-time')]
    for (const page of [path, '/', '/about/']) expect([await edge(page), await edge(page)]).toEqual(['MISS', 'HIT'])
    for (const instance of vercel.functions) await instance.get(path)

    await site.php('wp_update_post( array( "ID" => $args, "post_status" => "draft" ) );', id)
    expect((await vercel.get(path)).status).toBe(404)
    for (const instance of vercel.functions) expect((await instance.get(path)).status).toBe(404)
    expect(postIds((await vercel.get('/')).text)).not.toContain(id)
    expect(await edge('/about/')).toBe('HIT')
  })

  test('a page that one function was making while the other purged is purged again before that one freezes', async () => {
    await site.purge(['all'], vercel.functions[0])
    const next = vercel.next
    onTestFinished(() => void (vercel.next = next))
    vercel.next = () => vercel.functions[1]
    const held = holdAnswers(site.upstream, resolves(POST))
    const slow = vercel.get(POST)
    await held.reached
    const title = await retitlePost(site)
    held.release()
    expect((await slow).text).not.toContain(title)
    await frozen()
    await expect.poll(async () => (await vercel.get(POST)).text).toContain(title)
  })

  test('a purge that Vercel refuses fails its webhook', async () => {
    onTestFinished(() => void (vercel.failsPurges = false))
    vercel.failsPurges = true
    expect(await site.sendPurge(['post:1'], vercel)).toMatchObject({ status: 502, json: { code: 'platen_cdn_purge_failed' } })
  })

  test('paging, search, preview and navigation in the browser stay right', async () => {
    for (const path of ['/page/2/', '/?s=samphire', '/?s=the&paged=2', '/api/wp/wp/v2/posts?page=2']) {
      await site.purge(['all'])
      const [expected, given] = [await site.get(path), await vercel.get(path)]
      expect([given.status, postIds(given.text), given.headers['x-wp-total']]).toEqual([expected.status, postIds(expected.text), expected.headers['x-wp-total']])
    }

    const preview = await site.php(`return ( new Platen\\Content\\Preview_Token( wp_insert_post( array( 'post_title' => 'Unseen', 'post_author' => 1 ) ), 1, 0, null ) )->url( '' );`)
    expect((await vercel.get(preview)).text).toContain('Unseen')
    expect(await edge(preview)).toBe('MISS')

    const page = await openPage()
    await visit(page, `${vercel.url}/`)
    await page.click('[rel=next]')
    await page.getByText('Page 2 of 3').waitFor()
    await site.php(`wp_update_post( array( 'ID' => get_page_by_path( 'about' )->ID, 'post_title' => 'Who we are' ) );`)
    await page.click('[rel=prev]')
    await page.getByRole('link', { name: 'Who we are' }).first().click()
    await page.getByRole('heading', { level: 1, name: 'Who we are' }).waitFor()
    expect(page.problems).toEqual([])
  })

  test('with the wrong secret, no purge can come, so the CDN keeps a page only for the maximum age', async () => {
    const wrong = await startVercel(entry, { ...site.settings, NUXT_WORDPRESS_SECRET: `whsec_${btoa('another secret of enough length')}`, NUXT_CACHE_MAX_AGE: '60' })
    onTestFinished(wrong.stop)
    await expect.poll(async () => (await wrong.functions[0].get(POST)).headers['vercel-cdn-cache-control']).toBe('max-age=60')
  })

  test('any request sets off a catch-up that is due, which makes up for a lost webhook', async () => {
    const polling = await startVercel(entry, { ...site.settings, NUXT_JOURNAL_INTERVAL: '0.1' })
    onTestFinished(polling.stop)
    polling.next = () => polling.functions[0]
    await polling.get(POST)
    await expect.poll(polling.isFrozen).toBe(true)
    site.webhooks.fault = () => 'reset'
    const title = await retitlePost(site)
    expect((await polling.get(POST)).text).not.toContain(title)
    await expect.poll(() => polling.get('/api/health').then(() => polling.get(POST)).then(({ text }) => text)).toContain(title)
  })
})

describe.skipIf(redisLacks())('the same with Redis', () => {
  let redis
  useFunctions(async () => ({ NUXT_REDIS_URL: (redis = await startRedis(await mkdtemp(join(inject('scratch'), 'redis-')))).url }))
  afterAll(() => redis.stop())

  test('a function that wakes to a closed connection still publishes its purge', async () => {
    await frozen()
    await redis.command('client', 'kill', 'type', 'normal')
    await site.purge(['post:1'], vercel.functions[0])
  })

  test('a function that slept through a purge and the loss of Redis\'s log keeps nothing', async () => {
    await expect.poll(async () => (await vercel.functions[1].get('/about/')).cache).toBe(HIT)
    await frozen()
    await site.purge(['all'], vercel.functions[0])
    await redis.command('flushall')
    expect((await vercel.functions[1].get('/about/')).cache).not.toBe(HIT)
  })

  test('one function serves what the other has rendered, and both carry on without Redis', async () => {
    await vercel.functions[0].get('/tides/')
    await frozen()
    expect((await vercel.functions[1].get('/tides/')).cache).toBe(HIT)

    await vercel.functions[1].get(POST)
    await redis.stop()
    const title = await retitlePost(site)
    expect((await vercel.functions[1].get(POST)).text).toContain(title)
  })
})
