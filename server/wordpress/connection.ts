import { randomUUID } from 'node:crypto'
import { ofetch } from 'ofetch'
import { Outage } from '../base/outage'
import { rootCause } from '../base/root-cause'
import type { WordPressAddress } from '../settings/wordpress-address'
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

export interface RawAnswer {
  status: number
  headers: Headers
  body: string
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

/** A site is the same with and without www. */
export const siteOf = (url: URL): string => url.hostname.replace(/^www\./, '')

export async function readBody(body: AsyncIterable<Uint8Array> | null, maxBytes: number): Promise<string> {
  const chunks: Uint8Array[] = []
  let bytes = 0
  for await (const chunk of body ?? []) {
    if ((bytes += chunk.length) > maxBytes) {
      throw new Outage('sent too large an answer', `It passed ${maxBytes} bytes. Ask for less, or raise NUXT_WORDPRESS_MAX_ANSWER_MB.`, 502, 'platen_answer_too_large')
    }
    chunks.push(chunk)
  }
  // This also drops a byte-order mark, which a PHP file saved with one puts ahead of every answer.
  return new TextDecoder().decode(Buffer.concat(chunks))
}

/** Where a redirect leads, if it only moves the site: to https, to www, or to another folder. */
function siteMove(from: URL, location: string | null, prettyPath: string | undefined): URL {
  const to = URL.canParse(location ?? '', from.href) ? new URL(location ?? '', from) : undefined
  const keepsRequest = (name: string): boolean => to?.searchParams.get(name) === from.searchParams.get(name)
  const isSecureEnough = to?.protocol === 'https:' || to?.protocol === from.protocol
  const keepsPath = to && (prettyPath ? to.pathname.endsWith(`/${prettyPath}`) : /\/(?:index\.php)?$/.test(to.pathname))
  if (location && keepsPath && isSecureEnough && ['rest_route', REQUEST_MARKER].every(keepsRequest)) return to
  throw new Outage('redirected away from its REST API', `It went to ${to ? to.origin + to.pathname : location}. Look for a login wall, or set NUXT_WORDPRESS_URL to the site's final address.`)
}

/**
 * Makes requests to the REST API. They go to `index.php?rest_route=`, which works
 * under every permalink structure and Site Address, so there is nothing to discover.
 */
export function createConnection({ address, timeoutMs, maxAnswerBytes, headers: usual }: ConnectionOptions): Connection {
  let endpoint = `${address.url}/index.php`
  const site = siteOf(new URL(endpoint))

  return async ({ route, query, ...request }) => {
    const signal = AbortSignal.timeout(timeoutMs)
    // The marker's value is new each time, for hosts whose page cache ignores no-cache.
    const marker = `${request.authorization ? '_fresh' : REQUEST_MARKER}=${randomUUID()}`
    const search = [!request.isPretty && `rest_route=${route}`, marker, query].filter(Boolean).join('&')
    const authorization = request.authorization ?? address.authorization
    const prettyPath = request.isPretty ? `wp-json${route}` : undefined
    let url = new URL(`${prettyPath ?? ''}?${search}`, endpoint)
    let isPermanent = true

    try {
      for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
        const { status, headers, body } = await ofetch.raw(url.href, {
          signal,
          method: request.body ? 'POST' : 'GET',
          body: request.body,
          redirect: 'manual',
          responseType: 'stream',
          ignoreResponseError: true,
          // Only network errors get this far: most often, a kept-alive socket that has just closed.
          retry: request.body ? 0 : 1,
          headers: {
            ...usual,
            ...request.headers,
            'accept': 'application/json',
            'cache-control': 'no-cache',
            'user-agent': 'Platen',
            ...authorization && siteOf(url) === site && { authorization },
          },
        })
        if (status < 300 || status >= 400) {
          if (isPermanent && redirects > 0 && !prettyPath) endpoint = url.origin + url.pathname
          return { status, headers, body: await readBody(body, maxAnswerBytes) }
        }
        await body?.cancel()
        isPermanent &&= status === 301 || status === 308
        url = siteMove(url, headers.get('location'), prettyPath)
      }
      throw new Outage('redirects in a circle', `It last went to ${url.origin}${url.pathname}. Check its address settings and any proxy in front of it.`)
    }
    catch (error) {
      if (error instanceof Outage) throw error
      if (signal.aborted) throw new Outage('did not answer in time', `${url.origin} took over ${timeoutMs / 1000} s. See NUXT_WORDPRESS_TIMEOUT.`, 504)
      throw new Outage('cannot be reached', `${url.origin}: ${rootCause(error)}. Check NUXT_WORDPRESS_URL.`)
    }
  }
}
