import { createClient } from '../shared/client'
import type { WpClient } from '../shared/client'
import { PROXY_BASE } from '../shared/rest'
import { useWpSiteStore } from '../stores/site'
import { useWpFetch } from './internal/wp-fetch'

/** Stands for WordPress's address while the site's data is still loading. */
const NOT_YET_KNOWN = 'https://wordpress.invalid'

/**
 * The REST client. Its anonymous reads go through the cache. With `.auth(…)` it goes to WordPress itself.
 *
 * @example
 * const posts = await useWp().posts().perPage(3)
 */
export function useWp(): WpClient {
  const store = useWpSiteStore()
  const url = useRuntimeConfig().app.baseURL.replace(/\/$/, '') + PROXY_BASE
  const send = useWpFetch()
  return createClient({
    url,
    directUrl: () => store.site?.addresses.url ?? NOT_YET_KNOWN,
    async fetch(address, init) {
      return send(address.startsWith(`${NOT_YET_KNOWN}/`) ? (await store.load()).addresses.url + address.slice(NOT_YET_KNOWN.length) : address, init)
    },
  })
}
