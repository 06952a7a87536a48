import { createContext } from '../base/context'
import type { Entry } from '../cache/entry'
import type { CachedResponse } from '../cache/response'

export interface RestAnswer {
  response: CachedResponse
  cacheStatus: string
  entry?: Entry<CachedResponse>
}

type Known = ReadonlyMap<string, Promise<RestAnswer>>

const context = createContext<Known>()

export const knownAnswer = (key: string): Promise<RestAnswer> | undefined => context.get()?.get(key)

/** Runs a render with some answers in hand, by their keys: those that no cache holds, and a visitor's own. Nothing outside it sees them. */
export const withAnswers = context.run

/** Runs work that others will share, such as a cache's fill, even if a visitor's render has set it off. */
export const withoutAnswers = <T>(work: () => Promise<T>): Promise<T> => context.get() ? withAnswers(new Map(), work) : work()
