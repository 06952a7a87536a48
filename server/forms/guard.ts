import type { H3Event } from 'h3'
import { RateLimiterMemory } from 'rate-limiter-flexible'
import { Refusal } from '../base/refusal'
import type { Settings } from '../settings/settings'
import { isFromElsewhere, visitorAddress } from './visitor'

const WRITES_A_MINUTE = 10

export function requireOwnOrigin(event: H3Event, { siteUrl }: Settings): void {
  if (isFromElsewhere(event, siteUrl)) throw new Refusal(403, 'platen_other_origin', 'This was sent from another site.')
}

/** Counts an address's write of some kind, and says whether it is within the limit. */
export type CountWrite = (kind: string, address: string, perMinute: number) => Promise<boolean>

export function createWriteCounter(): CountWrite {
  const limiters = new Map<number, RateLimiterMemory>()
  return (kind, address, perMinute) => {
    if (!limiters.has(perMinute)) limiters.set(perMinute, new RateLimiterMemory({ points: perMinute, duration: 60 }))
    return limiters.get(perMinute)!.consume(`${kind} ${address}`).then(() => true, () => false)
  }
}

/** Counts a write, and throws a `Refusal` for one too many of its kind from its address. */
export type RateLimit = (event: H3Event, kind: string, perMinute?: number) => Promise<void>

export function createRateLimit(countWrite: CountWrite, { trustedProxies }: Settings): RateLimit {
  return async (event, kind, perMinute = WRITES_A_MINUTE) => {
    if (await countWrite(kind, visitorAddress(event, trustedProxies), perMinute)) return
    throw new Refusal(429, 'platen_rate_limited', 'Too many tries. Wait a minute, then send this again.', { 'retry-after': '60' })
  }
}
