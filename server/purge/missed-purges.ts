import { setTimeout as sleep } from 'node:timers/promises'
import { LRUCache } from 'lru-cache'
import { inBackground } from '../base/background'
import type { Log } from '../base/log'
import type { Entry } from '../cache/entry'
import type { Purgeable } from '../cache/purge'
import type { CachedResponse } from '../cache/response'
import type { WatchRefresh } from '../wordpress/rest-cache'
import { urlOf } from '../wordpress/rest-target'
import type { RestTarget } from '../wordpress/rest-target'

export interface MissedPurge {
  url: string
  before: string
  after: string
  /** It differs on every read, so no purge could keep it fresh. */
  varies: boolean
}

export interface MissedPurgesOptions {
  /** Whether purges are to be expected at all. */
  isFollowed: () => boolean
  /** Carries out all that has been journaled. False when that is not certain, or a save is under way. */
  hasCaughtUp: () => Promise<boolean>
  report: (missed: MissedPurge) => Promise<unknown>
  log: Log
  waitMs?: number
  /** A network's sites count together. */
  totals?: MissedPurges['totals']
}

/** Finds the aged answers that have changed though nothing purged them. It hears purges as a cache does. */
export interface MissedPurges extends Purgeable {
  watchRefresh: WatchRefresh
  totals: { missed: number, varying: number }
}

type Answer = Entry<CachedResponse>

const MAX_CHECKS = 10

/** A shutdown waits for a check, and has nine seconds. */
const MAX_WAITS = 5

/** A choice among a few can come out the same twice. */
const EXTRA_READS = 3

/** Nonces, unique ids and Unix times, which differ without anything having changed. */
const TOKENS = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{10,}/g

const textOf = ({ value: { identity } }: Answer): string => `${identity.status} ${identity.body.toString().replace(TOKENS, '…')}`

/** The parts of two texts around their first difference. */
function excerpts(before: string, after: string): Pick<MissedPurge, 'before' | 'after'> {
  let at = 0
  while (at < before.length && before[at] === after[at]) at++
  // A cut can split a character.
  const cut = (text: string): string => text.slice(Math.max(0, at - 40), at + 80).replace(/\p{Surrogate}/gu, '')
  return { before: cut(before), after: cut(after) }
}

export function createMissedPurges({ isFollowed, hasCaughtUp, report, log, waitMs = 1000, totals = { missed: 0, varying: 0 } }: MissedPurgesOptions): MissedPurges {
  /** The refreshes that no purge has explained so far, each with all that was purged since it began. */
  const watched = new Set<Set<string>>()
  const varying = new LRUCache<string, true>({ max: 10_000 })
  let checks = 0

  async function isUnexplained(tags: string[], purged: Set<string>): Promise<boolean> {
    // The change can be seen before its save has ended, and its webhook comes later still.
    for (let waits = 0; waits < MAX_WAITS; waits++) {
      await sleep(waitMs)
      if (await hasCaughtUp()) return watched.has(purged) && !tags.some(tag => purged.has(tag))
    }
    return false
  }

  async function check(target: RestTarget, old: Answer, fresh: Answer, purged: Set<string>, read: () => Promise<Answer>): Promise<void> {
    const [before, after] = [textOf(old), textOf(fresh)]
    if (before === after) return
    let varies = false
    for (let reads = 0; reads < EXTRA_READS && !varies; reads++) varies = textOf(await read()) !== after
    if (!await isUnexplained([...old.tags, ...fresh.tags], purged) || varying.has(target.key)) return

    const missed = { url: urlOf(target), ...excerpts(before, after), varies }
    if (varies) varying.set(target.key, true)
    totals[varies ? 'varying' : 'missed']++
    const what = varies ? 'differs on every read, so its visitors get one version until it ages' : 'had changed when it aged, and nothing had purged it'
    log.throttled(varies ? 'varying_answer' : 'missed_purge', `${missed.url} ${what}. It had “${missed.before}”, and has “${missed.after}”.`, `${varies} ${target.key}`)
    await report(missed)
  }

  return {
    totals,
    purge(tags) {
      for (const purged of watched) tags.forEach(tag => purged.add(tag))
      return 0
    },
    purgeAll() {
      watched.clear()
      return 0
    },
    async watchRefresh(target, old, read) {
      if (!isFollowed()) return read()
      const purged = new Set<string>()
      watched.add(purged)
      let checking: Promise<void> = Promise.resolve()
      try {
        const fresh = await read()
        const isExpected = (old.expiresAt ?? Infinity) <= Date.now() || varying.has(target.key) || old.value.etag === fresh.value.etag
        if (!isExpected && fresh.reuse === 'store' && checks < MAX_CHECKS) {
          checks++
          checking = check(target, old, fresh, purged, read).finally(() => checks--)
        }
        return fresh
      }
      finally {
        inBackground(checking.finally(() => watched.delete(purged)))
      }
    },
  }
}
