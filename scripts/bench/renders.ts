import { crawl } from './http'
import type { Instance } from './rig'

/** Has the first posts of a grown site rendered again, after a change to the site's data alone. Times each, and all together. */
export async function renderPosts(platen: Instance, count: number, atOnce: number): Promise<{ eachMs: number[], totalMs: number }> {
  await platen.purge(['menu:locations'])
  const [startedAt, eachMs] = [performance.now(), [] as number[]]
  await crawl(Array.from({ length: count }, (_, at) => `${platen.url}/post-${at + 1}/`), ({ headers, ms }) => {
    if (!String(headers['cache-status']).includes('fwd')) throw new Error('A page was not rendered.')
    eachMs.push(ms)
  }, atOnce)
  return { eachMs, totalMs: performance.now() - startedAt }
}
