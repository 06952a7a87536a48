import { createContext } from '../base/context'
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

const context = createContext<Sources>()

export const currentSources = context.get

/** Runs `work` and notes each read that it makes, however deep, and through whichever `$fetch`. */
export async function trackSources<T>(inBackground: boolean, work: () => Promise<T>, priority?: Priority): Promise<[T, Sources]> {
  const sources: Sources = { entries: [], failed: false, inBackground, priority }
  return [await context.run(sources, work), sources]
}
