import { setTimeout as sleep } from 'node:timers/promises'
import { inBackground } from '../base/background'
import type { Log } from '../base/log'
import type { CdnPurger } from '../cache/cdn'
import type { CdnProvider } from './provider'
import { reachedTags, toBatches } from './tags'

export interface CdnPurgerOptions {
  provider: CdnProvider
  otherBuildTags: string[]
  log: Log
  repeatMs?: number
}

/** A CDN's purge misses a response that is still on its way to it. By this time, such a response has arrived. */
export const REPEAT_MS = 5000

/** Under the five seconds that the plugin waits, so that it gets to hear the cause. */
const TIMEOUT_MS = 4000

/** With each wait twice the last, they take five minutes. */
const RETRIES = 5

const BUILD_PURGE_MS = 60_000

export function createCdnPurger({ provider, otherBuildTags, log, repeatMs = REPEAT_MS }: CdnPurgerOptions): CdnPurger {
  const totals = { purges: 0, failures: 0 }
  let problem: string | undefined
  /** The tags to repeat, by when. */
  const owed = new Map<number, string[]>()
  let failed: string[] = []
  let retrying: Promise<void> | undefined
  let retriesLeft = 0
  let throttle = { until: 0, ms: BUILD_PURGE_MS }

  const merge = (some: string[], more: string[]): string[] => toBatches([...new Set([...some, ...more])], provider.batchSize).flat()

  async function send(tags: string[]): Promise<void> {
    const signal = AbortSignal.timeout(TIMEOUT_MS)
    try {
      await Promise.all(toBatches(tags, provider.batchSize).map(batch => provider.purge(batch, signal)))
      problem = undefined
      totals.purges++
    }
    catch (error) {
      problem = (error as Error).message
      totals.failures++
      log.throttled('cdn_purge_failed', `The CDN was not purged. ${problem}`)
      throw error
    }
  }

  /** Repeats that have failed are tried together, so that a CDN that limits the rate of purges gets few. */
  async function retry(): Promise<void> {
    for (let tries = 1; failed.length > 0; tries++) {
      await sleep(repeatMs * 2 ** Math.min(tries, RETRIES))
      const tags = failed.splice(0)
      await send(tags).then(() => (tries = 0), () => {
        if (--retriesLeft > 0) failed = merge(failed, tags)
      })
    }
    retrying = undefined
  }

  async function repeat(dueAt: number): Promise<void> {
    await sleep(dueAt - Date.now())
    const tags = owed.get(dueAt)!
    owed.delete(dueAt)
    await send(tags).catch(() => {
      failed = merge(failed, tags)
      retriesLeft = RETRIES
      inBackground(retrying ??= retry())
    })
  }

  async function purgeTwice(tags: string[]): Promise<void> {
    if (tags.length === 0) return
    try {
      await send(tags)
    }
    finally {
      // Rounded up, so that the purges of one burst are repeated in one call.
      const step = repeatMs / 5
      const dueAt = Math.ceil((Date.now() + repeatMs) / step) * step
      if (!owed.has(dueAt)) inBackground(repeat(dueAt))
      owed.set(dueAt, merge(owed.get(dueAt) ?? [], tags))
    }
  }

  return {
    totals,
    problem: () => problem,
    purge: tags => purgeTwice(reachedTags(tags)),
    purgeOtherBuilds({ throttled } = { throttled: false }) {
      if (throttled && Date.now() < throttle.until) return
      if (throttled) throttle = { until: Date.now() + throttle.ms, ms: 2 * throttle.ms }
      inBackground(purgeTwice(otherBuildTags))
    },
  }
}
