import { defineStore } from 'pinia'
import { createBatch } from '../shared/batch'
import { WpError } from '../shared/client'
import type { WpRequest } from '../shared/client'
import type { WpPost } from '../shared/content'
import { slugKey } from '../shared/content-table'
import { normalizePost } from '../shared/normalize'
import type { RestPost } from '../shared/rest'
import { useWpContentStore } from './content'
import { useDebug } from './internal/debug'
import { useRestClient } from './internal/rest-client'
import { useWpSiteStore } from './site'

const CORE_ROUTES = new Map([['types/post', 'posts'], ['types/page', 'pages'], ['taxonomies/category', 'categories'], ['taxonomies/post_tag', 'tags']])

/** Asks for whole posts: with their embeds, and with what the plugin adds. */
export function inFull<T>(request: WpRequest<T>): WpRequest<T> {
  return request.param('_embed', 'author,wp:featuredmedia,wp:term').param('platen', 1)
}

/** Finds single posts, in the content store or else in WordPress. As a store, it belongs to one server request. */
export const useWpLookupStore = defineStore('wp-lookups', () => {
  const [wp, content, site, debug] = [useRestClient(), useWpContentStore(), useWpSiteStore(), useDebug()]
  const routes = new Map<string, Promise<string>>()
  const batches = new Map<string, (id: number) => Promise<void>>()

  /** The REST route of a post type or a taxonomy. */
  function routeOf(kind: 'types' | 'taxonomies', name: string): Promise<string> {
    const key = `${kind}/${encodeURIComponent(name)}`
    const ask = async (): Promise<string> => {
      const { rest_namespace, rest_base } = await wp.route(`/wp/v2/${key}`) as { rest_namespace: string, rest_base: string }
      return `/${rest_namespace}/${rest_base}`
    }
    if (!routes.has(key)) routes.set(key, CORE_ROUTES.has(key) ? Promise.resolve(`/wp/v2/${CORE_ROUTES.get(key)}`) : ask())
    return routes.get(key)!.catch((error: unknown) => {
      routes.delete(key)
      throw error
    })
  }

  async function load(type: string, params: Record<string, unknown>): Promise<WpPost[]> {
    const askedAt = Date.now()
    const [items, { addresses }] = await Promise.all([inFull(wp.route(await routeOf('types', type)).param(params)), site.load()])
    const posts = (items as RestPost[]).map(item => normalizePost(item, addresses))
    if (!params.lang) posts.forEach(post => content.add(post, askedAt))
    return posts
  }

  async function byId(type: string, id: number): Promise<WpPost | undefined> {
    if (!batches.has(type)) {
      batches.set(type, createBatch(async (ids) => {
        const found = await load(type, { include: ids.join(','), per_page: ids.length })
        // They have been unpublished since.
        ids.filter(missing => !found.some(post => post.id === missing)).forEach(missing => content.remove(type, missing))
      }))
    }
    await batches.get(type)!(id)
    return content.post(id)
  }

  /** The id of a post of this type. A number is its id, and a string its slug, or a page's path. In a language, it is the post itself. */
  async function find(type: string, idOrSlug: number | string, lang?: string): Promise<number | WpPost> {
    const path = String(idOrSlug).replace(/^\/+|\/+$/g, '')
    const slug = path.split('/').at(-1)!
    const isIt = (post?: WpPost): post is WpPost => post?.type === type && (typeof idOrSlug === 'number'
      || (slugKey(type, post.slug) === slugKey(type, slug) && (path === slug || post.link.includes('?') || `${post.link.toLowerCase()}/`.includes(slugKey('', `${path}/`)))))

    const known = typeof idOrSlug === 'number' ? content.post(idOrSlug) : content.bySlug(type, slug)
    if (!lang && isIt(known) && content.isFresh(known.id)) {
      debug(`${type} ${idOrSlug}`, 'the store')
      return known.id
    }

    // WordPress takes an empty filter for none, and would list every post.
    const isAskable = typeof idOrSlug === 'number' ? Number.isSafeInteger(idOrSlug) && idOrSlug > 0 : slug !== ''
    const params = { ...typeof idOrSlug === 'number' ? { include: idOrSlug } : { slug }, ...lang && { lang } }
    const post = isAskable && (typeof idOrSlug === 'number' && !lang ? [await byId(type, idOrSlug)] : await load(type, params)).find(isIt)
    if (!post) throw new WpError('platen_not_found', `There is no published ${type} "${idOrSlug}".`, 404)
    return lang ? post : post.id
  }

  return { routeOf, find }
})
