import type { Site } from './table'

export interface PerSite<T> {
  of: (site: Site) => T
  all: () => T[]
}

/** Makes something for a site when that is first asked for, and keeps it while new lists say the same of the site. */
export function createPerSite<T>(make: (site: Site) => T): PerSite<T> {
  const byKey = new Map<string, { about: string, made: T }>()
  const bySite = new WeakMap<Site, T>()

  function find(site: Site): T {
    const about = JSON.stringify(site)
    if (byKey.get(site.scope.key)?.about !== about) byKey.set(site.scope.key, { about, made: make(site) })
    const { made } = byKey.get(site.scope.key)!
    bySite.set(site, made)
    return made
  }

  return { of: site => bySite.get(site) ?? find(site), all: () => [...byKey.values()].map(({ made }) => made) }
}
