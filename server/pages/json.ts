import { setResponseHeaders, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'
import { useRuntimeConfig } from 'nitropack/runtime'
import type { WpAddresses, WpPageJson, WpPost, WpRoute } from '../../shared/content'
import { frontEndSeo } from '../../shared/documents'
import { withLanguages } from '../../shared/languages'
import { normalizePost, normalizeRoute, normalizeSite } from '../../shared/normalize'
import { pagePath } from '../../shared/page-path'
import { splitAt } from '../../shared/percent-encoding'
import { RESOLVE_ROUTE, SITE_ROUTE } from '../../shared/rest'
import type { RestPost, RestResolve, RestSite } from '../../shared/rest'
import { Refusal } from '../base/refusal'
import { requestUrl } from '../http/request-url'
import type { ReadRest } from '../wordpress/rest-cache'
import { parseRestTarget } from '../wordpress/rest-target'

const PARAMETER = 'contentType=json'
const SIMILAR_POSTS = 3

/** The page whose JSON a request asks for, if it does. */
export function jsonPageOf(event: H3Event): string | undefined {
  const url = requestUrl(event.node.req)
  const [path, query] = url.includes('?') ? splitAt(pagePath(url), '?') : ['', '']
  const pairs = query.split('&')
  if (!pairs.includes(PARAMETER)) return undefined
  const others = pairs.filter(pair => pair !== PARAMETER).join('&')
  return path.slice(useRuntimeConfig(event).app.baseURL.length - 1) + (others && `?${others}`)
}

async function read<T>(readRest: ReadRest, route: string, params: Record<string, string> = {}): Promise<{ body: T, headers: Headers }> {
  const { response } = await readRest(parseRestTarget(`${route}?${new URLSearchParams(params)}`, ['wp/v2', 'platen/v1']))
  const { status, headers, body } = response.identity
  const value = JSON.parse(body.toString())
  if (status !== 200) throw new Refusal(status, value.code ?? 'platen_unavailable', value.message ?? `WordPress answered ${status}.`)
  return { body: value, headers: new Headers(headers) }
}

/** The newest other posts that share a tag or a category with a route's post. */
async function similarPosts(readRest: ReadRest, { isSingular, language, posts: [post] }: WpRoute, addresses: WpAddresses): Promise<WpPost[]> {
  const ids = (taxonomy: string): string => post?.terms.filter(term => term.taxonomy === taxonomy).map(({ id }) => id).join() ?? ''
  const terms = Object.entries({ categories: ids('category'), tags: ids('post_tag') }).filter(([, list]) => list)
  if (!isSingular || post?.type !== 'post' || terms.length === 0) return []

  const params = { ...Object.fromEntries(terms), tax_relation: 'OR', exclude: String(post.id), per_page: String(SIMILAR_POSTS), context: 'embed', platen: '1', ...language && { lang: language } }
  // A site may keep this route from anonymous readers.
  const found = await read<RestPost[]>(readRest, '/wp/v2/posts', params).catch((error: Refusal) => error.status < 500 ? undefined : Promise.reject(error))
  return found?.body.map(item => normalizePost(item, addresses)) ?? []
}

/** What a template gets for a path, as `{ site, meta, loop }`. A redirect leads to the JSON of its target. */
export async function renderJson(event: H3Event, path: string, readRest: ReadRest, siteUrl: string): Promise<WpPageJson> {
  const first = await read<RestResolve>(readRest, RESOLVE_ROUTE, { path })
  // WordPress gives the data of a plugin's page only if that page shows it.
  const resolved = first.body.wordpress ? await read<RestResolve>(readRest, RESOLVE_ROUTE, { path, data: '1' }) : first
  const { language } = resolved.body
  const { body: given } = await read<RestSite>(readRest, SITE_ROUTE, language ? { lang: language } : {})
  const plain = normalizeSite(given, useRuntimeConfig(event).app.baseURL)
  const route = normalizeRoute(path, resolved.body, resolved.headers, plain.addresses)
  const site = language ? withLanguages(plain, given, route) : plain
  const { status, redirect, title, templates, heading, translations, search, isSingular, paging, head, fields, comments, ancestors, children } = route
  if (route.document) throw new Refusal(404, 'platen_not_a_page', 'A feed, a sitemap and robots.txt have no JSON form.')

  setResponseStatus(event, status)
  setResponseHeaders(event, { 'x-robots-tag': 'noindex' })
  if (redirect) {
    const [target] = splitAt(redirect, '#')
    const location = redirect.startsWith('/') ? `${useRuntimeConfig(event).app.baseURL}${target.slice(1)}${target.includes('?') ? '&' : '?'}${PARAMETER}` : redirect
    setResponseHeaders(event, { location })
  }

  const seo = head?.seo && frontEndSeo(head.seo, site.addresses, siteUrl)
  const related = { ancestors, children, previous: route.previousPost, next: route.nextPost, similar: await similarPosts(readRest, route, site.addresses) }
  return {
    site,
    meta: { path, status, is404: status === 404, title, templates, heading, language, translations, search, isSingular, paging, head: head && { ...head, seo }, fields, comments, related },
    loop: route.posts,
  }
}
