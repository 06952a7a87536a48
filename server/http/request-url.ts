import type { IncomingMessage } from 'node:http'
import { isInternal } from './internal-request'

/**
 * A request's path and query as they were sent. h3 decodes `event.path`, which loses the difference
 * between `/` and `%2F`, and Node reads unencoded UTF-8 as one character a byte.
 */
export function requestUrl(request: IncomingMessage & { originalUrl?: string }): string {
  const url = request.originalUrl ?? request.url ?? '/'
  // With no HTTP parser behind it, it holds real characters.
  if (isInternal(request)) return url
  return url.replace(/[\x80-\xFF]/g, byte => `%${byte.charCodeAt(0).toString(16)}`)
}
