// From WordPress's REST shapes to the ones that components get.
import { containHtml } from '#platen/contain'
import type { WpAddresses, WpAuthor, WpComment, WpComments, WpFields, WpImage, WpLink, WpLocale, WpMenuItem, WpPost, WpRoute, WpSite } from './content'
import { localHtml, withoutForms } from './html/local'
import { localLink } from './links'
import type { RestAuthor, RestComment, RestComments, RestFields, RestLink, RestMedia, RestMenuItem, RestPost, RestResolve, RestSite } from './rest'
import { siteAddresses } from './site-addresses'
import { toText } from './text'

/** How each kind of value that the plugin marks in ACF's fields is adapted. */
const KINDS: Record<string, ((value: never, addresses: WpAddresses) => unknown) | undefined> = {
  text: toText,
  html: localHtml,
  url: localLink,
  image: normalizeImage,
  post: normalizePost,
  named: normalizeNamed,
}

function normalizeValue(value: unknown, addresses: WpAddresses): unknown {
  if (typeof value !== 'object' || !value) return value
  if (Array.isArray(value)) return value.map(item => normalizeValue(item, addresses))
  const marked = value as { _platen?: string, value: never }
  if (marked._platen) return KINDS[marked._platen]?.(marked.value, addresses) ?? null
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, normalizeValue(inner, addresses)]))
}

/** To be spread, as a site without ACF may have a `fields` of its own. */
function normalizeFields(fields: RestFields | undefined, addresses: WpAddresses): { fields?: WpFields } {
  return fields ? { fields: normalizeValue(fields, addresses) as WpFields } : {}
}

function normalizeNamed({ id, name, slug, link, taxonomy, fields }: RestAuthor & { taxonomy?: string }, addresses: WpAddresses): WpAuthor {
  return { id, slug, name: toText(name), link: localLink(link, addresses), ...taxonomy && { taxonomy }, ...normalizeFields(fields, addresses) }
}

function normalizeLink({ id, title, link }: RestLink, addresses: WpAddresses): WpLink {
  return { id, title: toText(title), link: localLink(link, addresses) }
}

function normalizeImage({ id, alt_text, source_url, media_details }: RestMedia): WpImage {
  const { width, height, sizes = {} } = media_details ?? {}
  // A cropped size is another picture, not a smaller one.
  const uncropped = Object.values(sizes).filter(size => width && height && Math.abs(size.width * height / width - size.height) <= 1)
  const srcset = [...new Map(uncropped.map(size => [size.width, `${size.source_url} ${size.width}w`])).values()].join(', ')
  return { id, src: source_url, srcset: srcset || undefined, alt: toText(alt_text), width, height }
}

/** Core's own fields of a post. Any other is the site's, and is passed on as it is. */
export const CORE_POST_FIELDS = [
  '_embedded',
  '_links',
  'author',
  'class_list',
  'comment_status',
  'content',
  'date',
  'date_gmt',
  'excerpt',
  'featured_media',
  'format',
  'guid',
  'id',
  'link',
  'menu_order',
  'modified',
  'modified_gmt',
  'parent',
  'ping_status',
  'platen',
  'slug',
  'status',
  'sticky',
  'template',
  'title',
  'type',
] as const

export function normalizePost(post: RestPost, addresses: WpAddresses): WpPost {
  // Core embeds an error in place of what anonymous readers may not see.
  const author = post._embedded?.author?.find(({ id }) => id)
  const [image] = post._embedded?.['wp:featuredmedia'] ?? []
  const isProtected = (post.content ?? post.excerpt)?.protected ?? false
  return {
    ...Object.fromEntries(Object.entries(post).filter(([name]) => !(CORE_POST_FIELDS as readonly string[]).includes(name))),
    ...normalizeFields(post.platen?.fields, addresses),
    id: post.id,
    type: post.type,
    slug: post.slug,
    link: localLink(post.link, addresses),
    title: toText(post.title?.rendered ?? ''),
    titleHtml: post.platen?.title?.includes('<') ? containHtml(post.platen.title) : undefined,
    excerpt: toText(post.excerpt?.rendered ?? ''),
    contentHtml: post.content && localHtml(post.content.rendered, addresses),
    styles: post.content && { css: post.platen?.css ?? '', stylesheets: post.platen?.stylesheets ?? [] },
    blocks: post.platen?.blocks,
    // The embed context has only the site's own time.
    date: post.date_gmt ? `${post.date_gmt}Z` : post.date,
    modified: post.modified_gmt && `${post.modified_gmt}Z`,
    format: post.format,
    parent: post.parent,
    menuOrder: post.menu_order,
    template: post.template || undefined,
    commentStatus: post.comment_status,
    dateText: toText(post.platen?.date ?? post.date.slice(0, 10)),
    isSticky: post.sticky ?? false,
    isProtected,
    isLocked: post.platen?.locked ?? isProtected,
    author: author && normalizeNamed(author, addresses),
    featuredImage: image?.source_url ? normalizeImage(image) : undefined,
    terms: (post._embedded?.['wp:term'] ?? []).flat().filter(({ id }) => id).map(term => ({ ...normalizeNamed(term, addresses), taxonomy: term.taxonomy })),
  }
}

/** A label may be only a picture, or only an icon from a font that the WordPress theme has. */
function normalizeMenuItem(item: RestMenuItem, addresses: WpAddresses): WpMenuItem {
  const html = item.label ?? item.title
  const [text, tooltip] = [toText(html), toText(item.attr_title ?? '')]
  const alt = toText(/<img\s[^>]*?\balt=(["'])(.*?)\1/i.exec(html)?.[2] ?? '')
  const address = html.includes('<') ? item.url.replace(/^\w+:(?:\/\/)?(?:www\.)?|\/$/g, '') : ''
  return {
    id: item.id,
    title: text || alt || tooltip || address,
    titleHtml: item.label && (text || /<(?:img|svg)/i.test(html)) ? localHtml(item.label, addresses) : undefined,
    link: localLink(item.url, addresses),
    target: item.target || undefined,
    rel: item.rel,
    hreflang: item.hreflang,
    tooltip: tooltip || undefined,
    classes: item.classes,
    children: item.children.map(child => normalizeMenuItem(child, addresses)),
  }
}

export function normalizeLocale({ language, direction, words = {} }: Pick<RestSite, keyof WpLocale>): WpLocale {
  const texts = Object.entries(words).map(([english, html]) => [english, toText(html)])
  return { language, direction, words: texts.length > 0 ? Object.fromEntries(texts) : undefined }
}

export function normalizeSite(site: RestSite, baseUrl?: string): WpSite {
  const { name, description, menus, icon, logo, widgets = {}, fields = {}, options = {}, pages = {} } = site
  const addresses = siteAddresses(site, baseUrl)
  const menu = (items: RestMenuItem[]): WpMenuItem[] => items.map(item => normalizeMenuItem(item, addresses))
  return {
    name: toText(name),
    description: toText(description),
    ...normalizeLocale(site),
    logo: logo ? { ...normalizeImage(logo), replacesName: logo.replaces_name ?? false } : undefined,
    addresses,
    menus: Object.fromEntries(Object.entries(menus).map(([location, items]) => [location, menu(items)])),
    widgets: Object.fromEntries(Object.entries(widgets).map(([id, { name: title, html, css, stylesheets }]) =>
      [id, { name: toText(title), html: localHtml(html, addresses), styles: { css, stylesheets } }])),
    icon: icon || undefined,
    fields,
    options: normalizeValue(options, addresses) as WpSite['options'],
    pages: Object.fromEntries(Object.entries(pages).map(([name, page]) => [name, normalizeLink(page, addresses)])),
  }
}

export function normalizeThread(items: RestComment[], addresses: WpAddresses): WpComment[] {
  return items.map(item => ({
    id: item.id,
    author: toText(item.author_name),
    authorUrl: item.author_url || undefined,
    avatar: item.avatar ?? undefined,
    date: `${item.date_gmt}Z`,
    dateText: toText(item.date_text),
    contentHtml: localHtml(item.content, addresses),
    replies: normalizeThread(item.children, addresses),
  }))
}

function normalizeComments(comments: RestComments, addresses: WpAddresses): WpComments {
  return {
    count: comments.count,
    isOpen: comments.open,
    requiresName: comments.requires_name,
    requiresLogin: comments.requires_login,
    depth: comments.depth,
    fieldsHtml: comments.fields ? withoutForms(containHtml(comments.fields)) : undefined,
    older: comments.older ? localLink(comments.older, addresses) : undefined,
    newer: comments.newer ? localLink(comments.newer, addresses) : undefined,
    items: normalizeThread(comments.items, addresses),
  }
}

export function normalizeRoute(path: string, answer: RestResolve, headers: Headers, addresses: WpAddresses): WpRoute {
  const { heading, head, relatives, additions } = answer
  const related = (to: RestLink): WpLink => normalizeLink(to, addresses)
  const link = (url: string | null): string | undefined => url ? localLink(url, addresses) : undefined
  return {
    path,
    status: answer.status,
    redirect: answer.is_file ? answer.redirect ?? undefined : link(answer.redirect),
    templates: answer.templates,
    title: toText(answer.title),
    heading: heading ? { label: toText(heading.label), title: toText(heading.title), descriptionHtml: localHtml(heading.description, addresses) } : undefined,
    paging: {
      page: answer.page,
      total: Number(headers.get('x-wp-total')),
      totalPages: Number(headers.get('x-wp-totalpages')),
      prev: link(answer.previous),
      next: link(answer.next),
      pages: answer.items[0]?.platen?.pages?.map(url => localLink(url, addresses)),
    },
    posts: answer.items.map(item => normalizePost(item, addresses)),
    isSingular: answer.templates.includes('singular'),
    search: answer.search ?? undefined,
    language: answer.language,
    translations: answer.translations?.map(({ language, name, url }) => ({ language, name: toText(name), link: localLink(url, addresses) })),
    head: head && {
      canonical: localLink(head.canonical, addresses),
      robots: head.robots,
      seo: head.seo,
      feeds: head.feeds.map(feed => ({ title: toText(feed.title), link: localLink(feed.url, addresses) })),
    },
    ancestors: relatives?.ancestors.map(related) ?? [],
    children: relatives?.children?.map(related) ?? [],
    previousPost: relatives?.previous ? related(relatives.previous) : undefined,
    nextPost: relatives?.next ? related(relatives.next) : undefined,
    comments: answer.comments ? normalizeComments(answer.comments, addresses) : undefined,
    preview: answer.preview
      ? { status: toText(answer.preview.status), editUrl: answer.preview.edit, ...answer.preview.editor && { isLive: true } }
      : undefined,
    additions: additions && { classes: additions.classes, needs_load: additions.needs_load, key: additions.key, styles: import.meta.server ? undefined : additions.styles },
    document: answer.document,
    ...normalizeFields(answer.fields, addresses),
  }
}
