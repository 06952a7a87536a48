import { createContext } from '../base/context'
import type { Priority } from '../base/gate'
import type { Entry, Reading } from './entry'
import type { CachedResponse } from './response'

/** The cached data that one piece of work, such as a render, has read. */
export interface Sources {
  entries: Entry<unknown>[]
  /** Those of them that can be read again. */
  reads: Reading[]
  /** A read failed, so the result is incomplete. */
  failed: boolean
  /** Something was read past the cache, perhaps with credentials. */
  bypassed?: boolean
  /** Nobody is waiting for this work, so it can wait for aged data to refresh. */
  inBackground: boolean
  /** How its reads queue for WordPress. */
  priority?: Priority
}

/** The headers hold the body's ETag. */
export const readingOf = (target: object, { identity }: CachedResponse): Reading => ({ target, version: `${identity.status} ${JSON.stringify(identity.headers)}` })

const context = createContext<Sources>()

export const currentSources = context.get

/** Runs `work` and notes each read that it makes, however deep, and through whichever `$fetch`. */
export async function trackSources<T>(inBackground: boolean, work: () => Promise<T>, priority?: Priority): Promise<[T, Sources]> {
  const sources: Sources = { entries: [], reads: [], failed: false, inBackground, priority }
  return [await context.run(sources, work), sources]
}
