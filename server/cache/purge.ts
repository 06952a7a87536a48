import type { Entry } from './entry'
import { ALL } from './tags'

export interface Purge {
  tags: string[]
  /** The journal entries that the tags come from. */
  uids: string[]
  /** The tags of each of those entries, where they are known. */
  parts?: string[][]
}

/** Says which of the entries that a purge reaches may stay. */
export type Spares = (entry: Entry<unknown>) => boolean

/** What a purge removes entries from. Each call returns how many it removed. */
export interface Purgeable {
  purge: (tags: readonly string[], spares?: Spares) => number
  purgeAll: (spares?: Spares) => number
}

const MAX_MERGED_TAGS = 20_000

/** A purge for each journal entry, as far as they can be told apart. */
export function splitPurge(purge: Purge): Purge[] {
  const { uids, parts } = purge
  return uids.length > 1 && parts?.length === uids.length ? parts.map((tags, at) => ({ tags, uids: [uids[at]!] })) : [purge]
}

export function mergePurges(purges: Purge[]): Purge {
  const each = purges.flatMap(splitPurge)
  const tags = new Set(each.flatMap(purge => purge.tags))
  const count = each.reduce((sum, purge) => sum + purge.tags.length, 0)
  const hasParts = each.length > 1 && count <= MAX_MERGED_TAGS && each.every(({ uids }) => uids.length === 1)
  return {
    tags: tags.has(ALL) || tags.size > MAX_MERGED_TAGS ? [ALL] : [...tags],
    uids: each.flatMap(purge => purge.uids),
    ...hasParts && { parts: each.map(purge => purge.tags) },
  }
}
