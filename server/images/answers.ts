// Images move in the REST cache, so that a page, its hydration and each later navigation get the same URLs.
import { RESOLVE_ROUTE, SITE_ROUTE } from '../../shared/rest'
import type { RestMedia, RestResolve, RestSite } from '../../shared/rest'
import { prepareResponse } from '../cache/response'
import type { Read, RestSource } from '../wordpress/rest-source'
import type { ImageRewriter } from './markup'
import type { SiteFolders } from './uploads'

export interface ImageAnswersOptions {
  /** Must not count among what a page has read. */
  readSite: () => Promise<SiteFolders>
  rewriterFor: (site: SiteFolders) => ImageRewriter
}

const NAMES_IMAGE = /\.(?:jpe?g|png|webp|avif|gif|svg)\b/i

/** `prepareResponse` makes these anew. */
const DERIVED_HEADERS = ['content-length', 'etag', 'vary']

/** Any other answer is for a program that expects WordPress's own. */
const isForApp = ({ route, query }: Read): boolean => route === RESOLVE_ROUTE || route === SITE_ROUTE || /(?:^|&)platen=/.test(query)

/** Only what is known to be HTML changes. Text that looks like it, such as a search, stays text and gets no ticket. */
function moveInValue(name: string, value: unknown, { html, content, media }: ImageRewriter): unknown {
  if (typeof value !== 'object' || !value) return value
  if (name === 'wp:featuredmedia' && Array.isArray(value)) return value.map(item => item && media(item))
  const { rendered, _platen: kind, value: inner } = value as Record<string, unknown>
  if (name === 'content' && typeof rendered === 'string') return { ...value, rendered: content(rendered) }
  if (kind === 'html' && typeof inner === 'string') return { ...value, value: html(inner) }
  return kind === 'image' && inner ? { ...value, value: media(inner as RestMedia) } : value
}

function moveInSite(site: RestSite, { html, media }: ImageRewriter): void {
  site.logo &&= { ...site.logo, ...media(site.logo) }
  for (const widget of Object.values(site.widgets ?? {})) widget.html = html(widget.html)
}

/** A feed is a document too, and its readers get WordPress's own files. */
function moveInResolve({ heading, document, wordpress }: RestResolve, { html }: ImageRewriter): void {
  if (heading) heading.description = html(heading.description)
  if (document && wordpress && /^text\/html/i.test(document.type)) document.body = html(document.body)
}

/** Points the images in the app's public answers at the front end. A preview's and a member's stay with WordPress. */
export function sourceWithImages(source: RestSource, { readSite, rewriterFor }: ImageAnswersOptions): RestSource {
  return async (target, priority) => {
    const entry = await source(target, priority)
    const { identity: { status, headers, body }, gzip } = entry.value
    const json = status === 200 && entry.reuse !== 'none' && isForApp(target) ? body.toString() : ''
    if (!NAMES_IMAGE.test(json)) return entry

    const rewriter = rewriterFor(target.route === SITE_ROUTE ? JSON.parse(json) : await readSite())
    const answer = JSON.parse(json, (name, value: unknown) => moveInValue(name, value, rewriter))
    if (target.route === SITE_ROUTE) moveInSite(answer, rewriter)
    if (target.route === RESOLVE_ROUTE) moveInResolve(answer, rewriter)

    const kept = Object.fromEntries(Object.entries(headers).filter(([name]) => !DERIVED_HEADERS.includes(name)))
    const value = await prepareResponse(status, kept, Buffer.from(JSON.stringify(answer)), Boolean(gzip))
    return { ...entry, value, bytes: value.bytes }
  }
}
