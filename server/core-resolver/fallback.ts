import { SITE_ROUTE } from '../../shared/rest'
import type { Log } from '../base/log'
import type { Entry } from '../cache/entry'
import { prepareResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { trackSources } from '../cache/sources'
import type { Sources } from '../cache/sources'
import { ANY } from '../cache/tags'
import type { CacheView } from '../cache/view'
import { saysRouteIsMissing } from '../wordpress/plugin-routes'
import type { Fallback } from '../wordpress/plugin-routes'
import { createRestCache } from '../wordpress/rest-cache'
import { jsonHeaders } from '../wordpress/rest-source'
import type { RestSource } from '../wordpress/rest-source'
import type { RestTarget } from '../wordpress/rest-target'
import type { Made } from './answers'
import { readCatalog } from './catalog'
import { createCoreApi } from './core-api'
import { resolve } from './resolve'
import { describeSite } from './site'
import { createThemeReader, THEME_ROUTE } from './theme'
import type { Visit } from './visit'

export interface FallbackOptions {
  cache: CacheView<CachedResponse>
  askWordPress: RestSource
  visit: Visit
  maxAgeMs: number
  log: Log
}

/** As background work, it waits for aged parts to refresh. Otherwise a new answer would be made of old ones. */
const fromFreshParts = <T>(work: () => Promise<T>): Promise<[T, Sources]> => trackSources(true, work)

/** Answers the plugin's two routes from core's REST API, whose answers are kept in the REST cache as parts. */
export function createFallback({ cache, askWordPress, visit, maxAgeMs, log }: FallbackOptions): Fallback {
  async function toEntry(target: RestTarget, { body, headers }: Made, { entries }: Sources): Promise<Entry<CachedResponse>> {
    const isShared = !target.isPersonal && entries.every(entry => entry.reuse !== 'none')
    const response = await prepareResponse(200, { ...jsonHeaders(isShared), ...headers }, Buffer.from(JSON.stringify(body)))
    return {
      value: response,
      bytes: response.bytes,
      tags: [ANY],
      freshUntil: Math.min(Date.now() + maxAgeMs, ...entries.map(entry => entry.freshUntil)),
      reuse: isShared ? 'store' : 'none',
    }
  }

  const readCore = createRestCache(cache, askWordPress)
  const readTheme = createThemeReader(createCoreApi(readCore), visit)

  const makePart: RestSource = async (target, priority) => {
    if (target.route !== THEME_ROUTE) return askWordPress(target, priority)
    const [body, sources] = await fromFreshParts(readTheme)
    return toEntry(target, { body }, sources)
  }
  const api = createCoreApi(createRestCache(cache, makePart))

  async function make({ route, query }: RestTarget): Promise<Made> {
    const catalog = await readCatalog(api)
    return route === SITE_ROUTE ? { body: await describeSite(catalog) } : resolve(catalog, visit, new URLSearchParams(query).get('path') ?? '')
  }

  /** The 404 is cached like any answer, so WordPress is asked again only once it has aged or been purged. */
  async function isStillMissing(route: string): Promise<boolean> {
    return saysRouteIsMissing((await readCore({ route, query: '', key: `part:${route}`, isPersonal: false, isPart: true })).response)
  }

  return {
    async answer(target) {
      log.once('no_plugin', `WordPress does not have the Platen plugin, so pages come from its core REST API, and edits show after ${maxAgeMs / 1000} s. `
      + 'The plugin adds purging on save, one request a page, menus, widgets, block styles, previews, comment and password forms, and every redirect. '
      + 'Install it into wp-content/mu-plugins/ with "npx platen plugin".')
      const [made, sources] = await fromFreshParts(() => make(target))
      return toEntry(target, made, sources)
    },
    async answerIfStillMissing(target) {
      const [made, sources] = await fromFreshParts(async () => await isStillMissing(target.route) ? make(target) : undefined)
      return made && toEntry(target, made, sources)
    },
  }
}
