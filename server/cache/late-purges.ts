import { LRUCache } from 'lru-cache'
import type { Entry, IsAfter } from './entry'

/** Knows which journal entries were closed before an answer was read, so that their purges can come late and spare it. */
export interface LatePurges {
  /** Notes the entries that are older than every read from now on. */
  setEarlier: (uids: string[]) => void
  /** Is called before a read. Its result takes the entries that the answer itself names as older. */
  beginRead: () => (uids: string[]) => IsAfter | undefined
  /** Whether anything may have been made after this entry. */
  has: (uid: string) => boolean
}

export function createLatePurges(): LatePurges {
  let earlier = new Set<string>()
  const named = new LRUCache<string, true>({ max: 1000 })

  return {
    setEarlier: uids => void (earlier = new Set(uids)),
    has: uid => earlier.has(uid) || named.has(uid),
    beginRead() {
      const before = earlier
      return (uids) => {
        uids.forEach(uid => named.set(uid, true))
        return before.size + uids.length > 0 ? uid => before.has(uid) || uids.includes(uid) : undefined
      }
    },
  }
}

/** For what is made of other entries: each of them that the purge reaches must be newer than it. */
export function isAfterAll(entries: Entry<unknown>[]): IsAfter | undefined {
  if (!entries.some(entry => entry.isAfter)) return undefined
  // Without their values, which would outlive the budget.
  const parts = entries.map(({ tags, isAfter }) => ({ tags, isAfter }))
  return (uid, reached) => parts.every(({ tags, isAfter }) => isAfter?.(uid, reached) || (reached && !tags.some(tag => reached.has(tag))))
}
