import { AsyncLocalStorage } from 'node:async_hooks'
import type { Site } from './table'

const storage = new AsyncLocalStorage<Site>()
let active = 0

/** The site of the request in hand, where there are several. */
export const currentSite = (): Site | undefined => storage.getStore()

/** Runs work for one site. The requests that it makes to this process are that site's too. */
export async function inSite<T>(site: Site | undefined, work: () => Promise<T>): Promise<T> {
  if (!site) return work()
  active++
  try {
    return await storage.run(site, work)
  }
  finally {
    // As in cache/sources.ts, an enabled storage would slow cache hits.
    if (--active === 0) storage.disable()
  }
}
