import type { RestResolve } from '../rest'
import { NOT_FOUND_KEY, postKey, SEARCH_KEY, SEARCH_PROBE, wordsKey } from './records'
import type { AnswerRecord, PostRecord, ReadRecord, SearchRecord, WordsRecord } from './records'
import { matches, shardOf, wordsOf } from './words'

/** Each word costs a request. */
const MAX_WORDS = 32

async function required<T>(record: Promise<T | undefined>): Promise<T> {
  const found = await record
  if (!found) throw new TypeError('A part of the search index is missing. Upload all of the export, with its folder _platen.')
  return found
}

/** The posts that have a word. An id is also there as a negative number when the word is in the title. */
async function postsWith(asked: string, read: ReadRecord): Promise<Set<number>> {
  const words = await required(read<WordsRecord>(wordsKey(shardOf(asked))))
  return new Set(words.filter(([word]) => matches(word, asked)).flatMap(([, ids]) => ids.flatMap(id => [id, Math.abs(id)])))
}

/** WordPress's order: every word in the title, then any word in the title, then the rest, each newest first. */
async function find(query: string, newestFirst: number[], read: ReadRecord): Promise<number[]> {
  const terms = query.split(/\s+/)
  const lookUp = (text: string): Promise<Set<number>[]> => Promise.all(wordsOf(text).slice(0, MAX_WORDS).map(word => postsWith(word, read)))
  const [wanted, ...unwanted] = await Promise.all([
    lookUp(terms.filter(term => !term.startsWith('-')).join(' ')),
    ...terms.filter(term => term.startsWith('-')).slice(0, MAX_WORDS).map(lookUp),
  ])
  // An empty search lists every post, and one for punctuation none.
  if (query && wanted.length + unwanted.flat().length === 0) return []

  const hasAll = (words: Set<number>[], id: number): boolean => words.every(posts => posts.has(id))
  const rank = (id: number): number => hasAll(wanted, -id) ? 0 : wanted.some(posts => posts.has(-id)) ? 1 : 2
  return newestFirst.filter(id => hasAll(wanted, id) && !unwanted.some(words => words.length > 0 && hasAll(words, id))).sort((a, b) => rank(a) - rank(b))
}

/** Answers a search as the plugin would resolve it, so that the site's own template shows it. */
export async function search(params: URLSearchParams, pathname: string, read: ReadRecord): Promise<AnswerRecord<RestResolve>> {
  const query = params.get('s')!.trim()
  const page = Math.max(1, Number.parseInt(params.get('paged') ?? /\/page\/(\d+)\/?$/.exec(pathname)?.[1] ?? '') || 1)
  const { answer, perPage, ids } = await required(read<SearchRecord>(SEARCH_KEY))
  const found = await find(query, ids, read)
  const size = perPage > 0 ? perPage : Math.max(1, found.length)
  const totalPages = Math.ceil(found.length / size)
  if (page > Math.max(1, totalPages)) return { status: 200, headers: {}, body: await required(read<RestResolve>(NOT_FOUND_KEY)) }

  const records = await Promise.all(found.slice((page - 1) * size, page * size).map(id => required(read<PostRecord>(postKey(id)))))
  // The front page's file serves every query, and /page/2/ may have none.
  const linkTo = (to: number): string => `/?${new URLSearchParams({ s: query, ...to > 1 && { paged: String(to) } })}`
  const withQuery = (html: string): string => html.replaceAll(SEARCH_PROBE, () => query.replace(/[&<>"]/g, character => `&#${character.charCodeAt(0)};`))
  const { title, heading, head } = answer
  return {
    status: 200,
    headers: { 'x-wp-total': String(found.length), 'x-wp-totalpages': String(totalPages) },
    body: {
      ...answer,
      title: withQuery(title),
      heading: heading && { ...heading, title: withQuery(heading.title) },
      head: head && { ...head, canonical: linkTo(page), feeds: head.feeds.filter(feed => !feed.url.includes(SEARCH_PROBE)) },
      search: query,
      page,
      previous: page > 1 ? linkTo(page - 1) : null,
      next: page < totalPages ? linkTo(page + 1) : null,
      items: records.map(({ item }) => ({ ...item, content: undefined })),
    },
  }
}
