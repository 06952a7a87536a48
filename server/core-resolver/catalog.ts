import { z } from 'zod'
import type { WpAddresses } from '../../shared/content'
import { localLink } from '../../shared/links'
import type { RestAuthor, RestPost } from '../../shared/rest'
import { Outage } from '../base/outage'
import { serverText } from '../words/languages'
import { MAX_PER_PAGE, POSTS } from './core-api'
import type { CoreApi } from './core-api'
import { inferPermalinks } from './permalinks'
import type { Permalinks } from './permalinks'
import { THEME_ROUTE } from './theme'
import type { ThemeFacts } from './theme'

/** A post type or a taxonomy. */
export interface Kind {
  slug: string
  name: string
  hierarchical: boolean
  rest_base: string
  route: string
  /** Of a post type. */
  has_archive?: boolean | string
  /** Of a taxonomy. */
  types?: string[]
}

/** A post as core gives it. It also has the ids of its terms, under each taxonomy's `rest_base`. */
export interface CorePost extends RestPost, Record<string, unknown> {
  parent?: number
  menu_order?: number
  featured_media?: number
  template?: string
  source_url?: string
}

export interface CoreTerm extends RestAuthor {
  parent?: number
  description?: string
}

const indexSchema = z.object({
  name: z.string().catch(''),
  description: z.string().catch(''),
  url: z.url(),
  home: z.url().transform(url => url.replace(/\/$/, '')),
  site_icon_url: z.string().catch(''),
  site_logo: z.coerce.number().catch(0),
  // Older versions leave these out.
  show_on_front: z.string().optional(),
  page_on_front: z.coerce.number().catch(0),
  page_for_posts: z.coerce.number().catch(0),
})

/** What every answer needs to know about the site. Its parts are shared in the REST cache. */
export interface Catalog {
  api: CoreApi
  index: z.infer<typeof indexSchema>
  addresses: WpAddresses
  types: Kind[]
  taxonomies: Kind[]
  /** The first hundred, in the order of a menu. */
  pages: CorePost[]
  frontPageId?: number
  postsPageId?: number
  permalinks: Permalinks
  theme: ThemeFacts
  /** A link as a path of the front end. */
  local: (link: string) => string
  /** What WordPress would say in the site's language. Text and values are HTML. */
  t: (english: string, values?: Record<string, string | number>) => string
}

const INTERNAL = /^(?:wp_|nav_menu)/
const BUILT_IN = new Set(['post', 'page', 'attachment', 'category', 'post_tag'])
const SEARCH = '/wp/v2/search'

async function readKinds(api: CoreApi, route: string): Promise<Kind[]> {
  const kinds = await api.get<Record<string, Kind & { rest_namespace?: string }>>(route)
  return Object.values(kinds).filter(kind => !INTERNAL.test(kind.slug)).map(kind => ({ ...kind, route: `/${kind.rest_namespace || 'wp/v2'}/${kind.rest_base}` }))
}

/** Being in the REST API does not give a type pages. Only the search route's schema tells which ones are public. */
async function readPublicNames(api: CoreApi): Promise<string[]> {
  type Routes = Record<string, { endpoints?: { args?: { subtype?: { items?: { enum?: string[] } } } }[] }>
  const namespace = await api.find<{ routes?: Routes }>('/wp/v2', { _fields: `routes.${SEARCH}` })
  return Object.values(namespace?.routes?.[SEARCH]?.endpoints?.[0]?.args?.subtype?.items?.enum ?? [])
}

export async function readCatalog(api: CoreApi): Promise<Catalog> {
  const [root, types, taxonomies, { items: pages }, { items: [sample] }, theme] = await Promise.all([
    api.get('/', { _fields: Object.keys(indexSchema.shape).join() }),
    readKinds(api, '/wp/v2/types'),
    readKinds(api, '/wp/v2/taxonomies'),
    api.list<CorePost>('/wp/v2/pages', { orderby: 'menu_order', order: 'asc', per_page: MAX_PER_PAGE, _fields: 'id,parent,menu_order,title,link' }),
    api.list<CorePost>(POSTS, { per_page: 1, _embed: 'author,wp:term', _fields: 'id,slug,link,date,_links,_embedded' }),
    api.get<ThemeFacts>(THEME_ROUTE),
  ])
  const { data: index } = indexSchema.safeParse(root)
  if (!index) throw new Outage('does not tell its address', 'Its REST index lacks "home" or "url". Stop hiding them, or install the Platen plugin.')

  const publicNames = [...types, ...taxonomies].every(kind => BUILT_IN.has(kind.slug)) ? [] : await readPublicNames(api)
  const isPublic = ({ slug }: Kind): boolean => BUILT_IN.has(slug) || publicNames.includes(slug)
  const hasPhpPages = [sample, ...pages].some(item => /(?<!\/index)\.php\/?$/.test(item?.link ?? ''))
  const addresses = { home: index.home, url: index.url, files: [`${index.url}/wp-content`], ...hasPhpPages && { phpPages: true } }
  const local = (link: string): string => localLink(link, addresses)
  const hasFrontPage = index.show_on_front === 'page'
  return {
    api,
    index,
    addresses,
    types: types.filter(isPublic),
    taxonomies: taxonomies.filter(isPublic),
    pages,
    frontPageId: (hasFrontPage && index.page_on_front) || pages.find(page => local(page.link) === '/')?.id,
    postsPageId: (hasFrontPage && index.page_for_posts) || undefined,
    permalinks: inferPermalinks(sample, pages, local),
    theme,
    local,
    t: (english, values) => serverText(theme.language, english, values),
  }
}
