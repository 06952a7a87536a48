import { setResponseHeaders, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'
import type { RestResolve } from '../../shared/rest'
import { isOutageStatus } from '../base/outage'
import { forbidsSharing } from '../cache/respond'
import type { CachedResponse } from '../cache/response'
import { hasSession } from '../relay/session'
import { DOWNLOAD_HEADER, PAGE_HEADER, SESSION_HEADER } from '../wordpress/page-sides'

export const isWordPressPage = ({ identity }: CachedResponse): boolean => PAGE_HEADER in identity.headers

export const isDownload = ({ identity }: CachedResponse): boolean => DOWNLOAD_HEADER in identity.headers

/** Whether something that is shared is not for the visitor with this Cookie header. */
export const isNotFor = ({ identity }: CachedResponse, cookie: string | undefined): boolean => SESSION_HEADER in identity.headers && hasSession(cookie)

/** Whether a resolve as nobody says nothing of what this visitor would get. */
export function dependsOnVisitor(resolve: CachedResponse, cookie: string | undefined): boolean {
  const { status, headers } = resolve.identity
  return (!isOutageStatus(status) && forbidsSharing(headers['cache-control'] ?? null)) || isNotFor(resolve, cookie)
}

/** Answers with the WordPress page that a resolve holds. */
export function sendWordPressPage(event: H3Event, { identity: { headers, body } }: CachedResponse): string {
  const { status, document, wordpress } = JSON.parse(body.toString()) as RestResolve
  setResponseStatus(event, status)
  setResponseHeaders(event, {
    ...wordpress!.headers,
    'content-type': document!.type,
    [PAGE_HEADER]: headers[PAGE_HEADER],
    ...forbidsSharing(headers['cache-control'] ?? null) && { 'cache-control': 'no-store' },
  })
  return document!.body
}
