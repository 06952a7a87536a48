import { AsyncLocalStorage } from 'node:async_hooks'
import type { Priority } from '../base/gate'
import type { Entry } from './entry'

/** The cached data that one piece of work, such as a render, has read. */
export interface Sources {
  entries: Entry<unknown>[]
  /** A read failed, so the result is incomplete. */
  failed: boolean
  /** Something was read past the cache, perhaps with credentials. */
  bypassed?: boolean
  /** Nobody is waiting for this work, so it can wait for aged data to refresh. */
  inBackground: boolean
  /** How its reads queue for WordPress. */
  priority?: Priority
}

const storage = new AsyncLocalStorage<Sources>()
let active = 0

export function currentSources(): Sources | undefined {
  return storage.getStore()
}

/** Runs `work` and notes each read that it makes, however deep, and through whichever `$fetch`. */
export async function trackSources<T>(inBackground: boolean, work: () => Promise<T>, priority?: Priority): Promise<[T, Sources]> {
  const sources: Sources = { entries: [], failed: false, inBackground, priority }
  active++
  try {
    return [await storage.run(sources, work), sources]
  }
  finally {
    // While enabled, the storage hooks every async resource in the process, which slows cache hits.
    if (--active === 0) storage.disable()
  }
}
