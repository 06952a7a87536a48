import type { IncomingMessage, RequestListener } from 'node:http'
import { pagePath } from '../../shared/page-path'
import { chooseReply } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { sendReply } from '../cache/send-reply'
import { requestUrl } from '../http/request-url'
import { isNotFor } from '../pages/wordpress-pages'
import type { Platen } from '../platen'
import { isMember } from '../relay/session'
import { DETECTS_HEADER } from '../wordpress/page-sides'

/** Answers fresh pages and proxied answers straight from the caches, and leaves all else to `next`. */
export function withFastPath(root: Platen, next: RequestListener): RequestListener {
  const { base, directory, forSite, isBehind, settings: { relay } } = root

  function otherSpelling({ pages }: Platen['caches'], request: IncomingMessage, url: string): CachedResponse | undefined {
    const page = (url.includes('?') || url.includes('%')) && !url.startsWith('/api/') ? pages.fresh(pagePath(requestUrl(request))) : undefined
    // A redirect has to pass this request's tracking parameters on.
    return page?.identity.headers.location ? undefined : page
  }

  return (request, response) => {
    const { method, url = '/' } = request
    if (method !== 'GET' && method !== 'HEAD') return next(request, response)

    if (isBehind?.()) return next(request, response)

    const cookie = relay ? request.headers.cookie : undefined
    if (cookie && isMember(cookie)) return next(request, response)

    const table = directory.known()
    if (table === undefined) return next(request, response)
    const { caches, shortcuts } = table ? forSite(table.at(request.headers.host, url.slice(base.length))) : root

    const page = caches.pages.fresh(url)
    const answer = page ? undefined : shortcuts.find(url)
    const found = page ?? answer?.response ?? otherSpelling(caches, request, url)
    if (!found || DETECTS_HEADER in found.identity.headers || (cookie && isNotFor(found, cookie))) return next(request, response)

    sendReply(response, chooseReply(found, request.headers), answer?.headers)
  }
}
