import type { H3EventContext } from 'h3'
import { PLUGIN_NAMESPACE } from '../../shared/rest'
import type { CachedResponse } from '../cache/response'
import type { CacheView } from '../cache/view'
import { knownAnswer } from '../wordpress/known-answers'
import type { RestAnswer } from '../wordpress/known-answers'
import type { ReadRest } from '../wordpress/rest-cache'
import { parseRestTarget } from '../wordpress/rest-target'
import { isWordPressPage } from './wordpress-pages'

/** Spares a render the requests to the proxy for its page and the site's data. Whatever may wait or fail still goes there. */
export function answersAtHand(cache: CacheView<CachedResponse>, readRest: ReadRest): H3EventContext['wpAnswerAt'] {
  async function find(url: string): Promise<RestAnswer | undefined> {
    const target = parseRestTarget(url, [PLUGIN_NAMESPACE])
    return knownAnswer(target.key) ?? (cache.peekFresh(target.key) && readRest(target))
  }

  return async (url) => {
    const { response } = await find(url).catch(() => undefined) ?? {}
    if (response?.identity.status !== 200 || isWordPressPage(response)) return undefined
    return { _data: JSON.parse(response.identity.body.toString()), headers: new Headers(response.identity.headers) }
  }
}
