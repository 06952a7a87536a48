import type { WpAddresses } from './content'
import { localLink } from './links'
import type { RestSeo } from './rest'

/**
 * Points the URLs in a feed, a sitemap or robots.txt at the front end. An item's id stays as it is,
 * though it looks like a URL: with a new one, subscribers would get each post again.
 */
export function frontEndUrls(body: string, addresses: WpAddresses, siteUrl: string): string {
  return body.replace(/<(guid|id)\b[^>]*>[^<]*<\/\1>|(https?:\/\/[^\s"'<>\]?#&]+)/g, (text, _id, url?: string) => {
    const local = url && localLink(url, addresses)
    return local?.startsWith('/') ? siteUrl + local : text
  })
}

/** Points the URLs in plugins' tags and schema at the front end. A URL within some text stays as it is. */
export function frontEndSeo(seo: RestSeo, addresses: WpAddresses, siteUrl: string): RestSeo {
  return JSON.parse(JSON.stringify(seo), (_, value: unknown) => typeof value === 'string' && /^https?:\/\/\S+$/.test(value)
    // A search's template has braces in its query, which a parser would encode.
    ? value.replace(/^[^?#]+/, url => frontEndUrls(url, addresses, siteUrl))
    : value)
}

const STYLESHEET = /(?<=<\?xml-stylesheet[^>]*?href=["'])(?:https?:)?\/\/([^/"']+)([^"'?]*)/i

/** A feed, a sitemap or robots.txt as the front end serves it. A browser applies only a stylesheet from the document's own origin. */
export function frontEndDocument(body: string, addresses: WpAddresses, siteUrl: string): string {
  const isFile = (path: string): boolean => addresses.files.some(folder => path.startsWith(`${new URL(folder, addresses.url).pathname}/`))
  const styled = body.replace(STYLESHEET, (url, host: string, path: string) => {
    if (host !== new URL(addresses.url).host && host !== new URL(addresses.home).host) return url
    return isFile(path) ? siteUrl + path : `http://${host}${path}`
  })
  return frontEndUrls(styled, addresses, siteUrl)
}
