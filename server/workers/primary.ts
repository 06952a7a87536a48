import { inBackground } from '../base/background'
import { Overload } from '../base/gate'
import type { Gate } from '../base/gate'
import { shareRuns } from '../base/timing'
import type { Tier } from '../cache/entry'
import type { CachedResponse } from '../cache/response'
import type { CatchUp } from '../purge/catch-up'
import type { JournalState, PrimaryCalls, SentEntry, WorkerCalls } from './calls'
import { openChannel } from './channel'
import type { Call, Port } from './channel'
import { fromSent, toSent } from './loans'

/** The primary, as a worker reaches it. Each part stands in for one that a single process has itself. */
export interface Primary {
  call: Call<PrimaryCalls>
  /** Must come before the worker takes a request. */
  join: (own: Omit<WorkerCalls, 'stop'>) => void
  gate: (name: string) => Gate
  tier: (name: string) => Tier<CachedResponse>
  catchUp: CatchUp
  /** Runs the primary's barrier. */
  pass: () => Promise<boolean>
  /** With Redis: whether a purge may have gone unheard, so that memory is not to be used before `pass`. */
  isBehind: () => boolean
  /** Runs `pass` if need be. */
  keepUp: () => Promise<boolean>
  /** Settles when the primary asks this worker to stop. */
  stopped: Promise<void>
}

/** The primary renews its own trust in Redis at about this much before it ends. */
const RENEW_AHEAD_MS = 240

export function connectToPrimary(): Primary {
  const own = {} as WorkerCalls
  const stopped = new Promise<void>(resolve => (own.stop = resolve))
  const call = openChannel<WorkerCalls, PrimaryCalls>(process as Port, own)
  const status: CatchUp['status'] = { state: 'off' }
  let joined: Promise<void>
  let trustedUntil = 0
  let renewing: Promise<unknown> | undefined

  const pass = shareRuns(async () => {
    const askedAt = performance.now()
    const { hasHeardAll, trustedForMs } = await call('pass')
    trustedUntil = askedAt + trustedForMs
    return hasHeardAll
  })

  function isBehind(): boolean {
    const leftMs = trustedUntil - performance.now()
    if (leftMs > 0 && leftMs < RENEW_AHEAD_MS) renewing ??= pass().catch(() => {}).finally(() => (renewing = undefined))
    return leftMs <= 0
  }

  const gate = (name: string): Gate => ({
    // The primary counts for all.
    totals: { runs: 0, refusals: 0 },
    waiting: () => 0,
    async run(work, priority) {
      const loan = await call('enter', name, priority)
      if (loan === undefined) throw new Overload()
      let hasFailed = true
      try {
        const result = await work()
        hasFailed = false
        return result
      }
      finally {
        inBackground(call('giveBack', loan, { hasFailed }))
      }
    },
  })

  const tier = (name: string): Tier<CachedResponse> => async (key, reason) => {
    const { entry, loan, isRefill } = await call('claim', name, key, reason === 'refresh')
    let made: SentEntry | undefined
    return {
      entry: entry && fromSent(entry),
      isRefill,
      store: stored => void (made = loan ? toSent(stored) : undefined),
      drop() {},
      end: hasFailed => loan && inBackground(call('giveBack', loan, { hasFailed, entry: made })),
    }
  }

  function join(calls: Omit<WorkerCalls, 'stop'>): void {
    function follow(state: JournalState): void {
      Object.assign(status, state.status)
      calls.follow(state)
    }
    Object.assign(own, calls, { follow })
    joined = call('join').then(follow)
  }

  // Only the primary reads the journal, and has a cursor.
  const nothing = (): void => {}
  const catchUp: CatchUp = {
    status,
    started: () => joined,
    beforeRead: () => joined,
    confirm: () => call('confirm'),
    replay: async () => true,
    cursor: () => '',
    start: nothing,
    hurry: nothing,
    tick: nothing,
    setUrgent: nothing,
    stop: nothing,
  }

  return { call, join, gate, tier, catchUp, pass, isBehind, keepUp: async () => !isBehind() || pass(), stopped }
}
