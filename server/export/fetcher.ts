import { AsyncLocalStorage } from 'node:async_hooks'
import { getResponseHeader, getResponseStatus, removeResponseHeader } from 'h3'
import { useNitroApp } from 'nitropack/runtime'
import type { AnswerRecord } from '../../shared/export/records'
import { PROXY_BASE } from '../../shared/rest'
import { isOutageStatus } from '../base/outage'
import { forbidsSharing } from '../cache/respond'
import { describeFailure, retry } from '../export-job/retry'
import { requestUrl } from '../http/request-url'
import { usePlaten } from '../platen'
import { parseRestTarget } from '../wordpress/rest-target'
import type { Media } from './media'

/** An answer of the proxy's, to a REST route with its query. */
export interface Read extends AnswerRecord {
  url: string
}

export interface Fetched {
  status: number
  headers: Headers
  body: string
  reads: Read[]
  /** The files to copy for it. */
  files: Set<string>
  /** The paths that it asked to have prerendered. Nuxt names the site's own pages in this way. */
  hints: string[]
  /** A read carried a password or a token. */
  usedCredential: boolean
  /** It forbids caches to share it. */
  isPrivate: boolean
}

type Notes = Pick<Fetched, 'reads' | 'files' | 'usedCredential'> & { failure?: unknown }

const KEPT_HEADERS = ['x-wp-total', 'x-wp-totalpages', 'link']

/** A feed at `/post.html/feed` would turn every post's file into a folder, which costs each visit a redirect. */
const isBelowFile = (url: string): boolean => /\.html?\/(?!$)/.test(url)

/** Makes the function that requests a path from the site, in this process, and notes what that read from WordPress. */
export function createFetcher(base: string, media: Media): (path: string) => Promise<Fetched> {
  const app = useNitroApp()
  const { settings, watch } = usePlaten()
  const storage = new AsyncLocalStorage<Notes>()

  app.hooks.hook('error', (error) => {
    const notes = storage.getStore()
    if (notes && ((error as { statusCode?: number }).statusCode ?? 500) >= 500) notes.failure ??= error.cause ?? error
  })

  // The page and its record are made from one answer, in which the files have moved already.
  app.hooks.hook('beforeResponse', (event, response) => {
    const [notes, asked, status] = [storage.getStore(), requestUrl(event.node.req), getResponseStatus(event)]
    if (!notes || !event.path.startsWith(`${PROXY_BASE}/`)) return
    const url = asked.slice(asked.indexOf(PROXY_BASE) + PROXY_BASE.length)
    // A page may well answer 200 with a list missing.
    if (isOutageStatus(status)) notes.failure ??= watch.last?.outage ?? new Error(`${url} answered ${status}.`)
    // Anything else is the proxy's own refusal.
    if (!Buffer.isBuffer(response.body) || response.body.length === 0) return

    notes.usedCredential ||= parseRestTarget(url, settings.namespaces).isPersonal
    const body: unknown = JSON.parse(response.body.toString(), (name, value: unknown) => {
      if (name === 'feeds' && Array.isArray(value)) return value.filter(feed => !isBelowFile(String(feed?.url)))
      return typeof value === 'string' ? media.rewrite(value, notes.files) : value
    })
    const headers = Object.fromEntries(KEPT_HEADERS.map(name => [name, String(getResponseHeader(event, name) ?? '')]).filter(([, value]) => value))
    notes.reads.push({ url, status, headers, body })
    removeResponseHeader(event, 'content-length')
    response.body = Buffer.from(JSON.stringify(body))
  })

  return (path) => {
    // Nuxt gives each hint once, even to an attempt that fails.
    const hints: string[] = []
    return retry(`Fetching ${path}`, async () => {
      const notes: Notes = { reads: [], files: new Set(), usedCredential: false }
      const response = await storage.run(notes, () => app.localFetch(base + path, { headers: { 'accept': 'text/html', 'x-nitro-prerender': path } }))
      const { status, headers } = response
      hints.push(...(headers.get('x-nitro-prerender') ?? '').split(',').map(hint => decodeURIComponent(hint.trim())).filter(Boolean))
      if (notes.failure || isOutageStatus(status)) throw new Error(notes.failure ? describeFailure(notes.failure) : `It answered ${status}.`)
      return { ...notes, status, headers, hints, body: await response.text(), isPrivate: forbidsSharing(headers.get('cache-control')) }
    })
  }
}
