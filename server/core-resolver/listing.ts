import { answer, documentTitle, head, notFound } from './answers'
import type { Resolved } from './answers'
import type { Catalog, CorePost } from './catalog'
import { MAX_PER_PAGE, POSTS } from './core-api'
import type { Page } from './core-api'
import { listFields, toItem } from './items'
import { termAncestors } from './relatives'
import type { ListSubject } from './subjects'

/** Reads posts of several types, in the order given. */
async function load(catalog: Catalog, wanted: { id: number, type: string }[]): Promise<CorePost[]> {
  const lists = await Promise.all(catalog.types.map(async ({ slug, route }) => {
    const ids = wanted.filter(({ type }) => type === slug).map(({ id }) => id)
    return ids.length > 0 ? (await catalog.api.list<CorePost>(route, { include: ids.join(), per_page: MAX_PER_PAGE, ...listFields(catalog) })).items : []
  }))
  return wanted.flatMap(({ id }) => lists.flat().find(post => post.id === id) ?? [])
}

async function readPage(catalog: Catalog, { types, filter, search }: ListSubject, page: number): Promise<Page<CorePost>> {
  const { api, theme: { perPage } } = catalog
  if (search !== undefined) {
    const found = await api.list<{ id: number, subtype: string }>('/wp/v2/search', { ...filter, page, per_page: perPage, _fields: 'id,subtype' })
    return { ...found, items: await load(catalog, found.items.map(({ id, subtype }) => ({ id, type: subtype }))) }
  }
  if (types.length === 1) return api.list(types[0]!.route, { ...filter, page, per_page: perPage, ...listFields(catalog) })

  // No route lists a taxonomy across its types.
  const lists = await Promise.all(types.map(({ route }) => api.first<CorePost>(page * perPage, route, { ...filter, _fields: 'id,type,date' })))
  const total = lists.reduce((sum, list) => sum + list.total, 0)
  const merged = lists.flatMap(list => list.items).sort((a, b) => b.date.localeCompare(a.date))
  return { items: await load(catalog, merged.slice((page - 1) * perPage, page * perPage)), total, totalPages: Math.ceil(total / perPage) }
}

/** Answers one page of a list. */
export async function describeList(catalog: Catalog, subject: ListSubject, page: number): Promise<Resolved> {
  const { api, index, permalinks } = catalog
  const { link, heading, search, term, filter } = subject
  const [{ items, total, totalPages }, sticky, ancestors] = await Promise.all([
    readPage(catalog, subject, page),
    subject.isHome && page === 1 ? api.list<CorePost>(POSTS, { sticky: 'true', per_page: MAX_PER_PAGE, ...listFields(catalog) }) : undefined,
    term && termAncestors(catalog, ...term),
  ])
  if (items.length === 0 && (page > 1 || subject.needsPosts)) return notFound(catalog)
  // Older versions ignore this filter.
  if (filter.format && items.some(post => post.format && post.format !== filter.format)) return notFound(catalog)

  // As in the theme, sticky posts come on top of the page's own, and again on the page of their date.
  const first = sticky?.items ?? []
  const posts = [...first, ...items.filter(post => !first.some(({ id }) => id === post.id))]
  const pageLink = (number: number): string => index.home + permalinks.paged(link, number)
  return answer({
    templates: [...subject.templates, 'index'],
    title: documentTitle(catalog, search === undefined ? heading?.title : catalog.t('Search Results for &#8220;{text}&#8221;', { text: heading?.title ?? '' }), page),
    heading,
    search: search ?? null,
    page,
    previous: page > 1 ? pageLink(page - 1) : null,
    next: page < totalPages ? pageLink(page + 1) : null,
    items: await Promise.all(posts.map(post => toItem(catalog, post))),
    head: head(catalog, permalinks.paged(link, page), search === undefined),
    relatives: ancestors ? { ancestors } : null,
  }, total, totalPages)
}
