// What the front end and the plugin tell each other about WordPress pages.
import { createHash } from 'node:crypto'
import { localLinks } from '../../shared/links'
import { splitAt } from '../../shared/percent-encoding'
import { RESOLVE_ROUTE, SITE_ROUTE } from '../../shared/rest'
import type { RestResolve, RestSite } from '../../shared/rest'
import type { Tier } from '../cache/entry'
import type { CachedResponse } from '../cache/response'
import type { Settings } from '../settings/settings'
import type { Answer } from './answer'
import type { RestTarget } from './rest-target'
import { moveUrls, siteUrlsOf } from './site-urls'
import type { SiteUrls } from './site-urls'

/** On a WordPress page, and on its resolve: whose it is. */
export const PAGE_HEADER = 'x-platen-page'

/** On the resolve of a URL where a plugin sends a file. */
export const DOWNLOAD_HEADER = 'x-platen-download'

/** On what is shared only among visitors who have no session with WordPress. */
export const SESSION_HEADER = 'x-platen-vary'

/** On the resolve of a URL that has put something into a cart. */
export const NEEDS_RELAY_HEADER = 'x-platen-needs-relay'

/** On the resolve of a page of a site that has several languages: the code of its own. */
export const LANGUAGE_HEADER = 'x-platen-language'

/** On a home page, and its resolve, whose visitors may be sent on to their language. */
export const DETECTS_HEADER = 'x-platen-detects'

/** On the site's data: it is a network's main site, or has a host for each language. */
export const SITES_HEADER = 'x-platen-sites'

/** On the resolve of a WordPress page: the `variant` that it was made for. */
const VARIANT_HEADER = 'x-platen-sides'

export interface PageSidesOptions {
  settings: Settings
  base: string
  ownPages: RegExp
  ownTemplates: string[]
  /** Where the front end serves WordPress's files. */
  filesPrefix: string
  /** Where the front end serves other sites too. */
  others?: OtherSites
}

export interface OtherSites {
  /** One `variant` stands for all sites. */
  variant: string
  /** Points the links to their pages at the front end. */
  move: (text: string) => string
  /** The tags of an answer in which some have moved. */
  tags: string[]
  /** Whether a path below this site's base is one of theirs. */
  has: (path: string) => boolean
}

export interface PageSides {
  /** Stands for all that decides a URL's side, and a WordPress page's URLs. */
  variant: string
  /** A shared tier, less the WordPress pages that another build has put there. Its other answers outlast a deploy. */
  sift: (tier: Tier<CachedResponse>) => Tier<CachedResponse>
  /** Whether the site has a page of its own at a path. */
  isOwn: (path: string) => boolean
  /** Says that WordPress pages can be served, and which the site wants. Without it, a resolve gives data or nothing. */
  rules: Record<string, string>
  headersFor: (target: RestTarget) => Record<string, string> | undefined
  others: OtherSites | undefined
  /** Gives a WordPress page the front end's URLs. */
  movePage: (html: string, site: SiteUrls, front: string) => string
  /** An answer with the front end's URLs, and the headers that say who may have it. */
  adapt: (route: string, answer: Answer, front?: string) => { json: string, headers: Record<string, string>, tags?: string[] }
}

/** WordPress's own addresses may be on another language's host, and are no links. */
function withAddressesOf(before: string, moved: string): string {
  const { home, url, files } = JSON.parse(before) as RestSite
  return JSON.stringify({ ...JSON.parse(moved), home, url, files })
}

export function createPageSides({ settings, base, ownPages, ownTemplates, filesPrefix, others }: PageSidesOptions): PageSides {
  const rules = { 'x-platen-pages': String(new URLSearchParams({ named: settings.wordpressPages.join(), own: ownTemplates.join() })) }
  const isOwn: PageSides['isOwn'] = path => ownPages.test(splitAt(path, '?')[0])
  const movePage: PageSides['movePage'] = (html, site, front) => moveUrls(localLinks(html, { ...site, base }), site, { front, pages: true, calls: settings.relay, files: filesPrefix })

  const variant = others?.variant ?? createHash('sha256').update(JSON.stringify([rules, ownPages.source, settings.relay, settings.siteUrl, filesPrefix])).digest('hex').slice(0, 16)

  const adapt: PageSides['adapt'] = (route, { json, headers }, given) => {
    if (route === RESOLVE_ROUTE && json.startsWith('{"is_download"')) return { json, headers: { [DOWNLOAD_HEADER]: '1' } }
    const site = route === RESOLVE_ROUTE || route === SITE_ROUTE ? siteUrlsOf(headers) : undefined
    if (!site) return { json, headers: {} }
    const front = given ?? settings.siteUrl ?? (site.front || base)
    const marks = Object.fromEntries([NEEDS_RELAY_HEADER, DETECTS_HEADER, LANGUAGE_HEADER, SITES_HEADER].filter(name => headers.has(name)).map(name => [name, headers.get(name)!]))
    const bySession: Record<string, string> = settings.relay ? { [SESSION_HEADER]: 'session' } : {}

    if (json.startsWith('{"document"')) {
      const answer = JSON.parse(json) as RestResolve
      if (!answer.wordpress || !answer.document) return { json, headers: marks }
      answer.document.body = movePage(answer.document.body, site, front)
      return { json: JSON.stringify(answer), headers: { ...marks, ...bySession, [VARIANT_HEADER]: variant, [PAGE_HEADER]: encodeURIComponent(answer.wordpress.owner) } }
    }
    // A gate may send a visitor away for now, and let in one who has its cookie.
    const mayBeGate = /^\{"status":30[237],/.test(json)
    return { json: settings.relay && front ? moveUrls(json, site, { front, pages: false, calls: true }) : json, headers: { ...marks, ...mayBeGate && bySession } }
  }

  return {
    variant,
    sift: tier => async (key, reason) => {
      const shared = await tier(key, reason)
      return shared && (shared.entry?.value.identity.headers[VARIANT_HEADER] ?? variant) !== variant ? { ...shared, entry: undefined } : shared
    },
    isOwn,
    rules,
    movePage,
    headersFor({ route, query }) {
      const params = route === RESOLVE_ROUTE ? new URLSearchParams(query) : undefined
      return params && !params.has('data') && !isOwn(params.get('path') ?? '') ? rules : undefined
    },
    others,
    adapt(route, answer, front) {
      const moved = others?.move(answer.json) ?? answer.json
      if (moved === answer.json) return adapt(route, answer, front)
      return { ...adapt(route, { ...answer, json: route === SITE_ROUTE ? withAddressesOf(answer.json, moved) : moved }, front), tags: others!.tags }
    },
  }
}
