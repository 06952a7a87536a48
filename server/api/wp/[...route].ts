import { defineEventHandler, setResponseHeader } from 'h3'
import { getRouteRules } from 'nitropack/runtime'
import { hasMiddleware } from '#platen/build'
import { PROXY_BASE, RESOLVE_ROUTE, SITE_VERSION_HEADER } from '../../../shared/rest'
import { Outage } from '../../base/outage'
import { CACHE_BYPASS, CACHE_MISS, respond } from '../../cache/respond'
import { CACHE_HIT } from '../../cache/response'
import { isInternal } from '../../http/internal-request'
import { refuse, requireMethod } from '../../http/refuse'
import { requestUrl } from '../../http/request-url'
import { appResolve } from '../../pages/app-resolve'
import { usePlaten } from '../../platen'
import { hasSession } from '../../relay/session'
import { parseRestTarget } from '../../wordpress/rest-target'
import { siteVersion } from '../../wordpress/shortcuts'

export default defineEventHandler(async (event) => {
  const { settings, caches, shortcuts, sides, readRest, relay, beginHandover } = usePlaten()
  try {
    requireMethod(event, ['GET', 'HEAD'])
    const url = requestUrl(event.node.req)
    const target = parseRestTarget(url.slice(url.indexOf(PROXY_BASE) + PROXY_BASE.length), settings.namespaces)

    const app = target.route === RESOLVE_ROUTE ? appResolve(event, target, settings, sides) : undefined
    const early = await app?.before()
    if (early) return respond(event, early, CACHE_BYPASS)

    const handOver = await beginHandover()
    const { response, cacheStatus, entry } = await readRest(target)
    const late = await app?.after(response)
    if (late) return respond(event, late, cacheStatus)
    // A gate may let this visitor in.
    const isRefused = !app && [401, 403].includes(response.identity.status) && settings.relay && hasSession(event.node.req.headers.cookie)
    if (isRefused) return await relay(event, { path: `/?rest_route=${target.route}&${target.query}`, render: async () => respond(event, response, cacheStatus) })
    // A CDN would keep the version for as long as this answer, which a change of the menu does not purge.
    if (target.route === RESOLVE_ROUTE) setResponseHeader(event, SITE_VERSION_HEADER, settings.cdn ? 'unknown' : siteVersion(caches.rest))
    // Middleware may guard the proxy, or add headers that depend on the request.
    if (cacheStatus === CACHE_HIT && !hasMiddleware && !isInternal(event.node.req)) shortcuts.add(url, target, getRouteRules(event).headers)
    const body = respond(event, response, cacheStatus)
    handOver(event, entry, 'answer')
    return body
  }
  catch (error) {
    setResponseHeader(event, 'cache-status', error instanceof Outage ? CACHE_MISS : CACHE_BYPASS)
    return refuse(event, error)
  }
})
