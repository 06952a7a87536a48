import type { Entry } from '../cache/entry'
import type { Purgeable } from '../cache/purge'
import { Store } from '../cache/store'
import type { Stored } from '../cache/store'

/**
 * The paths whose anonymous render turned out to depend on the visitor, so that the next visitors
 * need only their own render. It holds no response, and a mistake in it costs only a render.
 */
export interface PrivatePages extends Purgeable {
  has: (path: string) => boolean
  /** Whether it is WordPress that has to make the page for each of them. */
  isRelayed: (path: string) => boolean
  /** Notes a path until its page would have been purged or aged, and for a minute at most. */
  add: (path: string, page: Pick<Entry<unknown>, 'tags' | 'freshUntil'>, isRelayed?: boolean) => void
}

/** A site's own code can make a page public with no purge. It then gets back into the cache within this time. */
const MAX_AGE_MS = 60_000

const MAX_BYTES = 2 * 1024 * 1024
const NOTE_BYTES = 200
const TAG_BYTES = 120

export function createPrivatePages(now: () => number = Date.now): PrivatePages {
  const notes = new Store<Stored & { until: number, isRelayed: boolean }>(MAX_BYTES)

  // A note is no cache entry, so a purge counts none as removed.
  return {
    has: path => (notes.get(path)?.until ?? 0) > now(),
    isRelayed: path => notes.peek(path)?.isRelayed ?? false,
    add(path, { tags, freshUntil }, isRelayed = false) {
      const size = path.length + tags.length * TAG_BYTES + NOTE_BYTES
      notes.set({ key: path, tags, size, isRelayed, until: Math.min(freshUntil, now() + MAX_AGE_MS) })
    },
    purge(tags) {
      for (const { key } of notes.tagged(tags)) notes.delete(key)
      return 0
    },
    purgeAll() {
      notes.clear()
      return 0
    },
  }
}
