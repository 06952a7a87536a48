import { getResponseHeader, sendRedirect, setResponseHeader, setResponseHeaders } from 'h3'
import type { H3Event } from 'h3'
import { isPreview, keepTracking, pagePath } from '../../shared/page-path'
import { encodeBytes } from '../../shared/percent-encoding'
import type { Gate, Priority } from '../base/gate'
import { Refusal } from '../base/refusal'
import type { BeginHandover } from '../cache/cdn'
import { CACHE_BYPASS, CACHE_MISS, cacheStatus, respond } from '../cache/respond'
import type { Purgeable } from '../cache/purge'
import type { CachedResponse } from '../cache/response'
import type { CacheView } from '../cache/view'
import { isInternal } from '../http/internal-request'
import { requestUrl } from '../http/request-url'
import type { Settings } from '../settings/settings'
import { DETECTS_HEADER } from '../wordpress/page-sides'
import type { FindPreferred } from './preference'
import type { PrivatePages } from './private-pages'
import { FailedRender, isPersonal, RELAYED_HEADER } from './render'
import type { PageFill } from './render'
import { isNotFor } from './wordpress-pages'

export interface PageServerOptions {
  settings: Settings
  cache: CacheView<CachedResponse>
  privatePages: Omit<PrivatePages, keyof Purgeable>
  fillPage: PageFill
  renders: Gate
  beginHandover: BeginHandover
  findPreferred: FindPreferred
}

/** Answers the visitor themselves. */
type Render = (event: H3Event) => unknown

export interface PageServer {
  /** Answers a GET or HEAD from the page cache, or where the page is not shared, with `render` or with `passOn` to WordPress. */
  serve: (event: H3Event, render: Render, passOn?: () => Promise<unknown>) => Promise<unknown>
  /** Renders for this visitor, past the page cache. */
  bypass: (event: H3Event, render: Render, priority?: Priority) => Promise<unknown>
  /** Redirects a visitor of the home page to their language, and says whether it has. */
  sendOn: (event: H3Event) => Promise<boolean>
}

/** The path has to fit into the request that resolves it, as a parameter. */
const MAX_PATH_BYTES = 4000

export function createPageServer({ settings, cache, privatePages, fillPage, renders, beginHandover, findPreferred }: PageServerOptions): PageServer {
  async function bypass(event: H3Event, render: Render, priority?: Priority): Promise<unknown> {
    setResponseHeader(event, 'cache-status', CACHE_BYPASS)
    // A CDN gives its own default lifetime to a response that names none, and no purge would reach it.
    if (settings.cdn && !getResponseHeader(event, 'cache-control')) setResponseHeader(event, 'cache-control', 'private, no-store')
    // A render within a render must not wait for the place that its parent holds.
    return isInternal(event.node.req) ? render(event) : renders.run(async () => render(event), priority)
  }

  async function sendOn(event: H3Event): Promise<boolean> {
    // While WordPress is down, the page for everyone will do.
    const preferred = await findPreferred(event).catch(() => undefined)
    if (!preferred) return false
    setResponseHeaders(event, { 'cache-control': 'private, no-store', 'cache-status': CACHE_BYPASS })
    await sendRedirect(event, keepTracking(preferred, requestUrl(event.node.req)), 302)
    return true
  }

  async function serve(event: H3Event, render: Render, passOn = (): Promise<unknown> => bypass(event, render)): Promise<unknown> {
    const url = requestUrl(event.node.req)
    const path = pagePath(url)
    if (encodeBytes(path).length > MAX_PATH_BYTES) {
      throw new Refusal(414, 'platen_url_too_long', `A page's path and query may be ${MAX_PATH_BYTES} bytes long, once encoded as a parameter.`)
    }
    if (isPreview(path)) setResponseHeaders(event, { 'cache-control': 'private, no-store', 'x-robots-tag': 'noindex, nofollow' })
    if (isPreview(path) || import.meta.dev || import.meta.prerender || settings.pageCacheBytes === 0) return bypass(event, render)

    const handOver = await beginHandover()
    if (privatePages.has(path)) return privatePages.isRelayed(path) ? passOn() : bypass(event, render)
    try {
      const lookup = await cache.fetch(path, fillPage(path, { isNested: isInternal(event.node.req) }))
      const page = lookup.entry.value
      if (isPersonal(page)) {
        const isRelayed = RELAYED_HEADER in page.identity.headers
        privatePages.add(path, lookup.entry, isRelayed)
        return await (isRelayed ? passOn() : bypass(event, render))
      }
      if (isNotFor(page, event.node.req.headers.cookie)) return await passOn()

      const detects = DETECTS_HEADER in page.identity.headers
      if (detects && await sendOn(event)) return

      const body = respond(event, page, cacheStatus(lookup))
      if (detects) setResponseHeader(event, 'cache-control', 'private, no-cache')
      else handOver(event, lookup.entry, 'page')
      const { location } = page.identity.headers
      if (location) setResponseHeader(event, 'location', keepTracking(location, url))
      return body
    }
    catch (error) {
      if (error instanceof FailedRender) return respond(event, error.response, CACHE_MISS)
      throw error
    }
  }

  return { serve, bypass, sendOn }
}
