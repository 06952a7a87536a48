import type { Gate, Priority } from '../base/gate'
import { decodeEntry, encodeEntry } from '../cache/encoding'
import type { Entry, FillReason } from '../cache/entry'
import { layOutResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import type { TaggedCache } from '../cache/tagged-cache'
import type { Claim, Outcome, SentEntry } from './calls'

/** What the primary has lent one worker: places at its gates, and turns to fill its caches. */
export interface Loans {
  enter: (gate: Gate, priority?: Priority) => Promise<number | undefined>
  claim: (cache: TaggedCache<CachedResponse>, key: string, isRefresh: boolean) => Promise<Claim>
  giveBack: (loan: number, outcome: Outcome) => void
  /** Takes everything back from a worker that has gone. */
  close: () => void
}

export const toSent = (entry: Entry<CachedResponse>): SentEntry => ({ tags: [...entry.tags], data: encodeEntry(entry), madeOf: entry.madeOf })

export const fromSent = ({ tags, data, madeOf }: SentEntry): Entry<CachedResponse> => ({ ...decodeEntry(tags, data), madeOf })

/** Stands for what a worker has made for its own visitor. It removes an aged entry, and gives each who waits a turn. */
const UNSHARED: Entry<CachedResponse> = { value: layOutResponse(204, {}, [Buffer.alloc(0)]), tags: [], bytes: 0, freshUntil: 0, reuse: 'none' }

/** The fill's worker has gone or has had its answer, so one of the others has to make the entry. */
class NobodyFills extends Error {}

export function createLoans(): Loans {
  const open = new Map<number, (outcome: Outcome | undefined) => void>()
  let lastLoan = 0
  let isClosed = false

  async function lend(tell: (loan: number) => void): Promise<SentEntry | undefined> {
    const loan = ++lastLoan
    const outcome = isClosed
      ? undefined
      : await new Promise<Outcome | undefined>((resolve) => {
          open.set(loan, resolve)
          tell(loan)
        })
    open.delete(loan)
    if (!outcome) throw new NobodyFills()
    if (outcome.hasFailed) throw new Error('The work has failed, as the worker has logged.')
    return outcome.entry
  }

  // The cache's own rules then hold for all workers: one fill at a time, and none stored that a purge has overtaken.
  function claim(cache: TaggedCache<CachedResponse>, key: string, isRefresh: boolean): Promise<Claim> {
    const stored = cache.peek(key)
    // The worker serves it, and comes back to refresh it.
    if (stored && !isRefresh && stored.freshUntil <= Date.now()) return Promise.resolve({ entry: toSent(stored) })

    return new Promise((answer) => {
      let isLent = false
      async function fill(reason: FillReason): Promise<Entry<CachedResponse>> {
        if (isLent || (reason === 'refresh' && !isRefresh)) throw new NobodyFills()
        isLent = true
        const sent = await lend(loan => answer({ loan, isRefill: reason === 'refill' }))
        return sent ? fromSent(sent) : UNSHARED
      }
      const look = (): unknown => cache.fetch(key, fill, { awaitRefresh: isRefresh }).then(
        ({ entry }) => isLent || answer(entry.reuse === 'store' ? { entry: toSent(entry) } : {}),
        (error: unknown) => isLent || (error instanceof NobodyFills ? look() : answer({})),
      )
      look()
    })
  }

  return {
    claim,
    enter: (gate, priority) => new Promise(answer => gate.run(() => lend(answer), priority).catch(() => answer(undefined))),
    giveBack: (loan, outcome) => open.get(loan)?.(outcome),
    close() {
      isClosed = true
      open.forEach(end => end(undefined))
    },
  }
}
