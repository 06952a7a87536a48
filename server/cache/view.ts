import type { Fill } from './entry'
import type { TaggedCache } from './tagged-cache'
import { entryTags } from './tags'

/** What readers need of a cache. */
export type CacheView<V> = Pick<TaggedCache<V>, 'fetch' | 'warm' | 'fresh' | 'peek' | 'peekFresh'>

/** How one of several sites keeps its entries apart. Both are empty where there is one site. */
export interface Scope {
  /** Starts each key. */
  key: string
  /** Starts each tag. A site's languages share their tags. */
  tags: string
}

/** One site's part of a cache. All sites share its budget. */
export function viewOf<V>(cache: TaggedCache<V>, scope: Scope): CacheView<V> {
  if (!scope.key) return cache
  const scoped = (fill: Fill<V>): Fill<V> => async (reason) => {
    const entry = await fill(reason)
    return scope.tags ? { ...entry, tags: entryTags(scope.tags, entry.tags) } : entry
  }
  return {
    fetch: (key, fill, options) => cache.fetch(scope.key + key, scoped(fill), options),
    warm: (key, fill, reads) => cache.warm(scope.key + key, scoped(fill), reads),
    fresh: key => cache.fresh(scope.key + key),
    peek: key => cache.peek(scope.key + key),
    peekFresh: key => cache.peekFresh(scope.key + key),
  }
}
