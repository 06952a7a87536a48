import type { TaggedCache } from '../cache/tagged-cache'
import type { RedisLink } from '../redis/link'
import { within } from '../timing'
import type { CatchUp } from './catch-up'

export interface BarrierOptions {
  redis: RedisLink | undefined
  catchUp: CatchUp
  /** The caches of a function, which hears nothing between its requests. */
  frozenCaches: (() => Pick<TaggedCache<unknown>, 'forget'>[]) | undefined
}

/** Rids the caches of all that any instance had purged before the call. False when that is not certain. */
export type Barrier = () => Promise<boolean>

const MAX_WAIT_MS = 2000

export function createBarrier({ redis, catchUp, frozenCaches }: BarrierOptions): Barrier {
  return async () => {
    if (await redis?.confirm()) return true
    if (!frozenCaches) return await within(MAX_WAIT_MS, catchUp.confirm()) ?? false
    // Reading the journal would cost as much as reading the site's data again, and miss purges that were sent by hand.
    frozenCaches().forEach(cache => cache.forget())
    return redis?.state() !== 'unverified'
  }
}
