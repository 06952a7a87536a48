import { within } from '../base/timing'
import type { Barrier } from '../cache/cdn'
import type { Peers } from '../cache/peers'
import type { TaggedCache } from '../cache/tagged-cache'
import type { CatchUp } from './catch-up'

export interface BarrierOptions {
  peers: Peers | undefined
  catchUp: CatchUp
  /** The caches of a function, which hears nothing between its requests. */
  frozenCaches: Pick<TaggedCache<unknown>, 'forget'>[] | undefined
}

const MAX_WAIT_MS = 2000

export function createBarrier({ peers, catchUp, frozenCaches }: BarrierOptions): Barrier {
  return async () => {
    if (await peers?.confirm()) return true
    if (!frozenCaches) return await within(MAX_WAIT_MS, catchUp.confirm()) ?? false
    // Reading the journal would cost as much as reading the site's data again, and miss purges that were sent by hand.
    frozenCaches.forEach(cache => cache.forget())
    return peers?.state() !== 'unverified'
  }
}
