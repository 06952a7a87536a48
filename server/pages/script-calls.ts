import type { H3Event } from 'h3'
import { pagePath } from '../../shared/page-path'
import type { RestResolve } from '../../shared/rest'
import { requestUrl } from '../http/request-url'
import type { ReadRest } from '../wordpress/rest-cache'
import { resolveTarget } from '../wordpress/rest-target'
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

/** The address of a path that is a script or another application on WordPress's host. WordPress's own need the relay. */
export async function readFileAddress(readRest: ReadRest, path: string): Promise<string | undefined> {
  if (/\/wp-(?:admin\/|login\.php)/.test(path)) return undefined
  const { is_file, is_download, redirect } = JSON.parse(String((await readRest(resolveTarget(pagePath(path)))).response.identity.body)) as RestResolve
  return is_file && !is_download ? redirect ?? undefined : undefined
}
