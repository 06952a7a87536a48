import type { H3Event } from 'h3'
import type { Entry } from './entry'

/** The cache in front of this one. */
export interface CdnPurger {
  /** Purges what a purge of these tags reaches, now and once more a little later. Throws when the first fails. */
  purge: (tags: readonly string[]) => Promise<void>
  /** Purges the pages of other builds, whose assets this one lacks. What visitors can set off is `throttled`: each wait is twice the last, from a minute. */
  purgeOtherBuilds: (options?: { throttled: boolean }) => void
  /** Why the last purge failed, if it did. */
  problem: () => string | undefined
  totals: { purges: number, failures: number }
}

/** Rids the caches of all that any instance had purged before the call. False when that is not certain. */
export type Barrier = () => Promise<boolean>

/** Tells the CDN, if there is one, whether it may keep the entry that a response was made of. */
export type Handover = (event: H3Event, entry: Entry<unknown> | undefined, kind: 'page' | 'answer') => void

/** Is awaited before a visitor's request is looked up in a cache. */
export type BeginHandover = () => Promise<Handover>
