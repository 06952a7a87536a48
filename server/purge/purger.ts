import { LRUCache } from 'lru-cache'
import type { TaggedCache } from '../cache/tagged-cache'
import { ALL, widenTags } from '../cache/tags'
import type { Log } from '../log'

export type PurgeSource = 'webhook' | 'journal' | 'form'

export interface Purger {
  /** Returns how many cache entries it removed. `uids` name the journal entries that the tags come from. */
  purge: (source: PurgeSource, tags: string[], uids?: string[]) => number
  /** Whether a journal entry has been carried out. */
  hasPurged: (uid: string) => boolean
  totals: Record<PurgeSource, { purges: number, removed: number }>
}

const TAGS_LOGGED = 20

export function createPurger(caches: Pick<TaggedCache<unknown>, 'purge' | 'purgeAll'>[], log: Log): Purger {
  const done = new LRUCache<string, true>({ max: 10_000 })
  const totals = { webhook: { purges: 0, removed: 0 }, journal: { purges: 0, removed: 0 }, form: { purges: 0, removed: 0 } }

  return {
    totals,
    hasPurged: uid => done.has(uid),
    purge(source, tags, uids = []) {
      const reached = tags.includes(ALL) ? undefined : widenTags(tags)
      // Every cache in one tick, so that no page is rendered from an answer that is about to go.
      const removed = caches.reduce((sum, cache) => sum + (reached ? cache.purge(reached) : cache.purgeAll()), 0)
      uids.forEach(uid => done.set(uid, true))
      totals[source].purges++
      totals[source].removed += removed
      log.info('purge', `A purge from a ${source} removed ${removed} entries.`, { source, removed, tagCount: tags.length, tags: tags.slice(0, TAGS_LOGGED) })
      return removed
    },
  }
}
