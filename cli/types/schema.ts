import { z } from 'zod'
import { listRoutes } from '../../shared/client/rest-index'

/** The part of JSON Schema that shapes a type, with WordPress's `context`. */
export interface Schema {
  title?: string
  description?: string
  type?: string | string[]
  format?: string
  enum?: unknown[]
  context?: string[]
  required?: boolean | string[]
  items?: Schema
  properties?: Record<string, Schema>
  additionalProperties?: boolean | Schema
  oneOf?: Schema[]
  anyOf?: Schema[]
}

export interface RouteSchemas {
  item?: Schema
  /** The arguments of a GET. */
  query: Record<string, Schema>
  /** Those of a write, if the route takes any. */
  body?: Record<string, Schema>
}

/** Plugins write schemas by hand and PHP spells an empty object `[]`, so what does not fit is left out. */
function loose<T>(type: z.ZodType<T>): z.ZodCatch<z.ZodOptional<z.ZodType<T>>> {
  return type.optional().catch(undefined)
}

const words = z.array(z.string())

const schema: z.ZodType<Schema> = z.lazy(() => z.object({
  title: loose(z.string()),
  description: loose(z.string()),
  type: loose(z.union([z.string(), words])),
  format: loose(z.string()),
  enum: loose(z.array(z.unknown())),
  context: loose(words),
  required: loose(z.union([z.boolean(), words])),
  items: loose(schema),
  properties: loose(z.record(z.string(), schema)),
  additionalProperties: loose(z.union([z.boolean(), schema])),
  oneOf: loose(z.array(schema)),
  anyOf: loose(z.array(schema)),
}).catch({}))

const route = z.object({
  schema: loose(schema),
  endpoints: loose(z.array(z.object({ methods: loose(words), args: loose(z.record(z.string(), schema)) }))),
})

/** The schemas of an index, by the whole pattern of their route. */
export function readSchemas(index: unknown): Map<string, RouteSchemas> {
  return new Map(listRoutes(index).map((listed) => {
    const { schema: item, endpoints = [] } = route.parse(listed)
    const argsOf = (wanted: RegExp): Record<string, Schema> | undefined => endpoints.find(({ methods }) => methods?.some(method => wanted.test(method)))?.args
    return [`/${listed.namespace}${listed.pattern}`, { item, query: argsOf(/^GET$/) ?? {}, body: argsOf(/^(?:POST|PUT|PATCH)$/) }]
  }))
}
