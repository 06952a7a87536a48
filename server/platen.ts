import { useRuntimeConfig } from 'nitropack/runtime'
import { blockNames } from '#platen/block-names'
import type { CachedResponse } from './cache/response'
import { TaggedCache } from './cache/tagged-cache'
import { ALL, widenTags } from './cache/tags'
import { createForms } from './forms/forms'
import type { SubmitForm } from './forms/forms'
import { createLog } from './log'
import type { Log } from './log'
import { createWebhookReceiver } from './purge/webhook'
import type { ReceiveWebhook } from './purge/webhook'
import { readSettings } from './settings/settings'
import type { Settings } from './settings/settings'
import { createConnection } from './wordpress/connection'
import { createRestCache } from './wordpress/rest-cache'
import type { ReadRest } from './wordpress/rest-cache'
import { blockHeaders } from './wordpress/signing'

export interface Platen {
  settings: Settings
  log: Log
  caches: Record<'rest' | 'pages', TaggedCache<CachedResponse>>
  readRest: ReadRest
  receiveWebhook: ReceiveWebhook
  submitForm: SubmitForm
}

function createPlaten(settings: Settings): Platen {
  const log = createLog()
  const caches = {
    rest: new TaggedCache<CachedResponse>({ maxBytes: settings.restCacheBytes }),
    pages: new TaggedCache<CachedResponse>({ maxBytes: settings.pageCacheBytes }),
  }
  // Both caches in one tick, so that no page is rendered from an answer that is about to go.
  const purge = (tags: string[]): number => Object.values(caches)
    .reduce((removed, cache) => removed + (tags.includes(ALL) ? cache.purgeAll() : cache.purge(widenTags(tags))), 0)
  const { wordpress: address, timeoutMs, maxAnswerBytes, secret } = settings
  const connection = createConnection({ address, timeoutMs, maxAnswerBytes, headers: blockHeaders(blockNames, secret) })

  return {
    settings,
    log,
    caches,
    readRest: createRestCache({
      cache: caches.rest,
      connection,
      log,
      maxAgeMs: settings.maxAgeMs,
      requirePlugin: settings.wordpress.authorization !== undefined,
    }),
    receiveWebhook: createWebhookReceiver({ secret, purge, log }),
    submitForm: createForms({ connection, settings, purge, log }),
  }
}

let platen: Platen | undefined

/** This process's settings, caches and connection to WordPress. The first call throws for a bad setting. */
export function usePlaten(): Platen {
  return platen ??= createPlaten(readSettings(process.env, useRuntimeConfig()))
}
