import { segmentsOf, toNumber } from './address'
import type { Catalog, CorePost, Kind } from './catalog'
import { findPosts, findTerms, USERS } from './lookups'
import { authorArchive, dateArchive, formatArchive, search, termArchive, typeArchive } from './subjects'
import type { Subject } from './subjects'

/** No structure puts a post's slug or id further from the end. */
const SEGMENTS_TRIED = 4

const keyOf = (link: string): string => segmentsOf(link).join('/')

/** The segments that follow `base`, if they start with it. */
function below(base: string, segments: string[]): string[] | undefined {
  const start = segmentsOf(base)
  return start.every((segment, at) => segments[at] === segment) ? segments.slice(start.length) : undefined
}

/** The archives that the REST API has no link to. */
function findUnlisted(catalog: Catalog, segments: string[]): Subject | undefined {
  const { root, front, dateBase } = catalog.permalinks
  const date = below(dateBase, segments)
  if (date && /^\d{4}(?:\/\d\d?){0,2}$/.test(date.join('/'))) return dateArchive(catalog, date.map(Number))
  const [format, text] = [below(`${front}/type`, segments), below(`${root}/search`, segments)]
  if (format?.length === 1) return formatArchive(catalog, format[0]!)
  return text?.length ? search(catalog, new URLSearchParams(`s=${text.join('/').replaceAll('&', '%26')}`).get('s')!, null) : undefined
}

/** Core tells that a type has an archive, but not always where. Its items are below it. */
async function archivePaths({ api, local, permalinks: { root, front } }: Catalog, { route, slug, hierarchical, has_archive }: Kind): Promise<string[]> {
  const [item] = has_archive === true ? (await api.list<CorePost>(route, { per_page: 1, _fields: 'link', ...hierarchical && { parent: 0 } })).items : []
  if (item) return [`/${segmentsOf(local(item.link)).slice(0, -1).join('/')}`]
  return has_archive ? [root, front].map(base => `${base}/${has_archive === true ? slug : has_archive}`) : []
}

/** Looks up the slugs in a path, and takes what links to that path. So it needs none of WordPress's rewrite rules. */
export async function findByPath(catalog: Catalog, segments: string[]): Promise<Subject | undefined> {
  const { types, taxonomies, pages, permalinks, local } = catalog
  const key = segments.join('/')
  const last = segments.at(-1)!
  const number = segments.length > 1 && /^\d+$/.test(last) ? toNumber(last) : undefined
  const unnumbered = number === undefined ? undefined : segments.slice(0, -1).join('/')
  const slugs = segments.slice(number === undefined ? -1 : -2)
  /** What has the slug, but another path. */
  const near: Subject[] = []

  function pick(found: CorePost[]): Subject | undefined {
    const meant = [last, permalinks.slugPattern?.exec(last)?.[1]]
    near.push(...found.filter(post => post.type !== 'attachment' && meant.includes(post.slug)).map(post => ({ post })))
    const at = (path?: string): CorePost | undefined => found.find(post => keyOf(local(post.link)) === path)
    const [whole, paged] = [at(key), at(unnumbered)]
    return whole ? { post: whole } : paged && { post: paged, page: number }
  }

  async function inType(type: Kind): Promise<Subject | undefined> {
    if (type.slug !== 'post') return pick(await findPosts(catalog, [type], slugs))
    const tail = segments.slice(-SEGMENTS_TRIED)
    const ids = permalinks.hasId ? tail.join('/').replace(/%../g, '').match(/\d+/g)?.slice(0, 10).map(toNumber) ?? [] : []
    const named = [...slugs, ...tail.flatMap(segment => permalinks.slugPattern?.exec(segment)?.[1] ?? [])]
    return pick(await findPosts(catalog, [type], named)) ?? pick(await findPosts(catalog, [type], ids))
  }

  async function inTaxonomy(taxonomy: Kind): Promise<Subject | undefined> {
    const archives = (await findTerms(catalog, taxonomy, [last])).map(term => termArchive(catalog, taxonomy, term))
    // A child term is found without its parents too.
    near.push(...archives.filter(({ link }) => segments.length > 1 && below(`/${segments.slice(0, -1).join('/')}`, segmentsOf(link))))
    return archives.find(({ link }) => keyOf(link) === key)
  }

  const unlisted = findUnlisted(catalog, segments)
  const isPage = pages.some(page => [key, unnumbered].includes(keyOf(local(page.link))))
  if (unlisted && !isPage) return unlisted

  const archives = await Promise.all(types.map(async type => (await archivePaths(catalog, type)).map(path => typeArchive(catalog, type, permalinks.slashed(path)))))
  const archive = archives.flat().find(({ link }) => keyOf(link) === key)
  if (archive) return archive

  if (segments.at(-2) === permalinks.authorBase && !isPage) {
    const [author] = await findTerms(catalog, USERS, [last])
    if (author && keyOf(local(author.link)) === key) return authorArchive(catalog, author)
  }

  // Most paths name their kind, or are posts, and so cost one request.
  const kinds = [...types, ...taxonomies]
  const named = kinds.find(({ slug, rest_base }) => segments.slice(0, -1).some(segment => [slug.replace('post_', ''), rest_base].includes(segment)))
  const likely = (!isPage && named) || types.find(({ slug }) => slug === (isPage ? 'page' : 'post'))
  const look = (kind: Kind): Promise<Subject | undefined> => types.includes(kind) ? inType(kind) : inTaxonomy(kind)
  return (likely && await look(likely))
    ?? (await Promise.all(kinds.filter(kind => kind !== likely).map(look))).find(Boolean)
    ?? near[0]
}
