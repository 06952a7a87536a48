import { setResponseHeaders, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'
import { CACHE_HIT, chooseReply } from './response'
import type { CachedResponse } from './response'
import type { Lookup } from './entry'

export const CACHE_BYPASS = 'platen; fwd=bypass'
export const CACHE_MISS = 'platen; fwd=uri-miss'

/** The Cache-Status header of RFC 9211, where a negative `ttl` marks a stale hit. */
export function cacheStatus({ entry, result }: Lookup<unknown>): string {
  if (result === 'hit') return CACHE_HIT
  if (result === 'stale') return `${CACHE_HIT}; ttl=${Math.min(-1, Math.floor((entry.freshUntil - Date.now()) / 1000))}`
  if (result === 'collapsed') return `${CACHE_MISS}; collapsed`
  return entry.reuse === 'store' ? `${CACHE_MISS}; stored` : CACHE_MISS
}

/** Sets a cached response's status and headers on an event, and returns the body for h3 to send. */
export function respond(event: H3Event, response: CachedResponse, status: string): Buffer | null {
  const reply = chooseReply(response, event.node.req.headers)
  setResponseStatus(event, reply.status)
  setResponseHeaders(event, { ...reply.headers, 'cache-status': status })
  return reply.body ?? null
}

export function forbidsSharing(cacheControl: string | null): boolean {
  return /(?:^|,)\s*(?:private|no-store)\b/i.test(cacheControl ?? '')
}
