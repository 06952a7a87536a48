import type { Platen } from '../platen'

export interface Health {
  status: 'ok'
  wordpress: { reachable: boolean | null, checkedAt: string | null, problem?: string }
  journal: { state: string, lagSeconds: number | null }
  redis: { state: string }
  cdn: { state: 'off' | 'ok' | 'failing' }
  cache: Record<string, { entries: number, bytes: number, tags: number }>
}

/** What anyone may know of this process. It is put together from memory, so asking costs WordPress nothing. */
export function describeHealth({ caches, watch: { last }, catchUp: { status }, redis, cdn }: Platen): Health {
  return {
    status: 'ok',
    wordpress: { reachable: last ? !last.outage : null, checkedAt: last ? new Date(last.at).toISOString() : null, problem: last?.outage?.message },
    journal: { state: status.state, lagSeconds: status.completeAt ? (Date.now() - status.completeAt) / 1000 : null },
    redis: { state: redis?.state() ?? 'off' },
    cdn: { state: !cdn ? 'off' : cdn.problem() ? 'failing' : 'ok' },
    cache: { rest: caches.rest.size, pages: caches.pages.size },
  }
}
