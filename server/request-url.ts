import type { IncomingMessage } from 'node:http'

/**
 * A request's path and query as they were sent. h3 decodes `event.path`, which loses the difference
 * between `/` and `%2F`, and Node reads unencoded UTF-8 as one character a byte.
 */
export function requestUrl(request: IncomingMessage & { originalUrl?: string }): string {
  const url = request.originalUrl ?? request.url ?? '/'
  // Requests made inside this process, which have no HTTP parser behind them, hold real characters.
  if ('__unenv__' in request) return url
  return url.replace(/[\x80-\xFF]/g, byte => `%${byte.charCodeAt(0).toString(16)}`)
}
