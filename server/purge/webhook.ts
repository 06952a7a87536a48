import { createHash } from 'node:crypto'
import type { IncomingHttpHeaders } from 'node:http'
import { LRUCache } from 'lru-cache'
import { Webhook } from 'standardwebhooks'
import { z } from 'zod'
import type { Log } from '../base/log'
import { Refusal } from '../base/refusal'
import { ALL, inScope, scopeOf } from '../cache/tags'
import { MAX_SKEW_SECONDS } from '../wordpress/signing'
import type { PurgeEverywhere } from './purge-everywhere'

export interface WebhookOptions {
  secrets: string[]
  purgeEverywhere: PurgeEverywhere
  /** What this front end knows of WordPress, for the plugin's connection test. */
  describeWordPress: () => { url?: string, problem?: string }
  log: Log
}

/** `readScope` gives what the tags of the site that was asked start with. */
export type ReceiveWebhook = (headers: IncomingHttpHeaders, readBody: () => Promise<Buffer>, readScope?: () => Promise<string>) => Promise<{ purged: number, wordpress?: object }>

const headersSchema = z.object({
  'webhook-id': z.string().min(1),
  'webhook-timestamp': z.string().regex(/^\d{1,12}$/),
  'webhook-signature': z.string().min(1),
})

const tagSchema = z.string().trim().toLowerCase().min(1).max(256)

// Other fields are ignored, so that a newer plugin works with this front end.
const bodySchema = z.object({
  tags: z.array(tagSchema),
  entries: z.array(z.string().max(64)).catch([]),
  parts: z.array(z.array(tagSchema)).optional().catch(undefined),
  test: z.boolean().catch(false),
})

function parseBody(body: Buffer): z.infer<typeof bodySchema> {
  try {
    return bodySchema.parse(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body)))
  }
  catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined
    const cause = issue ? `${issue.path.join('.') || 'body'}: ${issue.message}` : 'it is not JSON in UTF-8'
    throw new Refusal(400, 'platen_bad_body', `The body must be {"tags": ["…"]} (${cause}).`)
  }
}

function isSignedWith(secret: string, body: Buffer, headers: Record<string, string>): boolean {
  try {
    new Webhook(secret).verify(body, headers, { jsonParse: false })
    return true
  }
  catch {
    return false
  }
}

/** Checks a purge webhook against the Standard Webhooks specification, and carries it out. */
export function createWebhookReceiver({ secrets, purgeEverywhere, describeWordPress, log }: WebhookOptions): ReceiveWebhook {
  const done = new LRUCache<string, true>({ max: 10_000 })

  function refusal(status: number, code: string, message: string): Refusal {
    log.throttled('purge_refused', `A purge was refused. ${message}`, code)
    return new Refusal(status, code, message)
  }

  return async (allHeaders, readBody, readScope) => {
    if (secrets.length === 0) throw refusal(403, 'platen_no_secret', 'Purging is off until NUXT_WORDPRESS_SECRET is set.')
    const body = await readBody()

    const headers = headersSchema.safeParse(allHeaders).data
    if (!headers) throw refusal(401, 'platen_unsigned', 'It needs the headers webhook-id, webhook-timestamp (in seconds) and webhook-signature.')
    const skew = Math.abs(Math.floor(Date.now() / 1000) - Number(headers['webhook-timestamp']))
    if (skew > MAX_SKEW_SECONDS) {
      throw refusal(401, 'platen_bad_timestamp', `Its timestamp is ${skew} s off, and may be ${MAX_SKEW_SECONDS}. Check both servers' clocks.`)
    }
    if (!secrets.some(secret => isSignedWith(secret, body, headers))) {
      throw refusal(401, 'platen_bad_signature', 'Its signature does not match. The plugin\'s secret and NUXT_WORDPRESS_SECRET must be the same.')
    }

    const { tags, entries, parts, test } = parseBody(body)
    if (test && tags.length === 0) return { purged: 0, wordpress: describeWordPress() }

    // A copy has nothing more to purge, and must not let whoever caught it empty the cache at will.
    const message = createHash('sha256').update(`${headers['webhook-id']}.${Number(headers['webhook-timestamp'])}.`).update(body).digest('base64')
    if (tags.length === 0 || done.has(message)) return { purged: 0 }
    // The plugin names each tag's site itself.
    const scope = entries.length === 0 && tags.some(tag => tag !== ALL && !scopeOf(tag)) ? await readScope?.() : undefined
    const purged = await purgeEverywhere('webhook', { tags: inScope(scope ?? '', tags), uids: entries, parts })
    done.set(message, true)
    return { purged }
  }
}
