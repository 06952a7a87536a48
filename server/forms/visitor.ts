import { isIP } from 'node:net'
import { getCookie, getRequestHeader, getRequestProtocol, setCookie } from 'h3'
import type { H3Event } from 'h3'

const UNLOCK_COOKIE = 'platen-unlock'

/** As long as WordPress keeps its own. */
const UNLOCK_SECONDS = 10 * 24 * 60 * 60

/** The visitor's address. Each trusted proxy adds one to X-Forwarded-For, and a visitor can forge the rest. */
export function visitorAddress(event: H3Event, trustedProxies: number): string {
  const peer = event.node.req.socket.remoteAddress ?? ''
  const hops = [...getRequestHeader(event, 'x-forwarded-for')?.split(',') ?? [], peer].map(hop => hop.trim())
  const address = hops.at(-1 - trustedProxies) ?? peer
  return (isIP(address) ? address : peer).replace(/^::ffff:(?=\d+\.)/, '')
}

/** Whether a browser says that another site made this request. */
export function isFromElsewhere(event: H3Event, siteUrl: string | undefined): boolean {
  const [site, origin] = [getRequestHeader(event, 'sec-fetch-site'), getRequestHeader(event, 'origin')]
  if (site) return site !== 'same-origin' && site !== 'none'
  if (!origin) return false
  return !URL.canParse(origin) || ![getRequestHeader(event, 'host'), siteUrl && new URL(siteUrl).host].includes(new URL(origin).host)
}

/** Passes the visitor's key to protected posts on to WordPress, if they have one. */
export function unlockHeaders(event: H3Event): Record<string, string> | undefined {
  const key = getCookie(event, UNLOCK_COOKIE)
  return key && /^[\w$./]{1,255}$/.test(key) ? { 'x-platen-unlock': key } : undefined
}

export function keepUnlockKey(event: H3Event, key: string, base: string): void {
  setCookie(event, UNLOCK_COOKIE, key, { path: base || '/', httpOnly: true, sameSite: 'lax', secure: getRequestProtocol(event) === 'https', maxAge: UNLOCK_SECONDS })
}
