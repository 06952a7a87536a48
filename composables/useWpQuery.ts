import type { ComputedRef } from 'vue'
import { clean, isPost } from '../shared/clean'
import type { Clean } from '../shared/clean'
import { WpError } from '../shared/client'
import type { WpClient, WpRequest } from '../shared/client'
import type { WpPost, WpTotals } from '../shared/content'
import { normalizePost } from '../shared/normalize'
import { useWpContentStore } from '../stores/content'
import { inFull } from '../stores/lookups'
import { useWpSiteStore } from '../stores/site'
import { useLookup } from './internal/lookup'
import { withData } from './internal/with-data'
import type { WpAsyncData } from './internal/with-data'
import { useWp } from './useWp'

export interface WpQueryData<T> extends WpAsyncData<T> {
  /** For a collection. */
  paging: ComputedRef<WpTotals | undefined>
  /** The posts on each page of this list that has been read, up to the current one. */
  loaded: ComputedRef<WpPost[]>
}

/** Posts are kept as ids into the store, and anything else as it is. */
interface Result {
  postIds?: number[] | number
  value?: unknown
  list?: string
  paging?: WpTotals
}

/** A request, or why the client refused it, under a name that changes with it. */
interface Subject<T> {
  request: WpRequest<T> | WpError
  /** Its answer is not what any visitor would get. */
  isOwn: boolean
  toString: () => string
}

/** A collection or an item of core's, unless it is known not to be of posts. */
const MAY_BE_POSTS = /^\/wp\/v2\/(?!(?:categories|tags|users|comments|media|search|types|taxonomies|statuses)(?:\/|$))[^/]+(?:\/\d+)?$/

/** These answer with an object of items, by name. */
const DICTIONARIES = /^\/wp\/v2\/(?:types|taxonomies|statuses)$/

/**
 * The answer to any request of the client, in the clean shape. It asks again when the request changes.
 *
 * @example
 * const { data: posts, paging } = await useWpQuery(wp => wp.posts().categories(3).page(page.value))
 */
export function useWpQuery<T>(build: (wp: WpClient) => WpRequest<T> | false | null | undefined): Promise<WpQueryData<Clean<T>>> {
  const [wp, content, site] = [useWp(), useWpContentStore(), useWpSiteStore()]

  let changes = 0

  function subject(): Subject<T> | undefined {
    try {
      const request = build(wp)
      if (!request) return undefined
      const url = request.toString()
      // Credentials show in no URL, so each change to such a request counts as another. The server
      // runs a computed again without a change.
      const name = url.startsWith('/') ? url : `${JSON.stringify(request.describe())} ${import.meta.client ? changes++ : 0}`
      return { request, isOwn: name !== url || 'password' in request.describe().params, toString: () => name }
    }
    catch (error) {
      // A bad argument, such as an empty slug, is this query's error and not its page's.
      if (error instanceof WpError) return { request: error, isOwn: false, toString: () => error.code }
      throw error
    }
  }

  async function load({ request, isOwn }: Subject<T>): Promise<Result> {
    if (request instanceof WpError) throw request
    const askedAt = Date.now()
    const { route, params } = request.describe()
    const isPartial = '_fields' in params
    const isWhole = !isPartial && MAY_BE_POSTS.test(route)
    const [answer, { addresses }] = await Promise.all([isWhole ? inFull(request) : request, site.load()])

    const totals = (answer as { paging?: WpTotals } | null)?.paging
    const paging = Array.isArray(answer) && totals ? { page: totals.page, total: totals.total, totalPages: totals.totalPages } : undefined
    const items: unknown[] = Array.isArray(answer) ? answer : [answer]
    if (DICTIONARIES.test(route)) return { value: Object.fromEntries(Object.entries(answer as object).map(([name, item]) => [name, clean(item, addresses)])) }
    if (isPartial || !items.every(isPost)) return { value: clean(answer, addresses, route.startsWith('/wp/v2/')), paging }

    const posts = items.map(item => normalizePost(item, addresses))
    // The store has a post once, and two languages may share its id or its slug.
    if (isOwn || !isWhole || 'lang' in params) return { value: Array.isArray(answer) ? posts : posts[0], paging }

    const list = JSON.stringify([route, Object.entries(params).filter(([name]) => name !== 'page').sort()])
    if (paging) content.addList(list, paging, posts, askedAt)
    else posts.forEach(post => content.add(post, askedAt))
    return { postIds: Array.isArray(answer) ? posts.map(({ id }) => id) : posts[0]!.id, list, paging }
  }

  const lookup = useLookup('query', subject, load)
  // A page that fails takes away none of those before it.
  const lastGood = computed<Result | undefined>(previous => lookup.data.value ?? (lookup.status.value === 'success' ? undefined : previous))
  const postsOf = (ids: number[]): WpPost[] => ids.flatMap(id => content.post(id) ?? [])
  const loadedIds = computed(() => {
    const { list = '', paging } = lastGood.value ?? {}
    return [...new Set(Object.entries(content.lists[list]?.pages ?? {}).flatMap(([page, ids]) => Number(page) <= paging!.page ? ids : []))]
  })
  content.hold(() => [lookup.data.value?.postIds ?? [], loadedIds.value].flat())

  const data = computed(() => {
    const { postIds, value } = lookup.data.value ?? {}
    return (postIds === undefined ? value : Array.isArray(postIds) ? postsOf(postIds) : content.post(postIds)) as Clean<T> | undefined
  })
  const [paging, loaded] = [computed(() => lastGood.value?.paging), computed(() => postsOf(loadedIds.value))]
  return withData(lookup, data).then(state => ({ ...state, paging, loaded }))
}
