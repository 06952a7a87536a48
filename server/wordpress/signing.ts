import { randomUUID } from 'node:crypto'
import { Webhook } from 'standardwebhooks'

/** Signs a request to WordPress as the plugin signs its webhooks. */
export function signedHeaders(body: string, secret: string | undefined): Record<string, string> {
  if (!secret) return {}
  const [id, now] = [`msg_${randomUUID()}`, new Date()]
  return { 'webhook-id': id, 'webhook-timestamp': String(Math.floor(now.getTime() / 1000)), 'webhook-signature': new Webhook(secret).sign(id, now, body) }
}

/** Asks the plugin for the attributes of these blocks. Without a signature, it gives only core's. */
export function blockHeaders(names: string[], secret: string | undefined): Record<string, string> {
  if (names.length === 0) return {}
  const list = names.join(',')
  return { 'x-platen-blocks': list, ...secret && { 'x-platen-blocks-signature': new Webhook(secret).sign('blocks', new Date(0), list) } }
}
