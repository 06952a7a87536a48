import { LRUCache } from 'lru-cache'
import { RESOLVE_ROUTE, SITE_ROUTE, SITE_VERSION_HEADER } from '../../shared/rest'
import type { CachedResponse } from '../cache/response'
import type { CacheView } from '../cache/view'
import { DOWNLOAD_HEADER, PAGE_HEADER } from './page-sides'
import type { RestTarget } from './rest-target'

type HeaderMap = Readonly<Record<string, string>>

/** Lets the fast path answer the proxy's URLs without checking and normalizing them again. */
export interface Shortcuts {
  /** Notes what the proxy made of a URL, and the headers that the site's route rules give it. */
  add: (url: string, target: RestTarget, headers: HeaderMap | undefined) => void
  find: (url: string) => { response: CachedResponse, headers: HeaderMap } | undefined
}

const MAX_BYTES = 2 * 1024 * 1024
const ITEM_BYTES = 400

/** Tells an open tab whether its site data is still current. */
export const siteVersion = (cache: CacheView<CachedResponse>): string => cache.peekFresh(SITE_ROUTE)?.etag ?? 'unknown'

export function createShortcuts(cache: CacheView<CachedResponse>): Shortcuts {
  const known = new LRUCache<string, { key: string, isResolve: boolean, headers: HeaderMap }>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ key }, url) => key.length + url.length + ITEM_BYTES,
  })

  return {
    add(url, { route, key }, headers = {}) {
      known.set(url, { key, isResolve: route === RESOLVE_ROUTE, headers: Object.fromEntries(new Headers(headers)) })
    },
    find(url) {
      const shortcut = known.get(url)
      const response = shortcut && cache.fresh(shortcut.key)
      // A URL may have changed sides, and the proxy gives those answers in another form.
      if (!response || PAGE_HEADER in response.identity.headers || DOWNLOAD_HEADER in response.identity.headers) return undefined
      // The headers stay one object until they change, as the fast path tells them apart by that.
      const version = shortcut.isResolve ? siteVersion(cache) : undefined
      if (version && version !== shortcut.headers[SITE_VERSION_HEADER]) shortcut.headers = { ...shortcut.headers, [SITE_VERSION_HEADER]: version }
      return { response, headers: shortcut.headers }
    },
  }
}
