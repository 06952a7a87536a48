import { useNitroApp } from 'nitropack/runtime'
import type { Gate } from '../base/gate'
import type { Entry, Fill } from '../cache/entry'
import { isAfterAll } from '../cache/late-purges'
import { forbidsSharing } from '../cache/respond'
import { layOutResponse, prepareResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { trackSources } from '../cache/sources'
import { ANY } from '../cache/tags'
import type { Settings } from '../settings/settings'
import { inSite } from '../sites/current'
import type { Site } from '../sites/table'
import { withoutAnswers } from '../wordpress/known-answers'

/** A render that ended in a server error, or lacks some of its data. As with any outage, an aged page outlasts it. */
export class FailedRender extends Error {
  constructor(readonly response: CachedResponse) {
    super(`The render answered ${response.identity.status}.`)
  }
}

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

/**
 * Renders a page for nobody in particular. The request is made anew from the path alone, so no
 * visitor's cookie, host or other header can end up in what everyone is served.
 */
async function renderPage(path: string, inBackground: boolean, isUrgent: boolean, settings: Settings, base: string): Promise<Entry<CachedResponse>> {
  const site = new URL(settings.siteUrl ?? 'http://localhost')
  // Nuxt chooses the form of an error by this.
  const accept = path.startsWith(`${base}/api/`) ? 'application/json' : 'text/html'
  const request = { host: site.host, protocol: site.protocol.slice(0, -1), headers: { accept, host: site.host } }
  const [{ status, headers, body }, sources] = await trackSources(inBackground, async () => {
    const rendered = await withoutAnswers(() => useNitroApp().localFetch(path, request))
    return { status: rendered.status, headers: rendered.headers, body: Buffer.from(await rendered.arrayBuffer()) }
  }, { isUrgent, isAdmitted: true })

  const failed = status >= 500 || sources.failed
  const isOwn = forbidsSharing(headers.get('cache-control')) || sources.bypassed || sources.entries.some(entry => entry.reuse === 'none')
  const isStorable = STORED_STATUSES.has(status) && !failed && !isOwn
  const kept = Object.fromEntries([...headers].filter(([name]) => !DROPPED_HEADERS.has(name)))
  const response = await prepareResponse(status, isStorable ? kept : { 'cache-control': 'no-store', ...kept }, body)
  if (failed && !isPersonal(response)) throw new FailedRender(response)

  const tags = sources.entries.length > 0 ? [...new Set(sources.entries.flatMap(entry => entry.tags))] : [ANY]
  const freshUntil = Math.min(Date.now() + settings.maxAgeMs, ...sources.entries.map(entry => entry.freshUntil))
  if (isPersonal(response)) return { value: headers.has(RELAYED_HEADER) ? RELAYED_PAGE : PERSONAL_PAGE, bytes: 0, tags, freshUntil, reuse: 'share' }
  const expiries = sources.entries.flatMap(entry => entry.expiresAt ?? [])
  return {
    value: response,
    bytes: response.bytes,
    tags,
    freshUntil,
    expiresAt: expiries.length > 0 ? Math.min(...expiries) : undefined,
    isAfter: isAfterAll(sources.entries),
    reuse: isOwn ? 'none' : isStorable ? 'store' : 'share',
  }
}

/** Makes the page cache's fill for a path. Nobody waits for one that `isWarming`. One that `isNested` is for a render that has its place already. */
export type PageFill = (path: string, options: { isWarming?: boolean, isNested?: boolean }) => Fill<CachedResponse>

export function createPageFill(settings: Settings, base: string, renders: Gate, site: Site | undefined): PageFill {
  return (path, { isWarming, isNested }) => (reason) => {
    const isUrgent = reason === 'refill'
    const render = (): ReturnType<typeof renderPage> => inSite(site, () => renderPage(path, isWarming || reason === 'refresh', isUrgent, settings, base))
    return isNested ? render() : renders.run(render, { isUrgent, isAdmitted: reason === 'retry' })
  }
}

/** Floods are made of searches, made-up queries and 404s. */
export const isMinorPage = (path: string, { identity }: CachedResponse): boolean => identity.status !== 200 || path.includes('?')
