import { FILES_BASE } from '../../shared/rest'
import { splitAt } from '../../shared/percent-encoding'
import type { Gate } from '../base/gate'
import { isOutageStatus, Outage } from '../base/outage'
import { Refusal } from '../base/refusal'
import type { Entry, Lookup } from '../cache/entry'
import { prepareResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { ANY } from '../cache/tags'
import type { CacheView } from '../cache/view'
import type { Settings } from '../settings/settings'
import { exchangeBytes } from './exchange'
import type { ReadRest } from './rest-cache'
import { reachablePath, readSite } from './site'

export interface FilesOptions {
  cache: CacheView<CachedResponse>
  readRest: ReadRest
  gate: Gate
  settings: Settings
  /** Where the front end serves the files, with its base. */
  prefix: string
  /** An export carries the pictures of stylesheets too. A server leaves those to WordPress. */
  hasPictures: boolean
}

/** Gives one of WordPress's styles, scripts or fonts, by its path and query on WordPress's host. Any other file is a redirect there. */
export type ReadFile = (url: string) => Promise<Lookup<CachedResponse>>

const TYPES: Record<string, string | undefined> = {
  css: 'text/css; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  mjs: 'text/javascript; charset=utf-8',
  woff: 'font/woff',
  woff2: 'font/woff2',
  ttf: 'font/ttf',
  otf: 'font/otf',
  eot: 'application/vnd.ms-fontobject',
  // Browsers take a mask or an icon font only from their own origin.
  svg: 'image/svg+xml',
}

const PICTURE = /^(?:png|jpe?g|gif|webp|avif|svg|cur)$/

/** No dot segment, hidden file or script on the way. Only a space and what is not ASCII may be encoded, so nothing can hide one. */
export const PLAIN_PATH = /^(?!.*(?:\/\.|\.(?:ph\w+|cgi|pl|py)\b.*\/))(?:\/(?:[\w.~@+,=()-]|%20|%[89a-f][\da-f])+)+$/i

const CSS_URL = /(?<=url\(\s*["']?|@import\s*["'])(?:(?:https?:)?\/\/[^/\s"')]+|(?=\/))([^\s"')]*)/gi

const noFile = (): Refusal => new Refusal(404, 'platen_no_file', 'Only the styles, scripts and fonts in wp-content and wp-includes are served here.')

const pathOf = (url: string): string => new URL(url).pathname.replace(/\/$/, '')

/** Serves them from the front end's origin, as browsers load fonts and modules from no other without its web server's leave. */
export function createFiles({ cache, readRest, gate, settings, prefix, hasPictures }: FilesOptions): ReadFile {
  async function fill(path: string, query: string): Promise<Entry<CachedResponse>> {
    const { url: siteUrl, files, folder } = await readSite(readRest)
    const site = new URL(siteUrl)
    const folders = [...files.filter(each => new URL(each, site).host === site.host), `${siteUrl}/wp-includes`].map(each => `${pathOf(new URL(each, site).href)}/`)
    const isServed = (each: string): boolean => folders.some(start => each.startsWith(start))
    if (!isServed(path)) throw noFile()

    // Plugins write files there, and may not give each a new version.
    const isUpload = path.startsWith(`${pathOf(new URL(files[1] ?? '/', site).href)}/`)
    async function entry(status: number, headers: Record<string, string>, body: Buffer = Buffer.alloc(0)): Promise<Entry<CachedResponse>> {
      const value = await prepareResponse(status, headers, body)
      return { value, bytes: value.bytes, tags: [status === 200 && !isUpload ? 'files' : ANY], freshUntil: Date.now() + settings.maxAgeMs, reuse: 'store' }
    }
    const redirect = (): Promise<Entry<CachedResponse>> => entry(302, { location: site.origin + path + query })

    const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? ''
    const type = hasPictures && PICTURE.test(extension) ? `image/${extension}` : isUpload && extension === 'svg' ? undefined : TYPES[extension]
    if (!type) return redirect()

    const { url: address, authorization } = settings.wordpress
    const source = reachablePath(path, { url: siteUrl, folder }, address)
    return gate.run(async () => {
      const { status, headers, body } = await exchangeBytes(new URL(source + query), {
        address: settings.wordpress,
        timeoutMs: settings.timeoutMs,
        maxAnswerBytes: settings.maxAnswerBytes,
        headersFor: () => ({ ...authorization && { authorization } }),
        follow: () => undefined,
      })
      if (isOutageStatus(status)) throw new Outage(`answered ${status} for a file`, `It was ${path}.`)
      if (status >= 300 && status < 400) return redirect()
      // WordPress answers for a missing file with a page, and not always with a 404.
      if (status !== 200 || /html/i.test(headers.get('content-type') ?? '')) return entry(404, { 'content-type': 'text/plain' }, Buffer.from('WordPress has no such file.'))

      const text = extension === 'css' && body.toString('latin1').replace(CSS_URL, (given, inner: string) => {
        if (!URL.canParse(given, site) || new URL(given, site).host !== site.host) return given
        return isServed(inner) ? prefix + inner : site.origin + inner
      })
      return entry(200, {
        'content-type': type,
        'content-security-policy': extension === 'svg' ? `sandbox; default-src 'none'; style-src 'unsafe-inline'` : `frame-ancestors 'self'`,
        ...query && !isUpload && { 'cache-control': 'public, max-age=3600' },
      }, text ? Buffer.from(text, 'latin1') : body)
    })
  }

  return async (url) => {
    const [path, given] = splitAt(url, '?')
    if (!PLAIN_PATH.test(path) || url.length > 1000) throw noFile()
    // Only a version goes on. Any other parameter might be an order to WordPress, which answers where a file is missing.
    const version = /(?:^|&)(?:ver|v|m)=([\w.+-]{1,64})/.exec(given)?.[1]
    const query = version ? `?ver=${version}` : ''
    return cache.fetch(FILES_BASE + path + query, () => fill(path, query))
  }
}
