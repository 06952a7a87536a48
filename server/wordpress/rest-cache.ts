import type { Priority } from '../base/gate'
import type { Entry, FillReason } from '../cache/entry'
import { CACHE_BYPASS, CACHE_MISS, cacheStatus } from '../cache/respond'
import type { CachedResponse } from '../cache/response'
import { currentSources, readingOf } from '../cache/sources'
import type { CacheView } from '../cache/view'
import { knownAnswer } from './known-answers'
import type { RestAnswer } from './known-answers'
import { ServerError } from './rest-source'
import type { Read, RestSource } from './rest-source'

export type ReadRest = (target: Read) => Promise<RestAnswer>

type Answer = Entry<CachedResponse>

/** Makes the read that refreshes an aged answer, and may look at what has changed. */
export type WatchRefresh = (target: Read, old: Answer, read: () => Promise<Answer>) => Promise<Answer>

/** What was cached until a purge goes first, and is never turned away: there is no more of it than the cache held. */
const REFILL: Priority = { isUrgent: true, isPatient: true }

export const PRIORITIES: Partial<Record<FillReason, Priority>> = { refill: REFILL, retry: { isAdmitted: true } }

/** Floods are made of searches, 404s, and the resolves of made-up queries. */
export const isMinorAnswer = (key: string, { identity }: CachedResponse): boolean => identity.status !== 200 || /%3F|[?&]search=/.test(key)

/** Reads the REST API through the cache, and tells the render in progress, if any, what it read. */
export function createRestCache(cache: CacheView<CachedResponse>, fill: RestSource, watchRefresh?: WatchRefresh): ReadRest {
  function fillKey(target: Read, reason: FillReason, priority: Priority | undefined): Promise<Answer> {
    const read = (): Promise<Answer> => fill(target, { ...priority, ...PRIORITIES[reason] })
    const old = reason === 'refresh' ? cache.peek(target.key) : undefined
    return old && watchRefresh ? watchRefresh(target, old, read) : read()
  }

  return async (target) => {
    const known = target.headers ? undefined : knownAnswer(target.key)
    if (known) return known
    const sources = currentSources()
    try {
      const lookup = target.isPersonal
        ? { entry: await fill(target, sources?.priority), result: 'miss' as const }
        : await cache.fetch(target.key, reason => fillKey(target, reason, sources?.priority), { awaitRefresh: sources?.inBackground })
      sources?.entries.push(lookup.entry)
      sources?.reads.push(readingOf(target, lookup.entry.value))
      return { response: lookup.entry.value, cacheStatus: target.isPersonal ? CACHE_BYPASS : cacheStatus(lookup), entry: lookup.entry }
    }
    catch (error) {
      if (sources) sources.failed = true
      if (error instanceof ServerError) return { response: error.response, cacheStatus: CACHE_MISS }
      throw error
    }
  }
}
