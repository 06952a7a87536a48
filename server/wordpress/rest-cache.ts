import type { Priority } from '../base/gate'
import type { Entry, FillReason } from '../cache/entry'
import { CACHE_BYPASS, CACHE_MISS, cacheStatus } from '../cache/respond'
import type { CachedResponse } from '../cache/response'
import { currentSources } from '../cache/sources'
import type { TaggedCache } from '../cache/tagged-cache'
import { ServerError } from './rest-source'
import type { Read, RestSource } from './rest-source'

export type ReadRest = (target: Read) => Promise<{ response: CachedResponse, cacheStatus: string, entry?: Entry<CachedResponse> }>

const PRIORITIES: Partial<Record<FillReason, Priority>> = { refill: { isUrgent: true }, retry: { isAdmitted: true } }

/** Floods are made of searches, 404s, and the resolves of made-up queries. */
export const isMinorAnswer = (key: string, { identity }: CachedResponse): boolean => identity.status !== 200 || /%3F|[?&]search=/.test(key)

/** Reads the REST API through the cache, and tells the render in progress, if any, what it read. */
export function createRestCache(cache: TaggedCache<CachedResponse>, fill: RestSource): ReadRest {
  return async (target) => {
    const sources = currentSources()
    try {
      const lookup = target.isPersonal
        ? { entry: await fill(target, sources?.priority), result: 'miss' as const }
        : await cache.fetch(target.key, reason => fill(target, { ...sources?.priority, ...PRIORITIES[reason] }), { awaitRefresh: sources?.inBackground })
      sources?.entries.push(lookup.entry)
      return { response: lookup.entry.value, cacheStatus: target.isPersonal ? CACHE_BYPASS : cacheStatus(lookup), entry: lookup.entry }
    }
    catch (error) {
      if (sources) sources.failed = true
      if (error instanceof ServerError) return { response: error.response, cacheStatus: CACHE_MISS }
      throw error
    }
  }
}
