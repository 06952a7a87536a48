import { getResponseHeader, setResponseHeader, setResponseHeaders } from 'h3'
import type { H3Event } from 'h3'
import { isPreview, keepTracking, pagePath } from '../../shared/page-path'
import { encodeBytes } from '../../shared/percent-encoding'
import { CACHE_BYPASS, CACHE_MISS, cacheStatus, respond } from '../cache/respond'
import type { Priority } from '../gate'
import { usePlaten } from '../platen'
import { Refusal } from '../refusal'
import { isInternal, requestUrl } from '../request-url'
import { FailedRender, isPersonal } from './render'

/** The path has to fit into the request that resolves it, as a parameter. */
const MAX_PATH_BYTES = 4000

type Render = (event: H3Event) => unknown

export async function bypass(event: H3Event, render: Render, priority?: Priority): Promise<unknown> {
  const { settings, gates } = usePlaten()
  setResponseHeader(event, 'cache-status', CACHE_BYPASS)
  // A CDN gives its own default lifetime to a response that names none, and no purge would reach it.
  if (settings.cdn && !getResponseHeader(event, 'cache-control')) setResponseHeader(event, 'cache-control', 'private, no-store')
  // A render within a render must not wait for the place that its parent holds.
  return isInternal(event.node.req) ? render(event) : gates.renders.run(async () => render(event), priority)
}

/** Answers a GET or HEAD from the page cache. `render` answers the visitor themselves where the page is not shared. */
export async function servePage(event: H3Event, render: Render): Promise<unknown> {
  const { settings, caches, fillPage, beginHandover } = usePlaten()
  const url = requestUrl(event.node.req)
  const path = pagePath(url)
  if (encodeBytes(path).length > MAX_PATH_BYTES) {
    throw new Refusal(414, 'platen_url_too_long', `A page's path and query may be ${MAX_PATH_BYTES} bytes long, once encoded as a parameter.`)
  }
  if (isPreview(path)) setResponseHeaders(event, { 'cache-control': 'private, no-store', 'x-robots-tag': 'noindex, nofollow' })
  if (isPreview(path) || import.meta.dev || import.meta.prerender || settings.pageCacheBytes === 0) return bypass(event, render)

  const handOver = await beginHandover()
  try {
    const lookup = await caches.pages.fetch(path, fillPage(path, { isNested: isInternal(event.node.req) }))
    const page = lookup.entry.value
    if (isPersonal(page)) return await bypass(event, render)

    const body = respond(event, page, cacheStatus(lookup))
    handOver(event, lookup.entry, 'page')
    const { location } = page.identity.headers
    if (location) setResponseHeader(event, 'location', keepTracking(location, url))
    return body
  }
  catch (error) {
    if (error instanceof FailedRender) return respond(event, error.response, CACHE_MISS)
    throw error
  }
}
