import { RESOLVE_ROUTE, SITE_ROUTE } from '../../shared/rest'
import { prepareResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { trackSources } from '../cache/sources'
import type { Sources } from '../cache/sources'
import type { Entry } from '../cache/entry'
import { ANY } from '../cache/tags'
import type { Log } from '../log'
import { lacksRoute } from '../wordpress/answer'
import { jsonHeaders } from '../wordpress/rest-cache'
import type { Fallback, ReadRest } from '../wordpress/rest-cache'
import type { RestTarget } from '../wordpress/rest-target'
import type { Made } from './answers'
import { readCatalog } from './catalog'
import { createCoreApi } from './core-api'
import { resolve } from './resolve'
import { describeSite } from './site'
import { createThemeReader, THEME_ROUTE } from './theme'
import type { Visit } from './visit'

export interface FallbackOptions {
  readRest: ReadRest
  visit: Visit
  maxAgeMs: number
  log: Log
}

const isMissing = ({ identity: { status, body } }: CachedResponse): boolean => status === 404 && lacksRoute({ status, json: body.toString() })

/** Answers the plugin's two routes from core's REST API, for as long as WordPress lacks them. */
export function createFallback({ readRest, visit, maxAgeMs, log }: FallbackOptions): Fallback {
  const api = createCoreApi(readRest)
  const readTheme = createThemeReader(api, visit)
  const missing = new Set<string>()

  async function make({ route, query }: RestTarget): Promise<Made> {
    if (route === THEME_ROUTE) return { body: await readTheme() }
    const catalog = await readCatalog(api)
    return route === SITE_ROUTE ? { body: describeSite(catalog) } : resolve(catalog, visit, new URLSearchParams(query).get('path') ?? '')
  }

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

  /** The 404 is cached like any answer, so WordPress is asked again only once it has aged or been purged. */
  async function isStillMissing(route: string): Promise<boolean> {
    return isMissing((await readRest({ route, query: '', key: `part:${route}`, isPersonal: false, isPart: true })).response)
  }

  return async function fallBack(target, ask) {
    const { route } = target
    const isPlugins = !target.isPart && (route === SITE_ROUTE || route === RESOLVE_ROUTE)
    if (!isPlugins && route !== THEME_ROUTE) return ask()

    const wasMissing = missing.has(route)
    if (isPlugins && !wasMissing) {
      const entry = await ask()
      if (!isMissing(entry.value)) return entry
      missing.add(route)
      log.once('no_plugin', `WordPress does not have the Platen plugin, so pages come from its core REST API, and edits show after ${maxAgeMs / 1000} s. `
      + 'The plugin adds purging on save, one request a page, menus, widgets, block styles, previews, comment and password forms, and every redirect. '
      + 'Install it into wp-content/mu-plugins/ with "npx platen plugin".')
    }

    // As background work, it waits for aged parts to refresh. Otherwise a new answer would be made of old ones.
    const [made, sources] = await trackSources(true, async () => wasMissing && !await isStillMissing(route) ? undefined : make(target))
    if (made) return toEntry(target, made, sources)
    missing.delete(route)
    return fallBack(target, ask)
  }
}
