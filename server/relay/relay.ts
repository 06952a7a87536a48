import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type { ReadableStream } from 'node:stream/web'
import { appendResponseHeader, getRequestHeader, getRequestHost, getRequestProtocol, setResponseHeader, setResponseHeaders } from 'h3'
import type { H3Event } from 'h3'
import { pagePath } from '../../shared/page-path'
import { RESOLVE_ROUTE } from '../../shared/rest'
import type { RestResolve, RestSite } from '../../shared/rest'
import type { Gate } from '../base/gate'
import { isOutageStatus, Outage } from '../base/outage'
import { Refusal } from '../base/refusal'
import { rootCause } from '../base/root-cause'
import { CACHE_BYPASS } from '../cache/respond'
import { prepareResponse } from '../cache/response'
import { withBarLoader } from '../editors/bar'
import { visitorAddress } from '../forms/visitor'
import type { Settings } from '../settings/settings'
import { readAnswer } from '../wordpress/answer'
import { readBody } from '../wordpress/exchange'
import type { RestAnswer } from '../wordpress/known-answers'
import { siteTarget } from '../wordpress/languages'
import { senderFor } from '../wordpress/other-host'
import type { PageSides } from '../wordpress/page-sides'
import type { ReadRest } from '../wordpress/rest-cache'
import { passedHeaders } from '../wordpress/rest-source'
import { resolveTarget } from '../wordpress/rest-target'
import { addressProof } from '../wordpress/signing'
import { readSite } from '../wordpress/site'
import { moveUrls, siteUrlsOf } from '../wordpress/site-urls'
import type { WordPressWatch } from '../wordpress/watch'
import { withWords } from '../words/site-words'
import { scriptOf } from './paths'
import { relayUrl, visitorHeaders } from './request'
import { compress, isText, passHead, rewrite } from './response'
import { cookiesForVisitor } from './session'

export interface RelayOptions {
  settings: Settings
  /** The front end's base path, without a slash at its end. */
  base: string
  /** What the front end can take. None of them is a credential. */
  headers: Record<string, string>
  sides: PageSides
  readRest: ReadRest
  /** The bound on WordPress's load, and one on the files that are on their way to visitors. */
  gates: Record<'wordpress' | 'downloads', Gate>
  watch: WordPressWatch
}

export interface Relayed {
  /** Below the base, as it was sent. */
  path: string
  body?: Buffer
  /** Renders the Vue page from these answers. */
  render: (answers: Map<string, Promise<RestAnswer>>) => Promise<unknown>
}

/** Passes a visitor's request on to WordPress, once, and answers them. With the relay off, it goes as nobody's, which is for files. */
export type Relay = (event: H3Event, relayed: Relayed) => Promise<unknown>

/** A payment may take far longer than a page. */
const MIN_WRITE_MS = 60_000
const DOWNLOAD_MS = 30 * 60_000

export function createRelay({ settings, base, headers: usual, sides, readRest, gates, watch }: RelayOptions): Relay {
  function headersFor(event: H3Event, path: string, front: string, site: RestSite | undefined): Record<string, string> {
    const address = visitorAddress(event, settings.trustedProxies)
    const isHidden = !site?.home || site.is_hidden
    const about = { address, front, ...addressProof(address, usual['x-platen-blocks'] ?? '', settings.secrets), hidden: isHidden ? '1' : '', file: settings.relay ? '' : '1' }
    const { cookie, authorization, ...others } = visitorHeaders(event.node.req.headers)
    return {
      ...others,
      ...settings.relay && { ...cookie && { cookie }, ...authorization && { authorization } },
      ...usual,
      ...!sides.isOwn(path) && sides.rules,
      'accept-encoding': 'identity',
      'x-forwarded-for': address,
      'x-platen-relay': String(new URLSearchParams(about)),
    }
  }

  /** The resolve and the site's data, as WordPress has made them for this visitor. */
  function answersOf(path: string, { status, headers }: Response, body: Buffer, front: string): Map<string, Promise<RestAnswer>> {
    const target = resolveTarget(pagePath(path))
    const answer = readAnswer(RESOLVE_ROUTE, { status, headers, body: new TextDecoder().decode(body) })
    if (isOutageStatus(answer.status)) throw new Outage(`answered ${answer.status}`, 'It was a relayed request. See its PHP error log.')
    const { site, ...resolve } = JSON.parse(sides.adapt(RESOLVE_ROUTE, answer, front).json) as RestResolve & { site?: RestSite }
    const known = async (value: object): Promise<RestAnswer> =>
      ({ response: await prepareResponse(200, passedHeaders(answer, target, false, base), Buffer.from(JSON.stringify(value)), false), cacheStatus: CACHE_BYPASS })
    const siteKeys = site ? [siteTarget().key, siteTarget(resolve.language).key] : []
    return new Map([[target.key, known(resolve)], ...siteKeys.map(key => [key, known(withWords(site!))] as const)])
  }

  async function stream(event: H3Event, response: Response, abort: AbortController): Promise<void> {
    const timer = setTimeout(() => abort.abort(), DOWNLOAD_MS)
    try {
      await gates.downloads.run(async () => {
        passHead(event, response)
        const length = !response.headers.has('content-encoding') && response.headers.get('content-length')
        if (length) setResponseHeader(event, 'content-length', Number(length))
        if (event.method === 'HEAD' || !response.body) return void event.node.res.end()
        // A transfer that breaks off closes the visitor's connection, so that they can tell.
        await pipeline(Readable.fromWeb(response.body as ReadableStream), event.node.res).catch(() => {})
      })
    }
    finally {
      clearTimeout(timer)
      abort.abort()
    }
  }

  return async (event, { path, body: sent, render }) => {
    const isRead = event.method === 'GET' || event.method === 'HEAD'
    const own = { 'cache-control': 'private, no-store', 'cache-status': CACHE_BYPASS }
    setResponseHeaders(event, own)
    if (/prefetch/i.test(`${getRequestHeader(event, 'sec-purpose')} ${getRequestHeader(event, 'purpose')} ${getRequestHeader(event, 'x-moz')}`)) {
      throw new Refusal(503, 'platen_no_prefetch', 'This is made for each visitor, and only when they ask for it.')
    }

    const front = settings.siteUrl ?? `${getRequestProtocol(event)}://${getRequestHost(event)}${base}`
    const known = await readSite(readRest).catch(() => undefined)
    const headers = headersFor(event, path, front, known)
    const abort = new AbortController()
    const timeoutMs = isRead ? settings.timeoutMs : Math.max(settings.timeoutMs, MIN_WRITE_MS)

    async function ask(): Promise<{ response: Response, body?: Buffer }> {
      const timer = setTimeout(() => abort.abort(), timeoutMs)
      try {
        const request = { method: isRead ? 'GET' : event.method, headers, body: sent?.length ? new Uint8Array(sent) : undefined }
        const response = await senderFor(settings.wordpress)(relayUrl(settings.wordpress.url + (known?.folder ?? ''), path, settings.relay), { ...request, redirect: 'manual', signal: abort.signal })
        const isHeld = isText(response.headers) || response.headers.has('x-platen-trailer')
        return { response, body: isHeld ? await readBody(response.body, settings.maxAnswerBytes) : undefined }
      }
      catch (error) {
        if (error instanceof Outage) throw error
        const doubt = isRead ? '' : ', and may or may not have carried this out'
        if (abort.signal.aborted) throw new Outage(`did not answer in time${doubt}`, `A relayed request took over ${timeoutMs / 1000} s.`, 504)
        throw new Outage(`cannot be reached${doubt}`, `${rootCause(error)}. Check NUXT_WORDPRESS_URL.`)
      }
      finally {
        clearTimeout(timer)
      }
    }
    const { response, body } = await gates.wordpress.run(() => watch.around('relay', ask), { isUrgent: !isRead })

    const site = siteUrlsOf(response.headers)
    const location = response.headers.get('location')
    const isUnheard = response.headers.has('x-platen-tags') || location?.includes('_fresh=') || (response.status === 404 && body?.includes('rest_no_route'))
    if (!site && !scriptOf(path) && isUnheard) {
      abort.abort()
      if (isRead) return render(new Map())
      throw new Refusal(501, 'platen_relay_unsupported', 'This was not carried out. The site needs a newer Platen plugin, and NUXT_WORDPRESS_URL has to be its final address.')
    }

    const cookies = settings.relay ? cookiesForVisitor(response.headers.getSetCookie(), getRequestHeader(event, 'cookie'), base || '/', front.startsWith('https:')) : []
    cookies.forEach(cookie => appendResponseHeader(event, 'set-cookie', cookie))
    if (body && (response.headers.has('x-platen-resolve') || response.headers.has('x-platen-trailer'))) {
      return render(answersOf(path, response, body, front)).finally(() => event.node.res.headersSent || setResponseHeaders(event, own))
    }

    const moveOthers = (text: string): string => sides.others?.move(text) ?? text
    const move = (text: string, to: string): string => site ? moveUrls(moveOthers(text), site, { front: to, pages: true, calls: settings.relay }) : text
    if (!body && !location) return stream(event, response, abort)
    passHead(event, response)
    // A URL in its query is for whoever comes next, such as a payment service.
    const onFrontEnd = (url: string): string => move(site && /^\/(?!\/)/.test(url) ? new URL(site.home).origin + url : url, base)
    if (location) setResponseHeader(event, 'location', location.replace(/^[^?#]+/, onFrontEnd))
    if (!body) abort.abort()
    const isPage = site && /html/i.test(response.headers.get('content-type') ?? '')
    const movePage = (html: string): string => withBarLoader(sides.movePage(moveOthers(html), site!, front), settings, base)
    return body ? compress(event, rewrite(body, response.headers, text => isPage ? movePage(text) : move(text, front))) : ''
  }
}
