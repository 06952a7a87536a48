import { defineEventHandler, setResponseHeader } from 'h3'
import type { H3Event } from 'h3'
import renderWithNuxt from '#platen/nuxt-renderer'
import { currentSources } from '../cache/sources'
import { answerForm, isFormPost } from '../forms/answer'
import { usePlaten } from '../platen'
import { refuse, requireMethod } from '../refusal'
import { bypass, servePage } from './serve'

/** Renders with Nuxt, whose page may turn out to be a feed or the like. */
async function render(event: H3Event): Promise<unknown> {
  const html = await renderWithNuxt(event)
  const { wpDocument } = event.context
  if (wpDocument) setResponseHeader(event, 'content-type', wpDocument.type)
  return wpDocument?.body ?? html
}

/** Stands in for Nuxt's renderer, so it sees only pages, and only after the site's middleware. */
export default defineEventHandler(async (event) => {
  // The page cache's own request, or one of Nuxt's for an error page or a server component.
  if (currentSources() || event.path.startsWith('/__nuxt')) return render(event)

  try {
    if (isFormPost(event)) return await answerForm(event, usePlaten().submitForm, () => bypass(event, render))
    requireMethod(event, ['GET', 'HEAD'])
    return await servePage(event, render)
  }
  catch (error) {
    return refuse(event, error)
  }
})
