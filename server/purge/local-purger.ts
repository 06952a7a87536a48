import { LRUCache } from 'lru-cache'
import type { Log } from '../base/log'
import { mergePurges } from '../cache/purge'
import type { Purge, Purgeable } from '../cache/purge'
import { ALL, widenTags } from '../cache/tags'

/** A `peer` is another instance, heard through Redis. */
export type PurgeSource = 'webhook' | 'journal' | 'form' | 'peer'

export interface LocalPurger {
  /** Returns how many cache entries it removed. */
  purge: (source: PurgeSource, purge: Purge) => number
  /** Carries out other instances' purges, less those that this process has had already. */
  hear: (purges: Purge[]) => void
  /** Whether a journal entry has been carried out. */
  hasPurged: (uid: string) => boolean
  /** Whether this process has also passed it on, which it does not for a peer's. */
  hasPassedOn: (uid: string) => boolean
  totals: Record<PurgeSource, { purges: number, removed: number }>
}

const TAGS_LOGGED = 20

/** Purges this process's own caches. */
export function createLocalPurger(caches: Purgeable[], log: Log): LocalPurger {
  const done = new LRUCache<string, PurgeSource>({ max: 10_000 })
  const none = { purges: 0, removed: 0 }
  const totals = { webhook: { ...none }, journal: { ...none }, form: { ...none }, peer: { ...none } }

  const hasPurged = (uid: string): boolean => done.has(uid)

  function purge(source: PurgeSource, { tags, uids }: Purge): number {
    const reached = tags.includes(ALL) ? undefined : widenTags(tags)
    // Every cache in one tick, so that no page is rendered from an answer that is about to go.
    const removed = caches.reduce((sum, cache) => sum + (reached ? cache.purge(reached) : cache.purgeAll()), 0)
    uids.forEach(uid => done.set(uid, source))
    totals[source].purges++
    totals[source].removed += removed
    log.info('purge', `A purge from a ${source} removed ${removed} entries.`, { source, removed, tagCount: tags.length, tags: tags.slice(0, TAGS_LOGGED) })
    return removed
  }

  function hear(purges: Purge[]): void {
    // The plugin turns an old entry into `all` when a target never got it.
    const news = purges.filter(({ tags, uids }) => uids.length === 0 || tags.includes(ALL) || !uids.every(hasPurged))
    if (news.length > 0) purge('peer', mergePurges(news))
  }

  return { purge, hear, hasPurged, hasPassedOn: uid => (done.peek(uid) ?? 'peer') !== 'peer', totals }
}
