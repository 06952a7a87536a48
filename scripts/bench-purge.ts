// What an edit costs on a site of 1,000 posts: in cached pages, and in time when the front end hangs.
import { rm } from 'node:fs/promises'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { median } from './bench/results'
import { buildFrontEnd } from './support/build'
import { startFrontEnd } from './support/front-end'
import { lockSite } from './support/lock'
import { workDir } from './support/paths'
import { freePort, LOOPBACK } from './support/ports'
import { stopChildrenOnSignal } from './support/processes'
import { step } from './support/progress'
import { startWordPress } from './wordpress/embedded'
import { taskFile } from './wordpress/task'

const POSTS = 1000
const EDITED_POSTS = 5
const ROUNDS = 30
const TARGETS = { kept: 0.99, addedMs: 50 }

stopChildrenOnSignal(130)

const dir = join(workDir, 'sites/bench-purge')
lockSite(dir)
await rm(dir, { recursive: true, force: true })
const [port, hangingPort] = [await freePort(), await freePort()]
const entry = await buildFrontEnd()
const wordpress = await startWordPress({ dir, frontEndUrl: `http://${LOOPBACK}:${port}`, stack: { php: 'fpm', database: 'mariadb' } })
const { ids, paths, password } = await step(`Writing ${POSTS} posts`, async () =>
  wordpress.php<{ ids: number[], paths: string[], password: string }>(await taskFile('bench/large-site.php'), { posts: POSTS }))
const frontEnd = await startFrontEnd(entry, {
  NUXT_WORDPRESS_URL: wordpress.url,
  NUXT_WORDPRESS_SECRET: wordpress.secret,
  NUXT_PUBLIC_SITE_URL: 'https://www.example.com',
  NUXT_CACHE_MAX_AGE: '86400',
  // Warming would turn purged pages into hits again.
  NUXT_CACHE_WARM_PAGES: '0',
}, port)

/** Reads every page, and returns how many were not cached. */
async function misses(): Promise<number> {
  let count = 0
  const queue = paths.values()
  await Promise.all([1, 2, 3].map(async () => {
    for (const path of queue) {
      const response = await fetch(frontEnd.url + path, { method: 'HEAD', redirect: 'manual' })
      if (response.status !== 200) throw new Error(`${path} answered ${response.status}.`)
      if (response.headers.get('cache-status') !== 'platen; hit') count++
    }
  }))
  return count
}

/** Saves a post's text as the block editor does, and returns the milliseconds that it took. */
async function save(id: number): Promise<number> {
  const start = performance.now()
  const response = await fetch(`${wordpress.url}/index.php?rest_route=/wp/v2/posts/${id}`, {
    method: 'POST',
    headers: { 'authorization': `Basic ${btoa(`${wordpress.user}:${password}`)}`, 'content-type': 'application/json' },
    body: JSON.stringify({ content: `Saved at ${start}` }),
  })
  const body = await response.text()
  if (!response.ok) throw new Error(`The save answered ${response.status}: ${body}`)
  return performance.now() - start
}

// The posts were written before the front end ran, and their purge is still waiting.
await wordpress.php('Platen\\Delivery::send();')
await step(`Caching ${paths.length} pages`, misses)
if (await misses() > 0) throw new Error('Pages were purged before any edit.')
const purged: number[] = []
for (let edit = 0; edit < EDITED_POSTS; edit++) {
  await save(ids[Math.floor(edit * (POSTS - 1) / (EDITED_POSTS - 1))]!)
  await sleep(1000)
  purged.push(await misses())
}
if (purged.includes(0)) throw new Error('An edit purged nothing.')

let hangs = false
let hung = 0
const hanging = createServer((_, response) => hangs ? hung++ : response.end()).listen(hangingPort, LOOPBACK)
await wordpress.configure({ PLATEN_FRONTEND_URL: `http://${LOOPBACK}:${hangingPort}` })
const times = { healthy: [] as number[], hanging: [] as number[] }
await step('Timing saves', async () => {
  for (let round = 0; round < ROUNDS * 2; round++) {
    hangs = round % 2 === 1
    times[hangs ? 'hanging' : 'healthy'].push(await save(ids[round]!))
    await sleep(500)
    hanging.closeAllConnections()
    await sleep(100)
  }
})
if (hung < ROUNDS) throw new Error(`Only ${hung} of ${ROUNDS} webhooks hung.`)
await Promise.all([frontEnd.stop(), wordpress.stop()])

const kept = 1 - Math.max(...purged) / paths.length
const addedMs = median(times.hanging.map((time, round) => time - times.healthy[round]!))
console.log(`
Editing a post's text purged ${purged.join(', ')} of ${paths.length} pages: at least ${(kept * 100).toFixed(2)}% kept (target ${TARGETS.kept * 100}%).
A save took ${median(times.healthy).toFixed(1)} ms, and ${median(times.hanging).toFixed(1)} ms with a hanging front end: ${addedMs.toFixed(1)} ms added (target ${TARGETS.addedMs} ms).`)
process.exit(kept >= TARGETS.kept && addedMs <= TARGETS.addedMs ? 0 : 1)
