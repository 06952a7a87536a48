import { useRuntimeConfig } from 'nitropack/runtime'
import { blockNames } from '#platen/block-names'
import { build } from '#platen/build'
import type { CachedResponse } from './cache/response'
import { TaggedCache } from './cache/tagged-cache'
import { createFallback } from './core-resolver/fallback'
import { createVisit } from './core-resolver/visit'
import { createCoreForms } from './forms/core-forms'
import type { SubmitForm } from './forms/core-forms'
import { createPluginForms } from './forms/plugin-forms'
import type { PluginForms } from './forms/plugin-forms'
import { createRelay } from './forms/relay'
import type { Relay } from './forms/relay'
import { createGate } from './gate'
import type { Gate } from './gate'
import { isOnVercel } from './host'
import { createLog } from './log'
import type { Log } from './log'
import { readEntryPages } from './pages/entry-pages'
import { createPageFill, isMinorPage } from './pages/render'
import type { PageFill } from './pages/render'
import { createWarmer } from './pages/warmer'
import type { Warmer } from './pages/warmer'
import { journalSchema } from './purge/catch-up'
import { createPurging } from './purge/purging'
import type { Purging } from './purge/purging'
import { createWebhookReceiver } from './purge/webhook'
import type { ReceiveWebhook } from './purge/webhook'
import { variantOf } from './redis/format'
import { createRedisTier } from './redis/tier'
import { confidentialValues, readSettings } from './settings/settings'
import type { Settings } from './settings/settings'
import { waitUntil } from './vercel-context'
import { createConnection } from './wordpress/connection'
import type { Connection } from './wordpress/connection'
import { createRestCache, isMinorAnswer } from './wordpress/rest-cache'
import type { ReadRest } from './wordpress/rest-cache'
import { createShortcuts } from './wordpress/shortcuts'
import type { Shortcuts } from './wordpress/shortcuts'
import { signedCall } from './wordpress/signed-call'
import { blockHeaders } from './wordpress/signing'
import { watchWordPress } from './wordpress/watch'
import type { WordPressWatch } from './wordpress/watch'

export interface Platen extends Purging {
  settings: Settings
  log: Log
  caches: Record<'rest' | 'pages', TaggedCache<CachedResponse>>
  gates: Record<'wordpress' | 'renders', Gate>
  shortcuts: Shortcuts
  fillPage: PageFill
  watch: WordPressWatch
  warmer: Warmer
  readRest: ReadRest
  receiveWebhook: ReceiveWebhook
  forms: { submitCore: SubmitForm, plugins: PluginForms }
  relay: Relay
}

/** A render also waits for other things than WordPress. */
const RENDERS_PER_REQUEST = 4

function createPlaten(settings: Settings): Platen {
  const { wordpress: address, timeoutMs, maxAnswerBytes, secrets } = settings
  const log = createLog({ confidential: confidentialValues(settings), isPlain: import.meta.dev || process.stdout.isTTY })
  const connection = createConnection({ address, timeoutMs, maxAnswerBytes, headers: { ...blockHeaders(blockNames, secrets), 'x-platen-forms': '1' } })
  const watch = watchWordPress(log)

  const { app, public: published } = useRuntimeConfig()
  const purging = createPurging({
    settings,
    caches: () => Object.values(caches),
    readJournal: cursor => watch.around('/platen/v1/journal', () => signedCall(connection, secrets, 'journal', { cursor }, journalSchema)),
    buildId: build,
    isFunction: isOnVercel,
    log,
  })
  const { catchUp, spread, redis } = purging
  watch.onRecovery = catchUp.hurry

  const gate = (concurrency: number): Gate => createGate({
    concurrency,
    maxWaiting: settings.queueLength,
    maxWaitMs: timeoutMs,
    onRefusal: () => log.throttled('overload', 'More is asked than WordPress can answer, so some of what is not cached gets a 503. See NUXT_WORDPRESS_CONCURRENCY.'),
  })
  const gates = { wordpress: gate(settings.concurrency), renders: gate(settings.concurrency * RENDERS_PER_REQUEST) }
  const fillPage = createPageFill(settings, gates.renders)
  const visit = createVisit(address, timeoutMs, maxAnswerBytes)

  const warmer: Warmer = createWarmer({
    warm: (path, reads) => caches.pages.warm(path, fillPage(path, { isWarming: true }), reads),
    entryPages: () => readEntryPages(readRest),
    limit: import.meta.dev || import.meta.prerender || isOnVercel || settings.pageCacheBytes === 0 ? 0 : settings.warmPages,
  })
  const caches: Platen['caches'] = {
    rest: new TaggedCache({
      maxBytes: settings.restCacheBytes,
      isMinor: isMinorAnswer,
      onRefresh: waitUntil,
      tier: redis && createRedisTier(redis, `rest:${variantOf([blockNames, secrets.length > 0])}`, log, isMinorAnswer),
    }),
    pages: new TaggedCache({
      maxBytes: settings.pageCacheBytes,
      isMinor: isMinorPage,
      onRefresh: waitUntil,
      // A page names its build's assets, and holds the public settings.
      tier: redis && createRedisTier(redis, `page:${variantOf([build, app, { ...published, siteUrl: settings.siteUrl }])}`, log, isMinorPage),
      onPurge: pages => warmer.again(pages.filter(({ value }) => value.identity.status === 200).map(({ key, reads }) => ({ path: key, reads }))),
    }),
  }

  const readConnection: Connection = call => catchUp.beforeRead().then(() => connection(call))
  const readRest: ReadRest = createRestCache({
    cache: caches.rest,
    connection: readConnection,
    gate: gates.wordpress,
    watch,
    log,
    maxAgeMs: settings.maxAgeMs,
    requirePlugin: address.authorization !== undefined,
    fallback: createFallback({ readRest: target => readRest(target), visit: path => gates.wordpress.run(() => visit(path)), maxAgeMs: settings.maxAgeMs, log }),
  })

  const purge = (tags: string[]): Promise<number> => spread('form', { tags, uids: [] })
  const relay = createRelay({ connection, settings, gate: gates.wordpress, watch, purge })

  function describeWordPress(): { url?: string, problem?: string } {
    const outage = watch.last?.outage
    return { url: catchUp.status.url, problem: outage && `${outage.message} ${outage.detail}` }
  }

  return {
    settings,
    log,
    caches,
    gates,
    shortcuts: createShortcuts(caches.rest),
    fillPage,
    watch,
    ...purging,
    warmer,
    readRest,
    receiveWebhook: createWebhookReceiver({ secrets, spread, describeWordPress, log }),
    relay,
    forms: {
      submitCore: createCoreForms({ connection, settings, watch, purge }),
      plugins: createPluginForms({ cache: caches.rest, connection: readConnection, gate: gates.wordpress, relay, settings, log }),
    },
  }
}

let platen: Platen | undefined

/** This process's settings, caches and connection to WordPress. The first call throws for a bad setting. */
export function usePlaten(): Platen {
  if (platen) return platen
  const settings = readSettings(process.env, useRuntimeConfig(), isOnVercel)
  // A developer's machine or a build may have the live site's settings, and must leave its Redis and CDN alone.
  return platen = createPlaten(import.meta.dev || import.meta.prerender ? { ...settings, redisUrl: undefined, cdn: undefined } : settings)
}
