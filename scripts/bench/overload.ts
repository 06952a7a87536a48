import { createServer, request } from 'node:http'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { root } from '../support/paths'
import { growSite } from './grow-site'
import { crawl, isHit, timed, timedOk } from './http'
import type { Timed } from './http'
import { median, percentile } from './results'
import type { Result } from './results'
import type { Rig } from './rig'
import { wrk } from './wrk'

const BUDGET = { NUXT_CACHE_PAGES_MB: '12', NUXT_CACHE_REST_MB: '6' }
const BUDGET_MB = 18
const FLOOD = { seconds: 30, connections: 600 }

/** What docs/performance.md states: the process's own memory beside its caches, in use and as the system sees it. */
const CONSTANT_MB = { live: 60, resident: 250 }

/** Crawls ten times as many pages as the cache holds, and watches the memory. */
export async function measureMemory(rig: Rig): Promise<Result[]> {
  await growSite(rig.wordpress, 5000)
  const platen = await rig.launch(BUDGET)
  const entries = (): Promise<number> => platen.metric('platen_cache_entries{cache="pages"}')
  let crawled = 0
  const next = (count: number): Promise<void> => crawl(Array.from({ length: count }, () => `${platen.url}/post-${++crawled}/`))

  while (await entries() === crawled) await next(20)
  const [capacity, samples] = [await entries(), [] as { resident: number, live: number }[]]
  while (crawled < capacity * 10) {
    await next(capacity)
    // The bookkeeping of purges counts too.
    for (let purge = 0; purge < 200; purge++) await platen.purge([`post:${crawled * 1000 + purge}`])
    samples.push(await platen.memory())
  }
  await platen.stop()
  return [
    { name: `pages crawled, through a cache that holds ${capacity}`, measured: crawled },
    { name: 'memory in use beyond the budget: MB at most', measured: Math.max(...samples.map(({ live }) => live)) - BUDGET_MB, target: CONSTANT_MB.live },
    { name: 'resident memory beyond the budget: MB at most', measured: Math.max(...samples.map(({ resident }) => resident)) - BUDGET_MB, target: CONSTANT_MB.resident },
    { name: 'growth of the memory in use over the crawl\'s second half: MB', measured: samples.at(-1)!.live - samples[samples.length >> 1]!.live, target: 2 },
  ]
}

/** A proxy that notes the most requests that were ever open at once. */
async function startCounter(target: string): Promise<{ url: string, most: () => number, stop: () => void }> {
  let [open, most] = [0, 0]
  const server = createServer((incoming, outgoing) => {
    most = Math.max(most, ++open)
    incoming.pipe(request(target + incoming.url, { method: incoming.method, headers: incoming.headers }, (answer) => {
      open--
      answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers))
    }).on('error', () => outgoing.destroy()))
  })
  const port = await freePort()
  await new Promise<void>(resolve => server.listen(port, LOOPBACK, resolve))
  return { url: `http://${LOOPBACK}:${port}`, most: () => most, stop: () => server.close().closeAllConnections() }
}

/** Floods a front end with URLs that are never the same, while a visitor reads the pages that people read. */
export async function measureFlood(rig: Rig): Promise<Result[]> {
  await growSite(rig.wordpress, 1000)
  const counter = await startCounter(rig.wordpress.url)
  const platen = await rig.launch({ ...BUDGET, NUXT_CACHE_PAGES_MB: '4', NUXT_WORDPRESS_URL: counter.url })
  const read = Array.from({ length: 30 }, (_, at) => `${platen.url}/post-${at + 1}/`)
  await crawl(read).then(() => crawl(read))

  const flood = (): Promise<string> => wrk(FLOOD.seconds, [`-c${FLOOD.connections}`, '-s', join(root, 'scripts/bench/flood.lua'), platen.url])
  const [visits, refusals] = [[] as Timed[], [] as number[]]
  let isDone = false
  const [report] = await Promise.all([flood().finally(() => (isDone = true)), (async () => {
    // Only one page is read meanwhile, so that the others have to outlast the flood on their earlier reads.
    for (let at = 0; !isDone; at++, await sleep(20)) {
      visits.push(await timedOk(read[0]!, { headers: { 'accept-encoding': 'br' } }))
      if (at % 10 === 0) void timed(`${platen.url}/?s=probe${at}`).then(({ status, headers, ms }) => status === 503 && headers['retry-after'] && refusals.push(ms), () => {})
    }
  })()])

  let misses = visits.filter(visit => !isHit(visit)).length
  await crawl(read, page => (misses += Number(!isHit(page))))
  const renders = await platen.metric('platen_renders_total')
  platen.signal('SIGKILL')
  counter.stop()
  const times = visits.map(({ ms }) => ms)
  return [
    { name: `a flood on ${FLOOD.connections} connections: requests/s`, measured: Number(/Requests\/sec:\s+([\d.]+)/.exec(report)?.[1]) },
    { name: 'pages that it had rendered', measured: renders - read.length },
    { name: 'read pages that it evicted', measured: misses, target: 0 },
    { name: 'requests to WordPress at once, at most', measured: counter.most(), target: 8 },
    { name: 'a 503 meanwhile: median ms', measured: median(refusals) },
    { name: 'a cached page meanwhile: median ms', measured: median(times) },
    { name: 'a cached page meanwhile: p99, ms', measured: percentile(times, 0.99) },
  ]
}
