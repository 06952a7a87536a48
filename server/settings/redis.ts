import { readFileSync } from 'node:fs'
import { unescape } from 'node:querystring'

export interface RedisAddress {
  host: string
  port: number
}

export interface RedisUrl {
  /** One server, some nodes of a cluster, or the Sentinels. */
  addresses: RedisAddress[]
  /** What the Sentinels call the primary. It is set only where the addresses are theirs. */
  primaryName: string | undefined
  isTls: boolean
  username: string | undefined
  password: string | undefined
  db: number
  /** The rest of the query, which holds options of ioredis, such as `family`. */
  options: Record<string, string>
}

export interface RedisSettings extends RedisUrl {
  sentinelLogin: { username?: string, password?: string }
  tls: { ca?: string, cert?: string, key?: string, rejectUnauthorized?: boolean }
}

// `URL` takes only one host.
const PARTS = /^redis(s?)(\+sentinel)?:\/\/(?:([^:/?#]*)(?::([^/?#]*))?@)?([^/?#]*)([^?#]*)(?:\?([^#]*))?$/i
const ADDRESS = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i

function parseAddress(text: string, defaultPort: number): RedisAddress | undefined {
  const [, ipv6, name, port = defaultPort] = ADDRESS.exec(text) ?? []
  const host = (ipv6 ?? name)?.toLowerCase()
  return host && Number(port) >= 1 && Number(port) <= 65_535 ? { host, port: Number(port) } : undefined
}

export const addressText = ({ host, port }: RedisAddress): string => `${host.includes(':') ? `[${host}]` : host}:${port}`

/**
 * @example
 * parseRedisUrl('rediss://user:password@one:7000,two:7000')
 * parseRedisUrl('redis+sentinel://:password@one,two,three/mymaster/2')
 */
export function parseRedisUrl(text: string): RedisUrl | undefined {
  const parts = /\s/.test(text) ? null : PARTS.exec(text)
  if (!parts) return undefined
  const [, secure, sentinel, user = '', secret = '', hosts, path = '', query] = parts
  const { username, password, db: queryDb, ...options } = Object.fromEntries(new URLSearchParams(query))

  const addresses = (hosts || 'localhost').split(',').map(each => parseAddress(each, sentinel ? 26_379 : 6379))
  const segments = path.split('/').filter(Boolean).map(each => unescape(each))
  const primaryName = sentinel ? segments.shift() : undefined
  const [db = queryDb ?? '0', ...extra] = segments
  if (!addresses.every(each => each !== undefined) || (sentinel && !primaryName)) return undefined
  if (!/^\d+$/.test(db) || extra.length > 0) return undefined

  return {
    // A Sentinel that is named twice must not vote twice.
    addresses: [...new Map(addresses.map(each => [addressText(each), each])).values()],
    primaryName,
    isTls: Boolean(secure || options.tls),
    username: unescape(user) || username,
    password: unescape(secret) || password,
    db: Number(db),
    options,
  }
}

/** A certificate or key, given as PEM or as the path of a file. Some hosts' variables have `\n` for a line break. */
export function readPem(text: string): string | undefined {
  try {
    const pem = text.includes('-----BEGIN ') ? text.replaceAll('\\n', '\n') : readFileSync(text, 'utf8')
    return pem.includes('-----BEGIN ') ? pem : undefined
  }
  catch {
    return undefined
  }
}
