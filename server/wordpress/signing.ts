import { createHmac, randomUUID } from 'node:crypto'
import { Webhook } from 'standardwebhooks'

/** What the Standard Webhooks libraries allow, either way. */
export const MAX_SKEW_SECONDS = 300

const sign = (secrets: string[], id: string, at: Date, body: string): string => secrets.map(secret => new Webhook(secret).sign(id, at, body)).join(' ')

/** Signs a request to WordPress as the plugin signs its webhooks. */
export function signedHeaders(body: string, secrets: string[]): Record<string, string> {
  if (secrets.length === 0) return {}
  const [id, now] = [`msg_${randomUUID()}`, new Date()]
  return { 'webhook-id': id, 'webhook-timestamp': String(Math.floor(now.getTime() / 1000)), 'webhook-signature': sign(secrets, id, now, body) }
}

/** Asks the plugin for the attributes of these blocks. Without a signature, it gives only core's. */
export function blockHeaders(names: string[], secrets: string[]): Record<string, string> {
  if (names.length === 0) return {}
  const list = names.join(',')
  return { 'x-platen-blocks': list, ...secrets.length > 0 && { 'x-platen-blocks-signature': sign(secrets, 'blocks', new Date(0), list) } }
}

/** Asks for a read as on a visit to a language's home page. It vouches that the route is open to a plain read. */
export function languageHeaders(home: string, route: string, secrets: string[]): Record<string, string> {
  return { 'x-platen-language-home': home, ...secrets.length > 0 && { 'x-platen-language-signature': sign(secrets, 'language', new Date(0), route) } }
}

/** WordPress lists a network's sites only to its front end. */
export function directoryHeaders(secrets: string[]): Record<string, string> {
  return secrets.length > 0 ? { 'x-platen-sites-signature': sign(secrets, 'sites', new Date(0), '') } : {}
}

/** Vouches for a relayed visitor's address and the list of blocks. Its keys are derived, so WordPress takes it for nothing else. */
export function addressProof(address: string, blocks: string, secrets: string[]): { time: string, proof: string } {
  const time = String(Math.floor(Date.now() / 1000))
  const keys = secrets.map(secret => createHmac('sha256', Buffer.from(secret.slice('whsec_'.length), 'base64')).update('relay').digest())
  return { time, proof: keys.map(key => createHmac('sha256', key).update(`${time} ${address} ${blocks}`).digest('hex')).join() }
}
