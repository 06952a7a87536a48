import type * as Item from './items'
import type { OneOrMany } from './request'

type Ids = OneOrMany<number | string>
type Terms = Ids | { terms: Ids, operator?: 'AND' | 'OR', include_children?: boolean }

/** Core's fields are checked, and a site may have more. */
type Input<Fields> = Partial<Fields> & Record<string, unknown>

type PostInput = Input<{
  title: string | { raw: string }
  content: string | { raw: string }
  excerpt: string | { raw: string }
  slug: string
  status: string
  date: string | Date | null
  author: number
  featured_media: number
  categories: number[]
  tags: number[]
  sticky: boolean
}>
type TermInput = Input<{ name: string, slug: string, description: string, parent: number }>

interface DatedParams {
  after: string | Date
  before: string | Date
  author: Ids
  excludeAuthor: Ids
  status: OneOrMany<string>
}

interface PostParams extends DatedParams {
  modifiedAfter: string | Date
  modifiedBefore: string | Date
  searchColumns: OneOrMany<string>
}

interface ChildParams {
  parent: Ids
  excludeParent: Ids
}

interface TermParams {
  hideEmpty: boolean
  post: number
}

interface Collection<Result, Params = unknown, Sent = object, One = unknown, More = unknown> {
  next: { result: Result[], input: Sent, params: Params, steps: More & { id: { value: number | string, next: One & { result: Result, input: Sent } } } }
  item: One & { result: Result, input: Sent }
}

type PostType<Result, Params> = Collection<Result, PostParams & Params, PostInput, {
  params: { password: string }
  steps: { revisions: Collection<Item.WpRestRevision>, autosaves: Collection<Item.WpRestRevision, unknown, PostInput> }
}>

interface Dictionary<Result, Key extends string, Params = unknown> {
  next: { result: Record<string, Result>, params: Params, steps: Record<Key, { value: string, next: { result: Result } }> }
  item: { result: Result }
}

export interface CoreRoutes {
  'wp/v2': {
    posts: PostType<Item.WpRestPost, { categories: Terms, excludeCategories: Terms, tags: Terms, excludeTags: Terms, taxRelation: 'AND' | 'OR', sticky: boolean }>
    pages: PostType<Item.WpRestPage, ChildParams & { menuOrder: number }>
    blocks: PostType<Item.WpRestBlock, unknown>
    media: Collection<Item.WpRestMedia, PostParams & ChildParams & { mediaType: OneOrMany<string>, mimeType: OneOrMany<string> }, PostInput>
    categories: Collection<Item.WpRestTerm, TermParams & { parent: number }, TermInput>
    tags: Collection<Item.WpRestTerm, TermParams, TermInput>
    comments: Collection<Item.WpRestComment, DatedParams & ChildParams & { post: Ids, type: string, password: string }, object, { params: { password: string } }>
    users: Collection<Item.WpRestUser, { roles: OneOrMany<string>, who: 'authors' }, object, unknown, { me: { next: { result: Item.WpRestUser } } }>
    types: Dictionary<Item.WpRestType, 'type'>
    statuses: Dictionary<Item.WpRestStatus, 'status'>
    taxonomies: Dictionary<Item.WpRestTaxonomy, 'taxonomy', { type: string }>
    search: { next: { result: Item.WpRestSearchResult[], params: { type: string, subtype: OneOrMany<string> } } }
    settings: { next: { result: Record<string, unknown> } }
  }
}
