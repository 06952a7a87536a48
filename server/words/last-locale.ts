import type { WpLocale } from '../../shared/content'
import { normalizeLocale } from '../../shared/normalize'
import { SITE_ROUTE } from '../../shared/rest'
import type { RestSite } from '../../shared/rest'
import type { CachedResponse } from '../cache/response'
import type { ReadRest } from '../wordpress/rest-cache'

/** The site's language and words when this process last read them. It outlasts a purge, and asks WordPress nothing. */
export type LastLocale = () => WpLocale | undefined

/** Keeps them for the pages that are made while WordPress is down or busy. */
export function watchLocale(read: ReadRest): { readRest: ReadRest, lastLocale: LastLocale } {
  let last: { response: CachedResponse, locale?: WpLocale } | undefined
  return {
    async readRest(target) {
      const answer = await read(target)
      const { response } = answer
      if (target.route === SITE_ROUTE && response.identity.status === 200 && response !== last?.response) last = { response }
      return answer
    },
    lastLocale: () => last && (last.locale ??= normalizeLocale(JSON.parse(last.response.identity.body.toString()) as RestSite)),
  }
}
