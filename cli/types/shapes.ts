// Describes routes in the form that shared/client/types/chain.ts turns into chains.
import { camelCase } from '../../shared/client/pattern'
import { isReserved } from '../../shared/client/request'
import { pathSetterNames } from '../../shared/client/resource'
import type { Route } from '../../shared/client/resource'
import { COMMON_PARAMS, setterName } from '../../shared/client/setters'
import { hasItemRoute, resultType } from './results'
import type { RouteSchemas } from './schema'
import { objectType } from './source'
import type { Declarations, Member } from './source'
import { membersOf, typeOf } from './values'

export interface Resource {
  namespace: string
  name: string
  routes: Route[]
}

/** The type of the first step into a resource, such as `posts()`, with all that can follow it. */
export function describeResource({ namespace, name, routes: all }: Resource, schemas: Map<string, RouteSchemas>, declarations: Declarations): string {
  const pathSetters = pathSetterNames(all)

  function ownMembers(route: Route, below: Route[], trail: string): Member[] {
    const path = `/${namespace}${route.pattern}`
    const found = schemas.get(path)!
    const params = route.params.filter(param => !COMMON_PARAMS.includes(param)).flatMap((param) => {
      const [name, schema = {}] = [setterName(param), found.query[param]]
      return isReserved(name) || pathSetters.includes(name) ? [] : { name, type: typeOf(schema, 'sent'), description: schema.description }
    })
    const input = membersOf({ properties: found.body }, 'sent').filter(field => !route.parts.some(part => part.source !== undefined && part.name === field.name))
    return [
      { name: 'result', type: resultType(path, found, hasItemRoute(route, below), declarations) },
      { name: 'input', type: input.length > 0 ? declarations.add(`${trail} input`, objectType(input)) : 'object' },
      { name: 'params', type: objectType([...new Map(params.map(param => [param.name, param])).values()]) },
    ]
  }

  /** The shape of a chain once `setter` has set the part at `level`. */
  function shape(routes: Route[], level: number, setter: string, trail: string): string {
    const ending = routes.filter(route => route.parts.length === level + 1)
    const own = ending.find(route => camelCase(route.parts[level]!.name) === setter) ?? ending[0]
    const below = routes.filter(route => route.parts.length > level + 1)
    const setters = [...new Set(below.map(route => camelCase(route.parts[level + 1]!.name)))].filter(next => pathSetters.includes(next) && !isReserved(next))
    const steps = setters.map(next => ({ name: next, type: step(below, level + 1, next, `${trail} ${next}`) }))
    return declarations.add(`${trail} route`, objectType([...own ? ownMembers(own, below, trail) : [], { name: 'steps', type: objectType(steps) }]))
  }

  function step(routes: Route[], level: number, setter: string, trail: string): string {
    const groupsAt = (candidates: Route[], at: number): Route[] => candidates.filter(route => route.parts[at]?.source !== undefined)
    const fixed = routes.filter(({ parts }) => parts[level]!.source === undefined && camelCase(parts[level]!.name) === setter)
    // Groups in one place lead to the same routes, whatever each route calls its own.
    if (fixed.length === 0) return `{ value: number | string, next: ${shape(groupsAt(routes, level), level, setter, trail)} }`

    const next = shape(fixed, level, setter, trail)
    const items = groupsAt(fixed, level + 1)
    if (!items[0]) return `{ next: ${next} }`
    return `{ next: ${next}, item: ${shape(items, level + 1, camelCase(items[0].parts[level + 1]!.name), `${trail} item`)} }`
  }

  return step(all, 0, name, name)
}
