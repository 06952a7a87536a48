// A resolve as the app in a browser gets it. What is the visitor's own, or WordPress's to render, takes a real page load.
import type { H3Event } from 'h3'
import { loadOnly } from '../../shared/rest'
import type { RestResolve } from '../../shared/rest'
import { prepareResponse } from '../cache/response'
import type { CachedResponse } from '../cache/response'
import { isInternal } from '../http/internal-request'
import { isForEditor, mayAct } from '../relay/paths'
import { isMember } from '../relay/session'
import type { Settings } from '../settings/settings'
import { NEEDS_RELAY_HEADER } from '../wordpress/page-sides'
import type { PageSides } from '../wordpress/page-sides'
import { jsonHeaders } from '../wordpress/rest-source'
import type { RestTarget } from '../wordpress/rest-target'
import { dependsOnVisitor, isDownload, isWordPressPage } from './wordpress-pages'

export interface AppResolve {
  /** The answer, where WordPress need not be asked or must not be. */
  before: () => Promise<CachedResponse> | undefined
  /** The answer in place of WordPress's, if that will not do. */
  after: (resolve: CachedResponse) => Promise<CachedResponse> | undefined
}

const answer = (value: RestResolve): Promise<CachedResponse> => prepareResponse(200, jsonHeaders(false), Buffer.from(JSON.stringify(value)))

export function appResolve(event: H3Event, target: RestTarget, { relay }: Settings, sides: PageSides): AppResolve {
  const path = new URLSearchParams(target.query).get('path') ?? ''
  const { cookie } = event.node.req.headers
  const isApps = !isInternal(event.node.req) && Boolean(sides.headersFor(target)) && !isForEditor(path)
  return {
    before: () => sides.others?.has(path) || (relay && isApps && (isMember(cookie) || mayAct(path))) ? answer(loadOnly()) : undefined,
    after(resolve) {
      if (isWordPressPage(resolve)) {
        const { status, wordpress } = JSON.parse(resolve.identity.body.toString()) as RestResolve
        return answer({ ...loadOnly(status), wordpress })
      }
      const needsLoad = isDownload(resolve) || NEEDS_RELAY_HEADER in resolve.identity.headers || (relay && dependsOnVisitor(resolve, cookie))
      return isApps && needsLoad ? answer(loadOnly()) : undefined
    },
  }
}
