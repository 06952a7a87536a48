import { useRuntimeConfig } from 'nitropack/runtime'
import { blockNames } from '#platen/block-names'
import type { CachedResponse } from './cache/response'
import { TaggedCache } from './cache/tagged-cache'
import { createFallback } from './core-resolver/fallback'
import { createVisit } from './core-resolver/visit'
import { createForms } from './forms/forms'
import type { SubmitForm } from './forms/forms'
import { createLog } from './log'
import type { Log } from './log'
import { readEntryPages } from './pages/entry-pages'
import { renderPage } from './pages/render'
import { createWarmer } from './pages/warmer'
import type { Warmer } from './pages/warmer'
import { createCatchUp, journalSchema } from './purge/catch-up'
import type { CatchUp } from './purge/catch-up'
import { createPurger } from './purge/purger'
import type { Purger } from './purge/purger'
import { createWebhookReceiver } from './purge/webhook'
import type { ReceiveWebhook } from './purge/webhook'
import { confidentialValues, readSettings } from './settings/settings'
import type { Settings } from './settings/settings'
import { createConnection } from './wordpress/connection'
import { createCronTrigger } from './wordpress/cron'
import { createRestCache } from './wordpress/rest-cache'
import type { ReadRest } from './wordpress/rest-cache'
import { signedCall } from './wordpress/signed-call'
import { blockHeaders } from './wordpress/signing'
import { watchWordPress } from './wordpress/watch'
import type { WordPressWatch } from './wordpress/watch'

export interface Platen {
  settings: Settings
  log: Log
  caches: Record<'rest' | 'pages', TaggedCache<CachedResponse>>
  watch: WordPressWatch
  purger: Purger
  catchUp: CatchUp
  warmer: Warmer
  readRest: ReadRest
  receiveWebhook: ReceiveWebhook
  submitForm: SubmitForm
}

function createPlaten(settings: Settings): Platen {
  const { wordpress: address, timeoutMs, maxAnswerBytes, secrets } = settings
  const log = createLog({ confidential: confidentialValues(settings), isPlain: import.meta.dev || process.stdout.isTTY })
  const connection = createConnection({ address, timeoutMs, maxAnswerBytes, headers: blockHeaders(blockNames, secrets) })
  const watch = watchWordPress(log)

  const warmer: Warmer = createWarmer({
    warm: (path, reads) => caches.pages.warm(path, () => renderPage(path, true, settings), reads),
    entryPages: () => readEntryPages(readRest),
    limit: import.meta.dev || import.meta.prerender || settings.pageCacheBytes === 0 ? 0 : settings.warmPages,
  })
  const caches = {
    rest: new TaggedCache<CachedResponse>({ maxBytes: settings.restCacheBytes }),
    pages: new TaggedCache<CachedResponse>({
      maxBytes: settings.pageCacheBytes,
      onPurge: pages => warmer.again(pages.filter(({ value }) => value.identity.status === 200).map(({ key, reads }) => ({ path: key, reads }))),
    }),
  }

  const purger = createPurger(Object.values(caches), log)
  const catchUp = createCatchUp({
    readJournal: cursor => watch.around('/platen/v1/journal', () => signedCall(connection, secrets, 'journal', { cursor }, journalSchema)),
    purger,
    runCron: createCronTrigger(address, log),
    intervalMs: settings.journalIntervalMs,
    log,
  })
  watch.onRecovery = catchUp.hurry

  const readRest: ReadRest = createRestCache({
    cache: caches.rest,
    connection: target => catchUp.beforeRead().then(() => connection(target)),
    watch,
    log,
    maxAgeMs: settings.maxAgeMs,
    requirePlugin: address.authorization !== undefined,
    fallback: createFallback({ readRest: target => readRest(target), visit: createVisit(address, timeoutMs, maxAnswerBytes), maxAgeMs: settings.maxAgeMs, log }),
  })

  function describeWordPress(): { url?: string, problem?: string } {
    const outage = watch.last?.outage
    return { url: catchUp.status.url, problem: outage && `${outage.message} ${outage.detail}` }
  }

  return {
    settings,
    log,
    caches,
    watch,
    purger,
    catchUp,
    warmer,
    readRest,
    receiveWebhook: createWebhookReceiver({ secrets, purger, describeWordPress, log }),
    submitForm: createForms({ connection, settings, watch, purge: tags => purger.purge('form', tags) }),
  }
}

let platen: Platen | undefined

/** This process's settings, caches and connection to WordPress. The first call throws for a bad setting. */
export function usePlaten(): Platen {
  return platen ??= createPlaten(readSettings(process.env, useRuntimeConfig()))
}
