// What takes too long for tests/browser/network.test.ts: a network's static export, its relay, and Redis.
import { existsSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { startRedis } from '../../scripts/support/redis'
import { useBrowser, visit } from '../support/browser'
import { app, generate, serveFiles } from '../support/export'
import { useNetwork } from '../support/network'
import { HIT, launch } from '../support/site'

const network = useNetwork()
const { site } = network
const openPage = useBrowser()

test('instances share each site\'s pages in Redis, and an edit purges only its site there', async () => {
  const redis = await startRedis(tmpdir())
  onTestFinished(redis.stop)
  const start = async () => {
    const frontEnd = await site.otherFrontEnd({ NUXT_REDIS_URL: `redis://127.0.0.1:${redis.port}` })
    await vi.waitUntil(async () => (await frontEnd.get('/api/health')).json.redis.state === 'ok', { timeout: 60_000 })
    return frontEnd
  }
  const readAll = frontEnd => Promise.all(network.all.map(each => each.get('/news/', {}, frontEnd)))
  const first = await start()
  await readAll(first)
  await site.purge([`${network.three.id}::post:9000`], first)
  const answers = await readAll(await start())
  expect(answers.map(({ cache, text }) => [cache === HIT, /News of (\w+)/.exec(text)[1]])).toEqual([[true, 'one'], [true, 'two'], [false, 'three'], [true, 'four']])
})

test('a site\'s own code stays on its site after its response', async () => {
  const frontEnd = await launch('layerEntry', site.settings)
  onTestFinished(frontEnd.stop)
  await network.three.get('/api/later?begin', {}, frontEnd)
  expect(await vi.waitUntil(async () => (await frontEnd.get('/api/later')).json.name, { timeout: 30_000, interval: 500 })).toBe('three')
})

test('two workers serve each site, and an edit purges its own in both', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORKERS: '2' })
  await expect.poll(frontEnd.output).toContain('Listening')
  const readAll = async () => (await Promise.all(network.all.flatMap(each => [each, each]).map(each => each.get('/news/', {}, frontEnd))))
  expect((await readAll()).map(({ text }) => /News of (\w+)/.exec(text)[1])).toEqual(['one', 'one', 'two', 'two', 'three', 'three', 'four', 'four'])
  await site.purge([`${network.three.id}::post:9000`], frontEnd)
  expect((await readAll()).flatMap(({ cache, text }) => cache === HIT ? [] : /News of (\w+)/.exec(text)[1])).toSatisfy(names => String([...new Set(names)]) === 'three')
})

test('a member logs in through the relay, and reads a private post of that site', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_RELAY: 'true' })
  for (const each of [network.two, network.four]) {
    await each.php(`wp_insert_post( array( 'post_name' => 'inner', 'post_title' => 'Inner ${each.id}', 'post_status' => 'private', 'post_author' => 1 ) );`)
    const body = String(new URLSearchParams({ log: site.wordpress.user, pwd: site.wordpress.password }))
    const login = await each.get('/wp-login.php', { method: 'POST', body, headers: { 'content-type': 'application/x-www-form-urlencoded' } }, frontEnd)
    const cookie = login.headers['set-cookie'].map(line => line.split(';')[0]).join('; ')
    expect((await each.get('/inner/', { headers: { cookie } }, frontEnd)).text).toContain(`Inner ${each.id}`)
    expect((await each.get('/inner/', {}, frontEnd)).status).toBe(404)
  }
})

test('the static export has every site, and each works in a browser', async () => {
  const dir = join(app, '.output/public')
  const [main, three] = [await serveFiles(dir), await serveFiles(`${dir}-hosts/three.localhost`)]
  onTestFinished(() => Promise.all([main.stop(), three.stop()]))
  await network.main.php(`wp_update_post( array( 'ID' => 9000, 'post_content' => '<p><a href="${network.two.url}/">To two</a></p>' ) );`)
  const { code, output } = await generate([], { ...site.settings, NUXT_PUBLIC_SITE_URL: main.url })
  expect(code, output).toBe(0)
  expect(readFileSync(`${dir}-hosts/four.example/feed/index.xml`, 'utf8')).toContain(`<link>${main.url.replace('127.0.0.1', 'four.example')}/news/</link>`)
  expect([readFileSync(join(dir, '_headers'), 'utf8').includes('/two/feed/'), existsSync(join(dir, 'two/_headers'))]).toEqual([true, false])

  const page = await openPage()
  await visit(page, `${main.url}/news/`)
  await page.getByRole('link', { name: 'To two' }).click()
  await page.waitForFunction(() => document.title.startsWith('two') && window.useNuxtApp?.().isHydrating === false)
  for (const [name, url] of [['two', `${main.url}/two`], ['three', three.url]]) {
    await visit(page, `${url}/`)
    await page.evaluate(() => (window.isSame = true))
    await page.locator('main').getByRole('link', { name: `News of ${name}` }).first().click()
    await page.waitForURL(`${url}/news/`)
    await page.locator('h1', { hasText: `News of ${name}` }).waitFor()
    expect(await page.evaluate(() => window.isSame)).toBe(true)
  }
})
