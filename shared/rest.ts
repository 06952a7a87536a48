// The routes that Platen reads, and the shapes that WordPress answers with. Text is HTML throughout.

export const PROXY_BASE = '/api/wp'
/** Where the front end serves WordPress's styles, scripts and fonts. */
export const FILES_BASE = '/_wp'
export const PLUGIN_NAMESPACE = 'platen/v1'
export const SITE_ROUTE = `/${PLUGIN_NAMESPACE}/site`
export const RESOLVE_ROUTE = `/${PLUGIN_NAMESPACE}/resolve`

/** On a resolve: the ETag of the site data, so that an open tab notices when its copy is old. */
export const SITE_VERSION_HEADER = 'x-platen-site'

/** ACF's values. Those that the front end has to adapt come as `{ _platen: kind, value }`. */
export type RestFields = Record<string, unknown>

/** The tags that plugins print into the head. Unlike the rest, it is plain text. */
export interface RestSeo {
  meta: { 'name'?: string, 'property'?: string, 'http-equiv'?: string, 'content': string }[]
  links: { rel: string, href: string, hreflang?: string }[]
  schema: unknown[]
  /** Which of Platen's own tags stay, where none here is of their kind. Without this, a plugin sees to the whole head. */
  keeps?: 'all' | 'all but canonical'
}

/** The styles, scripts and markup that plugins and core's blocks add to a page. */
export interface RestAdditions {
  /** Each is a `link` or a `style` element. */
  styles: string[]
  head: string
  body_open: string
  footer: string
  /** The import map's entries. */
  imports: Record<string, string>
  /** The body's. */
  classes: string[]
  /** It has a script that is not known to be safe across navigations. */
  needs_load: boolean
  /** Is the same for two pages whose scripts and markup are. It is empty when there are none. */
  key: string
}

export interface RestAuthor {
  id: number
  name: string
  slug: string
  link: string
  fields?: RestFields
}

export interface RestTerm extends RestAuthor {
  taxonomy: string
}

export interface RestMedia {
  id: number
  alt_text: string
  source_url: string
  media_details?: {
    width?: number
    height?: number
    sizes?: Record<string, { source_url: string, width: number, height: number }>
  }
}

export interface RestStyles {
  css: string
  stylesheets: string[]
}

export interface RestBlock {
  name: string
  attributes: Record<string, unknown>
}

export interface RestLink {
  id: number
  title: string
  link: string
}

export interface RestComment {
  id: number
  author_name: string
  author_url: string
  date_gmt: string
  date_text: string
  avatar?: string | null
  content: string
  children: RestComment[]
}

export interface RestComments {
  count: number
  open: boolean
  requires_name: boolean
  requires_login: boolean
  depth: number
  /** What plugins add to the form. */
  fields?: string | null
  older: string | null
  newer: string | null
  items: RestComment[]
}

export interface RestPost {
  id: number
  type: string
  slug: string
  link: string
  date: string
  date_gmt: string
  sticky?: boolean
  title?: { rendered: string }
  excerpt?: { rendered: string, protected: boolean }
  content?: { rendered: string, protected: boolean }
  modified_gmt?: string
  format?: string
  parent?: number
  menu_order?: number
  template?: string
  comment_status?: string
  platen?: Partial<RestStyles> & {
    date: string
    title?: string
    locked?: boolean
    pages?: string[]
    blocks?: Record<string, RestBlock>
    fields?: RestFields
  }
  _embedded?: {
    'author'?: RestAuthor[]
    'wp:featuredmedia'?: RestMedia[]
    'wp:term'?: RestTerm[][]
  }
}

export interface RestMenuItem {
  id: number
  title: string
  url: string
  target: string
  hreflang?: string
  /** The title, if it has markup, with only what is safe in a link. */
  label?: string
  attr_title?: string
  rel?: string
  classes?: string[]
  children: RestMenuItem[]
}

export interface RestLanguage {
  code: string
  name: string
  tag: string
  home: string
  /** Where the switchers in this answer's menus and widgets lead for this language. */
  url: string
  is_current: boolean
}

export interface RestSite {
  /** Only on a site that has several. */
  languages?: RestLanguage[]
  detection?: { cookie: string, seconds: number, domain?: string }
  name: string
  description: string
  language: string
  direction: 'ltr' | 'rtl'
  /** The Site Address. */
  home: string
  /** The WordPress Address. */
  url: string
  /** The folders that WordPress serves files from. */
  files: string[]
  /** Permalinks end in `.php`. */
  phpPages?: boolean
  /** Where WordPress is, below the index.php that has answered. */
  folder?: string
  icon?: string
  logo?: RestMedia & { replaces_name?: boolean } | null
  /** By their English text. The plugin gives core's, and the server adds its own. */
  words?: Record<string, string>
  fields?: Record<string, unknown>
  options?: Record<string, RestFields>
  pages?: Record<string, RestLink>
  menus: Record<string, RestMenuItem[]>
  /** A gate covers the whole site, so the answer has none of its content. */
  is_hidden?: boolean
  widgets?: Record<string, RestStyles & { name: string, html: string }>
}

export interface RestResolve {
  status: number
  redirect: string | null
  /** The redirect leads to something that only WordPress's own address has. */
  is_file?: boolean
  templates: string[]
  title: string
  heading: { label: string, title: string, description: string } | null
  page: number
  previous: string | null
  next: string | null
  items: RestPost[]
  search?: string | null
  language?: string
  translations?: { language: string, name: string, url: string }[]
  head?: { canonical: string, robots: string, feeds: { title: string, url: string }[], seo?: RestSeo }
  fields?: RestFields
  relatives?: { ancestors: RestLink[], children?: RestLink[], previous?: RestLink | null, next?: RestLink | null } | null
  comments?: RestComments | null
  preview?: { status: string, edit: string, editor?: [scheme: string, host: string] } | null
  additions?: RestAdditions
  /** A feed, a sitemap, robots.txt or a WordPress page. The proxy leaves a page's body out. */
  document?: { type: string, body: string }
  /** The document is a WordPress page. `owner` is a plugin's folder, or `site` when the site has named the page. */
  wordpress?: { owner: string, headers: Record<string, string> }
  /** A plugin sends a file here. */
  is_download?: boolean
}

/** The answer that makes the app leave a URL to a real page load. */
export const loadOnly = (status = 200): RestResolve => ({
  status,
  redirect: null,
  templates: [],
  title: '',
  heading: null,
  page: 1,
  previous: null,
  next: null,
  items: [],
  document: { type: 'text/html', body: '' },
})
