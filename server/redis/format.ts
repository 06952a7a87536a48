import { createHash } from 'node:crypto'

/** Covers the keys, the state and the entries of cache/encoding.ts. */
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
