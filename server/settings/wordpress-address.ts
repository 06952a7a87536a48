export interface WordPressAddress {
  /** Where WordPress's index.php is, with no trailing slash. */
  url: string
  /** For a staging site behind Basic auth. */
  authorization?: string
  /** For one of several sites at this address: its Host header, if it has another, and the headers that name it to the plugin. */
  host?: string
  headers?: Record<string, string>
}

/** Hosts that seldom have a certificate. */
const LOCAL_HOST = /^(?:[^.]+|.*\.(?:localhost|local|test|internal)|(?:127|10)(?:\.\d+){3}|(?:192\.168|172\.(?:1[6-9]|2\d|3[01]))(?:\.\d+){2})$/

/** The parts of a WordPress URL that people paste along with the site's address. */
const INSIDE_WORDPRESS = /\/(?:wp-json|wp-admin|wp-login\.php|index\.php)(?:\/.*)?$/i

/** Parses a web address as people type it, with or without its scheme. */
export function parseWebAddress(text: string): URL | undefined {
  const hasScheme = /^https?:\/\/[^/]/i.test(text)
  // A bare word is more likely a mistake than a host.
  const looksLikeHost = /^(?:[^/@]+@)?(?:localhost|[^/:@]+\.[^/:@]+|[^/:@]+(?=:\d)|\[[\da-f:]+\])(?::\d+)?(?:[/?#]|$)/i.test(text)
  const address = hasScheme ? text : `https://${text}`
  if (!(hasScheme || looksLikeHost) || /[\s\\]/.test(text) || !URL.canParse(address)) return undefined

  const url = new URL(address)
  if (!/^(?:[\w-]+(?:\.[\w-]+)*\.?|\[[\da-f:]+\])$/.test(url.hostname) || /^https?$/.test(url.hostname)) return undefined
  return !hasScheme && LOCAL_HOST.test(url.hostname) ? new URL(`http://${text}`) : url
}

/**
 * @example
 * parseWordPressAddress('Example.com/blog/wp-admin/') // { url: 'https://example.com/blog' }
 */
export function parseWordPressAddress(text: string): WordPressAddress | undefined {
  const address = parseWebAddress(text)
  if (!address) return undefined

  const url = address.origin + address.pathname.replace(INSIDE_WORDPRESS, '').replace(/\/+$/, '')
  if (!address.username) return { url }
  const credentials = `${address.username}:${address.password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
  return { url, authorization: `Basic ${btoa(credentials)}` }
}
