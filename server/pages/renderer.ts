import { defineEventHandler, setResponseHeader, setResponseHeaders } from 'h3'
import type { H3Event } from 'h3'
import renderWithNuxt from '#platen/nuxt-renderer'
import { isPreview, keepTracking, pagePath } from '../../shared/page-path'
import { encodeBytes } from '../../shared/percent-encoding'
import { CACHE_BYPASS, CACHE_MISS, cacheStatus, respond } from '../cache/respond'
import { currentSources } from '../cache/sources'
import { answerForm, isFormPost } from '../forms/answer'
import { usePlaten } from '../platen'
import { refuse, Refusal, requireMethod } from '../refusal'
import { requestUrl } from '../request-url'
import { FailedRender, isPersonal, renderPage } from './render'

/** The path has to fit into the request that resolves it, as a parameter. */
const MAX_PATH_BYTES = 4000

/** Renders with Nuxt, whose page may turn out to be a feed or the like. */
async function render(event: H3Event): Promise<unknown> {
  const html = await renderWithNuxt(event)
  const { wpDocument } = event.context
  if (wpDocument) setResponseHeader(event, 'content-type', wpDocument.type)
  return wpDocument?.body ?? html
}

function bypass(event: H3Event): Promise<unknown> {
  setResponseHeader(event, 'cache-status', CACHE_BYPASS)
  return render(event)
}

/** Stands in for Nuxt's renderer, so it sees only pages, and only after the site's middleware. */
export default defineEventHandler(async (event) => {
  // The page cache's own request, or one of Nuxt's for an error page or a server component.
  if (currentSources() || event.path.startsWith('/__nuxt')) return render(event)

  const { settings, caches, submitForm } = usePlaten()
  try {
    if (isFormPost(event)) return await answerForm(event, submitForm, bypass)
    requireMethod(event, ['GET', 'HEAD'])
    const url = requestUrl(event.node.req)
    const path = pagePath(url)
    if (encodeBytes(path).length > MAX_PATH_BYTES) {
      throw new Refusal(414, 'platen_url_too_long', `A page's path and query may be ${MAX_PATH_BYTES} bytes long, once encoded as a parameter.`)
    }
    if (isPreview(path)) setResponseHeaders(event, { 'cache-control': 'private, no-store', 'x-robots-tag': 'noindex, nofollow' })
    if (isPreview(path) || import.meta.dev || import.meta.prerender || settings.pageCacheBytes === 0) return await bypass(event)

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
