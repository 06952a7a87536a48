import { defineStore } from 'pinia'
import { getCurrentScope, onScopeDispose } from 'vue'
import type { WpRoute, WpSite } from '../shared/content'
import { normalizeRoute } from '../shared/normalize'
import { isPreview } from '../shared/page-path'
import { RESOLVE_ROUTE, SITE_VERSION_HEADER } from '../shared/rest'
import type { RestAdditions, RestResolve } from '../shared/rest'
import { KEPT_MS } from './content'
import { useDebug } from './internal/debug'
import { useReadAnswer } from './internal/read-answer'
import { useWpSiteStore } from './site'

export interface Resolved {
  route: WpRoute
  askedAt: number
  wasShown?: boolean
  /** On a site of several languages: its data for this page. */
  site?: WpSite
}

const MAX_REMEMBERED = 30

/** A prefetched page is used for this long. */
const PREFETCH_MS = 30_000

/** Resolves URLs. In the browser, it also remembers those that were visited or pointed at. */
export const useWpRouteStore = defineStore('wp-routes', () => {
  const site = useWpSiteStore()
  const [debug, read] = [useDebug(), useReadAnswer()]
  const headers = useRequestHeaders(['cookie'])
  const visited = new Map<string, Resolved>()
  const prefetched = new Map<string, { askedAt: number, answer: Promise<Resolved | undefined> }>()
  const lookups = new Map<string, { askedAt: number, answer: unknown }>()
  /** How many components show each path. */
  const shown = new Map<string, number>()
  /** On the server: what goes around each path's page. */
  const additions = new Map<string, RestAdditions | undefined>()
  let returningTo: string | undefined

  function keep<T>(memory: Map<string, T>, path: string, value: T): void {
    memory.delete(path)
    if (memory.set(path, value).size > MAX_REMEMBERED) memory.delete(memory.keys().next().value!)
  }

  async function resolve(path: string): Promise<Resolved> {
    const [askedAt, query] = [Date.now(), `?path=${encodeURIComponent(path)}`]
    const [shared, loaded] = await Promise.all([read<RestResolve>(RESOLVE_ROUTE + query), site.load()])
    debug(`route ${path}`, shared.headers.get('cache-status') ?? 'WordPress')
    if (import.meta.client && !shared._data!.language) await site.follow(shared.headers.get(SITE_VERSION_HEADER))

    const isLocked = shared._data!.items[0]?.content?.protected
    const answer = (isLocked && await $fetch<RestResolve | undefined>(`/api/unlocked${query}`, { headers, retry: 0 })) || shared._data!
    if (import.meta.server) additions.set(path, answer.additions)
    const route = normalizeRoute(path, answer, shared.headers, (site.site ?? loaded).addresses)
    // In the browser, the data that is there will do.
    const own = route.language ? site.inLanguage(route.language, route) : undefined
    return { route, askedAt, site: await (import.meta.client ? own?.catch(() => undefined) : own) }
  }

  function remember(resolved: Resolved): void {
    const { path, status } = resolved.route
    if (import.meta.client && status === 200 && !isPreview(path)) keep(visited, path, { ...resolved, wasShown: true })
    else visited.delete(path)
  }

  /** Gets a path's answer ready for its navigation. */
  function prefetch(path: string): Promise<Resolved | undefined> {
    const isDue = Date.now() - (prefetched.get(path)?.askedAt ?? 0) >= PREFETCH_MS
    if (isDue) keep(prefetched, path, { askedAt: Date.now(), answer: resolve(path).catch(() => undefined) })
    return prefetched.get(path)!.answer
  }

  function fromHistory(path: string): Resolved | undefined {
    const earlier = returningTo === path ? visited.get(path) : undefined
    return earlier && Date.now() - earlier.askedAt < KEPT_MS ? earlier : undefined
  }

  /** The route that a navigation is about to show. */
  const peek = async (path: string): Promise<WpRoute | undefined> => (fromHistory(path) ?? await prefetch(path))?.route

  /** Says that a navigation through the browser's history has begun, or with no path that it has ended. */
  function returnTo(path?: string): void {
    returningTo = path
  }

  function rememberLookup(name: string, answer: unknown): void {
    if (import.meta.client) keep(lookups, name, { askedAt: Date.now(), answer })
  }

  /** What a composable gave before, while the visitor is going back or forward. */
  function recallLookup(name: string): unknown {
    const earlier = returningTo ? lookups.get(name) : undefined
    return earlier && Date.now() - earlier.askedAt < KEPT_MS ? earlier.answer : undefined
  }

  /** Counts the calling component as showing a path. Returns whether another does so already. */
  function join(path: string): boolean {
    const others = shown.get(path) ?? 0
    if (import.meta.server || !getCurrentScope()) return false
    shown.set(path, others + 1)
    onScopeDispose(() => shown.get(path)! > 1 ? shown.set(path, shown.get(path)! - 1) : shown.delete(path))
    return others > 0
  }

  /** The answer that a navigation can start with, if there is one. A prefetched one is given out once. */
  async function recall(path: string): Promise<Resolved | undefined> {
    const [earlier, early] = [fromHistory(path), prefetched.get(path)]
    prefetched.delete(path)
    const found = earlier ?? (early && Date.now() - early.askedAt < PREFETCH_MS ? await early.answer : undefined)
    if (found) debug(`route ${path}`, found === earlier ? 'the history' : 'a prefetch')
    return found
  }

  return { resolve, remember, prefetch, peek, additionsOf: (path: string) => additions.get(path), returnTo, recall, rememberLookup, recallLookup, join }
})
