import { randomUUID, subtle } from 'node:crypto'
import { isOutageStatus, Outage } from '../base/outage'
import { forbidsSharing } from '../cache/respond'
import type { Settings } from '../settings/settings'
import { AnswerTooLarge, exchangeBytes, siteOf } from '../wordpress/exchange'
import type { Redirect } from '../wordpress/exchange'
import { REQUEST_MARKER } from '../wordpress/rest-target'
import { reachablePath } from '../wordpress/site'
import type { Note } from './cache'
import { kindOf } from './kind'
import { uploadsOf } from './uploads'
import type { SiteFolders } from './uploads'

export interface DownloadOptions {
  settings: Settings
  maxBytes: number
  /** A server leaves a redirect to the visitor's browser, which an export cannot. */
  followsAway: boolean
}

/** Asks for a file as a stranger would. With an earlier note, the body is left out if that still holds. */
export type Download = (site: SiteFolders, path: string, earlier?: Note) => Promise<{ note: Note, body?: Buffer }>

const MAX_REDIRECTS = 3
const VALIDATORS = { 'etag': 'if-none-match', 'last-modified': 'if-modified-since' }

/** To https or to www. */
const movesSite = ({ from, to }: Redirect): boolean => to?.pathname === from.pathname && siteOf(to) === siteOf(from) && !to.port

/** The plugin may send the theme's visitors there, and with them whoever asks for a file that is missing. */
const leadsToFrontEnd = (headers: Headers): boolean => headers.get('x-redirect-by') === 'Platen'

/** Both count whole seconds, so a file that has only just been written may change again and keep them. */
function validatorsOf(headers: Headers): Record<string, string> {
  const ageMs = Date.parse(headers.get('date') ?? '') - Date.parse(headers.get('last-modified') ?? '')
  if (ageMs < 2000) return {}
  return Object.fromEntries(Object.entries(VALIDATORS).flatMap(([sent, asked]) => headers.has(sent) ? [[asked, headers.get(sent)!]] : []))
}

export function createDownload({ settings: { wordpress, timeoutMs }, maxBytes, followsAway }: DownloadOptions): Download {
  function follow(redirect: Redirect): URL | undefined {
    const mayFollow = redirect.followed < MAX_REDIRECTS && !leadsToFrontEnd(redirect.headers)
    return mayFollow && (followsAway || movesSite(redirect)) ? redirect.to : undefined
  }

  return async (site, path, earlier) => {
    const url = new URL(uploadsOf(site).href.replace(/\/$/, '') + path)
    const isWordPress = [site.url, site.home].some(address => new URL(address).host === url.host)
    const withheld = { note: { is: 'withheld', url: url.href } } as const

    // The marker gets past a cache in front of WordPress, which may still have a file that has been replaced.
    const source = isWordPress ? new URL(`${reachablePath(url.pathname, site, wordpress.url)}?${REQUEST_MARKER}=${randomUUID()}`) : url
    const answer = await exchangeBytes(source, {
      address: isWordPress ? wordpress : undefined,
      timeoutMs,
      maxAnswerBytes: maxBytes,
      // Not the password of NUXT_WORDPRESS_URL, which may open what the public cannot see.
      headersFor: () => earlier?.is === 'image' ? earlier.validators : {},
      follow,
    }).catch((error: unknown) => error instanceof AnswerTooLarge ? undefined : Promise.reject(error))
    if (!answer) return withheld

    const { status, headers, body } = answer
    if (isOutageStatus(status)) throw new Outage(`answered ${status} for an image`, `It was ${url.pathname}.`)
    if (status === 404 || status === 410 || leadsToFrontEnd(headers)) return { note: { is: 'missing' } }
    if (forbidsSharing(headers.get('cache-control'))) return withheld
    if (status === 304 && earlier) return { note: earlier }

    // A login form, or a format that only some browsers know.
    const kind = status === 200 ? kindOf(body) : undefined
    if (!kind) return withheld
    const hash = Buffer.from(await subtle.digest('SHA-256', body as Uint8Array<ArrayBuffer>)).toString('base64url').slice(0, 22)
    return { note: { is: 'image', hash, kind, validators: validatorsOf(headers) }, body }
  }
}
