import { randomUUID } from 'node:crypto'
import { findJson, isLabelledJson } from '../../shared/find-json'
import { Outage } from '../base/outage'
import type { WordPressAddress } from '../settings/wordpress-address'
import { exchange, siteOf } from './exchange'
import type { RawAnswer, Redirect } from './exchange'
import { REQUEST_MARKER } from './rest-target'
import type { RestTarget } from './rest-target'

export interface ConnectionOptions {
  address: WordPressAddress
  /** For the whole exchange: redirects, headers and body. */
  timeoutMs: number
  maxAnswerBytes: number
  /** Sent with every request. */
  headers?: Record<string, string>
}

export interface Call extends Pick<RestTarget, 'route' | 'query'> {
  headers?: Record<string, string>
  /** With one, the request is a POST. */
  body?: string | FormData
  /** Logs in with this header. Any other request is marked, and the plugin keeps it anonymous. */
  authorization?: string
  /** Goes to `/wp-json/…`, for a plugin that looks for its routes in the path. */
  isPretty?: boolean
}

export type Connection = (call: Call) => Promise<RawAnswer>

const MAX_REDIRECTS = 4

/** Where a redirect leads, if it only moves the site: to https, to www, or to another folder. */
function siteMove({ from, to }: Redirect, prettyPath: string | undefined): URL | undefined {
  const keepsRequest = (name: string): boolean => to?.searchParams.get(name) === from.searchParams.get(name)
  const isSecureEnough = to?.protocol === 'https:' || to?.protocol === from.protocol
  const keepsPath = to && (prettyPath ? to.pathname.endsWith(`/${prettyPath}`) : /\/(?:index\.php)?$/.test(to.pathname))
  return keepsPath && isSecureEnough && ['rest_route', REQUEST_MARKER].every(keepsRequest) ? to : undefined
}

function redirectedAway({ location, to }: Redirect): Outage {
  return new Outage('redirected away from its REST API', `It went to ${to ? to.origin + to.pathname : location}. Look for a login wall, or set NUXT_WORDPRESS_URL to the site's final address.`)
}

/**
 * Makes requests to the REST API. They go to `index.php?rest_route=`, which works
 * under every permalink structure and Site Address, so there is nothing to discover.
 */
export function createConnection({ address, timeoutMs, maxAnswerBytes, headers: usual }: ConnectionOptions): Connection {
  let endpoint = `${address.url}/index.php`
  const sites = [endpoint, ...address.host ? [`http://${address.host}`] : []].map(each => siteOf(new URL(each)))

  return async ({ route, query, ...request }) => {
    // The marker's value is new each time, for hosts whose page cache ignores no-cache.
    const marker = `${request.authorization ? '_fresh' : REQUEST_MARKER}=${randomUUID()}`
    const search = [!request.isPretty && `rest_route=${route}`, marker, query].filter(Boolean).join('&')
    const authorization = request.authorization ?? address.authorization
    const prettyPath = request.isPretty ? `wp-json${route}` : undefined
    let isPermanent = true
    let away: Redirect | undefined

    const first = new URL(`${prettyPath ?? ''}?${search}`, endpoint)
    const { url, ...answer } = await exchange(first, {
      address,
      timeoutMs,
      maxAnswerBytes,
      body: request.body,
      headersFor: to => ({
        ...usual,
        ...request.headers,
        accept: 'application/json',
        ...authorization && sites.includes(siteOf(to)) && { authorization },
      }),
      follow(redirect) {
        isPermanent &&= redirect.status === 301 || redirect.status === 308
        const to = siteMove(redirect, prettyPath)
        if (!to) {
          away = redirect
          if (request.body && redirect.status === 302 && isLabelledJson(redirect.headers)) return undefined
          throw redirectedAway(redirect)
        }
        if (redirect.followed < MAX_REDIRECTS) return to
        throw new Outage('redirects in a circle', `It last went to ${to.origin}${to.pathname}. Check its address settings and any proxy in front of it.`)
      },
    })
    // PHP sends no status for a 200, so nginx makes a 302 of one with a Location header. The write has been carried out.
    if (away && findJson(answer.body, true)) return { ...answer, status: 200 }
    if (away) throw redirectedAway(away)
    if (url !== first && isPermanent && !prettyPath) endpoint = url.origin + url.pathname
    return answer
  }
}
