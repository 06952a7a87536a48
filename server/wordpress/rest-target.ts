import { isPreview } from '../../shared/page-path'
import { decodeBytes, encodeBytes, splitAt } from '../../shared/percent-encoding'
import { PLUGIN_NAMESPACE, PROXY_BASE, RESOLVE_ROUTE } from '../../shared/rest'
import { Refusal } from '../base/refusal'
import { parsePhpQuery, stringifyPhpQuery } from './php-query'
import type { PhpArray } from './php-query'

/**
 * A request in its one spelling. That spelling is both the cache key and what WordPress is sent,
 * so two requests with one key cannot have different answers.
 */
export interface RestTarget {
  route: string
  query: string
  key: string
  /** It carries a credential, so its answer is for the sender alone. */
  isPersonal: boolean
  /** Only for a personal request, as they are no part of the key. */
  headers?: Record<string, string>
}

/** Half of what nginx and Apache allow for a request line. */
const MAX_URL_BYTES = 4096

/** Makes each request to WordPress unique. The plugin also knows the front end by it. */
export const REQUEST_MARKER = '_platen'

/** These would change the route, the method or the type of the answer. */
const FORBIDDEN = new Set(['rest_route', '_method', '_jsonp', REQUEST_MARKER])

const CREDENTIAL = /^(?:password|_wpnonce|(?:access_|auth_)?token|jwt|api_?key|oauth_\w+|consumer_(?:key|secret))$/i

const CORE_COLLECTION = /^\/wp\/v2\/(?:posts|pages|media|categories|tags|users|comments|search)$/
const ID_LISTS = ['include', 'exclude', 'categories', 'categories_exclude', 'tags', 'tags_exclude']

function parseRoute(path: string, namespaces: readonly string[]): string {
  const segments = path.replace(/\/+$/, '').split('/').slice(1).map(segment => decodeBytes(segment.replaceAll('+', '%2B')))
  if (segments.some(segment => /^\.{0,2}$|[/\\%?#]|[^ -~\x80-\xFF]/.test(segment))) {
    throw new Refusal(400, 'platen_bad_route', 'The route has an empty or dot segment, a control character, or an encoded separator.')
  }

  const route = `/${segments.map(encodeBytes).join('/')}`
  if (!namespaces.some(namespace => `${route}/`.startsWith(`/${namespace}/`))) {
    throw new Refusal(403, 'platen_namespace_not_allowed', 'The route is not in an allowed namespace. See NUXT_WORDPRESS_NAMESPACES.')
  }
  return route
}

/** Rewrites parameters that core is known to read alike. A plugin's routes may not, so they keep theirs. */
function unifySynonyms(route: string, parameters: PhpArray): void {
  const embed = parameters.get('_embed')
  if (embed === '' || embed === 'true') parameters.set('_embed', '1')
  if (!CORE_COLLECTION.test(route)) return

  if (parameters.get('page') === '1') parameters.delete('page')
  if (parameters.get('context') === 'view') parameters.delete('context')
  for (const name of ID_LISTS) {
    const list = parameters.get(name)
    if (list instanceof Map && [...list].every(([key, id], at) => key === String(at) && typeof id === 'string' && /^[1-9]\d*$/.test(id))) {
      parameters.set(name, [...list.values()].join(','))
    }
  }
}

function checkLength(url: string): void {
  if (url.length > MAX_URL_BYTES) throw new Refusal(414, 'platen_url_too_long', `The route and query may be ${MAX_URL_BYTES} bytes long, once encoded.`)
}

/** The resolve of a page's path, as the app asks for it. */
export const resolveTarget = (path: string): RestTarget => parseRestTarget(`${RESOLVE_ROUTE}?path=${encodeURIComponent(path)}`, [PLUGIN_NAMESPACE])

/**
 * Checks and normalizes a REST route with its query.
 *
 * @example
 * parseRestTarget('/wp/v2/posts/?tags[]=3&page=2', ['wp/v2']).key // '/wp/v2/posts?page=2&tags=3'
 */
export function parseRestTarget(url: string, namespaces: readonly string[]): RestTarget {
  checkLength(url)
  const [path, search] = splitAt(url, '?')
  const route = parseRoute(path, namespaces)

  const parameters = parsePhpQuery(search)
  const names = [...parameters.keys()]
  const forbidden = names.find(name => FORBIDDEN.has(name.toLowerCase()))
  if (forbidden) throw new Refusal(400, 'platen_forbidden_parameter', `The proxy does not pass on the parameter ${forbidden}.`)
  unifySynonyms(route, parameters)

  const query = stringifyPhpQuery(new Map([...parameters].sort(([a], [b]) => a < b ? -1 : 1)))
  const key = query ? `${route}?${query}` : route
  checkLength(key)
  const page = parameters.get('path')
  return { route, query, key, isPersonal: names.some(name => CREDENTIAL.test(name)) || (typeof page === 'string' && isPreview(page)) }
}

/** Where a visitor would see a target's answer: at its page, or else at the proxy. */
export function urlOf({ route, query, key }: RestTarget): string {
  return route === RESOLVE_ROUTE ? new URLSearchParams(query).get('path') ?? '' : PROXY_BASE + key
}
