import { shareRuns, within } from '../base/timing'
import type { FollowedJournal } from '../cache/peers'

export interface LeaseOptions {
  /** Hears all that was published before the call. False when Redis cannot say. */
  askRedis: () => Promise<boolean>
  /** Whether every purge can be expected to come through Redis. Otherwise the journal is being read at short intervals. */
  trustsRedis: () => boolean
  journal: () => Pick<FollowedJournal, 'confirm' | 'status'>
}

export interface Lease {
  /** Also renews a lease that is about to lapse, in the background. */
  hasLapsed: () => boolean
  /** Waits until a lease that has lapsed is renewed. False when it could not be. */
  hold: () => Promise<boolean>
  /** How long it will hold without a renewal. */
  leftMs: () => number
}

const RENEW_MS = 500

/** Less than the 0.8 s by which a webhook is acknowledged late when Redis may not have carried its purge. */
const LEASE_MS = 750

/** After this, a visitor waits for the journal in place of Redis. */
const PATIENCE_MS = 250

const MAX_WAIT_MS = 2000

/**
 * A Redis that has fallen silent looks like one with no purge to tell of. So memory is trusted only for a moment after
 * Redis or the journal was last asked. Visitors renew that lease, and not a timer, so an idle instance sends nothing for it.
 */
export function createLease({ askRedis, trustsRedis, journal }: LeaseOptions): Lease {
  const askedAt = { redis: -Infinity, journal: -Infinity }
  let renewing: Promise<unknown> | undefined
  let regaining: Promise<boolean> | undefined
  /** Neither has answered in time. Nobody waits again until one has. */
  let isWaived = false

  /** Every purge before this moment has been heard. */
  function completeAt(): number {
    const lastRead = performance.now() - (Date.now() - (journal().status.completeAt ?? -Infinity))
    return Math.max(lastRead, askedAt.journal, trustsRedis() ? askedAt.redis : -Infinity)
  }

  async function renewBy(source: keyof typeof askedAt, ask: () => Promise<boolean>): Promise<boolean> {
    const now = performance.now()
    const hasHeardAll = await ask()
    if (hasHeardAll) askedAt[source] = Math.max(askedAt[source], now)
    return hasHeardAll
  }

  const renew = shareRuns(async () => trustsRedis() && await renewBy('redis', askRedis) && trustsRedis())

  function hasLapsed(): boolean {
    const now = performance.now()
    if (now - askedAt.redis < RENEW_MS && trustsRedis()) return isWaived = false
    const age = now - completeAt()
    if (age >= LEASE_MS && !isWaived) return true
    if (age < LEASE_MS) isWaived = false
    if (age >= RENEW_MS && trustsRedis()) renewing ??= renew().finally(() => (renewing = undefined))
    return false
  }

  async function regain(): Promise<boolean> {
    const byRedis = renew()
    if (await within(PATIENCE_MS, byRedis)) return true
    const byJournal = renewBy('journal', journal().confirm)
    const either = Promise.race([byJournal, byRedis.then(isRenewed => isRenewed || byJournal)])
    isWaived = !await within(MAX_WAIT_MS, either)
    return !isWaived
  }

  async function hold(): Promise<boolean> {
    const needed = performance.now() - LEASE_MS
    if (!hasLapsed()) return !isWaived
    // A renewal that is under way may have begun too early for this visitor.
    while (completeAt() < needed) {
      if (!await (regaining ??= regain().finally(() => (regaining = undefined)))) return false
    }
    return true
  }

  return { hasLapsed, hold, leftMs: () => isWaived ? RENEW_MS : LEASE_MS - (performance.now() - completeAt()) }
}
