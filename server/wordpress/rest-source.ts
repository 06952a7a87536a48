import { PROXY_BASE, RESOLVE_ROUTE } from '../../shared/rest'
import type { Gate, Priority } from '../base/gate'
import type { Log } from '../base/log'
import { isOutageStatus, Outage } from '../base/outage'
import type { Entry } from '../cache/entry'
import type { LatePurges } from '../cache/late-purges'
import { forbidsSharing } from '../cache/respond'
import { prepareResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { ANY } from '../cache/tags'
import { quote, readAnswer } from './answer'
import type { Answer } from './answer'
import type { Connection } from './connection'
import { documentFault } from './documents'
import { PAGE_HEADER } from './page-sides'
import type { PageSides } from './page-sides'
import type { RestTarget } from './rest-target'
import type { WordPressWatch } from './watch'

export interface Read extends RestTarget {
  /** The server's own request, for a part of another answer. Its key must be none that a visitor's can have. */
  isPart?: boolean
  /** Asks the host of another of the site's languages. */
  via?: Connection
  /** Only for a personal request: what does not fit into its query. */
  body?: string
}

/** Makes the REST cache's entry for a read. */
export type RestSource = (target: Read, priority?: Priority) => Promise<Entry<CachedResponse>>

export interface RestSourceOptions {
  connection: Connection
  base: string
  /** Is awaited before each request. */
  beginRead: () => Promise<ReturnType<LatePurges['beginRead']>>
  gate: Gate
  sides: PageSides
  watch: WordPressWatch
  log: Log
  maxAgeMs: number
  /** The connection sends a password. Only the plugin can vouch that it logged nobody in. */
  requirePlugin: boolean
}

const STORED_STATUSES = new Set([200, 404, 410])

/** An outage that WordPress has put into JSON itself, which is passed on when nothing is cached. */
export class ServerError extends Outage {
  constructor(readonly response: CachedResponse, { status, json }: Answer) {
    super(`answered ${status}`, `${quote(json)}. See its PHP error log.`)
  }
}

/** WordPress's `Link` header, pointed at the proxy. Only its paging links are kept. */
function pagingLinks(header: string, { route, query }: RestTarget, base: string): string {
  const others = query.split('&').filter(pair => pair && !pair.startsWith('page='))
  return [...header.matchAll(/<[^>]*[?&](page=\d+)[^>]*>;\s*rel="(prev|next)"/g)]
    .map(([, page, rel]) => `<${base}${PROXY_BASE}${route}?${[...others, page].join('&')}>; rel="${rel}"`)
    .join(', ')
}

export function jsonHeaders(isShared: boolean): Record<string, string> {
  return { 'content-type': 'application/json; charset=utf-8', 'x-robots-tag': 'noindex', ...!isShared && { 'cache-control': 'private, no-store' } }
}

export function passedHeaders({ headers }: Answer, target: RestTarget, isShared: boolean, base: string): Record<string, string> {
  const passed = {
    ...jsonHeaders(isShared),
    'x-wp-total': headers.get('x-wp-total'),
    'x-wp-totalpages': headers.get('x-wp-totalpages'),
    'retry-after': headers.get('retry-after'),
    'link': pagingLinks(headers.get('link') ?? '', target, base),
  }
  return Object.fromEntries(Object.entries(passed).filter((pair): pair is [string, string] => Boolean(pair[1])))
}

/** Asks WordPress itself, when the gate has room. */
export function createRestSource({ connection, base, beginRead, gate, sides, watch, log, maxAgeMs, requirePlugin }: RestSourceOptions): RestSource {
  async function ask(target: Read): Promise<Entry<CachedResponse>> {
    const isAfter = await beginRead()
    const askedAt = Date.now()
    const answer = readAnswer(target.route, await (target.via ?? connection)({ ...target, headers: { ...target.headers, ...sides.headersFor(target) } }))
    const { status, stray, tags } = answer
    if (stray.trim()) {
      log.once('stray_output', `WordPress printed stray output around its JSON, which was recovered: ${quote(stray)}. Turn off display_errors, or fix the plugin that prints it.`)
    }
    if (requirePlugin && !tags) {
      throw new Outage('did not confirm that its answer is public', 'With a password in NUXT_WORDPRESS_URL, it needs the Platen plugin, and no output ahead of its headers.')
    }

    const failed = isOutageStatus(status)
    // Many hosts set a cookie on every answer. A part holds nothing of a visitor's, so that must not turn the cache off.
    const isPrivate = target.isPart ? forbidsSharing(answer.headers.get('cache-control')) : answer.isPrivate
    const fault = target.route === RESOLVE_ROUTE ? documentFault(answer.json) : undefined
    if (fault) log.throttled('bad_document', `WordPress printed a document for ${target.key} that is passed on, and not stored. ${fault}`)
    const isShared = !isPrivate && !target.isPersonal && !fault
    const { json, headers: marks, tags: more = [] } = sides.adapt(target.route, answer)
    // Only the server reads a WordPress page in this form.
    const response = await prepareResponse(status, { ...passedHeaders(answer, target, isShared && !failed, base), ...marks }, Buffer.from(json), !(PAGE_HEADER in marks))
    if (failed) throw new ServerError(response, answer)
    const expiresAt = answer.lifetimeMs === undefined ? undefined : askedAt + answer.lifetimeMs
    return {
      value: response,
      bytes: response.bytes,
      tags: [...tags ?? [ANY], ...more],
      freshUntil: Math.min(Date.now() + maxAgeMs, expiresAt ?? Infinity),
      expiresAt,
      isAfter: isAfter(answer.after),
      reuse: isShared ? (STORED_STATUSES.has(status) ? 'store' : 'share') : 'none',
    }
  }

  return (target, priority) => gate.run(() => watch.around(target.route, () => ask(target)), priority)
}
