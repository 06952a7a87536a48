// What components get. Strings are plain text unless their name says HTML, and links are local.
import type { RestAdditions, RestSeo, RestSite } from './rest'

export type { WpForm, WpFormField } from './forms'

/** The values of ACF's fields, by name. */
export type WpFields = Record<string, unknown>

/** One row of a flexible content field. */
export interface WpSection {
  layout: string
  fields: WpFields
}

export interface WpAuthor {
  id: number
  name: string
  slug: string
  link: string
  fields?: WpFields
}

export interface WpTerm extends WpAuthor {
  taxonomy: string
}

/** A term as its own route gives it. */
export interface WpFullTerm extends WpTerm {
  description: string
  count: number
  parent?: number
  meta?: Record<string, unknown>
}

export interface WpImage {
  id: number
  src: string
  srcset?: string
  alt: string
  width?: number
  height?: number
}

/** A block that the site has a component for. */
export interface WpBlock {
  name: string
  attributes: Record<string, unknown>
}

/** The CSS that some HTML needs. */
export interface WpStyles {
  css: string
  stylesheets: string[]
}

export interface WpLink {
  id: number
  title: string
  link: string
}

export interface WpComment {
  id: number
  author: string
  authorUrl?: string
  /** A picture's URL, where WordPress shows avatars. */
  avatar?: string
  date: string
  dateText: string
  contentHtml: string
  replies: WpComment[]
}

export interface WpComments {
  count: number
  isOpen: boolean
  requiresName: boolean
  requiresLogin: boolean
  /** How many levels a thread may have. */
  depth: number
  /** The fields that spam filters and other plugins add to the form. */
  fieldsHtml?: string
  older?: string
  newer?: string
  items: WpComment[]
}

/** A post of any type. Its custom fields are here too, under their own names. */
export interface WpPost {
  id: number
  type: string
  slug: string
  link: string
  title: string
  /** Only for a title with emphasis or the like in it. */
  titleHtml?: string
  excerpt: string
  /** Lists leave it out. */
  contentHtml?: string
  styles?: WpStyles
  /** The blocks that `contentHtml` marks, by their number. */
  blocks?: Record<string, WpBlock>
  /** In UTC, as ISO 8601. */
  date: string
  /** In the site's format, language and time zone. */
  dateText: string
  modified?: string
  format?: string
  parent?: number
  menuOrder?: number
  template?: string
  commentStatus?: string
  meta?: Record<string, unknown>
  fields?: WpFields
  isSticky: boolean
  isProtected: boolean
  /** Protected, and this visitor has not given the password. */
  isLocked: boolean
  author?: WpAuthor
  featuredImage?: WpImage
  terms: WpTerm[]
}

export interface WpMenuItem {
  id: number
  /** For a label that is only a picture, its alt text. */
  title: string
  /** Only for a label with a picture, emphasis or the like in it. */
  titleHtml?: string
  link: string
  target?: string
  hreflang?: string
  rel?: string
  /** The link's `title` attribute. */
  tooltip?: string
  classes?: string[]
  children: WpMenuItem[]
}

/** The addresses that tell a link to this site from any other. */
export interface WpAddresses {
  home: string
  url: string
  files: string[]
  /** Permalinks end in `.php`. */
  phpPages?: boolean
  /** The path that the front end is under, if any, with no slash at its end. */
  base?: string
}

export interface WpLocale {
  language: string
  direction: 'ltr' | 'rtl'
  /** The theme's words in that language, by their English text. An English site has none. */
  words?: Record<string, string>
}

/** One of the languages of a site that has several. */
export interface WpLanguage {
  /** What WordPress calls it, such as `fr`. The parameter `lang` takes this. */
  code: string
  name: string
  /** Such as `fr-FR`. */
  tag: string
  /** Its home page. */
  home: string
  /** The current page in this language, or else its home page. */
  link: string
  isCurrent: boolean
}

export interface WpSite extends WpLocale {
  name: string
  description: string
  /** `replacesName` says that WordPress's theme shows no name beside it. */
  logo?: WpImage & { replacesName: boolean }
  addresses: WpAddresses
  languages?: WpLanguage[]
  /** The cookie for the visitor's last language, and how long it lasts. */
  detection?: RestSite['detection']
  /** By location. `platen-header` is always there. */
  menus: Record<string, WpMenuItem[]>
  /** The widget areas that have widgets, by id. */
  widgets: Record<string, { name: string, html: string, styles: WpStyles }>
  icon?: string
  /** What the PHP filter `platen_site_fields` adds. */
  fields: Record<string, unknown>
  /** The ACF options pages that the site has made public, by slug. */
  options: Record<string, WpFields | undefined>
  /** The published pages that have a developer ID, by that. */
  pages: Record<string, WpLink | undefined>
}

export interface WpTotals {
  page: number
  total: number
  totalPages: number
}

export interface WpPaging extends WpTotals {
  prev?: string
  next?: string
  /** Each page of a post that has several. */
  pages?: string[]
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
  isSingular: boolean
  /** On a site of several languages: the code of this page's, and the page in the others that have it. */
  language?: string
  translations?: { language: string, name: string, link: string }[]
  /** What was searched for. */
  search?: string
  /** `seo` is what plugins print, still with WordPress's URLs. */
  head?: { canonical: string, robots: string, feeds: { title: string, link: string }[], seo?: RestSeo }
  /** Of the term, the author or the posts page that a list is for. */
  fields?: WpFields
  /** Of the post or the term, from the top. */
  ancestors: WpLink[]
  children: WpLink[]
  previousPost?: WpLink
  nextPost?: WpLink
  comments?: WpComments
  /** For an editor's preview: the post's status in words, and its editor in wp-admin. A live one is shown within that editor. */
  preview?: { status: string, editUrl: string, isLive?: boolean }
  /** What plugins add to the page. The browser gets the styles of its first page, and every page's HTML, only in the document. */
  additions?: Pick<RestAdditions, 'classes' | 'needs_load' | 'key'> & Partial<Pick<RestAdditions, 'styles'>>
  /** A feed, a sitemap or robots.txt, still with WordPress's URLs. For a URL that takes a real page load, its body is empty. */
  document?: { type: string, body: string }
}

/** What `?contentType=json` on a page's URL answers. */
export interface WpPageJson {
  site: WpSite
  meta: Pick<WpRoute, 'path' | 'status' | 'title' | 'templates' | 'heading' | 'language' | 'translations' | 'search' | 'isSingular' | 'paging' | 'head' | 'fields' | 'comments'> & {
    is404: boolean
    related: Pick<WpRoute, 'ancestors' | 'children'> & { previous?: WpLink, next?: WpLink, similar: WpPost[] }
  }
  /** The main query. */
  loop: WpPost[]
}
