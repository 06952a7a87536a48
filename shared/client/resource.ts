import { step } from './path'
import type { Path } from './path'
import { camelCase, parsePattern } from './pattern'
import type { Part } from './pattern'
import { Chain, derive, isReserved, STATE } from './request'
import { COMMON_PARAMS, paramSetters, setterName } from './setters'
import type { Setter } from './setters'

/** A namespace's patterns, each with the query parameters that it takes. */
export type Patterns = Record<string, readonly string[]>

export interface Route {
  pattern: string
  parts: Part[]
  params: readonly string[]
}

/** Routes that start alike, such as all those under /posts, by the name of their method. */
export function groupResources(patterns: Patterns): Map<string, Route[]> {
  const resources = new Map<string, Route[]>()
  for (const [pattern, params] of Object.entries(patterns)) {
    const parts = parsePattern(pattern)
    if (!parts?.[0]) continue
    const name = camelCase(parts[0].name)
    resources.set(name, [...resources.get(name) ?? [], { pattern, parts, params }])
  }
  return resources
}

/** A list's filter comes before a path part of the same name: `pages().parent(2)` is `?parent=2`. */
export function pathSetterNames(routes: Route[]): string[] {
  const filters = routes.flatMap(({ parts, params }) => parts.length === 1 ? params.map(setterName) : [])
  const names = routes.flatMap(({ parts }) => parts.filter((part, level) => level > 0 || part.source !== undefined).map(part => camelCase(part.name)))
  return names.filter(name => !filters.includes(name))
}

export function defineResource(routes: Route[], mixins?: Record<string, Setter>): typeof Chain {
  class Resource extends Chain {}
  const setters = paramSetters(routes.flatMap(route => route.params).filter(param => !COMMON_PARAMS.includes(param)))
  const steps = pathSetterNames(routes).map(name => [name, function (this: Chain, value: unknown) {
    return derive(this, { path: step(this[STATE].path, name, value) })
  }] as const)
  for (const [name, method] of [...Object.entries(setters), ...steps, ...Object.entries(mixins ?? {})]) {
    if (!isReserved(name)) Object.assign(Resource.prototype, { [name]: method })
  }
  return Resource
}

export function startPath(namespace: string, routes: Route[]): Path {
  return { base: `/${namespace}`.replace(/\/+/g, '/').replace(/\/$/, ''), routes: routes.map(route => route.parts), values: [] }
}
