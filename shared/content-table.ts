// The normalized content behind the store: plain data, and the functions that keep it consistent.
import type { WpAuthor, WpImage, WpPost, WpTerm, WpTotals } from './content'

interface StoredPost extends Omit<WpPost, 'author' | 'featuredImage' | 'terms'> {
  authorId?: number
  featuredImageId?: number
  termIds: number[]
}

export interface WpList extends Omit<WpTotals, 'page'> {
  /** The ids on each page that has been read. */
  pages: Record<number, number[]>
}

export interface ContentTable {
  /** By type, then by id. */
  posts: Record<string, Record<number, StoredPost>>
  /** Ids, by `type/slug`. */
  slugs: Record<string, number>
  authors: Record<number, WpAuthor>
  terms: Record<number, WpTerm>
  images: Record<number, WpImage>
  /** By their request, less its page. */
  lists: Record<string, WpList>
}

/** WordPress stores a slug percent-encoded, and takes it either way. */
export function slugKey(type: string, slug: string): string {
  return `${type}/${slug.replace(/[^\x20-\x7E]+/gu, text => encodeURIComponent(text.replace(/\p{Surrogate}/gu, ''))).toLowerCase()}`
}

export function storedPosts(table: ContentTable): StoredPost[] {
  return Object.values(table.posts).flatMap(posts => Object.values(posts))
}

// Ids are unique across types.
const storedPost = (table: ContentTable, id: number): StoredPost | undefined => Object.values(table.posts).find(posts => posts[id])?.[id]

export function readPost(table: ContentTable, id: number): WpPost | undefined {
  const stored = storedPost(table, id)
  if (!stored) return undefined
  const { authorId, featuredImageId, termIds, ...post } = stored
  return {
    ...post,
    author: authorId ? table.authors[authorId] : undefined,
    featuredImage: featuredImageId ? table.images[featuredImageId] : undefined,
    terms: termIds.flatMap(termId => table.terms[termId] ?? []),
  }
}

export function removePost(table: ContentTable, id: number): void {
  const stored = storedPost(table, id)
  if (!stored) return
  Reflect.deleteProperty(table.posts[stored.type]!, id)
  const key = slugKey(stored.type, stored.slug)
  if (table.slugs[key] === id) Reflect.deleteProperty(table.slugs, key)
}

export function writePost(table: ContentTable, { author, featuredImage, terms, ...post }: WpPost): void {
  if (author) table.authors[author.id] = author
  if (featuredImage) table.images[featuredImage.id] = featuredImage
  for (const term of terms) table.terms[term.id] = term

  // A list has fewer fields, and must not blank the post that is still on screen while it loads.
  const old = post.contentHtml === undefined ? storedPost(table, post.id) : undefined
  const kept = old && { ...old, titleHtml: undefined }
  const fields = Object.fromEntries(Object.entries(post).filter(([, value]) => value !== undefined)) as typeof post
  if (old?.fields && post.fields) fields.fields = { ...old.fields, ...post.fields }
  removePost(table, post.id)
  table.posts[post.type] ??= {}
  table.posts[post.type]![post.id] = { ...kept, ...fields, excerpt: post.excerpt || (old?.excerpt ?? ''), authorId: author?.id, featuredImageId: featuredImage?.id, termIds: terms.map(term => term.id) }
  table.slugs[slugKey(post.type, post.slug)] = post.id
}

export function writeList(table: ContentTable, key: string, { page, total, totalPages }: WpTotals, ids: number[]): void {
  // With another total, the posts have moved between the pages. The earlier ones may be on screen, and stay.
  const others = Object.entries(table.lists[key]?.pages ?? {}).filter(([other]) => table.lists[key]!.total === total || Number(other) < page)
  table.lists[key] = { total, totalPages, pages: { ...Object.fromEntries(others), [page]: ids } }
}

/** Removes the authors, terms, images and pages of lists that no post stands behind. */
export function removeOrphans(table: ContentTable): void {
  const posts = storedPosts(table)
  const keepOnly = (records: Record<number, unknown>, ids: (number | undefined)[]): void => {
    const used = new Set(ids)
    for (const id of Object.keys(records)) if (!used.has(Number(id))) Reflect.deleteProperty(records, id)
  }
  keepOnly(table.authors, posts.map(post => post.authorId))
  keepOnly(table.images, posts.map(post => post.featuredImageId))
  keepOnly(table.terms, posts.flatMap(post => post.termIds))

  const stored = new Set(posts.map(post => post.id))
  for (const [key, { pages }] of Object.entries(table.lists)) {
    keepOnly(pages, Object.entries(pages).filter(([, ids]) => ids.length > 0 && ids.every(id => stored.has(id))).map(([page]) => Number(page)))
    if (Object.keys(pages).length === 0) Reflect.deleteProperty(table.lists, key)
  }
}
