import { randomUUID } from 'node:crypto'
import type { IncomingHttpHeaders } from 'node:http'
import { splitAt } from '../../shared/percent-encoding'
import { RESOLVE_ROUTE } from '../../shared/rest'
import { scriptOf, withoutFolder } from './paths'
import { cookiesForWordPress } from './session'

/** Hosts and CDNs add headers of their own, some with secrets, so only those that browsers and plugins' scripts send go on. */
const PASSED = /^(?:accept(?:-language)?|content-type|user-agent|referer|origin|authorization|(?:if-)?range|sec-fetch-(?:site|dest)|access-control-request-[a-z]+|x-requested-with|x-http-method-override|(?:cart|x-w[cp])-[a-z-]+|(?!x-platen|x-vercel)[a-z-]*(?:nonce|[cx]srf)[a-z-]*)$/

/** A longer query is not repeated, to stay within a web server's limit. */
const MAX_REPEATED = 1500

export function visitorHeaders(headers: IncomingHttpHeaders): Record<string, string> {
  const passed = Object.entries(headers).filter(([name]) => PASSED.test(name)).map(([name, value]) => [name, String(value)])
  const cookie = cookiesForWordPress(headers.cookie)
  return { ...Object.fromEntries(passed), ...cookie && { cookie } }
}

/**
 * Where WordPress takes a visitor's request. Whatever the path, that is index.php or one of four scripts at the configured
 * address. A page is asked for as a resolve, whose address is new each time, so no cache before WordPress can keep it.
 */
export function relayUrl(wordpressUrl: string, path: string, reachesScripts: boolean): string {
  const [script, query] = [reachesScripts && scriptOf(path), splitAt(path, '?')[1].replace(/#/g, '%23')]
  if (script) return wordpressUrl + script + (query && `?${query}`)
  // filter_input() sees only the real query.
  const repeated = query && query.length < MAX_REPEATED ? `${query}&` : ''
  return `${wordpressUrl}/index.php?${repeated}rest_route=${RESOLVE_ROUTE}&_fresh=${randomUUID()}&path=${encodeURIComponent(withoutFolder(path).replace(/#/g, '%23'))}`
}
