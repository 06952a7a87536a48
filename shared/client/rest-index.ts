import { WpError } from './error'
import { parsePattern } from './pattern'
import type { WpRoutes } from './types/client'
import type { CoreRoutes } from './types/core-routes'

export interface IndexRoute {
  namespace?: string
  endpoints?: { methods?: string[], args?: object }[]
}

/** The routes of an index that are in a namespace, each with its pattern less that namespace. */
export function listRoutes(index: unknown): (IndexRoute & { namespace: string, pattern: string })[] {
  const { routes = index } = (index ?? {}) as { routes?: unknown }
  const entries = Object.entries((routes ?? {}) as Record<string, IndexRoute | null>).filter(([path]) => path.startsWith('/'))
  if (entries.length === 0) throw new WpError('platen_bad_index', 'This is not a REST index: it lists no routes. Use the JSON at the site\'s /wp-json/.')
  return entries.flatMap(([path, route]) => {
    const namespace = route?.namespace
    return namespace && path.startsWith(`/${namespace}/`) ? { ...route, namespace, pattern: path.slice(namespace.length + 1) } : []
  })
}

/**
 * Reads the JSON at a site's `/wp-json/`, or just its `routes`.
 *
 * @example
 * createClient({ url, routes: readIndex(savedIndex) })
 */
export function readIndex<Site = CoreRoutes>(index: unknown): WpRoutes<Site> {
  const namespaces = new Map<string, Record<string, string[]>>()
  for (const { namespace, pattern, endpoints = [] } of listRoutes(index)) {
    const inPath = parsePattern(pattern)?.flatMap(part => part.source === undefined ? [] : part.name)
    if (!inPath) continue
    const params = endpoints.flatMap(({ methods, args }) => methods?.includes('GET') ? Object.keys(args ?? {}) : [])
    namespaces.set(namespace, { ...namespaces.get(namespace), [pattern]: [...new Set(params)].filter(name => !inPath.includes(name)) })
  }
  return { namespaces: Object.fromEntries(namespaces) }
}
