import { send, setResponseHeaders, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'
import { useRuntimeConfig } from 'nitropack/runtime'
import { Refusal } from '../base/refusal'
import type { Site } from './table'

/** These are the same for every site, and are needed while WordPress is down. */
export const isForProcess = (url: string): boolean => /^\/(?:_nuxt\/|api\/(?:health|metrics|purge)(?:\?|$))/.test(url)

/**
 * Makes a request look as it would to a front end of that site alone, whose base has the site's path. h3 and Nuxt's
 * routes know only the one base, so they get the URL without that path.
 */
export function enterSite(event: H3Event, site: Site, base: string): void {
  const { req: request } = event.node
  const below = (request.url ?? '/').slice(base.length)
  const hasPath = below.slice(0, site.path.length).toLowerCase() === site.path.toLowerCase() && /^(?:[/?]|$)/.test(below.slice(site.path.length))
  const rest = hasPath ? below.slice(site.path.length) : below
  // A render's own requests come with the path or without.
  request.originalUrl = base + site.path + rest
  event._path = request.url = base + (rest.startsWith('/') ? rest : `/${rest}`)

  event.context.nitro ??= { errors: [] }
  const { app, public: published } = useRuntimeConfig(event)
  published.siteUrl = site.siteUrl ?? ''
  // All sites load one copy of the build's files.
  if (site.path) Object.assign(app, { cdnURL: app.cdnURL || app.baseURL, baseURL: `${app.baseURL}${site.path.slice(1)}/` })
}

function answer(event: H3Event, status: number, text: string): Promise<void> {
  setResponseStatus(event, status)
  setResponseHeaders(event, { 'cache-control': 'no-store', ...status === 503 && { 'retry-after': 10 } })
  return send(event, `${text}\n`, 'text/plain; charset=utf-8')
}

/** For a site that has been archived, suspended or deleted. */
export const answerGone = (event: H3Event): Promise<void> => answer(event, 410, 'This site is no longer available.')

/** For when the list of sites has never been read. To guess could show another site. */
export function answerUnknown(event: H3Event, error: unknown): Promise<void> {
  if (!(error instanceof Refusal)) throw error
  return answer(event, 503, error.message)
}
