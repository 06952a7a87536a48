import { ALL } from './tags'

export interface Purge {
  tags: string[]
  /** The journal entries that the tags come from. */
  uids: string[]
}

/** What a purge removes entries from. Each call returns how many it removed. */
export interface Purgeable {
  purge: (tags: readonly string[]) => number
  purgeAll: () => number
}

const MAX_MERGED_TAGS = 20_000

export function mergePurges(purges: Purge[]): Purge {
  const tags = new Set(purges.flatMap(purge => purge.tags))
  return { tags: tags.has(ALL) || tags.size > MAX_MERGED_TAGS ? [ALL] : [...tags], uids: purges.flatMap(purge => purge.uids) }
}
