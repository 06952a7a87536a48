import { setTimeout as sleep } from 'node:timers/promises'
import { timedOk } from './http'
import { percentile } from './results'
import type { Result } from './results'
import { newestPosts } from './rig'
import type { Rig } from './rig'
import { measure } from './wrk'

const SAVES = 60
const PAUSE_MS = 400
const MAX_WAIT_MS = 10_000

/** From the end of a save to the end of the first page that shows it, with warming on as it is by default. */
export async function measureSaves(rig: Rig): Promise<Result[]> {
  const platen = await rig.launch({ NUXT_CACHE_WARM_PAGES: '50' })
  const posts = await newestPosts(rig, 5)

  async function timeSaves(): Promise<number> {
    const times: number[] = []
    for (let save = 0; save < SAVES; save++) {
      const { id, path } = posts[save % posts.length]!
      const title = `Saved at ${Date.now()}`
      await Promise.all([timedOk(platen.url + path), timedOk(platen.url)])
      await rig.save(id, { title })
      const start = performance.now()
      while (!(await timedOk(platen.url + path)).body.includes(title)) {
        if (performance.now() - start > MAX_WAIT_MS) throw new Error(`A save did not show at ${path}.`)
        await sleep(2)
      }
      times.push(performance.now() - start)
      await sleep(PAUSE_MS)
    }
    return percentile(times, 0.95)
  }

  const idle = await timeSaves()
  let isDone = false
  const rates: number[] = []
  const [loaded] = await Promise.all([timeSaves().finally(() => (isDone = true)), (async () => {
    while (!isDone) rates.push(await measure(`${platen.url}/about/`, 'gzip', 5))
  })()])
  await platen.stop()
  return [
    { name: 'from a finished save to the fresh page: p95, ms', measured: idle, target: 250 },
    { name: 'the same while wrk reads as fast as it can', measured: loaded, target: 250 },
    { name: 'that read load: requests/s', measured: percentile(rates, 0.5) },
  ]
}
