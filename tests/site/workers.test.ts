import { tmpdir } from 'node:os'
import { describe, expect, inject, onTestFinished, test, vi } from 'vitest'
import { spawnFrontEnd } from '../../cli/support/front-end'
import { findProgram } from '../../scripts/support/programs'
import { startRedis } from '../../scripts/support/redis'
import { readOnceAged } from '../support/ageing'
import { holdAnswers, retitlePost } from '../support/editing'
import { HIT, useSite } from '../support/site'

const POST = '/counting-curlews/'
const TOKEN = '0123456789abcdef'
const site = useSite({ settings: { NUXT_WORKERS: '2', NUXT_WORDPRESS_CONCURRENCY: '2', NUXT_CACHE_PAGES_MB: '1', NUXT_METRICS_TOKEN: TOKEN } })

/** Each request has a connection of its own, and the primary deals those out in turn. */
const fromAll = (path, count = 4, frontEnd = site.frontEnd) => Promise.all(Array.from({ length: count }, () => frontEnd.get(path)))
const allShow = async (text, frontEnd) => (await fromAll(POST, 4, frontEnd)).every(page => page.text.includes(text))
const pids = () => [...site.frontEnd.output().matchAll(/"pid":(\d+)/g)].map(([, pid]) => Number(pid))
const hasTwo = (frontEnd = site.frontEnd) => vi.waitUntil(async () => frontEnd.output().includes('Listening') && (await frontEnd.get('/api/health')).json.workers === 2, { timeout: 60_000 })
const resolves = () => site.upstream.requests.filter(({ url }) => url.includes('resolve')).length

async function metric(name, frontEnd = site.frontEnd) {
  const { text } = await frontEnd.get('/api/metrics', { headers: { authorization: `Bearer ${TOKEN}` } })
  return Number(text.split('\n').find(line => line.startsWith(`platen_${name} `)).split(' ')[1])
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0)
  }
  catch {
    return false
  }
}

test('a crowd on a cold page costs one request and one render, and every worker then has the page', async () => {
  await hasTwo()
  const pages = await fromAll(POST, 20)
  expect([new Set(pages.map(({ status, text }) => status + text)).size, resolves(), await metric('renders_total')]).toEqual([1, 1, 1])
  expect((await fromAll(POST)).map(({ cache }) => cache)).toEqual(Array(4).fill(HIT))
  // The primary's copy, and each worker's.
  expect((await site.get('/api/health')).json.cache.pages.entries).toBe(3)
})

test('an edit has reached every worker when the save ends, even one whose page is being made', async () => {
  expect(await allShow(await retitlePost(site))).toBe(true)

  await site.purge(['all'])
  const held = holdAnswers(site.upstream, ({ url }) => url.includes('resolve'))
  const early = fromAll(POST)
  await held.reached
  const title = await retitlePost(site)
  held.release()
  await early
  expect(await allShow(title)).toBe(true)
})

test('WordPress gets two requests at a time from all workers, and their caches keep to one budget', async () => {
  let [now, most] = [0, 0]
  site.upstream.fault = (_, forward) => {
    most = Math.max(most, ++now)
    return forward().finally(() => now--)
  }
  const pages = await Promise.all(Array.from({ length: 24 }, (_, at) => site.get(`/about/?copy=${at}`)))
  expect([pages.filter(({ status }) => status === 200).length, most]).toEqual([24, 2])
  expect((await site.get('/api/health')).json.cache.pages.bytes).toSatisfy(bytes => bytes > 2 ** 19 && bytes <= 2 ** 20)
})

test('the forms\' rate limit counts for all workers', async () => {
  const statuses = []
  const form = { method: 'POST', body: 'form=unlock', headers: { 'content-type': 'application/x-www-form-urlencoded', 'accept': 'application/json' } }
  while (statuses.length < 12) statuses.push((await site.get(POST, form)).status)
  expect(statuses.map(status => status === 429)).toEqual([...Array(10).fill(false), true, true])
})

test('a worker that dies in the middle of a page is replaced, and others make that page', async () => {
  await site.purge(['all'])
  const hits = await metric('cache_lookups_total{cache="pages",result="hit"}')
  const held = holdAnswers(site.upstream, ({ url }) => url.includes('resolve'))
  const lost = fromAll(POST).catch(() => {})
  await held.reached
  const dead = pids()
  // One at a time, or the port would close.
  for (const [at, pid] of dead.entries()) {
    process.kill(pid, 'SIGKILL')
    await vi.waitUntil(() => pids().length === 3 + at, { timeout: 60_000 })
  }
  held.release()
  await lost
  expect(await allShow(await retitlePost(site))).toBe(true)
  expect(await metric('cache_lookups_total{cache="pages",result="hit"}')).toBeGreaterThanOrEqual(hits)
})

test('a worker that cannot hear a purge is dead before that is acknowledged', async () => {
  await fromAll(POST)
  const stuck = pids().at(-1)
  process.kill(stuck, 'SIGSTOP')
  // One of them is dealt to the stopped worker.
  const answer = await Promise.any([site.sendPurge(['all']), site.sendPurge(['all'])])
  expect([answer.status, isAlive(stuck)]).toEqual([200, false])
  await vi.waitUntil(() => pids().length === 5, { timeout: 60_000 })
})

test('an aged page is renewed with no render, and the journal purges every worker', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_JOURNAL_INTERVAL: '0.3', NUXT_CACHE_MAX_AGE: '2' })
  await hasTwo(frontEnd)
  await fromAll(POST, 4, frontEnd)
  await readOnceAged(frontEnd, POST)
  await expect.poll(async () => (await fromAll(POST, 4, frontEnd)).map(({ cache }) => cache)).toEqual(Array(4).fill(HIT))
  expect(await metric('renders_total', frontEnd)).toBe(1)

  const title = await retitlePost(site)
  await expect.poll(() => allShow(title, frontEnd)).toBe(true)
  expect(await metric('purges_total{source="journal"}', frontEnd)).toBe(1)
})

describe.skipIf(!findProgram('redis-server'))('with Redis', () => {
  test('another machine\'s workers get a page from there, and lose it with a purge', async () => {
    const redis = await startRedis(tmpdir())
    onTestFinished(redis.stop)
    const settings = { NUXT_REDIS_URL: `redis://127.0.0.1:${redis.port}` }
    const [alone, several] = await Promise.all([site.otherFrontEnd({ ...settings, NUXT_WORKERS: '1' }), site.otherFrontEnd(settings)])
    for (const each of [alone, several]) await expect.poll(async () => (await each.get('/api/health')).json.redis.state).toBe('ok')
    await hasTwo(several)
    await alone.get(POST)
    expect((await fromAll(POST, 4, several)).map(({ cache }) => cache)).toEqual(Array(4).fill(HIT))

    const title = await retitlePost(site)
    await site.purge(['all'], alone)
    await expect.poll(() => allShow(title, several)).toBe(true)
  })
})

test('a signal lets the workers finish their requests, and a port in use ends the start', async () => {
  const second = spawnFrontEnd(inject('entry'), site.settings, Number(new URL(site.frontEnd.url).port))
  expect([await second.exited, second.output()]).toEqual([1, expect.stringContaining('Check HOST and PORT')])

  const held = holdAnswers(site.upstream, ({ url }) => url.includes('resolve'))
  const page = site.get('/tides/')
  await held.reached
  site.frontEnd.signal('SIGTERM')
  await expect.poll(site.frontEnd.output).toContain('Stopping on SIGTERM')
  held.release()
  expect([(await page).status, await site.frontEnd.exited, pids().filter(isAlive)]).toEqual([200, 0, []])
})
