import { defineEventHandler, setResponseHeader } from 'h3'
import type { H3Event } from 'h3'
import { hasMiddleware, hasNodeEntry } from '#platen/build'
import renderWithNuxt from '#platen/nuxt-renderer'
import { createPacer } from '../base/pacer'
import { answersAtHand } from '../pages/answers-at-hand'
import { createDispatch } from '../pages/dispatch'
import { usePlaten } from '../platen'
import type { Platen } from '../platen'

const pace = hasNodeEntry && !import.meta.prerender ? createPacer() : undefined

function createRender({ caches, readRest }: Platen): (event: H3Event) => Promise<unknown> {
  // Middleware may guard the proxy, and the export records what passes it.
  const answerAt = hasMiddleware || import.meta.prerender ? undefined : answersAtHand(caches.rest, readRest)
  return async (event) => {
    event.context.wpAnswerAt = answerAt
    await pace?.()
    const html = await renderWithNuxt(event)
    // Nuxt's page may turn out to be a feed or the like.
    const { wpDocument } = event.context
    if (wpDocument) setResponseHeader(event, 'content-type', wpDocument.type)
    return wpDocument?.body ?? html
  }
}

/** Each of a network's sites has its own. */
const dispatches = new WeakMap<Platen, ReturnType<typeof createDispatch>>()

/** Stands in for Nuxt's renderer, so it sees only pages, and only after the site's middleware. */
export default defineEventHandler((event) => {
  const platen = usePlaten()
  if (!dispatches.has(platen)) dispatches.set(platen, createDispatch(platen, createRender(platen)))
  return dispatches.get(platen)!(event)
})
