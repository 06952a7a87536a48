import { segmentsOf, toNumber, toSlug } from './address'
import type { Catalog, Kind } from './catalog'
import { findPostById, findPosts, findTerms, USERS } from './lookups'
import type { Keys } from './lookups'
import { authorArchive, dateArchive, formatArchive, termArchive, typeArchive } from './subjects'
import type { Subject } from './subjects'

type Finder = (value: string) => Promise<Subject | undefined> | Subject | undefined

/** WordPress's query variables, each with the way to what it names. The first that an address has decides. */
export function queryFinders(catalog: Catalog, query: URLSearchParams): Map<string, Finder> {
  const { types, taxonomies } = catalog
  const type = query.get('post_type') ?? 'post'

  const byId = (likely: string): Finder => async (id) => {
    const post = await findPostById(catalog, toNumber(id), likely)
    return post && { post }
  }
  const bySlug = (name: string): Finder => async (path) => {
    const found = await findPosts(catalog, types.filter(({ slug }) => slug === name), [toSlug(path)])
    // Children of different parents may share a slug.
    const post = found.find(({ link }) => [...new URL(link).searchParams.values()].includes(path)) ?? found.find(({ parent }) => !parent === (segmentsOf(path).length === 1)) ?? found[0]
    return post && { post }
  }
  const term = async (name: string | null, keys: Keys): Promise<Subject | undefined> => {
    const taxonomy = taxonomies.find(({ slug }) => slug === name)
    const [found] = taxonomy ? await findTerms(catalog, taxonomy, keys) : []
    return found && termArchive(catalog, taxonomy!, found)
  }
  const author = async (keys: Keys): Promise<Subject | undefined> => {
    const [found] = await findTerms(catalog, USERS, keys)
    return found && authorArchive(catalog, found)
  }
  const custom = (kinds: Kind[]): string[] => kinds.map(({ slug }) => slug).filter(slug => !['post', 'page', 'category', 'post_tag'].includes(slug))
  const archived = types.find(({ slug, has_archive }) => slug === type && has_archive)

  return new Map<string, Finder>([
    ['p', byId(type)],
    ['page_id', byId('page')],
    ['attachment_id', byId('attachment')],
    ['name', bySlug(type)],
    ['pagename', bySlug('page')],
    ...custom(types).map((name): [string, Finder] => [name, bySlug(name)]),
    ['cat', id => term('category', [toNumber(id)])],
    ['category_name', path => term('category', [toSlug(path)])],
    ['tag', slug => term('post_tag', [toSlug(slug)])],
    ['term', slug => term(query.get('taxonomy'), [toSlug(slug)])],
    ...custom(taxonomies).map((name): [string, Finder] => [name, slug => term(name, [toSlug(slug)])]),
    ['post_format', format => formatArchive(catalog, format)],
    ['author', id => author([toNumber(id)])],
    ['author_name', slug => author([toSlug(slug)])],
    ['m', digits => dateArchive(catalog, /^(\d{4})(\d\d)?(\d\d)?/.exec(digits)?.slice(1).filter(Boolean).map(Number) ?? [])],
    ['year', year => dateArchive(catalog, [year, query.get('monthnum'), query.get('monthnum') && query.get('day')].filter(Boolean).map(toNumber))],
    ...archived ? [['post_type', () => ({ ...typeArchive(catalog, archived, `/?post_type=${type}`), isLoose: true })] satisfies [string, Finder]] : [],
  ])
}
