import { defineEventHandler, setResponseHeader } from 'h3'
import type { H3Event } from 'h3'
import renderWithNuxt from '#platen/nuxt-renderer'
import { keepTracking, pagePath } from '../../shared/page-path'
import { encodeBytes } from '../../shared/percent-encoding'
import { CACHE_BYPASS, CACHE_MISS, cacheStatus, respond } from '../cache/respond'
import { currentSources } from '../cache/sources'
import { usePlaten } from '../platen'
import { refuse, Refusal, requireMethod } from '../refusal'
import { requestUrl } from '../request-url'
import { FailedRender, isPersonal, renderPage } from './render'

/** The path has to fit into the request that resolves it, as a parameter. */
const MAX_PATH_BYTES = 4000

function bypass(event: H3Event): unknown {
  setResponseHeader(event, 'cache-status', CACHE_BYPASS)
  return renderWithNuxt(event)
}

/** Stands in for Nuxt's renderer, so it sees only pages, and only after the site's middleware. */
export default defineEventHandler(async (event) => {
  // The page cache's own request, or one of Nuxt's for an error page or a server component.
  if (currentSources() || event.path.startsWith('/__nuxt')) return renderWithNuxt(event)

  const { settings, caches } = usePlaten()
  try {
    requireMethod(event, ['GET', 'HEAD'])
    const url = requestUrl(event.node.req)
    const path = pagePath(url)
    if (encodeBytes(path).length > MAX_PATH_BYTES) {
      throw new Refusal(414, 'platen_url_too_long', `A page's path and query may be ${MAX_PATH_BYTES} bytes long, once encoded as a parameter.`)
    }
    if (import.meta.dev || import.meta.prerender || settings.pageCacheBytes === 0) return await bypass(event)

    const lookup = await caches.pages.fetch(path, reason => renderPage(path, reason === 'refresh', settings))
    const page = lookup.entry.value
    if (isPersonal(page)) return await bypass(event)

    const body = respond(event, page, cacheStatus(lookup))
    const { location } = page.identity.headers
    if (location) setResponseHeader(event, 'location', keepTracking(location, url))
    return body
  }
  catch (error) {
    return error instanceof FailedRender ? respond(event, error.response, CACHE_MISS) : refuse(event, error)
  }
})
