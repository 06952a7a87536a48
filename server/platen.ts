import { useRuntimeConfig } from 'nitropack/runtime'
import { z } from 'zod'
import { blockNames } from '#platen/block-names'
import { build } from '#platen/build'
import { ownPages } from '#platen/own-pages'
import { ownTemplates } from '#platen/own-templates'
import { FILES_BASE, SITE_ROUTE } from '../shared/rest'
import { createGate } from './base/gate'
import type { Gate } from './base/gate'
import { isOnVercel } from './base/host'
import { createLog } from './base/log'
import type { Log } from './base/log'
import { waitUntil } from './base/vercel-context'
import type { BeginHandover, CdnPurger } from './cache/cdn'
import { createLatePurges } from './cache/late-purges'
import type { LatePurges } from './cache/late-purges'
import type { Peers } from './cache/peers'
import type { Purgeable } from './cache/purge'
import type { CachedResponse } from './cache/response'
import { TaggedCache } from './cache/tagged-cache'
import { createHandover } from './cdn/handover'
import { PROVIDERS } from './cdn/providers'
import { createCdnPurger } from './cdn/purger'
import { buildTags } from './cdn/tags'
import { createFallback } from './core-resolver/fallback'
import { createVisit } from './core-resolver/visit'
import type { Forms } from './forms/answer'
import { createCoreForms } from './forms/core-forms'
import { createPluginForms } from './forms/plugin-forms'
import { createWriteSender } from './forms/writes'
import type { SendWrite } from './forms/writes'
import { readEntryPages } from './pages/entry-pages'
import { createPreference } from './pages/preference'
import { createPrivatePages } from './pages/private-pages'
import type { PrivatePages } from './pages/private-pages'
import { createPageFill, isMinorPage } from './pages/render'
import { createPageServer } from './pages/serve'
import type { PageServer } from './pages/serve'
import { createWarmer } from './pages/warmer'
import type { Warmer } from './pages/warmer'
import { createBarrier } from './purge/barrier'
import { createCatchUp, journalSchema } from './purge/catch-up'
import type { CatchUp } from './purge/catch-up'
import { createLocalPurger } from './purge/local-purger'
import type { LocalPurger } from './purge/local-purger'
import { createMissedPurges } from './purge/missed-purges'
import type { MissedPurges } from './purge/missed-purges'
import { createPurgeEverywhere } from './purge/purge-everywhere'
import type { PurgeEverywhere } from './purge/purge-everywhere'
import { createWebhookReceiver } from './purge/webhook'
import type { ReceiveWebhook } from './purge/webhook'
import { sitePrefix, variantOf } from './redis/format'
import { createRedisLink } from './redis/link'
import type { RedisLink } from './redis/link'
import { createRedisTier } from './redis/tier'
import { createRelay } from './relay/relay'
import type { Relay } from './relay/relay'
import { asksDetached, readDetachedSettings } from './settings/detached'
import { confidentialValues, readSettings } from './settings/settings'
import type { Settings } from './settings/settings'
import { TAKES_TAGS_IN_BODY } from './wordpress/answer'
import { createConnection } from './wordpress/connection'
import type { Connection } from './wordpress/connection'
import { createCronTrigger } from './wordpress/cron'
import { createLargeAnswers, culpritsSchema } from './wordpress/large-answers'
import type { LargeAnswers } from './wordpress/large-answers'
import { siteTarget, sourceInLanguages } from './wordpress/languages'
import { createPageSides } from './wordpress/page-sides'
import type { PageSides } from './wordpress/page-sides'
import { orFallback } from './wordpress/plugin-routes'
import { createFiles } from './wordpress/files'
import type { ReadFile } from './wordpress/files'
import { createRestCache, isMinorAnswer } from './wordpress/rest-cache'
import type { ReadRest } from './wordpress/rest-cache'
import { createRestSource } from './wordpress/rest-source'
import { createShortcuts } from './wordpress/shortcuts'
import type { Shortcuts } from './wordpress/shortcuts'
import { signedCall } from './wordpress/signed-call'
import { blockHeaders } from './wordpress/signing'
import { TAKES_TRAILER } from './wordpress/trailer'
import { watchWordPress } from './wordpress/watch'
import type { WordPressWatch } from './wordpress/watch'
import { watchLocale } from './words/last-locale'
import type { LastLocale } from './words/last-locale'
import { sourceWithWords } from './words/site-words'

// Each part is made from those before it, in the order of this file.

interface Basics {
  settings: Settings
  log: Log
  /** The front end's base path, without a slash at its end. */
  base: string
  connection: Connection
  sides: PageSides
  watch: WordPressWatch
  gates: Record<'wordpress' | 'renders' | 'downloads', Gate>
}

interface Caching {
  caches: Record<'rest' | 'pages', TaggedCache<CachedResponse>>
  privatePages: PrivatePages
}

interface Purging {
  localPurger: LocalPurger
  purgeEverywhere: PurgeEverywhere
  latePurges: LatePurges
  missedPurges: MissedPurges
  largeAnswers: LargeAnswers
  catchUp: CatchUp
  receiveWebhook: ReceiveWebhook
  peers: Peers | undefined
  cdn: CdnPurger | undefined
  /** Whether each request has to ask what has been purged before it may use the caches. */
  hasBarrier: boolean
  beginHandover: BeginHandover
}

interface Reading {
  /** The connection for answers that are cached. */
  readConnection: Connection
  readRest: ReadRest
  lastLocale: LastLocale
  readFile: ReadFile
  shortcuts: Shortcuts
}

interface Serving {
  pages: PageServer
  warmer: Warmer
}

interface Posting {
  relay: Relay
  sendWrite: SendWrite
  forms: Forms
}

export type Platen = Basics & Caching & Purging & Reading & Serving & Posting

/** A render also waits for other things than WordPress. */
const RENDERS_PER_REQUEST = 4

/** The web server before WordPress takes a file off PHP's hands, however slow its visitor. */
const DOWNLOADS_PER_REQUEST = 16

/** Whether this is not the live site, though it may have that site's settings. */
const isDetached = (): boolean => Boolean(import.meta.dev || import.meta.prerender) || asksDetached(process.env)

const basePath = (): string => encodeURI(decodeURI(useRuntimeConfig().app.baseURL)).replace(/\/$/, '')
const filesPrefix = (): string => basePath() + FILES_BASE

/** Tells the plugin what this front end can take. */
const abilities = (): Record<string, string> => ({ ...TAKES_TRAILER, 'x-platen-forms': '1', 'x-platen-files': filesPrefix() })

function wireBasics(settings: Settings): Basics {
  const { wordpress: address, timeoutMs, maxAnswerBytes, secrets, concurrency: requests } = settings
  const log = createLog({ confidential: confidentialValues(settings), isPlain: import.meta.dev || process.stdout.isTTY })
  const headers = { ...blockHeaders(blockNames, secrets), ...TAKES_TAGS_IN_BODY, ...abilities() }
  const gate = (concurrency: number): Gate => createGate({
    concurrency,
    maxWaiting: settings.queueLength,
    maxWaitMs: timeoutMs,
    onRefusal: () => log.throttled('overload', 'More is asked than WordPress can answer, so some of what is not cached gets a 503. See NUXT_WORDPRESS_CONCURRENCY.'),
  })
  return {
    settings,
    log,
    base: basePath(),
    connection: createConnection({ address, timeoutMs, maxAnswerBytes, headers }),
    sides: createPageSides({ settings, base: basePath(), ownPages, ownTemplates, filesPrefix: filesPrefix() }),
    watch: watchWordPress(log),
    gates: { wordpress: gate(requests), renders: gate(requests * RENDERS_PER_REQUEST), downloads: gate(requests * DOWNLOADS_PER_REQUEST) },
  }
}

function wireRedis({ settings: { redis, wordpress }, log }: Basics): RedisLink | undefined {
  return redis && createRedisLink({ settings: redis, prefix: sitePrefix(wordpress.url), listens: !isOnVercel, log })
}

function wireCaching({ settings, base, log, sides }: Basics, redis: RedisLink | undefined): Caching {
  const { app, public: published } = useRuntimeConfig()
  // These settings change the answers for Vue pages too. Without them, the keys are those of version 0.1.0.
  const ownSides = settings.relay || settings.wordpressPages.length > 0 || base ? [sides.variant] : []
  const restVariant = variantOf([blockNames, settings.secrets.length > 0, ...ownSides])
  // A page names its build's assets, and holds the public settings.
  const pageVariant = variantOf([build, app, { ...published, siteUrl: settings.siteUrl }, sides.variant])
  return {
    caches: {
      rest: new TaggedCache({
        maxBytes: settings.restCacheBytes,
        isMinor: isMinorAnswer,
        onRefresh: waitUntil,
        tier: redis && sides.sift(createRedisTier(redis, `rest:${restVariant}`, log, isMinorAnswer)),
      }),
      pages: new TaggedCache({
        maxBytes: settings.pageCacheBytes,
        isMinor: isMinorPage,
        onRefresh: waitUntil,
        tier: redis && createRedisTier(redis, `page:${pageVariant}`, log, isMinorPage),
      }),
    },
    privatePages: createPrivatePages(),
  }
}

function wirePurging({ settings, log, connection, watch }: Basics, { caches, privatePages }: Caching, peers: RedisLink | undefined): Purging {
  const { secrets } = settings
  // Each deployment on Vercel starts with an empty cache.
  const builds = isOnVercel && settings.cdn?.provider === 'vercel' ? { own: [], others: [] } : buildTags(build)
  const provider = settings.cdn && PROVIDERS[settings.cdn.provider](settings.cdn)
  const cdn = provider && createCdnPurger({ provider, otherBuildTags: builds.others, log })

  const latePurges = createLatePurges()
  const largeAnswers = createLargeAnswers({
    report: report => signedCall(connection, secrets, 'too-large', { ...report, detached: isDetached() }, culpritsSchema),
    log,
  })
  const purgeables: Purgeable[] = [...Object.values(caches), privatePages, largeAnswers]
  const localPurger = createLocalPurger(purgeables, latePurges, log)
  const purgeEverywhere = createPurgeEverywhere({ localPurger, peers, cdn })
  const catchUp = createCatchUp({
    readJournal: cursor => watch.around('/platen/v1/journal', () => signedCall(connection, secrets, 'journal', { cursor, ...!isDetached() && { relay: settings.relay } }, journalSchema)),
    localPurger,
    purgeEverywhere,
    latePurges,
    peers,
    runCron: createCronTrigger(settings.wordpress, log),
    followLargeAnswers: keys => largeAnswers.follow(isDetached() ? [] : keys),
    intervalMs: settings.journalIntervalMs,
    hasTimers: !isOnVercel,
    hasCdn: Boolean(cdn),
    log,
  })
  peers?.attach({ hear: localPurger.hear, journal: catchUp })
  watch.onRecovery = catchUp.hurry

  const missedPurges = createMissedPurges({
    isFollowed: () => catchUp.status.state === 'ok',
    hasCaughtUp: async () => await catchUp.confirm() && catchUp.status.state === 'ok' && !catchUp.status.isWriting,
    report: async missed => isDetached() || signedCall(connection, secrets, 'missed', missed, z.unknown()),
    log,
  })
  purgeables.push(missedPurges)

  function describeWordPress(): { url?: string, problem?: string } {
    const outage = watch.last?.outage
    return { url: catchUp.status.url, problem: outage && `${outage.message} ${outage.detail}` }
  }
  const receiveWebhook = createWebhookReceiver({ secrets, purgeEverywhere, describeWordPress, log })

  const hasBarrier = Boolean(cdn) || (isOnVercel && secrets.length > 0)
  const frozenCaches = isOnVercel ? Object.values(caches) : undefined
  const beginHandover = createHandover({
    barrier: hasBarrier ? createBarrier({ peers, catchUp, frozenCaches }) : peers?.keepUp,
    provider,
    // Without the plugin, or with another secret than its own, nothing purges the CDN.
    lifetimeMs: () => ['unsupported', 'refused'].includes(catchUp.status.state) ? settings.maxAgeMs : settings.cdn?.maxAgeMs ?? 0,
    buildTags: builds.own,
  })

  return { localPurger, purgeEverywhere, latePurges, missedPurges, largeAnswers, catchUp, receiveWebhook, peers, cdn, hasBarrier, beginHandover }
}

function wireReading({ settings, base, log, connection, sides, watch, gates }: Basics, { caches }: Caching, { catchUp, latePurges, missedPurges, largeAnswers }: Purging): Reading {
  const { wordpress: address, timeoutMs, maxAnswerBytes, maxAgeMs } = settings
  const readConnection: Connection = call => catchUp.beforeRead().then(() => connection(call))
  const askWordPress = createRestSource({
    connection,
    beginRead: () => catchUp.beforeRead().then(latePurges.beginRead),
    base,
    gate: gates.wordpress,
    sides,
    watch,
    log,
    maxAgeMs,
    requirePlugin: address.authorization !== undefined,
  })
  const visit = createVisit(address, timeoutMs, maxAnswerBytes)
  const fallback = createFallback({
    cache: caches.rest,
    askWordPress,
    visit: path => gates.wordpress.run(() => visit(path)),
    maxAgeMs,
    log,
  })
  const plainSource = sourceWithWords(largeAnswers.watch(orFallback(askWordPress, fallback)))
  // Past `readRest`, which would count the site's data among what the page has read.
  const source = sourceInLanguages(plainSource, async () => (await caches.rest.fetch(SITE_ROUTE, () => plainSource(siteTarget()))).entry, settings.secrets)
  const { readRest, lastLocale } = watchLocale(createRestCache(caches.rest, source, missedPurges.watchRefresh))
  const readFile = createFiles({ cache: caches.rest, readRest, gate: gates.wordpress, settings, prefix: filesPrefix(), hasPictures: Boolean(import.meta.prerender) })
  return { readConnection, readRest, lastLocale, readFile, shortcuts: createShortcuts(caches.rest) }
}

function wireServing({ settings, base, gates }: Basics, { caches, privatePages }: Caching, { beginHandover }: Purging, { readRest }: Reading): Serving {
  const fillPage = createPageFill(settings, base, gates.renders)
  const warmer = createWarmer({
    warm: (path, reads) => caches.pages.warm(path, fillPage(path, { isWarming: true }), reads),
    entryPages: async () => (await readEntryPages(readRest)).map(path => base + path),
    limit: import.meta.dev || import.meta.prerender || isOnVercel || settings.pageCacheBytes === 0 ? 0 : settings.warmPages,
  })
  caches.pages.onPurge = (purged) => {
    const found = purged.filter(({ value }) => value.identity.status === 200)
    warmer.again(found.map(({ key, reads }) => ({ path: key, reads })))
  }
  const findPreferred = createPreference(readRest, base, settings.siteUrl)
  const pages = createPageServer({ settings, cache: caches.pages, privatePages, fillPage, renders: gates.renders, beginHandover, findPreferred })
  return { pages, warmer }
}

function wirePosting(basics: Basics, { caches }: Caching, { purgeEverywhere }: Purging, { readConnection, readRest }: Reading): Posting {
  const { settings, log, connection, watch, gates: { wordpress: gate } } = basics
  const purge = (tags: string[]): Promise<number> => purgeEverywhere('form', { tags, uids: [] })
  const sendWrite = createWriteSender({ connection, settings, gate, watch, purge })
  return {
    relay: createRelay({ ...basics, headers: { ...abilities(), ...blockHeaders(blockNames, []) }, readRest }),
    sendWrite,
    forms: {
      submitCore: createCoreForms({ connection, settings, base: basics.base, watch, purge }),
      plugins: createPluginForms({ cache: caches.rest, connection: readConnection, gate, sendWrite, settings, log }),
    },
  }
}

function createPlaten(settings: Settings): Platen {
  const basics = wireBasics(settings)
  const redis = wireRedis(basics)
  const caching = wireCaching(basics, redis)
  const purging = wirePurging(basics, caching, redis)
  const reading = wireReading(basics, caching, purging)
  const serving = wireServing(basics, caching, purging, reading)
  const posting = wirePosting(basics, caching, purging, reading)
  return { ...basics, ...caching, ...purging, ...reading, ...serving, ...posting }
}

let platen: Platen | undefined

/** This process's settings, caches and connection to WordPress. The first call throws for a bad setting. */
export function usePlaten(): Platen {
  if (platen) return platen
  const settings = (isDetached() ? readDetachedSettings : readSettings)(process.env, useRuntimeConfig(), isOnVercel)
  return platen = createPlaten({ ...settings, relay: settings.relay && !import.meta.prerender })
}
