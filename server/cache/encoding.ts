// An entry as bytes. Redis stores this, so a change needs a new version in redis/format.ts.
import { z } from 'zod'
import type { Entry } from './entry'
import { layOutResponse } from './response'
import type { Bodies, CachedResponse } from './response'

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
