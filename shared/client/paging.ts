import { WpError } from './error'
import type { Params } from './query'
import type { WpCollection, WpPaging, WpRequest } from './types/request'

const MAX_PER_PAGE = 100
const DEFAULT_PER_PAGE = 10

export function readPaging(request: WpRequest, headers: Headers, count: number): WpPaging<unknown> {
  const { params } = request.describe()
  const perPage = Number(params.per_page ?? DEFAULT_PER_PAGE)
  const total = Number(headers.get('x-wp-total') ?? count)
  const totalPages = Number(headers.get('x-wp-totalpages') ?? (total > count ? Math.ceil(total / perPage) : Math.min(total, 1)))
  const offset = Number(params.offset ?? 0)
  const page = offset ? Math.ceil(offset / perPage) + 1 : Number(params.page ?? 1)

  // Most of core ignores `page` once there is an offset.
  const [next, prev]: (Params | false)[] = offset
    ? [offset + perPage < total && { offset: offset + perPage }, { offset: Math.max(offset - perPage, 0) }]
    : [page < totalPages && { page: page + 1, offset: null }, page > 1 && { page: page - 1, offset: null }]
  const turn = (to?: Params | false): WpPaging<unknown>['next'] => to ? request.param(to) as WpRequest<WpCollection<unknown>> : undefined
  return { total, totalPages, page, next: turn(next), prev: turn(prev) }
}

/** Yields the items of a request's page, and of every page after it. */
export async function* walk(first: WpRequest, signal?: AbortSignal): AsyncGenerator<unknown> {
  const { route, params } = first.describe()
  // Another size would change which items a page number means.
  let request: WpRequest | undefined = 'per_page' in params || 'page' in params ? first : first.param('per_page', MAX_PER_PAGE)
  // A post that is published meanwhile pushes one that was seen onto the next page.
  const seen = new Set<unknown>()
  const idOf = (item: unknown): unknown => (item as { id?: unknown } | null)?.id
  while (request) {
    let items: WpCollection<unknown>
    try {
      items = await request.get({ signal }) as WpCollection<unknown>
    }
    catch (error) {
      if (error instanceof WpError && /_invalid_(?:page|offset)_number$/.test(error.code)) return
      throw error
    }
    if (!Array.isArray(items)) throw new WpError('platen_not_a_list', `${route} does not answer with a list. Await the request instead.`)
    yield* items.filter(item => idOf(item) === undefined || !seen.has(idOf(item)))
    for (const item of items) seen.add(idOf(item))
    request = items.paging.next
  }
}
