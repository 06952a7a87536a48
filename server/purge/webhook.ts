import { createHash } from 'node:crypto'
import type { IncomingHttpHeaders } from 'node:http'
import { LRUCache } from 'lru-cache'
import { Webhook } from 'standardwebhooks'
import { z } from 'zod'
import type { Log } from '../log'
import { Refusal } from '../refusal'

export interface WebhookOptions {
  secret: string | undefined
  /** Returns how many entries it removed. */
  purge: (tags: string[]) => number
  log: Log
}

export type ReceiveWebhook = (headers: IncomingHttpHeaders, readBody: () => Promise<Buffer>) => Promise<{ purged: number }>

/** What the Standard Webhooks libraries allow, either way. */
const MAX_SKEW_SECONDS = 300

const headersSchema = z.object({
  'webhook-id': z.string().min(1),
  'webhook-timestamp': z.string().regex(/^\d{1,12}$/),
  'webhook-signature': z.string().min(1),
})

// Other fields are ignored, so that a newer plugin works with this front end.
const bodySchema = z.object({ tags: z.array(z.string().trim().toLowerCase().min(1).max(256)) })

function parseBody(body: Buffer): string[] {
  try {
    return bodySchema.parse(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body))).tags
  }
  catch (error) {
    const issue = error instanceof z.ZodError ? error.issues[0] : undefined
    const cause = issue ? `${issue.path.join('.') || 'body'}: ${issue.message}` : 'it is not JSON in UTF-8'
    throw new Refusal(400, 'platen_bad_body', `The body must be {"tags": ["…"]} (${cause}).`)
  }
}

/** Checks a purge webhook against the Standard Webhooks specification, and carries it out. */
export function createWebhookReceiver({ secret, purge, log }: WebhookOptions): ReceiveWebhook {
  const verifier = secret ? new Webhook(secret) : undefined
  const done = new LRUCache<string, true>({ max: 10_000 })

  function refusal(status: number, code: string, message: string): Refusal {
    log.throttled(code, `A purge was refused. ${message}`)
    return new Refusal(status, code, message)
  }

  return async (allHeaders, readBody) => {
    if (!verifier) throw refusal(403, 'platen_no_secret', 'Purging is off until NUXT_WORDPRESS_SECRET is set.')
    const body = await readBody()

    const headers = headersSchema.safeParse(allHeaders).data
    if (!headers) throw refusal(401, 'platen_unsigned', 'It needs the headers webhook-id, webhook-timestamp (in seconds) and webhook-signature.')
    const skew = Math.abs(Math.floor(Date.now() / 1000) - Number(headers['webhook-timestamp']))
    if (skew > MAX_SKEW_SECONDS) {
      throw refusal(401, 'platen_bad_timestamp', `Its timestamp is ${skew} s off, and may be ${MAX_SKEW_SECONDS}. Check both servers' clocks.`)
    }
    try {
      verifier.verify(body, headers, { jsonParse: false })
    }
    catch {
      throw refusal(401, 'platen_bad_signature', 'Its signature does not match. PLATEN_SECRET and NUXT_WORDPRESS_SECRET must be the same.')
    }

    const tags = parseBody(body)
    // A copy has nothing more to purge, and must not let whoever caught it empty the cache at will.
    const message = createHash('sha256').update(`${headers['webhook-id']}.${Number(headers['webhook-timestamp'])}.`).update(body).digest('base64')
    if (tags.length === 0 || done.has(message)) return { purged: 0 }
    const purged = purge(tags)
    done.set(message, true)
    return { purged }
  }
}
