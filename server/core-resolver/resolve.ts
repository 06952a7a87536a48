import { pagePath } from '../../shared/page-path'
import { splitAt } from '../../shared/percent-encoding'
import { Refusal } from '../base/refusal'
import { parseAddress, toNumber } from './address'
import type { Address } from './address'
import { fileRedirect, notFound, redirect } from './answers'
import type { Resolved } from './answers'
import { findByPath } from './by-path'
import { queryFinders } from './by-query'
import type { Catalog } from './catalog'
import { findDocument } from './documents'
import { describeList } from './listing'
import { findPostById } from './lookups'
import { describePost, pagesOf } from './singular'
import { home, search } from './subjects'
import type { Subject } from './subjects'
import type { Visit } from './visit'

const BACK_END = /^\/(?:wp-admin(?:\/|$)|wp-login\.php$|wp-(?:content|includes)\/.)/

/** These qualify another variable, and are spent with it. */
const QUALIFIERS = ['post_type', 'taxonomy', 'monthnum', 'day']

/** What an address means, and the query variable that said so, if one did. */
async function findSubject(catalog: Catalog, { segments, query }: Address): Promise<[Subject | undefined, string?]> {
  const text = query.get('s')
  const isRoot = segments.length === 0 || segments.join() === 'index.php'
  if (isRoot && text !== null) return [search(catalog, text, query.get('post_type'))]

  // The query of another path may be meant for a script on the page, so only an id counts there.
  const [name, find] = [...queryFinders(catalog, query)].find(([name]) => query.get(name) && (isRoot || name === 'p' || name === 'page_id')) ?? []
  if (name && find) return [await find(query.get(name)!), name]
  if (!isRoot) return [catalog.permalinks.isPlain ? undefined : await findByPath(catalog, segments)]

  const post = catalog.frontPageId && await findPostById(catalog, catalog.frontPageId, 'page')
  return [post ? { post } : home(catalog)]
}

/** Where to redirect to, unless the address is `canonical` already. Other parameters go along. */
function correction({ index, permalinks }: Catalog, address: Address, canonical: string, variable?: string): string | undefined {
  const [path, search] = splitAt(canonical, '?')
  const wanted = new URLSearchParams(search)
  const isSamePath = pagePath(path).toLowerCase() === pagePath(address.path).toLowerCase()
  // Under plain permalinks, WordPress corrects only an id that is under the wrong name.
  const isSameQuery = !variable || wanted.has(variable) || (permalinks.isPlain && variable !== 'p' && variable !== 'page_id')
  if (isSamePath && isSameQuery) return undefined

  const spent = ['paged', 'page', ...wanted.keys(), ...variable ? [variable, ...QUALIFIERS] : []]
  const rest = new URLSearchParams([...address.query].filter(([name]) => !spent.includes(name))).toString()
  return index.home + canonical + (rest && `${search ? '&' : '?'}${rest}`)
}

/** Works out what a path is from core's REST API, and answers as the plugin would. */
export async function resolve(catalog: Catalog, visit: Visit, url: string): Promise<Resolved> {
  if (!/^\/[^\s#]*$/.test(url)) throw new Refusal(400, 'platen_not_a_visit', 'Request this route with a path that starts with a slash.')
  const { index, permalinks, local } = catalog
  const address = parseAddress(url)
  if (BACK_END.test(address.path)) return fileRedirect(index.url + url, 302)
  const document = await findDocument(catalog, visit, url, address)
  if (document) return document
  if (address.query.has('feed') || address.query.has('sitemap')) return notFound(catalog)

  const [found, variable] = await findSubject(catalog, address)
  const subject = found && 'post' in found && found.post.id === catalog.postsPageId ? home(catalog, found.post) : found
  if (!subject) return notFound(catalog)

  if (!('post' in subject)) {
    const list = await describeList(catalog, subject, address.paged)
    // WordPress leaves `?paged=2` as it is, unless something else is to be corrected.
    const isRight = subject.isLoose || (address.query.has('paged') && !correction(catalog, address, subject.link, variable))
    const to = list.body.status === 200 && !isRight && correction(catalog, address, permalinks.paged(subject.link, address.paged), variable)
    return to ? redirect(to) : list
  }

  const { post } = subject
  // As on a new site, where attachments have no pages.
  if (post.type === 'attachment') return post.source_url ? fileRedirect(post.source_url, 301) : notFound(catalog)
  const link = local(post.link)
  // A plugin can make a post link to another site.
  if (!link.startsWith('/')) return redirect(post.link)

  const pages = pagesOf(post)
  const page = subject.page ?? (toNumber(address.query.get('page')) || (link === '/' ? address.paged : 1))
  if (page < 1 || page > pages.length) return link === '/' ? notFound(catalog) : redirect(post.link)
  const to = !address.isCommentPage && correction(catalog, address, permalinks.paged(link, page, true), variable)
  return to ? redirect(to) : describePost(catalog, post, pages, page)
}
