import { LRUCache } from 'lru-cache'
import type { TaggedCache } from '../cache/tagged-cache'
import { ALL, widenTags } from '../cache/tags'
import type { Log } from '../log'

export interface Purge {
  tags: string[]
  /** The journal entries that the tags come from. */
  uids: string[]
}

/** A `peer` is another instance, heard through Redis. */
export type PurgeSource = 'webhook' | 'journal' | 'form' | 'peer'

export interface Purger {
  /** Returns how many cache entries it removed. */
  purge: (source: PurgeSource, purge: Purge) => number
  /** Whether a journal entry has been carried out. */
  hasPurged: (uid: string) => boolean
  /** Whether this process has also passed it on, which it does not for a peer's. */
  hasSpread: (uid: string) => boolean
  totals: Record<PurgeSource, { purges: number, removed: number }>
}

const TAGS_LOGGED = 20
const MAX_MERGED_TAGS = 20_000

export function mergePurges(purges: Purge[]): Purge {
  const tags = new Set(purges.flatMap(purge => purge.tags))
  return { tags: tags.has(ALL) || tags.size > MAX_MERGED_TAGS ? [ALL] : [...tags], uids: purges.flatMap(purge => purge.uids) }
}

/** Purges this process's own caches. */
export function createPurger(caches: () => Pick<TaggedCache<unknown>, 'purge' | 'purgeAll'>[], log: Log): Purger {
  const done = new LRUCache<string, PurgeSource>({ max: 10_000 })
  const none = { purges: 0, removed: 0 }
  const totals = { webhook: { ...none }, journal: { ...none }, form: { ...none }, peer: { ...none } }

  return {
    totals,
    hasPurged: uid => done.has(uid),
    hasSpread: uid => (done.peek(uid) ?? 'peer') !== 'peer',
    purge(source, { tags, uids }) {
      const reached = tags.includes(ALL) ? undefined : widenTags(tags)
      // Every cache in one tick, so that no page is rendered from an answer that is about to go.
      const removed = caches().reduce((sum, cache) => sum + (reached ? cache.purge(reached) : cache.purgeAll()), 0)
      uids.forEach(uid => done.set(uid, source))
      totals[source].purges++
      totals[source].removed += removed
      log.info('purge', `A purge from a ${source} removed ${removed} entries.`, { source, removed, tagCount: tags.length, tags: tags.slice(0, TAGS_LOGGED) })
      return removed
    },
  }
}
