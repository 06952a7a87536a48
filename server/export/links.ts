// Where an export goes on from a page.
import { decodeEntities } from '#platen/entities'
import type { WpAddresses } from '../../shared/content'
import { localLink } from '../../shared/links'
import { pagePath } from '../../shared/page-path'
import type { RestResolve } from '../../shared/rest'

/** The queries that WordPress itself links with. Others, such as a calendar's or a filter's, multiply without end. */
const FOLLOWED_QUERY = /^[^?]*(?:\?(?:cst=&)?(?:p|page_id|attachment_id|cat|author|m|query-(?:\d+-)?page)=\d+(?:&cst=)?)?$/

/** The front-end paths among some URLs. */
export function pathsOf(urls: (string | null | undefined)[], addresses: WpAddresses): string[] {
  return urls.map(url => localLink(url ?? '', addresses)).filter(link => /^\/(?!\/)/.test(link)).map(pagePath)
}

/** The further pages of a list, a post or its comments, its translations and its feeds. */
export function partsOf({ next, items, comments, head, translations = [] }: RestResolve, addresses: WpAddresses): string[] {
  return pathsOf([next, ...translations.map(({ url }) => url), ...items[0]?.platen?.pages ?? [], comments?.older, comments?.newer, ...head?.feeds.map(feed => feed.url) ?? []], addresses)
}

/** The paths on this site that a page links to. `path` is the page's own. */
export function linksInPage(html: string, path: string, base: string): string[] {
  const page = `http://page.invalid${base}${path}`
  const urls = [...html.matchAll(/<a\s(?:[^>]*?\s)?href=(?:"([^"#][^"]*)"|'([^'#][^']*)')/gi)]
    .map(([, double, single]) => decodeEntities(double ?? single!))
    .flatMap(href => URL.canParse(href, page) ? new URL(href, page) : [])
    .filter(url => url.host === 'page.invalid' && url.pathname.startsWith(`${base}/`) && !url.pathname.startsWith('//'))
  const paths = urls.map(({ pathname, search }) => pagePath(withoutBase(pathname, base) + search))
  return [...new Set(paths)].filter(link => FOLLOWED_QUERY.test(link))
}

/** The paths that a feed, a sitemap or robots.txt names. */
export function linksInDocument(body: string, siteUrl: string): string[] {
  const urls = [...body.matchAll(/(?:<loc>(?:<!\[CDATA\[)?|<link>|<\?xml-stylesheet[^>]*?href="|^Sitemap:\s*)([^\s<"\]]+)/gim)].map(([, url]) => decodeEntities(url!))
  return pathsOf(urls.map(url => url.replace(/^\/\//, 'https://')), { home: siteUrl, url: siteUrl, files: [] }).filter(link => FOLLOWED_QUERY.test(link))
}

export function withoutBase(path: string, base: string): string {
  return path.startsWith(`${base}/`) ? path.slice(base.length) : path
}
