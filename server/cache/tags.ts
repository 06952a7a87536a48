/** On an entry: every purge removes it. */
export const ANY = 'any'

/** In a purge: remove everything. */
export const ALL = 'all'

/** On a network, a tag starts with its site, as in `2::post:5`. What all sites share starts with this. */
export const NETWORK = '0::'

/** How the plugin asks for the bare `any`, on an answer that has read too many sites to name them. */
const EVERY_SITE = `${NETWORK}every`

/** The `2::` of a tag that names its site, or else nothing. */
export const scopeOf = (tag: string): string => /^\d+::/.exec(tag)?.[0] ?? ''

export const familyOf = (tag: string): string => /^(?:\d+::)?[^:]*/.exec(tag)![0]

/** A site's `any` is reached by that site's purges. The network's is reached only by name. */
function anyOf(tag: string): string[] {
  const scope = scopeOf(tag)
  return scope && scope !== NETWORK ? [scope + ANY] : []
}

/**
 * Every tag that a purge of `tags` reaches. `post:5` also reaches the bare family `post`, which an
 * entry carries in place of too many `post:…` tags.
 */
export function widenTags(tags: readonly string[]): string[] {
  return [...new Set([ANY, ...tags.flatMap(tag => [tag, familyOf(tag), ...anyOf(tag)])])]
}

/** The tags of a purge that came for one site. */
export const inScope = (scope: string, tags: readonly string[]): string[] => tags.map(tag => tag === ALL || scopeOf(tag) ? tag : scope + tag)

/** The tags of one site's entry. */
export function entryTags(scope: string, tags: readonly string[]): string[] {
  return [...new Set([scope + ALL, ...inScope(scope, tags), ...tags.includes(ANY) ? [NETWORK + ANY] : [], ...tags.includes(EVERY_SITE) ? [ANY] : []])]
}
