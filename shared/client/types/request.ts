import type { FileContent } from '../body'

export type OneOrMany<T> = T | readonly T[]

/** `undefined` leaves a parameter as it is, and `null` removes it. */
export type Optional<T> = T | null | undefined

export type ItemOf<T> = T extends readonly (infer Item)[] ? Item : T

export interface WpPaging<Item> {
  total: number
  totalPages: number
  page: number
  next?: WpRequest<WpCollection<Item>>
  prev?: WpRequest<WpCollection<Item>>
}

/** `paging` is not enumerable, so it is left out of JSON. */
export interface WpCollection<Item> extends Array<Item> {
  readonly paging: WpPaging<Item>
}

export interface WpCallOptions {
  signal?: AbortSignal
}

export interface WpDescription {
  /** Such as `/wp/v2/posts/3`. For an ad-hoc URL outside the REST API, its origin and path. */
  route: string
  params: Record<string, unknown>
  /** The values of the route's named groups. */
  named: Record<string, string>
}

export interface WpHead {
  headers: Headers
  total: number
  totalPages: number
}

/** What a forced delete answers with. Moving to the trash answers with the item. */
export interface WpDeleted<Item> {
  deleted: true
  previous: Item
}

/** A request that answers with `T`. Each setter gives a new one, and each `await` sends it. */
export interface WpRequest<T = unknown, Input = object> extends PromiseLike<T>, AsyncIterable<ItemOf<T>> {
  param(name: string, value: unknown): this
  param(params: Record<string, unknown>): this
  context(context: Optional<'view' | 'embed' | 'edit'>): this
  /** Asks for the `edit` context, which has `raw` text and needs credentials. */
  edit(): this
  /** Embeds the given relations, such as `author` and `wp:term`, or all of them. */
  embed(...relations: OneOrMany<string>[]): this
  /** Limits the answer to these fields. Embeds are kept. */
  fields(...names: OneOrMany<string>[]): this
  page(page: Optional<number>): this
  perPage(count: Optional<number>): this
  offset(count: Optional<number>): this
  order(order: Optional<'asc' | 'desc'>): this
  orderby(field: Optional<string>): this
  search(text: Optional<string>): this
  include(ids: Optional<OneOrMany<number | string>>): this
  exclude(ids: Optional<OneOrMany<number | string>>): this
  /** The answer is still a list. */
  slug(slugs: Optional<OneOrMany<string>>): this
  /** A request with headers goes to WordPress directly. */
  setHeaders(name: string, value: string): this
  setHeaders(headers: Record<string, string>): this
  /** Attaches a file for `create()`. Anything but a `File` needs a name. */
  file(content: FileContent, name?: string): this

  describe(): WpDescription
  /** The URL that `get()` asks for. */
  toString(): string

  get(options?: WpCallOptions): Promise<T>
  then<A = T, B = never>(onAnswer?: ((answer: T) => A | PromiseLike<A>) | null, onError?: ((error: unknown) => B | PromiseLike<B>) | null): Promise<A | B>
  catch<B>(onError: (error: unknown) => B | PromiseLike<B>): Promise<T | B>
  /** The items of this page and of every later one. */
  all(options?: WpCallOptions): Promise<ItemOf<T>[]>
  head(options?: WpCallOptions): Promise<WpHead>
  /** The response to a GET, unread, whatever its status. */
  raw(options?: WpCallOptions): Promise<Response>
  create(data?: Input, options?: WpCallOptions): Promise<ItemOf<T>>
  update(data: Partial<Input>, options?: WpCallOptions): Promise<ItemOf<T>>
  delete(params: { force: true, [name: string]: unknown }, options?: WpCallOptions): Promise<WpDeleted<ItemOf<T>>>
  delete(params?: Record<string, unknown>, options?: WpCallOptions): Promise<ItemOf<T>>
}
