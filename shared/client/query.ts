export type Params = Record<string, unknown>

/** Spells nested values with brackets, as PHP reads them. */
export function flatten(name: string, value: unknown): [string, string][] {
  if (value === undefined || value === null) return []
  if (value instanceof Date) return [[name, value.toISOString()]]
  if (typeof value !== 'object') return [[name, String(value)]]
  // With empty brackets, each key of an object in a list would start a new item.
  const isFlatList = Array.isArray(value) && value.every(item => typeof item !== 'object')
  return Object.entries(value).flatMap(([key, item]) => flatten(`${name}[${isFlatList ? '' : key}]`, item))
}

/** Sorted by name, so that one query has one spelling. A list keeps its order, which `orderby=include` needs. */
export function stringifyQuery(params: Params): string {
  const pairs = Object.keys(params).sort().flatMap(name => flatten(name, params[name]))
  return new URLSearchParams(pairs).toString().replaceAll('+', '%20')
}

export function parseQuery(query: string): Params {
  const pairs = new URLSearchParams(query)
  return Object.fromEntries([...pairs].map(([name, value]) => name.endsWith('[]') ? [name.slice(0, -2), pairs.getAll(name)] : [name, value]))
}

/** Reads a list as `wp_parse_list()` does. */
export function parseList(value: unknown): string[] {
  return String(value ?? '').split(/[\s,]+/).filter(Boolean)
}
