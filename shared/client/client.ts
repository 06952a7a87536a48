import type { WpAuth } from './auth'
import { corePatterns } from './core-routes'
import { WpError } from './error'
import { checkSegments, step } from './path'
import { camelCase, parsePattern } from './pattern'
import { parseQuery } from './query'
import { Chain, isReserved } from './request'
import { defineResource, groupResources, startPath } from './resource'
import type { Patterns } from './resource'
import type { Setter } from './setters'
import { createTransport } from './transport'
import type { Target, Transport } from './transport'
import type { WpClient, WpClientOptions, WpRoutes } from './types/client'
import type { CoreRoutes } from './types/core-routes'

const CORE_NAMESPACE = 'wp/v2'

type Start = (transport: Transport, value?: unknown) => Chain

// A server makes a client for each request, so the patterns are parsed once and shared.
const compiled = new WeakMap<Patterns, [string, Start][]>()
let core: Patterns | undefined

function compile(namespace: string, patterns: Patterns): [string, Start][] {
  const starts = compiled.get(patterns) ?? [...groupResources(patterns)].map(([name, routes]): [string, Start] => {
    const Resource = defineResource(routes)
    return [name, (transport, value) => new Resource({ transport, params: {}, path: step(startPath(namespace, routes), name, value) })]
  })
  compiled.set(patterns, starts)
  return starts
}

/** These would make the client look like a promise, or break what every object can do. */
export function isUsableResource(name: string): boolean {
  return name !== 'then' && name !== 'toJSON' && !(name in Object.prototype)
}

/**
 * @example
 * const wp = createClient({ url: 'https://example.com' })
 * const posts = await wp.posts().categories(3).perPage(5).embed()
 */
export function createClient<Site = CoreRoutes>(options: WpClientOptions<Site>): WpClient<Site> {
  const transport = createTransport(options)
  const namespaces = new Map(Object.entries(options.routes?.namespaces ?? {}))
  const at = ({ route, ...target }: Target): Chain => new Chain({ ...target, transport, path: { base: route, routes: [], values: [] } })

  function namespace(name: string): object {
    const tables = [name === CORE_NAMESPACE ? core ??= corePatterns() : undefined, namespaces.get(name)].filter(table => table !== undefined)
    if (tables.length === 0) throw new WpError('platen_unknown_namespace', `The client has no routes in ${name}. Pass \`routes\`, or use discover(), registerRoute() or route().`)
    const starts = tables.flatMap(table => compile(name, table)).filter(([resource]) => isUsableResource(resource))
    return Object.fromEntries(starts.map(([resource, start]) => [resource, (value: unknown) => start(transport, value)]))
  }

  function registerRoute(space: string, pattern: string, { params = [], mixins = {} }: { params?: string[], mixins?: Record<string, Setter> } = {}): () => Chain {
    const parts = parsePattern(pattern)
    if (!parts) throw new WpError('platen_bad_pattern', `${pattern} is malformed, or has a regular expression outside a named group. Write each as (?P<name>…).`)
    const taken = [...parts.flatMap(part => part.source === undefined ? [] : camelCase(part.name)), ...Object.keys(mixins)].find(isReserved)
    if (taken) throw new WpError('platen_bad_pattern', `Every request has a method called ${taken}. Give the group or mixin another name.`)

    const routes = [{ pattern, parts, params }]
    const Resource = defineResource(routes, mixins)
    const values = parts[0] && parts[0].source === undefined ? [parts[0].name] : []
    return () => new Resource({ transport, params: {}, path: { ...startPath(space, routes), values } })
  }

  return {
    ...namespace(CORE_NAMESPACE),
    namespace,
    registerRoute,
    route(path: string) {
      const [, route, query] = /^\/*([^?#]*?)\/*(?:\?([^#]*))?(?:#.*)?$/s.exec(path)!
      return at({ route: checkSegments(`/${route}`), params: parseQuery(query ?? '') })
    },
    url(address: string) {
      return at(transport.locate(address))
    },
    auth: (auth: WpAuth) => createClient({ ...options, auth }),
    withRoutes: (routes: WpRoutes<unknown>) => createClient({ ...options, routes }),
  } as unknown as WpClient<Site>
}
