import { PROXY_BASE } from '../rest'
import { WpError } from './error'
import { parseQuery, stringifyQuery } from './query'
import type { Params } from './query'

/** Where a site's REST routes start. */
export interface Root {
  /** Empty for a root-relative address. */
  origin: string
  path: string
  /** The route goes in `rest_route`, not in the path. */
  isPlain: boolean
  isProxy: boolean
  /** Such as `lang`, which some sites have in their root. */
  params: Params
}

const RELATIVE = 'http://relative.invalid'

function toUrl(address: string): URL | undefined {
  try {
    return /^(?:https?:\/)?\/(?![/\\\s])/i.test(address) ? new URL(address, RELATIVE) : undefined
  }
  catch {
    return undefined
  }
}

export function parseAddress(address: string): Pick<Root, 'origin' | 'path' | 'params'> {
  const url = toUrl(address)
  // The message leaves the address out, as it may hold a password.
  if (!url || url.username || url.password || url.pathname.startsWith('//')) {
    throw new WpError('platen_bad_url', 'An address must be well-formed, and start with https://, http:// or one slash. Credentials go in `auth`, not in the address.')
  }
  return { origin: url.origin === RELATIVE ? '' : url.origin, path: url.pathname, params: parseQuery(url.search) }
}

/** A site's address gives `?rest_route=`, the one form that works with every permalink setting. */
export function parseRoot(address: string, isRoot = false): Root {
  const { origin, path, params: { rest_route: route, ...params } } = parseAddress(address)
  const bare = path.replace(/\/+$/, '')
  if (route !== undefined) return { origin, path, params, isPlain: true, isProxy: false }
  if (isRoot || !origin || bare.endsWith('/wp-json') || bare.endsWith(PROXY_BASE)) {
    return { origin, path: bare, params, isPlain: false, isProxy: bare.endsWith(PROXY_BASE) }
  }
  return { origin, path: `${bare.replace(/\/(?:wp-json|wp-admin|wp-login\.php|index\.php)(?:\/.*)?$/, '')}/`, params, isPlain: true, isProxy: false }
}

export function joinUrl(root: Root, route: string, params: Params): string {
  const query = stringifyQuery({ ...root.params, ...params })
  const start = root.origin + root.path + (root.isPlain ? `?rest_route=${route.replace(/[&+]/g, encodeURIComponent)}` : route)
  return query ? `${start}${root.isPlain ? '&' : '?'}${query}` : start
}

/** The route that an address names, in either spelling, if it is on this root's site. */
export function findRoute(root: Root, { origin, path, params }: ReturnType<typeof parseAddress>): string | undefined {
  const site = root.path.replace(/(?:\/index\.php)?(?:\/wp-json)?\/?$/, '')
  if (origin !== root.origin || !`${path}/`.startsWith(`${site}/`)) return undefined
  const rest = path.slice(site.length).replace(/^\/index\.php/, '')
  if (typeof params.rest_route === 'string') {
    return rest.length < 2 ? encodeURI(params.rest_route).replace(/^\/*/, '/').replace(/[?#]/g, encodeURIComponent) : undefined
  }
  if (!root.isPlain && `${path}/`.startsWith(`${root.path}/`)) return path.slice(root.path.length) || '/'
  return `${rest}/`.startsWith('/wp-json/') ? rest.slice('/wp-json'.length) || '/' : undefined
}
