import { pageKey, postKey, restKey, slugKey } from '../../shared/export/records'
import type { PostRecord } from '../../shared/export/records'
import { splitAt } from '../../shared/percent-encoding'
import { RESOLVE_ROUTE } from '../../shared/rest'
import type { RestPost, RestResolve } from '../../shared/rest'
import type { SiteFacts } from '../export-job/url-list'
import type { Read } from './fetcher'
import type { Frontier } from './frontier'
import type { Output } from './output'
import type { SearchIndex } from './search-index'

export interface RecorderOptions {
  facts: SiteFacts
  frontier: Frontier
  output: Output
  index: SearchIndex
}

export const isResolve = (read: Read): read is Read & { body: RestResolve } => read.url.startsWith(`${RESOLVE_ROUTE}?`)

/** Makes the function that keeps what a page read, for the browser to find after a navigation. */
export function createRecorder({ facts, frontier, output, index }: RecorderOptions): (read: Read) => void {
  /** Each post also has a record of its own, because the browser batches its lookups in other ways than the server did. */
  function keepPost(item: RestPost): void {
    const route = facts.routes[item.type]
    if (item.content && !frontier.claim(postKey(item.id))) return
    if (item.content || !output.readRecord(postKey(item.id))) output.writeRecord(postKey(item.id), { route, item } satisfies PostRecord)
    if (!route || !item.content) return
    const key = slugKey(route, item.slug)
    output.writeRecord(key, [...output.readRecord<number[]>(key) ?? [], item.id])
  }

  function keepSingular({ templates, items: [item] }: RestResolve): void {
    if (!item || !templates.includes('singular')) return
    // One page of a post must not pass for all of it.
    keepPost(item.platen?.pages?.length ? { ...item, content: undefined } : item)
    if (facts.searched_types.includes(item.type) && !(item.content ?? item.excerpt)?.protected) index.add(item)
  }

  return (read) => {
    const { url, ...record } = read
    const [route, query] = splitAt(url, '?')
    const params = new URLSearchParams(query)
    if (isResolve(read)) {
      output.writeRecord(pageKey(params.get('path')!), record)
      return keepSingular(read.body)
    }
    if (!frontier.claim(restKey(url))) return
    output.writeRecord(restKey(url), record)
    const isWhole = params.has('platen') && !params.has('_fields') && !params.has('context') && Object.values(facts.routes).includes(route)
    if (isWhole && Array.isArray(read.body)) read.body.forEach(keepPost)
  }
}
