/** On an entry: every purge removes it. */
export const ANY = 'any'

/** In a purge: remove everything. */
export const ALL = 'all'

export const familyOf = (tag: string): string => tag.split(':')[0]!

/**
 * Every tag that a purge of `tags` reaches. `post:5` also reaches the bare family `post`, which an
 * entry carries in place of too many `post:…` tags.
 */
export function widenTags(tags: readonly string[]): string[] {
  return [...new Set([ANY, ...tags.flatMap(tag => [tag, familyOf(tag)])])]
}
