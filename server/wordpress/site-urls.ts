import { z } from 'zod'
import type { WpAddresses } from '../../shared/content'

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
const BACK_END = /^\/(?:wp-(?:admin|content|includes)(?:\/|$)|(?!index\.php)[\w-]+\.php(?:\/|$))/
const SERVED = /\.(?:css|m?js|woff2?|ttf|otf|eot)$/i

const headerSchema = z.tuple([z.url(), z.url(), z.string(), z.string()])

/** The addresses that the plugin has sent with an answer. An older one sends none. */
export function siteUrlsOf(headers: Headers): SiteUrls | undefined {
  try {
    const [home, url, content, front] = headerSchema.parse(JSON.parse(headers.get('x-platen-addresses') ?? ''))
    return { home, url, files: [new URL(content, url).href], front }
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
    const below = ({ host: own, pathname }: URL): string | undefined => {
      const folder = pathname.replace(/\/$/, '')
      return host === own && `${path}/`.startsWith(`${folder}/`) ? path.slice(folder.length) : undefined
    }
    const inWordPress = below(wordpress)
    if (below(content) !== undefined || inWordPress?.startsWith('/wp-includes/')) {
      return to.files !== undefined && host === wordpress.host && SERVED.test(path) ? to.files + path : undefined
    }
    // The longer address first: WordPress may be in a folder of the site.
    const rest = home.pathname.length > wordpress.pathname.length ? below(home) ?? inWordPress : inWordPress ?? below(home)
    if (rest === undefined) return undefined
    const isCall = isRest || IS_SCRIPT.test(rest) || /^(?:\/index\.php)?\/wp-json(?:\/|$)/.test(rest)
    // Two slashes would start the address of another site.
    return (isCall ? to.calls : to.pages && !BACK_END.test(rest)) ? to.front + rest.replace(/^\/+/, '/') || '/' : undefined
  }

  const hosts = [...new Set([home, wordpress, content].map(({ host }) => host.replace(/[.[\]]/g, '\\$&').replaceAll(':', '(?::|%3A)')))].join('|')
  const start = String.raw`(?:https?:|(?<=%22)https?%3A|(?<=["'(]))(\\*/|\\+u002F|(?:%5C)*%2F)\1`
  const segments = String.raw`((?:\1(?:[\w.~+@-]|%(?!2[2F3]|5C|3F)[\dA-F]{2})*)*)`
  const pattern = new RegExp(String.raw`${start}(${hosts})(?![\w-]|\.\w|:\d|%3A\d|@)${segments}(?=((?:\?|%3F)rest_route)?)`, 'gi')
  return text.replace(pattern, (given, slash: string, host: string, path: string, rest?: string) => {
    const moved = move(host.toLowerCase().replaceAll('%3a', ':'), path.replaceAll(slash, '/'), Boolean(rest))?.replaceAll('/', () => slash)
    return moved === undefined ? given : slash.startsWith('%') ? moved.replaceAll(':', '%3A') : moved
  })
}
