import { shareRuns, within } from '../base/timing'

export interface LeaseOptions {
  /** Hears all that was published before the call. False when Redis cannot say. */
  askRedis: () => Promise<boolean>
  readJournal: () => Promise<boolean>
  /** False while the instance follows the journal in any case. */
  isNeeded: () => boolean
}

export interface Lease {
  /** Also renews a lease that is about to lapse, in the background. */
  hasLapsed: () => boolean
  /** Waits until a lease that has lapsed is renewed. False when it could not be. */
  hold: () => Promise<boolean>
}

const RENEW_MS = 500

/** Less than the 0.8 s by which a webhook is acknowledged late when Redis has not taken its purge. */
const LEASE_MS = 750

/** After this, a visitor waits for the journal in place of Redis. */
const PATIENCE_MS = 250

const MAX_WAIT_MS = 2000

/**
 * A Redis that has fallen silent looks like one with no purge to tell of. So memory is trusted only for a moment after
 * Redis has last answered. Visitors renew that lease, and not a timer, so an instance that has none sends nothing for it.
 */
export function createLease({ askRedis, readJournal, isNeeded }: LeaseOptions): Lease {
  let heardAt = -Infinity
  let renewing: Promise<unknown> | undefined
  let holding: Promise<boolean> | undefined

  async function renewBy(ask: () => Promise<boolean>): Promise<boolean> {
    const askedAt = performance.now()
    const hasHeardAll = await ask()
    if (hasHeardAll) heardAt = Math.max(heardAt, askedAt)
    return hasHeardAll
  }

  const renew = shareRuns(() => renewBy(askRedis))

  function hasLapsed(): boolean {
    const age = performance.now() - heardAt
    if (age < RENEW_MS) return false
    if (!isNeeded()) return holding !== undefined
    if (age >= LEASE_MS) return true
    renewing ??= renew().finally(() => (renewing = undefined))
    return false
  }

  async function regain(): Promise<boolean> {
    const byRedis = renew()
    if (await within(PATIENCE_MS, byRedis)) return true
    const byJournal = renewBy(readJournal)
    return await within(MAX_WAIT_MS, Promise.race([byJournal, byRedis.then(isRenewed => isRenewed || byJournal)])) ?? false
  }

  return {
    hasLapsed,
    hold: async () => !hasLapsed() || (holding ??= regain().finally(() => (holding = undefined))),
  }
}
