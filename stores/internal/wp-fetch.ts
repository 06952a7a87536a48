import type { $Fetch } from 'ofetch'
import { useDebug } from './debug'

/** A `fetch` that, on the server, reaches the proxy without leaving the process. */
export function useWpFetch(): (url: string, init?: RequestInit) => Promise<Response> {
  const debug = useDebug()
  const event = useRequestEvent()
  return async (url, init) => {
    // What passes the proxy is authenticated or has no tags, so its page must not be stored.
    if (event && !url.startsWith('/')) event.node.res.setHeader('cache-control', 'private, no-store')
    const response = await ($fetch as unknown as $Fetch).native(url, init)
    debug(url, response.headers.get('cache-status') ?? 'WordPress')
    return response
  }
}
