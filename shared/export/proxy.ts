import { pagePath } from '../page-path'
import { splitAt } from '../percent-encoding'
import { RESOLVE_ROUTE } from '../rest'
import type { RestPost, RestResolve } from '../rest'
import { COPIED_ORIGIN, NOT_FOUND_KEY, pageKey, postKey, recordPath, restKey, slugKey } from './records'
import type { AnswerRecord, PostRecord, ReadRecord } from './records'

export interface StaticProxyOptions {
  /** The address of the export, without a slash at its end. */
  root: string
  send: (url: string, init: RequestInit) => Promise<Response>
  /** The path that the browser has loaded. */
  loadedPath: string
}

/** With one of these, a URL is another page than its path. WordPress ignores the parameters that it does not know. */
const NAMES_A_PAGE = ['p', 'page_id', 'attachment_id', 'name', 'pagename', 'cat', 'tag', 'author', 'm', 'paged', 'feed', 'post_type']

const ok = <T>(body: T, headers = {}): AnswerRecord<T> => ({ status: 200, headers, body })

/** Makes the function that answers a REST route with its query, from the files of a static export. */
export function createStaticProxy({ root, send, loadedPath }: StaticProxyOptions): (url: string) => Promise<AnswerRecord> {
  const read: ReadRecord = async (key) => {
    // A record keeps its name from one export to the next.
    const response = await send(root + recordPath(key), { cache: 'no-cache' })
    if (response.status >= 500 || response.status === 429) throw new TypeError(`${response.url} answered ${response.status}.`)
    const text = await response.text()
    // Some hosts answer for a missing file with 403, or with the front page.
    return response.ok && /^[[{]/.test(text) ? JSON.parse(text.replaceAll(COPIED_ORIGIN, root)) : undefined
  }

  async function resolve(path: string): Promise<AnswerRecord> {
    const [pathname, query] = splitAt(path, '?')
    const params = new URLSearchParams(query)
    if (params.has('s')) return (await import('./search')).search(params, pathname, read)

    const nothing = async (changes: Partial<RestResolve> = {}): Promise<AnswerRecord> => {
      const answer = await read<RestResolve>(NOT_FOUND_KEY)
      if (!answer) throw new TypeError('The export is not complete. Upload all of it, with its folder _platen.')
      return ok({ ...answer, ...changes })
    }

    const id = params.has('platen_preview') ? null : params.get('p') ?? params.get('page_id')
    const post = id && await read<PostRecord>(postKey(id))
    if (post && !post.item.link.includes('?')) return nothing({ status: 301, redirect: post.item.link })

    const isPathEnough = query && !NAMES_A_PAGE.some(name => params.has(name))
    const found = await read<AnswerRecord>(pageKey(path)) ?? (isPathEnough ? await read<AnswerRecord>(pageKey(pathname)) : undefined)
    if (found) return found

    // A feed or another file takes a page load. For the address that was loaded, that would go on for ever.
    const isFile = !query && pageKey(path) !== pageKey(loadedPath) && (await send(root + path, { method: 'HEAD' })).ok
    return nothing(isFile ? { status: 200, document: { type: '', body: '' } } : {})
  }

  /** What `useWpPost` asks for: whole posts, by their ids or a slug. */
  async function lookUp(route: string, params: URLSearchParams): Promise<AnswerRecord | undefined> {
    const [include, slug] = [params.get('include'), params.get('slug')]
    const isLookup = params.has('platen') && [...params.keys()].every(name => ['platen', '_embed', 'per_page', include ? 'include' : 'slug'].includes(name))
    const ids = isLookup && (include?.split(',') ?? (slug && await read<number[]>(slugKey(route, slug))))
    if (!ids) return undefined
    const records = await Promise.all(ids.map(id => read<PostRecord>(postKey(id))))
    const items = records.flatMap((record): RestPost[] => record?.route === route && record.item.content ? [record.item] : [])
    return ok(items.sort((a, b) => b.date.localeCompare(a.date)), { 'x-wp-total': String(items.length), 'x-wp-totalpages': '1' })
  }

  return async (url) => {
    const [route, query] = splitAt(url, '?')
    const params = new URLSearchParams(query)
    if (route === RESOLVE_ROUTE) return resolve(pagePath(params.get('path') ?? '/'))
    const message = `This static export has no answer for ${url}, because no page asked for it while the site was exported.`
    return await lookUp(route, params) ?? await read<AnswerRecord>(restKey(url))
      ?? { status: 404, headers: {}, body: { code: 'platen_not_exported', message, data: { status: 404 } } }
  }
}
