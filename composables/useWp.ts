import { createClient } from '../shared/client'
import type { WpClient } from '../shared/client'
import { PROXY_BASE } from '../shared/rest'
import { useWpSiteStore } from '../stores/site'
import { useWpFetch } from './internal/wp-fetch'

/**
 * The REST client. Its anonymous reads go through the cache. With `.auth(…)` it goes to WordPress itself.
 *
 * @example
 * const posts = await useWp().posts().perPage(3)
 */
export function useWp(): WpClient {
  const store = useWpSiteStore()
  const url = useRuntimeConfig().app.baseURL.replace(/\/$/, '') + PROXY_BASE
  return createClient({ url, fetch: useWpFetch(), directUrl: () => store.site?.addresses.url ?? '' })
}
