import { decodeHTMLAttribute } from 'entities/decode'
import type { WpAddresses } from '../../shared/content'
import { localLink } from '../../shared/links'
import { pagePath } from '../../shared/page-path'
import { POSTING_FORM } from '../doctor/relay'
import { compareHeads, readHead } from './head'
import type { PageHead } from './head'
import { readSeeds } from './seeds'
import { fetchFromFiles } from './static-host'
import { findLeak } from './text'

/** What must be the same on both sides. */
interface Outcome {
  status: number
  redirect?: string
  /** The main query's ids, or for a feed or sitemap the paths that it lists. */
  items?: string
  /** What differs in the head, or among plugins' files. */
  head?: string
  /** Text of a post that only this side shows. */
  leak?: string
  /** A link or a file that has lost the path that the front end is under. */
  stray?: string
}

export interface Difference {
  path: string
  wordpress: Outcome
  platen: Outcome
}

export interface CompareOptions {
  /** The front end is a static export, whose host sees no query and knows no status for a redirect. */
  isStatic?: boolean
  /** Hears of each page that the front end has. */
  onPage?: (page: ServedPage) => void
}

export interface ServedPage {
  path: string
  /** For a WordPress page: whose it is. */
  owner?: string
  /** It has a form that goes nowhere while the relay is off. */
  lacksRelay?: boolean
  /** For a Vue page: plugins' blocks that the theme's templates have. */
  templateBlocks?: string[]
}

interface Look {
  outcome: Outcome
  links: string[]
  head?: PageHead
  html?: string
  served?: Omit<ServedPage, 'path'>
}

type Side = 'theme' | 'server' | 'files'

const CONCURRENCY = 4

/** Links that multiply without end, or lead to what is not a page. */
const NOT_FOLLOWED = /[?&](?:replytocom|query-\d+-page|cst|rest_route|embed|add-to-cart|_wpnonce)\b|\/(?:embed|trackback)\/?$|\/wp-json\/|\.xsl$|sitemap-stylesheet/

async function look(base: string, path: string, addresses: WpAddresses, side: Side): Promise<Look> {
  const isTheme = side === 'theme'
  // The header asks the plugin for the theme's ids. The cookie gets the request past page caches.
  const headers = isTheme ? { 'x-platen-parity': '1', 'cookie': 'wordpress_logged_in_parity=1' } : undefined
  const response = await (side === 'files' ? fetchFromFiles(base + path) : fetch(base + path, { redirect: 'manual', headers }))
  const { status } = response
  const body = await response.text()
  const local = (url: string): string => {
    const link = localLink(decodeHTMLAttribute(url), addresses)
    return link.startsWith('/') ? pagePath(link) : link
  }
  // The front end's canonical links name its public address, which need not be the one that is compared.
  const folder = new URL(base).pathname.replace(/\/$/, '')
  const ownPath = (url: string): string => local(url.replace(/^https?:\/\/[^/]+/, new URL(base).origin)).replace(/^https?:\/\/[^/]+/, '')
  const all = (pattern: RegExp, text = body): string[] => [...text.matchAll(pattern)].map(match => match[1]!)

  const location = response.headers.get('location')
  if (location) return { outcome: { status, redirect: local(location) }, links: [local(location)] }
  if (!response.headers.get('content-type')?.includes('html')) {
    const listed = all(/<(?:loc|link)>([^<]+)/g).map(local)
    return { outcome: { status, items: listed.join(' ') }, links: listed }
  }

  const ids = `[${all(/<article\b[^>]*?\sid="post-(\d+)"/g, /<main\b[^]*<\/main>/.exec(body)?.[0] ?? '').join(',')}]`
  const items = isTheme ? response.headers.get('x-platen-posts') ?? (status === 200 ? 'not reported' : '[]') : ids
  // A file host sends no header of Platen's.
  const owner = response.headers.get('x-platen-page') ?? (side === 'files' && !body.includes('id="__nuxt"') ? 'a plugin' : undefined)
  const hasRelay = response.headers.has('x-platen-vary') || response.headers.get('cache-status')?.includes('bypass')
  // A network's site loads the build's files from the main site's folder.
  const buildFolder = /cdnURL:"(\/[^"]*)"/.exec(body)?.[1]?.replace(/\/$/, '') ?? folder
  const isInside = (url: string): boolean => url.startsWith(`${folder}/`) || url.startsWith(`${buildFolder}/_nuxt/`)
  const stray = isTheme ? undefined : all(/<[a-z][^<>]*?\s(?:href|src|action)="(\/(?!\/)[^"]*)/g).find(url => !isInside(url))
  return {
    outcome: { status, items, ...stray && { stray: `leaves ${folder}/ for ${stray}` } },
    links: all(/<a\s[^>]*?href=["']([^"']+)/g).map(local),
    head: status === 200 ? readHead(body, ownPath) : undefined,
    html: body,
    served: { owner, lacksRelay: Boolean(owner) && !hasRelay && POSTING_FORM.test(body) },
  }
}

/** Whether a difference is one that no export can avoid. */
function isBeyondFiles(path: string, theme: Outcome, files: Outcome): boolean {
  const isOtherSlash = theme.redirect?.replace(/\/$/, '') === path.replace(/\/$/, '')
  const isFile = /^(?:https?:)?\/\/|\/wp-content\//.test(theme.redirect ?? path)
  // An attachment's address, while attachments have no pages, only leads to its file.
  return path.includes('?') || isOtherSlash || (theme.redirect !== undefined && theme.redirect === files.redirect)
    || (isFile && /\.\w+$/.test(theme.redirect ?? path)) || (theme.status === 404 && files.status === 404)
}

/**
 * Visits every URL of a site in its theme and in Platen: what the REST API and the sitemaps list,
 * and whatever either side links to. Returns the paths that it visited.
 */
export async function compareSites(wordpressUrl: string, frontEndUrl: string, report: (difference: Difference) => void, { isStatic, onPage }: CompareOptions = {}): Promise<string[]> {
  const { site, paths } = await readSeeds(wordpressUrl)
  const frontEnd = { home: frontEndUrl, url: frontEndUrl, files: [], phpPages: site.phpPages }
  const queue = new Set<string>()
  const add = (links: string[]): void => links.filter(link => /^\/(?!\/)/.test(link) && !NOT_FOLLOWED.test(link)).forEach(link => queue.add(pagePath(link)))
  add(paths)
  const listed = new Set(queue)

  async function visit(path: string): Promise<void> {
    const [theme, platen] = await Promise.all([look(site.home, path, site, 'theme'), look(frontEndUrl, path, frontEnd, isStatic ? 'files' : 'server')])
    if (isStatic && isBeyondFiles(path, theme.outcome, platen.outcome)) return add(theme.links)
    // Platen leaves a file on WordPress's server to that server.
    if (theme.outcome.status === 200 && [site.url, site.home].some(root => platen.outcome.redirect === root + path)) return
    // Another language or site has one host in WordPress, and may have another on the front end.
    const [from, to] = [theme, platen].map(({ outcome }) => /^https?:\/\/[^/]+(.*)/.exec(outcome.redirect ?? '')?.[1])
    if (from !== undefined && from === to) platen.outcome.redirect = theme.outcome.redirect
    const { owner } = platen.served ?? {}
    const templateBlocks = owner ? [] : theme.html?.match(/(?<=<!-- platen:template-block )[\w/-]+/g) ?? []
    if (platen.served) onPage?.({ path, ...platen.served, templateBlocks })
    // A WordPress page has the theme's markup, which says nothing of its posts.
    if (owner) platen.outcome.items = theme.outcome.items
    const leak = !owner && platen.html && findLeak(theme.html ?? '', platen.html, /\d/.test(theme.outcome.items ?? ''))
    if (leak) platen.outcome.leak = `shows “${leak}”, which the theme does not`
    const heads = theme.head && platen.head && compareHeads(theme.head, platen.head)
    if (heads) [theme.outcome.head, platen.outcome.head] = heads
    if (JSON.stringify(theme.outcome) !== JSON.stringify(platen.outcome)) report({ path, wordpress: theme.outcome, platen: platen.outcome })
    // A plugin's calendar has no last page.
    if (!owner || listed.has(path)) add([...theme.links, ...platen.links])
  }

  for (let visited = 0; visited < queue.size;) {
    const pending = [...queue].slice(visited).values()
    visited = queue.size
    await Promise.all(Array.from({ length: CONCURRENCY }, async () => {
      for (const path of pending) await visit(path)
    }))
  }
  return [...queue]
}
