import { decodeBytes, encodeBytes, splitAt, splitQuery } from './percent-encoding'

/** Parameters that are meant for analytics in the browser, and never change a page. The plugin's `Tracking` has the same list. */
export const TRACKING = /^(?:utm_\w+|gad_\w+|(?:fb|g|d|y|tw|tt)clid|[gw]braid|msclkid|mc_[ce]id|igshid|li_fat_id|srsltid|mkt_tok|_ga|_gl|_hsenc|_hsmi)$/

function joinQuery(pairs: [string, string][]): string {
  return pairs.map(([name, value]) => `${encodeBytes(name)}=${encodeBytes(value)}`).join('&')
}

function parts(url: string): [path: string, query: [string, string][]] {
  const [path, query] = splitAt(splitAt(url, '#')[0], '?')
  return [path, splitQuery(query)]
}

/**
 * The one spelling of a page's path and query, without tracking parameters or a fragment.
 * The order of parameters stays, because WordPress may redirect one order to another.
 *
 * @example
 * pagePath('/caf%c3%a9/?utm_source=x&page=2') // '/caf%C3%A9/?page=2'
 */
export function pagePath(url: string): string {
  const [path, pairs] = parts(url)
  const spelled = path.replace(/%[\da-f]{2}|[^\w.~!$&'()*+,;=:@/-]/giu, match =>
    encodeBytes(decodeBytes(match)).replace(/[,/:]/, encodeURIComponent))
  const query = joinQuery(pairs.filter(([name]) => !TRACKING.test(name)))
  return query ? `${spelled}?${query}` : spelled
}

/** Carries the tracking parameters of `url` over to a redirect's `location`, as WordPress does. */
export function keepTracking(location: string, url: string): string {
  const tracking = joinQuery(parts(url)[1].filter(([name]) => TRACKING.test(name)))
  if (!tracking || !location.startsWith('/')) return location
  return location.replace(/#|$/, end => `${splitAt(location, '#')[0].includes('?') ? '&' : '?'}${tracking}${end}`)
}

/** Whether a URL carries the token of an editor's preview. */
export function isPreview(url: string): boolean {
  return parts(url)[1].some(([name]) => name === 'platen_preview')
}
