// What components get. Strings are plain text unless their name says HTML, and links are local.

export interface WpAuthor {
  id: number
  name: string
  slug: string
  link: string
}

export interface WpTerm extends WpAuthor {
  taxonomy: string
}

export interface WpImage {
  id: number
  src: string
  srcset?: string
  alt: string
  width?: number
  height?: number
}

export interface WpPost {
  id: number
  type: string
  slug: string
  link: string
  title: string
  excerpt: string
  /** Lists leave it out. */
  contentHtml?: string
  /** In UTC, as ISO 8601. */
  date: string
  /** In the site's format, language and time zone. */
  dateText: string
  isSticky: boolean
  isProtected: boolean
  author?: WpAuthor
  featuredImage?: WpImage
  terms: WpTerm[]
}

export interface WpMenuItem {
  id: number
  title: string
  link: string
  target?: string
  children: WpMenuItem[]
}

/** The addresses that tell a link to this site from any other. */
export interface WpAddresses {
  home: string
  url: string
  files: string[]
}

export interface WpSite {
  name: string
  description: string
  language: string
  direction: 'ltr' | 'rtl'
  addresses: WpAddresses
  /** By location. `platen-header` is always there. */
  menus: Record<string, WpMenuItem[]>
}

export interface WpPaging {
  page: number
  total: number
  totalPages: number
  prev?: string
  next?: string
}

/** What a URL means. */
export interface WpRoute {
  path: string
  status: number
  redirect?: string
  /** Template names, most specific first. */
  templates: string[]
  /** The document's title. */
  title: string
  /** What a list is a list of. */
  heading?: { label: string, title: string, descriptionHtml: string }
  paging: WpPaging
  /** The main query. */
  posts: WpPost[]
}
