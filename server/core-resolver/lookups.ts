import type { Catalog, CorePost, CoreTerm, Kind } from './catalog'
import { MAX_PER_PAGE } from './core-api'
import { EMBEDS } from './items'

/** Ids, or slugs as WordPress stores them. */
export type Keys = number[] | string[]

export const USERS = { route: '/wp/v2/users' }

/** The length of WordPress's column. */
const MAX_SLUG_LENGTH = 200

async function lookUp<T extends { id: number, slug: string }>({ api }: Catalog, route: string, keys: Keys, query: Record<string, string>): Promise<T[]> {
  const wanted = [...new Set<number | string>(keys)].filter(key => key && String(key).length <= MAX_SLUG_LENGTH)
  if (wanted.length === 0) return []
  const { items } = await api.list<T>(route, { [typeof wanted[0] === 'number' ? 'include' : 'slug']: wanted.join(), per_page: MAX_PER_PAGE, ...query })
  // Core cleans up a slug before it looks, and WordPress 6.8 adds the sticky posts.
  return items.filter(({ id, slug }) => wanted.includes(id) || wanted.includes(slug.toLowerCase()))
}

/** Posts in full. Only the address of its file is read of an attachment. */
export async function findPosts(catalog: Catalog, types: Kind[], keys: Keys): Promise<CorePost[]> {
  const found = types.map(({ slug, route }) => lookUp<CorePost>(catalog, route, keys, slug === 'attachment' ? { _fields: 'id,type,slug,link,source_url' } : { _embed: EMBEDS }))
  return (await Promise.all(found)).flat()
}

/** Terms, or with `USERS`, authors. */
export function findTerms(catalog: Catalog, { route }: { route: string }, keys: Keys): Promise<CoreTerm[]> {
  return lookUp<CoreTerm>(catalog, route, keys, { _fields: 'id,slug,name,link,parent,description' })
}

/** A post of any type by its id. The type that is likely costs one request, and only a miss costs the rest. */
export async function findPostById(catalog: Catalog, id: number, likely: string): Promise<CorePost | undefined> {
  const [post] = await findPosts(catalog, catalog.types.filter(type => type.slug === likely), [id])
  return post ?? (await findPosts(catalog, catalog.types.filter(type => type.slug !== likely), [id]))[0]
}
