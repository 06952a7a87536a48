import type { CdnPurger } from '../cache/cdn'
import type { Peers } from '../cache/peers'
import type { CachedResponse } from '../cache/response'
import type { TaggedCache } from '../cache/tagged-cache'
import type { CatchUp } from '../purge/catch-up'
import type { WordPressWatch } from '../wordpress/watch'

export interface HealthSources {
  stores: Record<'rest' | 'pages', TaggedCache<CachedResponse>>
  watch: WordPressWatch
  catchUp: CatchUp
  peers: Peers | undefined
  cdn: CdnPurger | undefined
}

/** The size of each of a process's caches. */
export type Vitals = Record<string, { entries: number, bytes: number, tags: number }>

export interface Health {
  status: 'ok'
  wordpress: { reachable: boolean | null, checkedAt: string | null, problem?: string }
  journal: { state: string, lagSeconds: number | null }
  redis: { state: string }
  cdn: { state: 'off' | 'ok' | 'failing' }
  cache: Vitals
  /** How many answer, where there are several. */
  workers?: number
}

export function joinVitals(all: Vitals[]): Vitals {
  const sum = (cache: string, of: keyof Vitals[string]): number => all.reduce((total, vitals) => total + vitals[cache]![of], 0)
  return Object.fromEntries(Object.keys(all[0]!).map(cache => [cache, { entries: sum(cache, 'entries'), bytes: sum(cache, 'bytes'), tags: sum(cache, 'tags') }]))
}

/** What anyone may know of this process. It is put together from memory, so asking costs WordPress nothing. */
export function describeHealth({ stores: caches, watch: { last }, catchUp: { status }, peers, cdn }: HealthSources): Health {
  return {
    status: 'ok',
    wordpress: { reachable: last ? !last.outage : null, checkedAt: last ? new Date(last.at).toISOString() : null, problem: last?.outage?.message },
    journal: { state: status.state, lagSeconds: status.completeAt ? (Date.now() - status.completeAt) / 1000 : null },
    redis: { state: peers?.state() ?? 'off' },
    cdn: { state: !cdn ? 'off' : cdn.problem() ? 'failing' : 'ok' },
    cache: { rest: caches.rest.size, pages: caches.pages.size },
  }
}
