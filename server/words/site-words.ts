import { SITE_ROUTE } from '../../shared/rest'
import type { RestSite } from '../../shared/rest'
import { prepareResponse } from '../cache/response'
import type { RestSource } from '../wordpress/rest-source'
import { languageOf } from './languages'

/** Adds the theme's words in the site's language. Those that WordPress has sent win. */
export function withWords(site: RestSite): RestSite {
  const shipped = languageOf(site.language)
  return shipped ? { ...site, words: { ...shipped.theme, ...site.words } } : site
}

/** Does so for the site's data on its way into the cache, whether it is from the plugin or not. */
export function sourceWithWords(source: RestSource): RestSource {
  return async (target, priority) => {
    const entry = await source(target, priority)
    const { status, headers, body } = entry.value.identity
    if (target.route !== SITE_ROUTE || status !== 200) return entry

    const site = JSON.parse(body.toString()) as RestSite
    const worded = withWords(site)
    if (worded === site) return entry
    const { etag, vary, 'content-length': length, ...kept } = headers
    const value = await prepareResponse(status, kept, Buffer.from(JSON.stringify(worded)))
    return { ...entry, value, bytes: value.bytes }
  }
}
