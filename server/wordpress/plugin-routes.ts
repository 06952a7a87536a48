import { RESOLVE_ROUTE, SITE_ROUTE } from '../../shared/rest'
import type { Entry } from '../cache/entry'
import type { CachedResponse } from '../cache/response'
import { lacksRoute } from './answer'
import type { RestSource } from './rest-source'
import type { RestTarget } from './rest-target'

/** Makes the answers of the plugin's two routes for a WordPress that lacks them. */
export interface Fallback {
  /** For a route that WordPress has just said that it lacks. */
  answer: (target: RestTarget) => Promise<Entry<CachedResponse>>
  /** For a route that it lacked earlier. Undefined when the plugin has been installed since. */
  answerIfStillMissing: (target: RestTarget) => Promise<Entry<CachedResponse> | undefined>
}

const PLUGIN_ROUTES = new Set([SITE_ROUTE, RESOLVE_ROUTE])

export function saysRouteIsMissing({ identity: { status, body } }: CachedResponse): boolean {
  return status === 404 && lacksRoute({ status, json: body.toString() })
}

/** Asks WordPress, and turns to the fallback only for a route of the plugin's that WordPress has said it lacks. */
export function orFallback(askWordPress: RestSource, fallback: Fallback): RestSource {
  const missing = new Set<string>()

  return async (target, priority) => {
    const { route } = target
    if (missing.has(route)) {
      const made = await fallback.answerIfStillMissing(target)
      if (made) return made
      missing.delete(route)
    }

    const entry = await askWordPress(target, priority)
    if (!PLUGIN_ROUTES.has(route) || !saysRouteIsMissing(entry.value)) return entry
    missing.add(route)
    return fallback.answer(target)
  }
}
