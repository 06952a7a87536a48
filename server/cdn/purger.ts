import { setTimeout as sleep } from 'node:timers/promises'
import { inBackground } from '../background'
import type { Log } from '../log'
import type { CdnProvider } from './provider'
import { reachedTags, toBatches } from './tags'

export interface CdnPurger {
  /** Purges what a purge of these tags reaches, now and once more a little later. Throws when the first fails. */
  purge: (tags: readonly string[]) => Promise<void>
  /** Purges the pages of other builds, whose assets this one lacks. What visitors can set off is `throttled` to once a minute. */
  purgeOtherBuilds: (options?: { throttled: boolean }) => void
  /** Why the last purge failed, if it did. */
  problem: () => string | undefined
  totals: { purges: number, failures: number }
}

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
const MAX_TRIES = 6

const BUILD_PURGE_MS = 60_000

export function createCdnPurger({ provider, otherBuildTags, log, repeatMs = REPEAT_MS }: CdnPurgerOptions): CdnPurger {
  const totals = { purges: 0, failures: 0 }
  let problem: string | undefined
  let owed: { tags: string[], dueAt: number }[] = []
  let repeating: Promise<void> | undefined
  let throttledAt = 0

  const tagsOf = (purges: typeof owed): string[] => toBatches([...new Set(purges.flatMap(({ tags }) => tags))], provider.batchSize).flat()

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

  async function repeat(): Promise<void> {
    for (let failures = 0; owed[0];) {
      const { dueAt } = owed[0]
      await sleep(Math.max(0, dueAt - Date.now()))
      const due = tagsOf(owed.filter(purge => purge.dueAt <= dueAt))
      owed = owed.filter(purge => purge.dueAt > dueAt)
      await send(due).then(() => (failures = 0), () => {
        if (++failures < MAX_TRIES) owed = [{ tags: tagsOf([{ tags: due, dueAt }, ...owed]), dueAt: Date.now() + repeatMs * 2 ** failures }]
      })
    }
    repeating = undefined
  }

  async function purgeTwice(tags: string[]): Promise<void> {
    if (tags.length === 0) return
    try {
      await send(tags)
    }
    finally {
      // Rounded up, so that the purges of one burst are repeated in one call.
      const step = repeatMs / 5
      owed.push({ tags, dueAt: Math.ceil((Date.now() + repeatMs) / step) * step })
      inBackground(repeating ??= repeat())
    }
  }

  return {
    totals,
    problem: () => problem,
    purge: tags => purgeTwice(reachedTags(tags)),
    purgeOtherBuilds({ throttled } = { throttled: false }) {
      if (throttled && Date.now() - throttledAt < BUILD_PURGE_MS) return
      if (throttled) throttledAt = Date.now()
      inBackground(purgeTwice(otherBuildTags))
    },
  }
}
