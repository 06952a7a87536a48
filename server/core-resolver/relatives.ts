import type { RestLink, RestResolve } from '../../shared/rest'
import type { Catalog, CorePost, CoreTerm, Kind } from './catalog'
import { MAX_PER_PAGE } from './core-api'
import type { Query } from './core-api'
import { findTerms } from './lookups'

/** A damaged database can have parents that go in a circle. */
const MAX_DEPTH = 10

const toLink = ({ id, title, link }: CorePost): RestLink => ({ id, title: title?.rendered ?? '', link })

export function inMenuOrder(posts: CorePost[]): CorePost[] {
  return posts.toSorted((a, b) => (a.menu_order ?? 0) - (b.menu_order ?? 0) || toLink(a).title.localeCompare(toLink(b).title))
}

async function climb<T extends { parent?: number }>(from: T, find: (id: number) => Promise<T | undefined>): Promise<T[]> {
  const ancestors: T[] = []
  for (let at: T | undefined = from; at?.parent && ancestors.length < MAX_DEPTH;) {
    at = await find(at.parent)
    if (at) ancestors.unshift(at)
  }
  return ancestors
}

export async function termAncestors(catalog: Catalog, taxonomy: Kind, term: CoreTerm): Promise<RestLink[]> {
  const ancestors = await climb(term, async id => (await findTerms(catalog, taxonomy, [id]))[0])
  return ancestors.map(({ id, name, link }) => ({ id, title: name, link }))
}

/** The ancestors and children of a post in a tree, or else its neighbours by date. */
export async function relativesOf({ api, types, pages }: Catalog, post: CorePost): Promise<RestResolve['relatives']> {
  const { route, hierarchical } = types.find(type => type.slug === post.type)!
  const read = async (query: Query): Promise<CorePost[]> => (await api.list<CorePost>(route, { ...query, _fields: 'id,parent,menu_order,title,link' })).items

  if (!hierarchical) {
    const [[previous], [next]] = await Promise.all([read({ before: post.date, per_page: 1 }), read({ after: post.date, order: 'asc', per_page: 1 })])
    return { ancestors: [], children: [], previous: previous ? toLink(previous) : null, next: next ? toLink(next) : null }
  }
  const [ancestors, children] = await Promise.all([
    climb(post, async id => pages.find(page => page.id === id) ?? (await read({ include: id }))[0]),
    post.type === 'page' && pages.length < MAX_PER_PAGE ? pages.filter(page => page.parent === post.id) : read({ parent: post.id, per_page: MAX_PER_PAGE }),
  ])
  return { ancestors: ancestors.map(toLink), children: inMenuOrder(children).map(toLink), previous: null, next: null }
}
