import type { Route } from '../../shared/client/resource'
import type { RouteSchemas, Schema } from './schema'
import { listOf, objectType } from './source'
import type { Declarations } from './source'
import { membersOf, typeOf } from './values'

// A schema describes one item, and does not say whether the route answers with one or many.
const DICTIONARIES = /^\/wp\/v2\/(?:types|statuses|taxonomies|menu-locations)$/
const UNPAGED_LISTS = /^\/wp\/v2\/(?:block-patterns\/\w+|block-types\/[^/]+|.+\/autosaves)$/

function itemType(schema: Schema | undefined, declarations: Declarations): string {
  if (!schema?.properties) return schema ? typeOf(schema, 'read') : 'unknown'
  // A post's schema lists the statuses that can be set, which leaves out `trash` and `inherit`.
  const members = membersOf(schema, 'read').map(member => member.name === 'status' && schema.properties?.guid ? { ...member, type: 'string' } : member)
  return declarations.add(schema.title ?? '', `Links & ${objectType(members)}`, { isExported: true })
}

export function resultType(path: string, { item, query }: RouteSchemas, hasItemRoute: boolean, declarations: Declarations): string {
  const type = itemType(item, declarations)
  if (item?.type === 'array') return type
  if (DICTIONARIES.test(path)) return `Record<string, ${type}>`
  return 'per_page' in query || (item && hasItemRoute) || UNPAGED_LISTS.test(path) ? listOf(type) : type
}

/** Whether a route such as /places has one such as /places/(?P<id>\d+) below it. */
export function hasItemRoute({ parts }: Route, below: Route[]): boolean {
  return parts.at(-1)?.source === undefined && below.some(route => route.parts.length === parts.length + 1 && route.parts.at(-1)?.source !== undefined)
}

/** An embed that the reader may not see is an error object, so none of its fields is certain. */
export function linksType(schemas: Map<string, RouteSchemas>, declarations: Declarations): string {
  const embed = (base: string): string => `Partial<${itemType(schemas.get(`/wp/v2/${base}`)?.item, declarations)}>[]`
  return `{
  _links?: Record<string, { href: string, embeddable?: boolean }[]>
  _embedded?: {
    author?: ${embed('users')}
    replies?: ${embed('comments')}[]
    "wp:featuredmedia"?: ${embed('media')}
    "wp:term"?: { id?: number, name?: string, slug?: string, link?: string, taxonomy?: string }[][]
    [relation: string]: unknown[] | undefined
  }
}`
}
