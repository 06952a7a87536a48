import type { WordPressAddress } from '../settings/wordpress-address'
import { exchange, locationOf, siteOf } from '../wordpress/exchange'
import type { Redirect } from '../wordpress/exchange'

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

/** Only a move to https or www is followed. A headless site's other redirects lead back to the front end. */
function follow({ from, to, followed }: Redirect): URL | undefined {
  const isMove = to && to.origin !== from.origin && siteOf(to) === siteOf(from) && to.port === from.port && to.pathname === from.pathname
  return isMove && followed < MAX_REDIRECTS ? to : undefined
}

export function createVisit(address: WordPressAddress, timeoutMs: number, maxAnswerBytes: number): Visit {
  return async (path) => {
    const { url, status, headers, body } = await exchange(new URL(address.url + path), { timeoutMs, maxAnswerBytes, follow })
    const to = locationOf(headers, url)?.href
    const location = to?.startsWith(`${address.url}/`) ? to.slice(address.url.length) : to
    return { status, type: headers.get('content-type') ?? '', location, body }
  }
}
