// WordPress may send a visitor of the home page on to their language. It is asked with only what that depends on.
import { getCookie, getRequestHeader, getRequestHost } from 'h3'
import type { H3Event } from 'h3'
import { isPath, localLink } from '../../shared/links'
import { PLUGIN_NAMESPACE, RESOLVE_ROUTE } from '../../shared/rest'
import type { RestLanguage, RestResolve } from '../../shared/rest'
import type { ReadRest } from '../wordpress/rest-cache'
import { parseRestTarget } from '../wordpress/rest-target'
import { readSite } from '../wordpress/site'

/** Where a visitor's language sends them, if anywhere. */
export type FindPreferred = (event: H3Event) => Promise<string | undefined>

const MAX_TAGS = 3

const primary = (tag: string): string => tag.toLowerCase().split('-')[0]!

/** The tags of an Accept-Language header that are like one of the site's, the best first. So few headers are told apart. */
export function preferredTags(header: string, languages: Pick<RestLanguage, 'code' | 'tag'>[]): string[] {
  const known = new Set(languages.flatMap(({ code, tag }) => [primary(code), primary(tag)]))
  const exact = new Set(languages.map(({ tag }) => tag.toLowerCase()))
  const ranked = header.toLowerCase().split(',', 30)
    .map(item => ({ tag: item.split(';')[0]!.trim(), weight: Number(/;\s*q=([\d.]+)/.exec(item)?.[1] ?? 1) }))
    .filter(({ tag, weight }) => weight > 0 && known.has(primary(tag)))
    .sort((a, b) => b.weight - a.weight)
  return [...new Set(ranked.map(({ tag }) => exact.has(tag) ? tag : primary(tag)))].slice(0, MAX_TAGS)
}

/** `ownUrls` gives the front end's addresses, of which there may be one for each language. */
export function createPreference(readRest: ReadRest, base: string, ownUrls: () => (string | undefined)[]): FindPreferred {
  return async (event) => {
    const site = await readSite(readRest)
    const { languages = [], detection } = site
    const last = languages.find(({ code }) => detection?.cookie && code === getCookie(event, detection.cookie))?.code ?? ''
    const prefers = preferredTags(getRequestHeader(event, 'accept-language') ?? '', languages).join()
    if (!last && !prefers) return undefined

    const referer = getRequestHeader(event, 'referer') ?? ''
    const isInside = URL.canParse(referer) && [getRequestHost(event), ...ownUrls().map(url => url && new URL(url).host)].includes(new URL(referer).host)
    const query = new URLSearchParams({ path: '/', prefers, last, inside: isInside ? '1' : '' })
    const { response } = await readRest(parseRestTarget(`${RESOLVE_ROUTE}?${query}`, [PLUGIN_NAMESPACE]))
    const body = String(response.identity.body)
    const { redirect } = body.startsWith('{"status":30') ? JSON.parse(body) as RestResolve : {} as Partial<RestResolve>
    const link = redirect ? localLink(redirect, site) : undefined
    return link && isPath(link) ? base + link : link
  }
}
