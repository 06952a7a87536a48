import { ALL } from '../cache/tags'
import type { TaggedCache } from '../cache/tagged-cache'
import { createHandover } from '../cdn/handover'
import type { Handover } from '../cdn/handover'
import { PROVIDERS } from '../cdn/providers'
import { createCdnPurger } from '../cdn/purger'
import type { CdnPurger } from '../cdn/purger'
import { buildTags } from '../cdn/tags'
import type { Log } from '../log'
import { sitePrefix } from '../redis/format'
import { createRedisLink } from '../redis/link'
import type { RedisLink } from '../redis/link'
import type { Settings } from '../settings/settings'
import { createCronTrigger } from '../wordpress/cron'
import { createBarrier } from './barrier'
import { createCatchUp } from './catch-up'
import type { CatchUp, CatchUpOptions } from './catch-up'
import { createPurger, mergePurges } from './purger'
import type { Purge, Purger } from './purger'
import { createSpread } from './spread'
import type { Spread } from './spread'

export interface PurgingOptions {
  settings: Settings
  caches: () => Pick<TaggedCache<unknown>, 'purge' | 'purgeAll' | 'forget'>[]
  readJournal: CatchUpOptions['readJournal']
  buildId: string
  /** Whether the process is a function, which is frozen between its requests. */
  isFunction: boolean
  log: Log
}

export interface Purging {
  purger: Purger
  spread: Spread
  catchUp: CatchUp
  redis: RedisLink | undefined
  cdn: CdnPurger | undefined
  /** Whether each request has to ask what has been purged before it may use the caches. */
  hasBarrier: boolean
  beginHandover: () => Promise<Handover>
}

/** Joins the ways that a purge comes in, and those that it goes on by. */
export function createPurging({ settings, caches, readJournal, buildId, isFunction, log }: PurgingOptions): Purging {
  const purger = createPurger(caches, log)

  const catchUp = createCatchUp({
    async readJournal(cursor) {
      const journal = await readJournal(cursor)
      // What another instance has published is not missed.
      if (journal.entries.length > 0) await redis?.sync()
      return journal
    },
    purger,
    spread: (...purge) => spread(...purge),
    runCron: createCronTrigger(settings.wordpress, log),
    intervalMs: settings.journalIntervalMs,
    hasTimers: !isFunction,
    hasCdn: Boolean(settings.cdn),
    log,
  })

  function hear(purges: Purge[]): void {
    // The plugin turns an old entry into `all` when a target never got it.
    const news = purges.filter(({ tags, uids }) => uids.length === 0 || tags.includes(ALL) || !uids.every(purger.hasPurged))
    if (news.length > 0) purger.purge('peer', mergePurges(news))
  }
  const redis = settings.redisUrl ? createRedisLink({ url: settings.redisUrl, prefix: sitePrefix(settings.wordpress.url), listens: !isFunction, hear, catchUp, log }) : undefined

  // Each deployment on Vercel starts with an empty cache.
  const builds = isFunction && settings.cdn?.provider === 'vercel' ? { own: [], others: [] } : buildTags(buildId)
  const provider = settings.cdn && PROVIDERS[settings.cdn.provider](settings.cdn)
  const cdn = provider && createCdnPurger({ provider, otherBuildTags: builds.others, log })
  const spread = createSpread({ purger, redis, cdn })

  const hasBarrier = Boolean(cdn) || (isFunction && settings.secrets.length > 0)
  const beginHandover = createHandover({
    barrier: hasBarrier ? createBarrier({ redis, catchUp, frozenCaches: isFunction ? caches : undefined }) : undefined,
    provider,
    // Without the plugin, or with another secret than its own, nothing purges the CDN.
    lifetimeMs: () => ['unsupported', 'refused'].includes(catchUp.status.state) ? settings.maxAgeMs : settings.cdn?.maxAgeMs ?? 0,
    buildTags: builds.own,
  })

  return { purger, spread, catchUp, redis, cdn, hasBarrier, beginHandover }
}
