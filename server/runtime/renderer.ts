import { defineEventHandler, setResponseHeader } from 'h3'
import type { H3Event } from 'h3'
import { hasMiddleware } from '#platen/build'
import renderWithNuxt from '#platen/nuxt-renderer'
import { answersAtHand } from '../pages/answers-at-hand'
import { createDispatch } from '../pages/dispatch'
import { usePlaten } from '../platen'
import type { Platen } from '../platen'

/** Nuxt's page may turn out to be a feed or the like. */
async function render(event: H3Event): Promise<unknown> {
  const { caches, readRest } = usePlaten()
  // Middleware may guard the proxy, and the export records what passes it.
  if (!hasMiddleware && !import.meta.prerender) event.context.wpAnswerAt = answersAtHand(caches.rest, readRest)
  const html = await renderWithNuxt(event)
  const { wpDocument } = event.context
  if (wpDocument) setResponseHeader(event, 'content-type', wpDocument.type)
  return wpDocument?.body ?? html
}

/** Each of a network's sites has its own. */
const dispatches = new WeakMap<Platen, ReturnType<typeof createDispatch>>()

/** Stands in for Nuxt's renderer, so it sees only pages, and only after the site's middleware. */
export default defineEventHandler((event) => {
  const platen = usePlaten()
  if (!dispatches.has(platen)) dispatches.set(platen, createDispatch(platen, render))
  return dispatches.get(platen)!(event)
})
