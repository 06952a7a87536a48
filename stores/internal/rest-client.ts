import { createClient } from '../../shared/client'
import type { WpClient } from '../../shared/client'
import { PROXY_BASE } from '../../shared/rest'
import { useWpSiteStore } from '../site'
import { useWpFetch } from './wp-fetch'

/** Stands for WordPress's address while the site's data is still loading. */
const NOT_YET_KNOWN = 'https://wordpress.invalid'

/** The client that the stores read with, and that `useWp` gives to a site. */
export function useRestClient(): WpClient {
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
