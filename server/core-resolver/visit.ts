import { Outage } from '../base/outage'
import type { WordPressAddress } from '../settings/wordpress-address'
import { readBody, siteOf } from '../wordpress/connection'

export interface Visited {
  status: number
  type: string
  /** A path, if it is below the address that was asked. Visitors may not be able to reach that one. */
  location?: string
  body: string
}

/** Requests a path below WordPress's address as an anonymous visitor. */
export type Visit = (path: string) => Promise<Visited>

const MAX_REDIRECTS = 2

export function createVisit(address: WordPressAddress, timeoutMs: number, maxBytes: number): Visit {
  return async (path) => {
    const signal = AbortSignal.timeout(timeoutMs)
    let url = new URL(address.url + path)
    try {
      for (let redirects = 0; ; redirects++) {
        const response = await fetch(url, { signal, redirect: 'manual', headers: { 'user-agent': 'Platen', 'cache-control': 'no-cache' } })
        const location = response.headers.get('location')
        const to = location ? new URL(location, url) : undefined
        // Only a move to https or www is followed. A headless site's other redirects lead back to the front end.
        const isMove = to && to.origin !== url.origin && siteOf(to) === siteOf(url) && to.port === url.port && to.pathname === url.pathname
        if (!isMove || redirects === MAX_REDIRECTS) {
          const below = to?.href.startsWith(`${address.url}/`) ? to.href.slice(address.url.length) : to?.href
          return { status: response.status, type: response.headers.get('content-type') ?? '', location: below, body: await readBody(response.body, maxBytes) }
        }
        await response.body?.cancel()
        url = to
      }
    }
    catch (error) {
      if (error instanceof Outage) throw error
      throw signal.aborted
        ? new Outage('did not answer in time', `${url.origin} took over ${timeoutMs / 1000} s. See NUXT_WORDPRESS_TIMEOUT.`, 504)
        : new Outage('cannot be reached', `${url.origin}: ${(error as Error).message}. Check NUXT_WORDPRESS_URL.`)
    }
  }
}
