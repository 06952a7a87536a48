import { authHeaders } from './auth'
import type { WpAuth } from './auth'
import { WpError } from './error'
import type { Params } from './query'
import { findRoute, joinUrl, parseAddress, parseRoot } from './root'
import type { Root } from './root'

export type WpFetch = (url: string, init: RequestInit) => Promise<Response>

export interface TransportOptions {
  /** A site's address, its REST root, or a root-relative REST root such as `/api/wp`. */
  url: string
  /** Takes `url` as the REST root, for a site that has renamed `wp-json`. */
  isRoot?: boolean
  fetch?: WpFetch
  auth?: WpAuth
  /** WordPress's own address, for writes and authenticated calls. */
  directUrl?: string | (() => string | undefined)
}

export interface Target {
  route: string
  params: Params
  headers?: Record<string, string>
  /** Set for an ad-hoc URL outside the REST API. `route` is then its path. */
  origin?: string
}

/** Credentials stay in these closures, where neither a log nor a serializer finds them. */
export interface Transport {
  url: (target: Target) => string
  locate: (address: string) => Target
  send: (target: Target, init: RequestInit & { method: string }) => Promise<Response>
}

export function createTransport({ url, isRoot, fetch: customFetch, auth, directUrl }: TransportOptions): Transport {
  const root = parseRoot(url, isRoot)
  const credentials = auth && authHeaders(auth)

  function directRoot(): Root | undefined {
    const address = typeof directUrl === 'function' ? directUrl() : directUrl
    const direct = address ? parseRoot(address) : root
    return direct.isProxy ? undefined : direct
  }

  /** The proxy only reads, and passes on no header. */
  function isDirect(target: Target, method: string): boolean {
    return Boolean(credentials || target.headers) || (method !== 'GET' && method !== 'HEAD')
  }

  function urlOf(target: Target, method = 'GET'): string {
    const { route, params, origin } = target
    if (origin !== undefined) return joinUrl({ origin, path: '', params: {}, isPlain: false, isProxy: false }, route, params)
    const chosen = isDirect(target, method) ? directRoot() : root
    if (!chosen) {
      throw new WpError('platen_no_direct_url', 'Writes and calls with credentials or headers cannot use the caching proxy. Set `directUrl` to the WordPress address.')
    }
    return joinUrl(chosen, route, params)
  }

  return {
    url: urlOf,

    locate(address) {
      const parsed = parseAddress(address)
      const route = findRoute(root, parsed) ?? findRoute(directRoot() ?? root, parsed)
      const { rest_route, ...params } = parsed.params
      return route ? { route, params } : { route: parsed.path, params: parsed.params, origin: parsed.origin }
    },

    async send(target, init) {
      const address = urlOf(target, init.method)
      const trusted = credentials && (target.origin === undefined || target.origin === directRoot()?.origin) ? credentials : undefined
      // A redirect would carry the nonce to any origin, and turn a POST into a GET.
      const direct = isDirect(target, init.method)
      let response: Response
      try {
        response = await (customFetch ?? fetch)(address, {
          ...init,
          headers: { accept: 'application/json', ...init.headers as Record<string, string>, ...trusted, ...target.headers },
          ...direct && { redirect: 'manual' },
          ...trusted?.['x-wp-nonce'] && { credentials: 'include' },
        })
      }
      catch (cause) {
        init.signal?.throwIfAborted()
        if (cause instanceof WpError) throw cause
        const code = (cause as { cause?: { code?: string } } | undefined)?.cause?.code
        const error = new WpError('platen_unreachable', `No answer from ${address.split('?')[0]}${code ? ` (${code})` : ''}. Check the address, and that the site is up.`)
        // Some fetch libraries put the request's headers in their errors.
        throw direct ? error : Object.assign(error, { cause })
      }
      if (direct && (response.type === 'opaqueredirect' || [301, 302, 303, 307, 308].includes(response.status))) {
        const destination = response.headers.get('location')?.split('?')[0] ?? 'another address'
        throw new WpError('platen_redirected', `${target.route} redirects to ${destination}, and writes and credentials do not follow. Use the site's final address.`, response.status)
      }
      return response
    },
  }
}
