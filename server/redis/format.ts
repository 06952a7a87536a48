import { createHash } from 'node:crypto'
import { z } from 'zod'
import { layOutResponse } from '../cache/response'
import type { Bodies, CachedResponse } from '../cache/response'
import type { Entry } from '../cache/entry'

/** Covers the keys, the state and the entries. */
const FORMAT = 'v1'

/** The start of a site's keys. The braces keep them in one slot of a cluster, where a script can reach them all. */
export function sitePrefix(wordpressUrl: string): string {
  return `platen:${FORMAT}:{${wordpressUrl.replace(/^https?:\/\//, '')}}`
}

/** The key of the purge log, and the name of the channel for purges. */
export const stateKeyOf = (prefix: string): string => `${prefix}:state`

/** Names all that an entry depends on besides its key and WordPress. Instances that differ in it share no entries. */
export function variantOf(dependencies: unknown): string {
  return createHash('sha256').update(JSON.stringify(dependencies)).digest('hex').slice(0, 16)
}

const headSchema = z.object({
  status: z.number(),
  headers: z.record(z.string(), z.string()),
  freshUntil: z.number(),
  expiresAt: z.number().optional(),
  lengths: z.array(z.number()).min(1),
})

/** One line of JSON, and then the bodies. They are stored compressed, so a reader has no work to do. */
export function encodeEntry({ value: { identity, gzip, br }, freshUntil, expiresAt }: Entry<CachedResponse>): Buffer {
  const bodies = [identity, gzip, br].flatMap(reply => reply?.body ? [reply.body] : [])
  const { 'content-length': length, ...headers } = identity.headers
  const head: z.infer<typeof headSchema> = { status: identity.status, headers, freshUntil, expiresAt, lengths: bodies.map(body => body.length) }
  return Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), ...bodies])
}

/** Throws for data that is damaged. */
export function decodeEntry(tags: string[], data: Buffer): Entry<CachedResponse> {
  let at = data.indexOf('\n') + 1
  const { status, headers, freshUntil, expiresAt, lengths } = headSchema.parse(JSON.parse(data.toString('utf8', 0, at)))
  const bodies = lengths.map(length => data.subarray(at, at += length))
  if (at !== data.length) throw new Error('The entry is not as long as it says.')
  const value = layOutResponse(status, headers, bodies as Bodies)
  return { value, tags, bytes: value.bytes, freshUntil, expiresAt, reuse: 'store' }
}
