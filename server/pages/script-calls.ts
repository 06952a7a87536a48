import type { H3Event } from 'h3'
import { requestUrl } from '../http/request-url'
import type { ReadRest } from '../wordpress/rest-cache'
import { readSite } from '../wordpress/site'

/** Some plugins give their scripts these without a host, with WordPress's folder or without. */
const CALLED = /^(?:\/[\w-]+)*?\/(?:wp-admin\/admin-ajax\.php|wp-json(\/[^?&#]*))(?:\?(.*))?$/

/** Where WordPress takes a script's call that has come to the front end, if this is one. */
export async function scriptCallTarget(event: H3Event, readRest: ReadRest, siteUrl: string | undefined): Promise<string | undefined> {
  const [called, route, query] = CALLED.exec(requestUrl(event.node.req)) ?? []
  const { referer, accept } = event.node.req.headers
  // A visitor or a crawler who asks for such a path gets what any other would.
  if (!called || (event.method === 'GET' && (!referer || accept?.includes('text/html')))) return undefined
  const { url } = await readSite(readRest)
  // With both behind one host name, the call would come here again.
  if ([event.node.req.headers.host, siteUrl && new URL(siteUrl).host].includes(new URL(url).host)) return undefined
  return route ? `${url}/index.php?rest_route=${route}${query ? `&${query}` : ''}` : `${url}/wp-admin/admin-ajax.php${query ? `?${query}` : ''}`
}
