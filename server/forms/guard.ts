import type { H3Event } from 'h3'
import { RateLimiterMemory } from 'rate-limiter-flexible'
import { Refusal } from '../base/refusal'
import type { Settings } from '../settings/settings'
import { isFromElsewhere, visitorAddress } from './visitor'

const WRITES_A_MINUTE = 10

export function requireOwnOrigin(event: H3Event, { siteUrl }: Settings): void {
  if (isFromElsewhere(event, siteUrl)) throw new Refusal(403, 'platen_other_origin', 'This was sent from another site.')
}

/** Counts a write, and throws a `Refusal` for one too many from its address. */
export type RateLimit = (event: H3Event, settings: Settings) => Promise<void>

export function createRateLimit(perMinute = WRITES_A_MINUTE): RateLimit {
  const limiter = new RateLimiterMemory({ points: perMinute, duration: 60 })
  return async (event, { trustedProxies }) => {
    await limiter.consume(visitorAddress(event, trustedProxies)).catch(() => {
      throw new Refusal(429, 'platen_rate_limited', 'Too many tries. Wait a minute, then send this again.', { 'retry-after': '60' })
    })
  }
}
