import { z } from 'zod'
import type { WpAddresses } from '../../shared/content'
import { isBackEnd, pathBelow } from '../../shared/links'

export interface SiteUrls extends WpAddresses {
  /** The front end's address as WordPress has it, or nothing. */
  front: string
}

export interface Destinations {
  /** The front end's address. */
  front: string
  /** Whether pages move there, and whether the calls that the relay takes do. */
  pages: boolean
  calls: boolean
  /** Where the front end serves styles, scripts and fonts, if those move. */
  files?: string
}

/** The scripts of WordPress's that visitors' forms and calls go to. */
export const VISITOR_SCRIPT = /\/(?:wp-admin\/admin-(?:ajax|post)|wp-login|wp-comments-post)\.php/

const IS_SCRIPT = new RegExp(`^${VISITOR_SCRIPT.source}$`)
const SERVED = /\.(?:css|m?js|woff2?|ttf|otf|eot)$/i

const headerSchema = z.tuple([z.url(), z.url(), z.string(), z.string(), z.boolean().optional()])

/** The addresses that the plugin has sent with an answer. An older one sends none. */
export function siteUrlsOf(headers: Headers): SiteUrls | undefined {
  try {
    const [home, url, content, front, phpPages] = headerSchema.parse(JSON.parse(headers.get('x-platen-addresses') ?? ''))
    return { home, url, files: [new URL(content, url).href], front, phpPages }
  }
  catch {
    return undefined
  }
}

/**
 * Points the site's URLs at the front end, wherever they stand: in HTML, in JSON at any depth of escaping, and in JSON
 * that is percent-encoded. One that is a parameter of another URL stays, as it is meant for WordPress.
 */
export function moveUrls(text: string, site: WpAddresses, to: Destinations): string {
  const [home, wordpress, content] = [site.home, site.url, site.files[0]!].map(address => new URL(address)) as [URL, URL, URL]

  function move(host: string, path: string, isRest: boolean): string | undefined {
    const below = (root: URL): string | undefined => pathBelow({ host, pathname: path }, root)
    const [inHome, inWordPress] = [below(home), below(wordpress)]
    if (below(content) !== undefined || inWordPress?.startsWith('/wp-includes/')) {
      return to.files !== undefined && host === wordpress.host && SERVED.test(path) ? to.files + path : undefined
    }
    // The longer address first: WordPress may be in a folder of the site.
    const rest = home.pathname.length > wordpress.pathname.length ? inHome ?? inWordPress : inWordPress ?? inHome
    if (rest === undefined) return undefined
    const isCall = isRest || IS_SCRIPT.test(rest) || /^(?:\/index\.php)?\/wp-json(?:\/|$)/.test(rest)
    if (isCall ? !to.calls : !to.pages || isBackEnd(rest, site.phpPages)) return undefined
    // Two slashes would start the address of another site.
    return to.front + (isCall ? rest : inHome ?? rest).replace(/^\/+/, '/') || '/'
  }

  const hosts = [...new Set([home, wordpress, content].map(({ host }) => host.replace(/[.[\]]/g, '\\$&').replaceAll(':', '(?::|%3A)')))].join('|')
  // The host comes first and the scheme is looked for behind it, as a search for fixed text is several times as quick.
  const start = String.raw`(?<=(?<start>(?:https?:|(?<=%22)https?%3A|(?<=["'(]))\k<slash>(?<slash>\\*/|\\+u002F|(?:%5C)*%2F))\k<host>)`
  const segments = String.raw`(?<path>(?:\k<slash>(?:[\w.~+@-]|%(?!2[2F3]|5C|3F)[\dA-F]{2})*)*)`
  const pattern = new RegExp(String.raw`(?<host>${hosts})${start}(?![\w-]|\.\w|:\d|%3A\d|@)${segments}(?=(?<rest>(?:\?|%3F)rest_route)?)`, 'gi')

  let [result, done] = ['', 0]
  for (const match of text.matchAll(pattern)) {
    const { start: before, slash, host, path, rest } = match.groups as Record<'start' | 'slash' | 'host' | 'path' | 'rest', string>
    const from = match.index - before.length
    const moved = move(host.toLowerCase().replaceAll('%3a', ':'), path.replaceAll(slash, '/'), Boolean(rest))?.replaceAll('/', () => slash)
    if (moved === undefined || from < done) continue
    result += text.slice(done, from) + (slash.startsWith('%') ? moved.replaceAll(':', '%3A') : moved)
    done = match.index + match[0].length
  }
  return result + text.slice(done)
}
