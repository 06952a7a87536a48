import { defineEventHandler, sendRedirect, setResponseHeader, setResponseHeaders } from 'h3'
import type { H3Event } from 'h3'
import renderWithNuxt from '#platen/nuxt-renderer'
import { Overload } from '../base/gate'
import { CACHE_MISS } from '../cache/respond'
import { currentSources } from '../cache/sources'
import { answerForm, isFormPost } from '../forms/answer'
import { refuse, requireMethod } from '../http/refuse'
import { jsonPageOf, renderJson } from '../pages/json'
import { scriptCallTarget } from '../pages/script-calls'
import { usePlaten } from '../platen'

/** Rendering the site's own 503 page would cost what there is none of. */
const BUSY_PAGE = '<!DOCTYPE html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Busy</title>'
  + '<main><h1>This site is very busy</h1><p>Please try again in a few seconds.</p></main></html>'

/** Gives a page's JSON, or renders with Nuxt, whose page may turn out to be a feed or the like. */
async function render(event: H3Event): Promise<unknown> {
  const jsonPage = event.context.wpForm || event.path.startsWith('/__nuxt') ? undefined : jsonPageOf(event)
  if (jsonPage) {
    const { readRest, settings } = usePlaten()
    return renderJson(event, jsonPage, readRest, settings.siteUrl).catch((error: unknown) => refuse(event, error))
  }

  const html = await renderWithNuxt(event)
  const { wpDocument } = event.context
  if (wpDocument) setResponseHeader(event, 'content-type', wpDocument.type)
  return wpDocument?.body ?? html
}

/** Stands in for Nuxt's renderer, so it sees only pages, and only after the site's middleware. */
export default defineEventHandler(async (event) => {
  // The page cache's own request, or one of Nuxt's for an error page or a server component.
  if (currentSources() || event.path.startsWith('/__nuxt')) return render(event)

  const { settings, forms, pages, readRest } = usePlaten()
  try {
    const target = await scriptCallTarget(event, readRest, settings.siteUrl)
    if (target) {
      setResponseHeader(event, 'cache-control', 'no-store')
      return await sendRedirect(event, target, 307)
    }
    if (isFormPost(event)) return await answerForm(event, settings, forms, () => pages.bypass(event, render, { isUrgent: true }))
    requireMethod(event, ['GET', 'HEAD'])
    return await pages.serve(event, render)
  }
  catch (error) {
    const refusal = refuse(event, error)
    if (!(error instanceof Overload)) return refusal
    setResponseHeaders(event, { 'content-type': 'text/html;charset=utf-8', 'cache-status': CACHE_MISS })
    return BUSY_PAGE
  }
})
