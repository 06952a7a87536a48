import { pageKey, postKey, restKey, slugKey } from '../../shared/export/records'
import type { PostRecord } from '../../shared/export/records'
import { splitAt } from '../../shared/percent-encoding'
import { RESOLVE_ROUTE } from '../../shared/rest'
import type { RestPost, RestResolve } from '../../shared/rest'
import type { SiteFacts } from '../export-job/url-list'
import type { Read } from './fetcher'
import type { Frontier } from './frontier'
import type { LanguageRecords } from './language-records'
import type { Output } from './output'

export interface RecorderOptions {
  facts: SiteFacts
  frontier: Frontier
  output: Output
  recordsIn: (code?: string) => LanguageRecords
}

export const isResolve = (read: Read): read is Read & { body: RestResolve } => read.url.startsWith(`${RESOLVE_ROUTE}?`)

/** Makes the function that keeps what a page read, for the browser to find after a navigation. */
export function createRecorder({ facts, frontier, output, recordsIn }: RecorderOptions): (read: Read) => void {
  /** Each post also has a record of its own, because the browser batches its lookups in other ways than the server did. */
  function keepPost(item: RestPost, { isOther }: LanguageRecords): void {
    const route = facts.routes[item.type]
    // Where languages share a post, the first one's version replaces any other.
    const isNew = item.content ? frontier.claim(postKey(item.id)) : !output.readRecord(postKey(item.id))
    const replaces = facts.languages.length > 0 && !isOther && (item.content ? frontier.claim(`first ${postKey(item.id)}`) : !output.readRecord<PostRecord>(postKey(item.id))?.item.content)
    if (isNew || replaces) output.writeRecord(postKey(item.id), { route, item } satisfies PostRecord)
    if (!(isNew || replaces) || !route || !item.content) return
    const key = slugKey(route, item.slug)
    output.writeRecord(key, [...new Set([...output.readRecord<number[]>(key) ?? [], item.id])])
  }

  function keepSingular({ templates, language, items: [item] }: RestResolve): void {
    if (!item || !templates.includes('singular')) return
    const records = recordsIn(language)
    // One page of a post must not pass for all of it.
    keepPost(item.platen?.pages?.length ? { ...item, content: undefined } : item, records)
    if (!facts.searched_types.includes(item.type) || (item.content ?? item.excerpt)?.protected) return
    records.index.add(item)
    if (records.isOther) records.write(postKey(item.id), { item: { ...item, content: undefined } } satisfies PostRecord)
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
    if (isWhole && Array.isArray(read.body)) read.body.forEach(item => keepPost(item, recordsIn(params.get('lang') ?? undefined)))
  }
}
