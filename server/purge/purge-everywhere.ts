import { setTimeout as sleep } from 'node:timers/promises'
import { Refusal } from '../base/refusal'
import type { CdnPurger } from '../cache/cdn'
import type { Peers } from '../cache/peers'
import type { Purge } from '../cache/purge'
import type { LocalPurger, PurgeSource } from './local-purger'

export interface PurgeEverywhereOptions {
  localPurger: LocalPurger
  /** Settles when this machine's workers have carried out the purges so far. */
  inWorkers?: () => Promise<unknown>
  peers: Peers | undefined
  cdn: CdnPurger | undefined
}

/**
 * Purges this process at once, then the other instances, and then `cdnTags` from the CDN.
 * Returns how many entries this process removed. Throws a `Refusal` when the purge has to be sent again.
 */
export type PurgeEverywhere = (source: PurgeSource, purge: Purge, cdnTags?: string[]) => Promise<number>

/** How often an instance reads the journal while it cannot hear the others. */
export const URGENT_INTERVAL_MS = 500

/** Time for one read of the journal. With the interval, it stays under the 1.25 s that the plugin gives a failing target. */
const JOURNAL_READ_MS = 300

export function createPurgeEverywhere({ localPurger, inWorkers, peers, cdn }: PurgeEverywhereOptions): PurgeEverywhere {
  return async (source, purge, cdnTags = purge.tags) => {
    const news = localPurger.newsOf(purge)
    const removed = localPurger.purge(source, purge)
    // What was purged before has been published too, or waits for the next exchange.
    // The CDN comes last, or an instance could refill it at once with what it has just lost.
    const isPublished = await (news ? peers?.publish(news) : peers?.sync()) ?? true
    await inWorkers?.()
    await cdn?.purge(cdnTags).catch((error: Error) => {
      throw new Refusal(502, 'platen_cdn_purge_failed', `The CDN was not purged. ${error.message}`)
    })

    // An instance that can still reach Redis would take its silence to mean that nothing has changed.
    if (cdn && !isPublished) throw new Refusal(503, 'platen_redis_unavailable', 'Redis cannot be reached, so another instance may refill the CDN with what was purged.')
    // Instances without Redis are reading the journal instead. Behind a CDN, they do so for each request.
    if (source === 'webhook' && !cdn && (!isPublished || peers?.isJustBack())) await sleep(URGENT_INTERVAL_MS + JOURNAL_READ_MS)
    return removed
  }
}
