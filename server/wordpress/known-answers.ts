import { AsyncLocalStorage } from 'node:async_hooks'
import type { Entry } from '../cache/entry'
import type { CachedResponse } from '../cache/response'

export interface RestAnswer {
  response: CachedResponse
  cacheStatus: string
  entry?: Entry<CachedResponse>
}

type Known = ReadonlyMap<string, Promise<RestAnswer>>

const storage = new AsyncLocalStorage<Known>()
let active = 0

export const knownAnswer = (key: string): Promise<RestAnswer> | undefined => storage.getStore()?.get(key)

/** Runs a render with some answers in hand, by their keys: those that no cache holds, and a visitor's own. Nothing outside it sees them. */
export async function withAnswers<T>(known: Known, render: () => Promise<T>): Promise<T> {
  active++
  try {
    return await storage.run(known, render)
  }
  finally {
    // As in cache/sources.ts, an enabled storage would slow cache hits.
    if (--active === 0) storage.disable()
  }
}

/** Runs work that others will share, such as a cache's fill, even if a visitor's render has set it off. */
export const withoutAnswers = <T>(work: () => Promise<T>): Promise<T> => storage.getStore() ? withAnswers(new Map(), work) : work()
