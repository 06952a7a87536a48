import { pagePath } from '../../shared/page-path'
import { decodeBytes, splitAt } from '../../shared/percent-encoding'

/** A path and query, taken apart. */
export interface Address {
  path: string
  /** Without `/page/2` or `/comment-page-2`. */
  segments: string[]
  query: URLSearchParams
  /** The page of a list. */
  paged: number
  isCommentPage: boolean
}

/** A path's segments as WordPress stores slugs: percent-encoded, in lower case. */
export function segmentsOf(link: string): string[] {
  return splitAt(pagePath(link), '?')[0].toLowerCase().split('/').filter(Boolean)
}

export function toSlug(text: string): string {
  return segmentsOf(text.replace(/[?#]/g, '')).at(-1) ?? ''
}

/** A template may be named for a slug's letters, or for their encoding. */
export function spellings(slug: string): string[] {
  return [...new Set([Buffer.from(decodeBytes(slug), 'latin1').toString(), slug])]
}

/** A page number or an id. Anything else is 0, as it is to WordPress. */
export function toNumber(text: string | null | undefined): number {
  return Math.min(Number(/^\d*/.exec(text ?? '')![0]), 1e12)
}

export function parseAddress(url: string): Address {
  const [path, search] = splitAt(url, '?')
  const query = new URLSearchParams(search)
  const segments = segmentsOf(path)
  const isCommentPage = /^comment-page-\d+$/.test(segments.at(-1) ?? '')
  if (isCommentPage) segments.pop()
  const number = segments.at(-2) === 'page' && /^\d+$/.test(segments.at(-1)!) ? segments.splice(-2)[1] : undefined
  return { path, segments, query, paged: toNumber(query.get('paged') ?? number) || 1, isCommentPage }
}
