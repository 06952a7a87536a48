import { isPath, localLink } from '../../shared/links'
import { pagePath } from '../../shared/page-path'
import { RESOLVE_ROUTE, SITE_ROUTE } from '../../shared/rest'
import type { RestSite } from '../../shared/rest'
import type { Entry } from '../cache/entry'
import type { CachedResponse } from '../cache/response'
import { ANY } from '../cache/tags'
import type { Connection } from './connection'
import type { RestSource } from './rest-source'
import type { RestTarget } from './rest-target'
import { languageHeaders } from './signing'

/** The site's data in one language. */
export function siteTarget(language?: string): RestTarget {
  const query = language ? `lang=${encodeURIComponent(language)}` : ''
  return { route: SITE_ROUTE, query, key: SITE_ROUTE + (query && `?${query}`), isPersonal: false }
}

/** Has a read whose `lang` is one of the site's languages answered as on a visit to that language's home page. `hostOf` reaches one that is on another host. */
export function sourceInLanguages(
  source: RestSource,
  readSiteEntry: () => Promise<Entry<CachedResponse>>,
  secrets: string[],
  hostOf?: (code: string) => Connection | undefined,
): RestSource {
  return async (target, priority) => {
    const code = target.route !== RESOLVE_ROUTE && target.query.includes('lang=') ? new URLSearchParams(target.query).get('lang') : null
    if (!code) return source(target, priority)

    const site = JSON.parse(String((await readSiteEntry()).value.identity.body)) as RestSite
    const language = site.languages?.find(each => each.code === code)
    const via = hostOf?.(code)
    const home = language ? (via ? '/' : localLink(language.home, site)) : ''
    if (!isPath(home)) {
      // The language may be added, and this answer has read nothing that would tell.
      const entry = await source(target, priority)
      return { ...entry, tags: [...entry.tags, ANY] }
    }

    // A plugin may close a route by its URL, which the visit does not have.
    const plain = target.route === SITE_ROUTE ? undefined : await source(target, priority)
    if (plain && (plain.value.identity.status !== 200 || plain.reuse === 'none')) return plain
    return source({ ...target, via, headers: { ...target.headers, ...languageHeaders(pagePath(home), target.route, secrets) } }, priority)
  }
}
