import { LRUCache } from 'lru-cache'
import type { Log } from '../base/log'
import type { LatePurges } from '../cache/late-purges'
import { mergePurges, splitPurge } from '../cache/purge'
import type { Purge, Purgeable, Spares } from '../cache/purge'
import { ALL, widenTags } from '../cache/tags'

/** A `peer` is another instance, heard through Redis. */
export type PurgeSource = 'webhook' | 'journal' | 'form' | 'peer'

export interface LocalPurger {
  /** Returns how many cache entries it removed. */
  purge: (source: PurgeSource, purge: Purge) => number
  /** Carries out other instances' purges, less those that this process has had already. */
  hear: (purges: Purge[]) => void
  /** The part of a purge that has not been carried out, if there is one. */
  newsOf: (purge: Purge) => Purge | undefined
  /** Whether a journal entry has been carried out. */
  hasPurged: (uid: string) => boolean
  /** Whether this process has also passed it on, which it does not for a peer's. */
  hasPassedOn: (uid: string) => boolean
  totals: Record<PurgeSource, { purges: number, removed: number }>
  /** Each hears of a purge that was news, once it has been carried out. */
  watchers: ((source: PurgeSource, purge: Purge, removed: number) => void)[]
}

const TAGS_LOGGED = 20

/** Purges this process's own caches. A journal entry purges once, and spares what was made after it. `passOn` hears what was new. */
export function createLocalPurger(caches: Purgeable[], late: LatePurges, log?: Log, passOn?: (source: PurgeSource, purge: Purge) => void): LocalPurger {
  const done = new LRUCache<string, { source: PurgeSource, wasAll: boolean }>({ max: 10_000 })
  const watchers: LocalPurger['watchers'] = []
  const none = { purges: 0, removed: 0 }
  const totals = { webhook: { ...none }, journal: { ...none }, form: { ...none }, peer: { ...none } }

  function newsOf(purge: Purge): Purge | undefined {
    // The plugin turns an old entry into `all` when a target never got it.
    const isDone = ({ tags, uids }: Purge): boolean => uids.length > 0 && uids.every(uid => tags.includes(ALL) ? done.peek(uid)?.wasAll : done.has(uid))
    const news = splitPurge(purge).filter(part => !isDone(part))
    return news.length > 0 ? mergePurges(news) : undefined
  }

  /** Every cache in one tick, so that no page is rendered from an answer that is about to go. */
  function remove({ tags, uids }: Purge, isLate: boolean): number {
    const reached = tags.includes(ALL) ? undefined : widenTags(tags)
    const reachedSet = isLate && reached ? new Set(reached) : undefined
    const spares: Spares | undefined = isLate ? entry => uids.every(uid => entry.isAfter?.(uid, reachedSet)) : undefined
    return caches.reduce((sum, cache) => sum + (reached ? cache.purge(reached, spares) : cache.purgeAll(spares)), 0)
  }

  function purge(source: PurgeSource, whole: Purge): number {
    const news = newsOf(whole)
    const parts = news ? splitPurge(news) : []
    const isLate = ({ uids }: Purge): boolean => uids.length > 0 && uids.every(late.has)
    const prompt = parts.filter(part => !isLate(part))
    const removed = parts.filter(isLate).reduce((sum, part) => sum + remove(part, true), prompt.length > 0 ? remove(mergePurges(prompt), false) : 0)

    for (const { tags, uids } of splitPurge(whole)) uids.forEach(uid => done.set(uid, { source, wasAll: tags.includes(ALL) || Boolean(done.peek(uid)?.wasAll) }))
    if (news) passOn?.(source, news)
    totals[source].purges++
    totals[source].removed += removed
    if (news) watchers.forEach(watcher => watcher(source, news, removed))
    const { tags } = whole
    log?.info('purge', `A purge from a ${source} removed ${removed} entries.`, { source, removed, tagCount: tags.length, tags: tags.slice(0, TAGS_LOGGED) })
    return removed
  }

  function hear(purges: Purge[]): void {
    const news = purges.flatMap(each => newsOf(each) ?? [])
    if (news.length > 0) purge('peer', mergePurges(news))
  }

  return { purge, hear, newsOf, hasPurged: uid => done.has(uid), hasPassedOn: uid => (done.peek(uid)?.source ?? 'peer') !== 'peer', totals, watchers }
}
