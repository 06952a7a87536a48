import { splitAt } from '../../shared/percent-encoding'
import type { RestPost } from '../../shared/rest'
import { segmentsOf } from './address'

/** The permalink structure, which core does not tell, as far as its links show it. */
export interface Permalinks {
  isPlain: boolean
  /** `/index.php` on a server that does not rewrite, or else empty. */
  root: string
  /** What archives start with: the `/blog` of `/blog/%postname%/`. */
  front: string
  dateBase: string
  authorBase: string
  feed: string
  hasId: boolean
  /** Finds the slug in a segment such as `12-slug.html`. */
  slugPattern?: RegExp
  /** A path with or without a slash at its end, as the structure has it. */
  slashed: (path: string) => string
  /** The path of a page of a list, or with `isPost`, of a post. */
  paged: (path: string, page: number, isPost?: boolean) => string
}

function sharedStart(a: string[], b: string[]): string {
  const length = a.findIndex((segment, at) => segment !== b[at])
  return a.slice(0, Math.max(0, length)).map(segment => `/${segment}`).join('')
}

function slugPattern(segments: string[], slug: string): RegExp | undefined {
  const around = segments.findLast(segment => segment.includes(slug))?.split(slug)
  const [before, after] = [around?.[0], around?.at(-1)].map(text => text?.replace(/\W/g, '\\$&').replace(/\d+/g, '\\d+'))
  return around && new RegExp(`^${before}(.+)${after}$`)
}

export function inferPermalinks(post: RestPost | undefined, pages: RestPost[], local: (link: string) => string): Permalinks {
  const example = [post, ...pages].map(item => item && local(item.link)).find(link => link && link !== '/') ?? '/?'
  const isPlain = example.includes('?')
  const root = example.startsWith('/index.php/') ? '/index.php' : ''
  const segments = post && !isPlain ? segmentsOf(example) : []

  // Where users are hidden, the author is an error with no link.
  const author = post?._embedded?.author?.[0]?.link
  const archives = author ? [author] : post?._embedded?.['wp:term']?.flat().map(term => term.link).filter(Boolean) ?? []
  const front = archives.map(link => sharedStart(segmentsOf(local(link)), segments)).reduce((a, b) => b.length > a.length ? b : a, root)
  const idAt = segments.slice(segmentsOf(front).length).findIndex(segment => segment.replace(post!.slug, '').split(/\D+/).includes(String(post!.id)))
  const slashed = (path: string): string => path.replace(/\/+$/, '') + (example.endsWith('/') ? '/' : '') || '/'

  return {
    isPlain,
    root,
    front,
    // WordPress moves its date archives aside where an id could be taken for a date.
    dateBase: idAt >= 0 && idAt < 3 && !isDateLike(post!, segments) ? `${front}/date` : front,
    authorBase: (author && segmentsOf(local(author)).at(-2)) || 'author',
    feed: isPlain ? '/?feed=rss2' : slashed(`${root}/feed`),
    hasId: idAt >= 0,
    slugPattern: post && slugPattern(segments, post.slug.toLowerCase()),
    slashed,
    paged(link, page, isPost = false) {
      if (page < 2) return link
      const [path, query] = splitAt(link, '?')
      if (isPlain || (isPost && query)) return `${path}?${query && `${query}&`}${isPost ? 'page' : 'paged'}=${page}`
      const base = path === '/' ? root : path.replace(/\/$/, '')
      return slashed(`${base}${isPost && path !== '/' ? '' : '/page'}/${page}`) + (query && `?${query}`)
    },
  }
}

/** Post 12 of December has its id in `/2026/12/slug/` by chance. */
function isDateLike({ id, slug, date }: RestPost, segments: string[]): boolean {
  return segments.some(segment => segment.includes(slug)) && date.slice(0, 10).split('-').includes(String(id))
}
