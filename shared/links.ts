import { decodeEntities } from '#platen/entities'
import type { WpAddresses } from './content'

/** What only WordPress itself can answer. */
const BACK_END = /^\/(?:wp-(?:admin|content|includes|json)(?:\/|$)|(?!index\.php)[\w-]+\.php(?:\/|$))/

/** Comments and raw text, which may hold what looks like a link, or else the start tag of a link. */
const LINK_OR_RAW_TEXT = /<!--[^]*?(?:-->|$)|<(script|style|textarea)\b[^]*?(?:<\/\1|$)|<(?:a|area|form|option)\s(?:"[^"]*"|'[^']*'|[^"'<>])*>/gi
const ATTRIBUTE = /([^\s"'<>/=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/g

/** `new URL()`, less the exception. Browsers from before 2024 lack `URL.canParse`. */
function parseUrl(url: string, base?: string): URL | undefined {
  try {
    return new URL(url, base)
  }
  catch {
    return undefined
  }
}

/** The part of a URL's path below `base`, whether either is http or https. */
function pathBelow(url: URL, base: string): string | undefined {
  const root = parseUrl(base)
  const folder = root?.pathname.replace(/\/$/, '') ?? ''
  return url.host === root?.host && `${url.pathname}/`.startsWith(`${folder}/`) ? url.pathname.slice(folder.length) : undefined
}

/**
 * A link to one of the site's pages as a front-end path. Files, wp-admin and other sites keep theirs.
 *
 * @example
 * localLink('https://cms.example.com/blog/about/#team', addresses) // '/about/#team'
 */
export function localLink(link: string, addresses: WpAddresses): string {
  const url = /^(?:https?:|\/)/i.test(link) ? parseUrl(link, addresses.home) : undefined
  if (!url) return link

  // The longer address first: WordPress may be in a folder of the site.
  const path = [addresses.home, addresses.url].sort((a, b) => b.length - a.length).map(base => pathBelow(url, base)).find(below => below !== undefined)
  if (path === undefined || BACK_END.test(path) || url.searchParams.has('rest_route') || addresses.files.some(base => pathBelow(url, base) !== undefined)) {
    // On the front end, a bare path would lead somewhere else.
    return /^\/(?!\/)/.test(link) ? parseUrl(link, addresses.url)?.href ?? link : link
  }
  // Two slashes would start the address of another site.
  return `/${path.replace(/^\/+/, '')}${url.search}${url.hash}`
}

/** Applies `localLink` to each link in some HTML, and leaves every other byte as it is. */
export function localLinks(html: string, addresses: WpAddresses): string {
  return html.replace(LINK_OR_RAW_TEXT, (tag, rawText?: string) => {
    if (rawText || tag.startsWith('<!')) return tag
    return tag.replace(ATTRIBUTE, (attribute, name: string, double?: string, single?: string, bare?: string) => {
      // A search form, and the options of an archive's drop-down, lead to pages too.
      if (name.toLowerCase() !== (/^<f/i.test(tag) ? 'action' : /^<o/i.test(tag) ? 'value' : 'href')) return attribute
      // In an attribute, `&copy=1` is a parameter, so only entities with their semicolon count.
      const link = (double ?? single ?? bare ?? '').replace(/&#?\w+;/g, entity => decodeEntities(entity)).trim()
      const local = localLink(link, addresses)
      return local === link ? attribute : `${name}="${local.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`
    })
  })
}
