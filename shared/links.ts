import { decodeEntities } from '#platen/entities'
import type { WpAddresses } from './content'

/** What only WordPress itself can answer. */
const BACK_END = /^\/(?:wp-(?:admin|content|includes|json)|(?:wp-(?:activate|comments-post|cron|links-opml|login|signup|trackback)|xmlrpc)\.php)(?:\/|$)/
const SCRIPT = /^\/(?!index\.php)[\w-]+\.php(?:\/|$)/

const ATTRIBUTES = String.raw`[^"'<>]*(?:(?:"[^"]*"|'[^']*')[^"'<>]*)*`

/** A comment, or else a start tag with any raw text after it. Those may hold what looks like a link. */
const MARKUP = new RegExp(String.raw`<!--[^]*?(?:-->|$)|<(script|style|textarea)\b(${ATTRIBUTES})>([^<]*(?:<(?!/\1)[^<]*)*)|<([a-z][\w-]*)(\s${ATTRIBUTES})>`, 'gi')
const ATTRIBUTE = /([^\s"'<>/=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/g

/** A search form, and the options of an archive's drop-down, lead to pages too. */
const LINK = /^(?:a(?:rea)? href|form action|option value)$/i
const FILE = / (?:(?:data-[\w-]*)?(?:src|srcset|poster)|data|style|(?:xlink:)?href)$/i

/** `new URL()`, less the exception. Browsers from before 2024 lack `URL.canParse`. */
function parseUrl(url: string, base?: string): URL | undefined {
  try {
    return new URL(url, base)
  }
  catch {
    return undefined
  }
}

/** Whether a link is a path, and names no host. */
export const isPath = (link: string): boolean => /^\/(?!\/)/.test(link)

/** The part of a URL's path below `root`, whether either is http or https. */
export function pathBelow(url: Pick<URL, 'host' | 'pathname'>, root: URL | undefined): string | undefined {
  const folder = root?.pathname.replace(/\/$/, '') ?? ''
  return url.host === root?.host && `${url.pathname}/`.startsWith(`${folder}/`) ? url.pathname.slice(folder.length) : undefined
}

/** Whether a path below WordPress's folder is no page. `phpPages` says that one which ends in `.php` may be. */
export const isBackEnd = (path: string, phpPages?: boolean): boolean => BACK_END.test(path) || (!phpPages && SCRIPT.test(path))

/**
 * A link to one of the site's pages as a path for the router, which adds the front end's base. Files, wp-admin and other sites keep theirs.
 *
 * @example
 * localLink('https://cms.example.com/blog/about/#team', addresses) // '/about/#team'
 */
export function localLink(link: string, addresses: WpAddresses): string {
  const url = /^(?:https?:|\/)/i.test(link) ? parseUrl(link, addresses.home) : undefined
  if (!url) return link

  // WordPress may be in a folder of the site, or on another host.
  const [inHome, inWordPress, ...inFiles] = [addresses.home, addresses.url, ...addresses.files].map(root => pathBelow(url, parseUrl(root)))
  const path = inHome ?? inWordPress
  const isWordPress = [inHome, inWordPress].some(below => below && isBackEnd(below, addresses.phpPages))
  if (path === undefined || isWordPress || url.searchParams.has('rest_route') || inFiles.some(below => below !== undefined)) {
    // On the front end, a bare path would lead somewhere else.
    return isPath(link) ? parseUrl(link, addresses.url)?.href ?? link : link
  }
  // Two slashes would start the address of another site.
  return `/${path.replace(/^\/+/, '')}${url.search}${url.hash}`
}

/** Changes attributes' values, and leaves every other byte as it is. `change` gets a value, `tag name`, and the tag's source. */
export function replaceValues(html: string, tags: RegExp, change: (value: string, where: string, source: string) => string): string {
  const inTag = (tag: string, attributes: string): string => attributes.replace(ATTRIBUTE, (attribute, name: string, ...values: (string | undefined)[]) => {
    // In an attribute, `&copy=1` is a parameter, so only entities with their semicolon count.
    const value = (values[0] ?? values[1] ?? values[2] ?? '').replace(/&#?\w+;/g, entity => decodeEntities(entity)).trim()
    const changed = value.startsWith('data:') ? value : change(value, `${tag} ${name}`, attributes)
    return changed === value ? attribute : `${name}="${changed.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`
  })
  return html.replace(MARKUP, (source, ...[rawTag, rawAttributes, text = '', tag = rawTag, attributes = rawAttributes]: (string | undefined)[]) =>
    tag && tags.test(tag) ? `<${tag}${inTag(tag, attributes!)}>${text}` : source)
}

/** Changes each link in some HTML. `change` also gets the link's attributes. */
export function replaceLinks(html: string, change: (link: string, attributes: string) => string): string {
  return replaceValues(html, /^(?:a|area|form|option)$/i, (value, where, attributes) => LINK.test(where) ? change(value, attributes) : value)
}

/** Applies `localLink` to each link in some HTML. */
export function localLinks(html: string, addresses: WpAddresses): string {
  const { base = '' } = addresses
  const linked = replaceLinks(html, (given) => {
    const link = localLink(given, addresses)
    return isPath(link) ? base + link : link
  })
  // The front end redirects a file's bare path to WordPress, but it never sees one that is outside its base.
  const anchor = (value: string): string => value.replace(/(?<=^|, *|url\(["']?)\/(?!\/)/g, (start, at: number) =>
    value.startsWith(`${base}/`, at) ? start : new URL(addresses.url).origin + start)
  return base ? replaceValues(linked, /./, (value, where) => FILE.test(where) && !LINK.test(where) ? anchor(value) : value) : linked
}
