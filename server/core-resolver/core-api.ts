import { encodeBytes } from '../../shared/percent-encoding'
import { isOutageStatus, Outage } from '../base/outage'
import { quote } from '../wordpress/answer'
import type { ReadRest } from '../wordpress/rest-cache'

export type Query = Record<string, string | number>

export interface Page<T> {
  items: T[]
  total: number
  totalPages: number
}

export interface CoreApi {
  /** The answer, or undefined when the site hides the route or has nothing there. */
  find: <T>(route: string, query?: Query) => Promise<T | undefined>
  /** What no page can be made without. A refusal is an outage, or it would be stored as an empty site. */
  get: <T>(route: string, query?: Query) => Promise<T>
  /** One page of a collection. A hidden collection is empty, and so is a page past the last. */
  list: <T>(route: string, query: Query) => Promise<Page<T>>
  /** The first `limit` items of a collection, in as many requests as that takes. */
  first: <T>(limit: number, route: string, query: Query) => Promise<Page<T>>
}

/** The most that core gives in one answer. */
export const MAX_PER_PAGE = 100

export const POSTS = '/wp/v2/posts'

/** Reads core's REST API through the REST cache. */
export function createCoreApi(readRest: ReadRest): CoreApi {
  async function read(route: string, parameters: Query = {}): Promise<{ status: number, json: string, headers: Record<string, string> }> {
    const query = Object.entries(parameters).map(pair => pair.map(part => encodeBytes(Buffer.from(String(part)).toString('latin1'))).join('=')).join('&')
    const { response } = await readRest({ route, query, key: `part:${route}?${query}`, isPersonal: false, isPart: true })
    const { status, headers, body } = response.identity
    const json = body.toString()
    if (isOutageStatus(status)) throw new Outage(`answered ${status}`, `${quote(json)}. See its PHP error log.`)
    return { status, json, headers }
  }

  function refusal(route: string, status: number, json: string): Outage {
    return new Outage('refuses anonymous readers', `Status ${status}, ${quote(json)}. Let them read ${route}, or install the Platen plugin.`)
  }

  async function list<T>(route: string, query: Query): Promise<Page<T>> {
    const { status, json, headers } = await read(route, query)
    if (route === POSTS && status > 400) throw refusal(route, status, json)
    const found: unknown = status === 200 && JSON.parse(json)
    const items = Array.isArray(found) ? found as T[] : []
    return { items, total: Number(headers['x-wp-total'] ?? items.length), totalPages: Number(headers['x-wp-totalpages'] ?? Math.min(items.length, 1)) }
  }

  return {
    list,
    async find(route, query) {
      const { status, json } = await read(route, query)
      return status === 200 ? JSON.parse(json) : undefined
    },
    async get(route, query) {
      const { status, json } = await read(route, query)
      if (status !== 200) throw refusal(route, status, json)
      return JSON.parse(json)
    },
    async first<T>(limit: number, route: string, query: Query) {
      const all = await list<T>(route, { ...query, per_page: MAX_PER_PAGE })
      for (let page = 2; page <= Math.min(all.totalPages, Math.ceil(limit / MAX_PER_PAGE)); page++) {
        all.items.push(...(await list<T>(route, { ...query, per_page: MAX_PER_PAGE, page })).items)
      }
      return all
    },
  }
}
