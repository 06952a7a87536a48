import { setResponseHeaders } from 'h3'
import type { Barrier, BeginHandover } from '../cache/cdn'
import { currentSources } from '../cache/sources'
import { ALL } from '../cache/tags'
import type { CdnProvider } from './provider'
import { REPEAT_MS } from './purger'
import { fitTags } from './tags'

export interface HandoverOptions {
  barrier: Barrier | undefined
  provider: CdnProvider | undefined
  lifetimeMs: () => number
  /** The tags of this build's pages. */
  buildTags: string[]
}

/** A response that takes longer could reach the CDN after both tries of a purge that it has not heard of. */
const MAX_DELAY_MS = REPEAT_MS - 2000

export function createHandover({ barrier, provider, lifetimeMs, buildTags }: HandoverOptions): BeginHandover {
  return async () => {
    // A render's own requests come after its page's barrier.
    if (!barrier || currentSources()) return () => {}
    const askedAt = Date.now()
    const hasHeardAll = await barrier()

    return (event, entry, kind) => {
      if (!provider) return
      const now = Date.now()
      const secondsLeft = Math.floor(((entry?.expiresAt ?? Infinity) - now) / 1000)
      if (entry?.reuse !== 'store' || secondsLeft < 1) return setResponseHeaders(event, { 'cache-control': 'private, no-store' })
      const isCertain = hasHeardAll && now - askedAt < MAX_DELAY_MS && entry.freshUntil > now
      const seconds = Math.min(Math.ceil(Math.min(lifetimeMs(), isCertain ? Infinity : REPEAT_MS) / 1000), secondsLeft)
      setResponseHeaders(event, provider.headers(fitTags(entry.tags, [ALL, ...kind === 'page' ? buildTags : []], provider), seconds))
    }
  }
}
