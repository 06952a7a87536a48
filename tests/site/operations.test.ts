import { join } from 'node:path'
import { expect, test } from 'vitest'
import { root } from '../../scripts/support/paths'
import { start } from '../../cli/support/processes'
import { HIT, useSite } from '../support/site'

const TOKEN = 'a-token-for-metrics'
const site = useSite({ settings: { NUXT_METRICS_TOKEN: TOKEN } })

const health = async (frontEnd = site) => (await frontEnd.get('/api/health')).json
const scrape = async (frontEnd = site) => (await frontEnd.get('/api/metrics', { headers: { authorization: `Bearer ${TOKEN}` } })).text
const metric = async (name, frontEnd) => Number((await scrape(frontEnd)).split('\n').find(line => line.startsWith(`${name} `)).split(' ')[1])

async function doctor(settings = {}) {
  const env = { PATH: process.env.PATH, ...site.settings, NUXT_PUBLIC_SITE_URL: site.webhooks.url, ...settings }
  const child = start(process.execPath, [join(root, 'scripts/run.mjs'), 'doctor'], { env })
  return { code: await child.exited, output: child.output() }
}

test('health tells whether WordPress answers, and how far behind the journal is', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_JOURNAL_INTERVAL: '1' })
  await expect.poll(() => health(frontEnd)).toMatchObject({ status: 'ok', wordpress: { reachable: true }, journal: { state: 'ok', lagSeconds: expect.any(Number) } })
  site.upstream.fault = () => 'reset'
  await expect.poll(() => health(frontEnd)).toMatchObject({ status: 'ok', wordpress: { reachable: false }, journal: { state: 'unreachable' } })
  const { lagSeconds } = (await health(frontEnd)).journal
  await expect.poll(async () => (await health(frontEnd)).journal.lagSeconds).toBeGreaterThan(lagSeconds + 1)
  expect(JSON.stringify(await health(frontEnd))).not.toContain('127.0.0.1')
})

test('metrics need their token, and count hits and purges', async () => {
  expect((await site.get('/api/metrics')).status).toBe(401)
  expect((await site.get('/api/metrics', { headers: { authorization: `Bearer ${TOKEN}x` } })).status).toBe(401)
  expect((await (await site.otherFrontEnd({ NUXT_METRICS_TOKEN: '' })).get('/api/metrics', { headers: { authorization: 'Bearer ' } })).status).toBe(404)

  for (let visit = 0; visit < 4; visit++) await site.get('/about/')
  await site.purge(['all'])
  expect(await scrape()).toContain('# TYPE platen_purges_total counter')
  expect(await metric('platen_cache_lookups_total{cache="pages",result="hit"}')).toBe(3)
  expect(await metric('platen_purged_entries_total{source="webhook"}')).toBe(3)
  expect(await metric('platen_wordpress_up')).toBe(1)
})

test('the log is JSON, and holds no secret even when WordPress prints one', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: site.upstream.url.replace('//', '//staging:opensesame@') })
  site.upstream.fault = () => ({ status: 500, bytes: `Debug\n${site.wordpress.secret} opensesame ${TOKEN} ?platen_preview=1_1_0_9_abc` })
  await frontEnd.get('/')
  await site.purge(['post:1'], frontEnd)
  await expect.poll(frontEnd.output).toContain('"purge"')

  const lines = frontEnd.output().trim().split('\n').filter(line => !line.startsWith('Listening')).map(line => JSON.parse(line))
  expect(lines).toEqual([
    expect.objectContaining({ level: 'warn', event: 'outage', message: expect.stringContaining('Debug whsec_[hidden] [hidden] [hidden] ?platen_preview=[hidden]') }),
    expect.objectContaining({ level: 'info', event: 'purge', source: 'webhook', tags: ['post:1'], time: expect.any(String) }),
  ])
})

test('the entry pages are ready after a start, and the pages that were read after a purge, two at a time', async () => {
  let [active, most] = [0, 0]
  site.upstream.fault = (request, forward) => {
    const counts = Number(request.url.includes('resolve'))
    most = Math.max(most, active += counts)
    return forward().finally(() => (active -= counts))
  }
  const frontEnd = await site.otherFrontEnd({ NUXT_CACHE_WARM_PAGES: '50' })
  const stored = async () => (await health(frontEnd)).cache.pages.entries
  const { json: home } = await site.get('/api/wp/platen/v1/resolve?path=/')
  const count = items => items.reduce((sum, item) => sum + 1 + count(item.children), 0)
  const entries = 1 + home.items.length + count((await site.get('/api/wp/platen/v1/site')).json.menus['platen-header'])
  most = 0
  await expect.poll(stored, { timeout: 100_000 }).toBe(entries)
  for (const path of ['/', '/counting-curlews/', '/about/']) expect((await frontEnd.get(path)).cache).toBe(HIT)

  for (const path of ['/page/2/', '/nothing/']) await frontEnd.get(path)
  await site.purge(['all'], frontEnd)
  await expect.poll(stored, { timeout: 100_000 }).toBe(entries + 1)
  expect((await frontEnd.get('/page/2/')).cache).toBe(HIT)
  // The list of entry pages is read beside the two.
  expect(most).toBeLessThanOrEqual(3)
})

test('the doctor passes a working set-up', async () => {
  expect(await doctor()).toEqual({ code: 0, output: expect.stringMatching(/^(?:✓ .*\n){9}\nEdits reach the front end/) })
})

test('a secret of under 24 bytes works, and both sides warn of it', async () => {
  const secretOf = bytes => `whsec_${Buffer.alloc(bytes, 7).toString('base64')}`
  const inWordPress = () => site.php(`require_once ABSPATH . 'wp-admin/includes/admin.php'; wp_set_current_user( 1 ); $GLOBALS['title'] = 'Platen';
    ob_start(); Platen\\Admin\\Admin_Screen::show(); return array( ob_get_clean(), Platen\\Admin\\Site_Health::run()['description'] );`)
  const warning = expect.stringContaining('has 23 bytes, and should have at least 24')

  const secrets = `${site.wordpress.secret} ${secretOf(23)}`
  await site.constants({ PLATEN_SECRET: secrets })
  expect(await inWordPress()).toEqual([warning, warning])
  expect(await doctor({ NUXT_WORDPRESS_SECRET: secrets })).toEqual({ code: 0, output: warning })
  await expect.poll((await site.otherFrontEnd({ NUXT_WORDPRESS_SECRET: secrets })).output).toEqual(warning)

  await site.constants({ PLATEN_SECRET: `${site.wordpress.secret} ${secretOf(24)}` })
  expect(await inWordPress()).not.toContainEqual(expect.stringContaining('should have at least'))
})

test.each([
  ['a malformed setting', { NUXT_WORDPRESS_URL: 'not a url' }, /✗ The settings[^]*NUXT_WORDPRESS_URL must be/],
  ['no secret', { NUXT_WORDPRESS_SECRET: '' }, /✗ WordPress accepts the secret[^]*NUXT_WORDPRESS_SECRET is not set/],
  ['another secret', { NUXT_WORDPRESS_SECRET: `whsec_${'A'.repeat(24)}` }, /✗ WordPress accepts the secret[^]*need the same secret/],
  ['a WordPress that is down', {}, /✗ WordPress answers[^]*cannot be reached/, () => (site.upstream.fault = () => 'reset')],
  ['a firewall before the webhook', {}, /✗ WordPress reaches each front end[^]*Something other than Platen answered, with status 403/, () => {
    site.webhooks.fault = (request, forward) => request.url === '/api/purge' ? { status: 403, bytes: 'Blocked' } : forward()
  }],
])('the doctor names %s', async (_, settings, finding, prepare) => {
  prepare?.()
  expect(await doctor(settings)).toEqual({ code: 1, output: expect.stringMatching(finding) })
})
