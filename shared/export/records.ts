// The JSON files that stand in for the proxy in a static export. The export writes them, and the browser reads them.
import { pagePath } from '../page-path'
import { splitAt, splitQuery } from '../percent-encoding'
import type { RestPost, RestResolve } from '../rest'

const RECORDS_FOLDER = '/_platen'

/** Stands for the site's own origin in the URL of a copied file. To `localLink`, a bare path would be WordPress's. */
export const COPIED_ORIGIN = 'https://copied.platen.invalid'

/** What the export searches for, to learn how WordPress titles a search. */
export const SEARCH_PROBE = 'platensearchprobe'

export interface AnswerRecord<Body = unknown> {
  status: number
  headers: Record<string, string>
  body: Body
}

export interface PostRecord {
  /** Of its type. One that is hidden from the REST API has none. */
  route?: string
  item: RestPost
}

export interface SearchRecord {
  /** For `SEARCH_PROBE`. */
  answer: RestResolve
  perPage: number
  /** Every post that can be found, newest first. */
  ids: number[]
}

/** By word, the posts that hold it. An id is negative where the word is in the title. */
export type WordsRecord = [word: string, ids: number[]][]

export type ReadRecord = <T>(key: string) => Promise<T | undefined>

/** File hosts differ on the slash at the end of a path, so both forms have one key. */
export const pageKey = (path: string): string => `page ${pagePath(path).replace(/\/(?=\?|$)/, '')}`
export const postKey = (id: number | string): string => `post ${id}`
export const slugKey = (route: string, slug: string): string => `slug ${route} ${pagePath(slug).toLowerCase()}`
export const wordsKey = (shard: number): string => `words ${shard}`
export const NOT_FOUND_KEY = 'not found'
export const SEARCH_KEY = 'search'

/** The key of a REST route with its query, whatever the order and encoding of its parameters. */
export function restKey(url: string): string {
  const [route, query] = splitAt(url, '?')
  const pairs = splitQuery(query).filter(pair => pair.join('=') !== 'page=1').sort(([a], [b]) => Number(a > b) - Number(a < b))
  return `rest ${pagePath(route).replace(/\/$/, '')} ${JSON.stringify(pairs)}`
}

/** 64 bits of FNV-1a, in hex. Not `crypto.subtle`, which a page served over plain HTTP lacks. */
export function hashOf(text: string): string {
  let hash = BigInt('0xcbf29ce484222325')
  const prime = BigInt('0x100000001b3')
  for (const byte of new TextEncoder().encode(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * prime)
  return hash.toString(16).padStart(16, '0')
}

/** Where a record is. The folders keep each other small, as some hosts limit the files in one. */
export function recordPath(key: string): string {
  const hash = hashOf(key)
  return `${RECORDS_FOLDER}/${hash.slice(-2)}/${hash.slice(0, -2)}.json`
}
