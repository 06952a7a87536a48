import { useNitroApp } from 'nitropack/runtime'
import type { Gate, Priority } from '../base/gate'
import type { Entry, Fill } from '../cache/entry'
import { isAfterAll } from '../cache/late-purges'
import { forbidsSharing } from '../cache/respond'
import { layOutResponse, prepareResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { readingOf, trackSources } from '../cache/sources'
import type { Sources } from '../cache/sources'
import { ANY } from '../cache/tags'
import type { CacheView } from '../cache/view'
import type { Settings } from '../settings/settings'
import { inSite } from '../sites/current'
import type { Site } from '../sites/table'
import { withoutAnswers } from '../wordpress/known-answers'
import { PRIORITIES } from '../wordpress/rest-cache'
import type { ReadRest } from '../wordpress/rest-cache'
import type { Read } from '../wordpress/rest-source'

type Page = Entry<CachedResponse>

/** A render that ended in a server error, or lacks some of its data. As with any outage, an aged page outlasts it. */
export class FailedRender extends Error {
  constructor(readonly response: CachedResponse) {
    super(`The render answered ${response.identity.status}.`)
  }
}

const READING_BYTES = 800

const STORED_STATUSES = new Set([200, 301, 302, 307, 308, 404, 410])

/** These describe one transfer, not the page. */
const DROPPED_HEADERS = new Set(['connection', 'content-length', 'date', 'etag', 'keep-alive', 'transfer-encoding', 'x-powered-by'])

/**
 * Stands for any page that depends on its visitor. It holds nothing of the render, so those who
 * wait for one fill can share it, and each goes straight on to a render of their own.
 */
const PERSONAL_PAGE = layOutResponse(403, { 'cache-control': 'private, no-store' }, [Buffer.alloc(0)])

/** Marks a page that only WordPress can make for each visitor. */
export const RELAYED_HEADER = 'x-platen-relayed'
const RELAYED_PAGE = layOutResponse(403, { 'cache-control': 'private, no-store', [RELAYED_HEADER]: '1' }, [Buffer.alloc(0)])

/** Whether a page depends on who asks for it, by its own word. */
export function isPersonal({ identity: { status, headers } }: CachedResponse): boolean {
  return status === 401 || status === 403 || 'set-cookie' in headers || /\bprivate\b/i.test(headers['cache-control'] ?? '')
    || headers.vary !== 'accept-encoding'
}

/** With `localFetch`, the page would pass through a web stream. */
async function requestPage(path: string, { settings, base }: PageFillOptions): Promise<{ status: number, headers: Headers, body: Buffer }> {
  const { host, protocol } = new URL(settings.siteUrl ?? 'http://localhost')
  // Nuxt chooses the form of an error by this.
  const accept = path.startsWith(`${base}/api/`) ? 'application/json' : 'text/html'
  const { status, headers, body } = await useNitroApp().localCall({ url: path, host, protocol: protocol.slice(0, -1), headers: { accept, host } })
  return {
    status,
    headers: new Headers(Object.entries(headers).flatMap(([name, values]) => [values ?? []].flat().map((value): [string, string] => [name, String(value)]))),
    body: typeof body === 'string' ? Buffer.from(body) : Buffer.from(await new Response(body as BodyInit).arrayBuffer()),
  }
}

/** A page has the tags of all that it has read, and ages with the first of that. */
function lifeOf({ entries }: Sources, { maxAgeMs }: Settings): Pick<Page, 'tags' | 'freshUntil' | 'expiresAt' | 'isAfter'> {
  const expiries = entries.flatMap(entry => entry.expiresAt ?? [])
  return {
    tags: entries.length > 0 ? [...new Set(entries.flatMap(entry => entry.tags))] : [ANY],
    freshUntil: Math.min(Date.now() + maxAgeMs, ...entries.map(entry => entry.freshUntil)),
    expiresAt: expiries.length > 0 ? Math.min(...expiries) : undefined,
    isAfter: isAfterAll(entries),
  }
}

/**
 * Renders a page for nobody in particular. The request is made anew from the path alone, so no
 * visitor's cookie, host or other header can end up in what everyone is served.
 */
async function renderPage(path: string, inBackground: boolean, priority: Priority, options: PageFillOptions): Promise<Page> {
  const request = (): ReturnType<typeof requestPage> => withoutAnswers(() => requestPage(path, options))
  const [{ status, headers, body }, sources] = await trackSources(inBackground, request, { ...priority, isAdmitted: true })

  const failed = status >= 500 || sources.failed
  const isOwn = forbidsSharing(headers.get('cache-control')) || sources.bypassed || sources.entries.some(entry => entry.reuse === 'none')
  const isStorable = STORED_STATUSES.has(status) && !failed && !isOwn
  const kept = Object.fromEntries([...headers].filter(([name]) => !DROPPED_HEADERS.has(name)))
  const response = await prepareResponse(status, isStorable ? kept : { 'cache-control': 'no-store', ...kept }, body)
  if (failed && !isPersonal(response)) throw new FailedRender(response)

  const life = lifeOf(sources, options.settings)
  if (isPersonal(response)) return { value: headers.has(RELAYED_HEADER) ? RELAYED_PAGE : PERSONAL_PAGE, bytes: 0, tags: life.tags, freshUntil: life.freshUntil, reuse: 'share' }
  const { reads, entries } = sources
  const madeOf = options.isSteady && reads.length > 0 && reads.length === entries.length ? reads : undefined
  const bytes = response.bytes + (madeOf?.length ?? 0) * READING_BYTES
  return { ...life, value: response, bytes, madeOf, reuse: isOwn ? 'none' : isStorable ? 'store' : 'share' }
}

/** Gives an aged page a new life, if all that it was made of is still the same. */
async function renew(page: Page, { settings, readRest }: PageFillOptions): Promise<Page | undefined> {
  const { madeOf = [] } = page
  const readAll = (): Promise<unknown[]> => Promise.all(madeOf.map(async ({ target, version }) => {
    const { response, entry } = await readRest(target as Read)
    return entry?.reuse === 'store' && readingOf(target, response).version === version
  }))
  const [verdicts, sources] = await trackSources(true, () => withoutAnswers(readAll).catch(() => [false]))
  return verdicts.every(Boolean) ? { ...page, ...lifeOf(sources, settings) } : undefined
}

export interface PageFillOptions {
  settings: Settings
  base: string
  site: Site | undefined
  renders: Gate
  cache: CacheView<CachedResponse>
  readRest: ReadRest
  /** Whether the same answers always give the same page. */
  isSteady: boolean
}

/** Makes the page cache's fill for a path. Nobody waits for one that `isWarming`. One that `isNested` is for a render that has its place already. */
export type PageFill = (path: string, options: { isWarming?: boolean, isNested?: boolean }) => Fill<CachedResponse>

export function createPageFill(options: PageFillOptions): PageFill {
  const { site, renders, cache } = options
  return (path, { isWarming, isNested }) => async (reason) => {
    const aged = reason === 'refresh' ? cache.peek(path) : undefined
    const renewed = aged?.madeOf && await renew(aged, options)
    if (renewed) return renewed

    const priority = PRIORITIES[reason] ?? {}
    const render = (): Promise<Page> => inSite(site, () => renderPage(path, isWarming || reason === 'refresh', priority, options))
    return isNested ? render() : renders.run(render, priority)
  }
}

/** Floods are made of searches, made-up queries and 404s. */
export const isMinorPage = (path: string, { identity }: CachedResponse): boolean => identity.status !== 200 || path.includes('?')
