import { isUsableResource } from '../../shared/client/client'
import { groupResources } from '../../shared/client/resource'
import { readIndex } from '../../shared/client/rest-index'
import { linksType } from './results'
import { readSchemas } from './schema'
import { describeResource } from './shapes'
import { block, Declarations, literal, objectType } from './source'

/** The names that the file itself relies on. */
const RESERVED = ['Array', 'Date', 'Links', 'Partial', 'Record', 'SiteRoutes']

/** The source of a module that describes an index. It imports nothing, so it can be saved anywhere. */
export function generateTypes(index: unknown): string {
  const namespaces = Object.entries(readIndex(index).namespaces)
  const schemas = readSchemas(index)
  const declarations = new Declarations(RESERVED)

  // wp/v2 goes first, so that its items get the plain names.
  namespaces.sort(([a], [b]) => Number(b === 'wp/v2') - Number(a === 'wp/v2'))
  const site = objectType(namespaces.map(([namespace, patterns]) => ({
    name: namespace,
    type: objectType([...groupResources(patterns)]
      .filter(([name]) => isUsableResource(name))
      .map(([name, routes]) => ({ name, type: describeResource({ namespace, name, routes }, schemas, declarations) }))),
  })))
  const links = linksType(schemas, declarations)

  const table = block(namespaces.map(([namespace, patterns]) => {
    const lines = Object.entries(patterns).map(([pattern, params]) => `${literal(pattern)}: [${params.map(literal).join(', ')}],`)
    // Computed, because a plain `__proto__` key would set the prototype.
    return `[${literal(namespace)}]: ${block(lines)},`
  }))

  return `${[
    '/* eslint-disable */\n// Generated from the site\'s REST index. Generate it again when its post types, fields or routes change.',
    `export const routes: { namespaces: Record<string, Record<string, string[]>>, types?: SiteRoutes } = ${block([`namespaces: ${table},`])}`,
    `export type SiteRoutes = ${site}`,
    `type Links = ${links}`,
    ...declarations.lines,
  ].join('\n\n')}\n`
}
