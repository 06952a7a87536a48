import { WpError } from './error'
import { accepts, camelCase } from './pattern'
import type { Part } from './pattern'

/** A path in the making: the routes that it can still become, and a value for each part that is set. */
export interface Path {
  base: string
  routes: Part[][]
  values: (string | undefined)[]
}

/** Fetch would resolve a dot segment, and so reach another route. */
export function checkSegments(path: string): string {
  if (/(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)|[\\\t\n\r]/i.test(path)) {
    throw new WpError('platen_bad_path', `"${path}" has a dot segment, a backslash or a control character. Name the route itself.`)
  }
  return path
}

function setPart(path: Path, matches: (part: Part, level: number) => boolean, given: unknown, setter: string): Path {
  const { routes, values } = path
  const level = Math.min(...routes.flatMap(parts => parts.flatMap((part, at) => values[at] === undefined && matches(part, at) ? at : [])))
  const choices = routes.flatMap(parts => parts[level] && matches(parts[level], level) ? parts[level] : [])
  const [first] = choices
  if (!first) throw new WpError('platen_bad_path', `.${setter}() has no place here. Set each part of a path once, in the route's order.`)

  const value = first.source === undefined ? first.name : String(given ?? '')
  if (!value || !choices.some(part => accepts(part, value))) {
    throw new WpError('platen_bad_path', `.${setter}() takes a value that matches ${first.source}, and "${value}" does not.`)
  }
  const next = Object.assign([...values], { [level]: checkSegments(value) })
  return { ...path, values: next, routes: routes.filter(parts => parts[level] && accepts(parts[level], value)) }
}

/** Sets the first open part of that name. A fixed part hands its value on: `.revisions(7)`. */
export function step(path: Path, setter: string, value?: unknown): Path {
  const next = setPart(path, part => camelCase(part.name) === setter, value, setter)
  const level = next.values.findIndex((set, at) => set !== path.values[at])
  const isFixed = next.routes.some(parts => parts[level]!.source === undefined && camelCase(parts[level]!.name) === setter)
  return isFixed && value !== undefined ? setPart(next, (part, at) => at === level + 1 && part.source !== undefined, value, setter) : next
}

export function renderPath({ base, routes, values }: Path): { route: string, named: Record<string, string> } {
  // One value has different names in different routes: `id` in /posts/1, `parent` in /posts/1/revisions.
  const rank = (parts: Part[]): number => parts.length * 100 + parts.filter(part => part.source !== undefined).length
  const parts = [...routes].sort((a, b) => rank(a) - rank(b))[0] ?? []
  const named: Record<string, string> = {}
  let route = base
  for (const [level, { name, source, before, after }] of parts.slice(0, values.length).entries()) {
    const value = values[level]
    if (value === undefined && (source !== undefined || routes.some(other => other[level]?.name !== name))) {
      throw new WpError('platen_bad_path', `The path has a gap after ${route}. Call .${camelCase(name)}() too.`)
    }
    if (source !== undefined) named[name] = value!
    // A slug from WordPress is percent-encoded already.
    route += before + (source === undefined ? name : encodeURIComponent(value!).replace(/%2F/g, '/').replace(/%25(?=[\da-f]{2})/gi, '%')) + after
  }
  return { route: checkSegments(route), named }
}
