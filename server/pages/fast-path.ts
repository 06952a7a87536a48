import type { RequestListener } from 'node:http'
import { pagePath } from '../../shared/page-path'
import { chooseReply } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import type { TaggedCache } from '../cache/tagged-cache'
import { requestUrl } from '../request-url'

/** Answers fresh pages straight from the cache, and leaves all else to `next`. */
export function withFastPath(pages: TaggedCache<CachedResponse>, next: RequestListener): RequestListener {
  return (request, response) => {
    const { method, url = '/' } = request
    if (method !== 'GET' && method !== 'HEAD') return next(request, response)

    let page = pages.fresh(url)
    if (!page && (url.includes('?') || url.includes('%')) && !url.startsWith('/api/')) {
      page = pages.fresh(pagePath(requestUrl(request)))
      // A redirect has to pass this request's tracking parameters on.
      if (page?.identity.headers.location) page = undefined
    }
    if (!page) return next(request, response)

    const reply = chooseReply(page, request.headers)
    response.writeHead(reply.status, reply.headers)
    response.end(reply.body)
  }
}
