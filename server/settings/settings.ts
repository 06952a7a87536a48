import { createSecureContext } from 'node:tls'
import { z } from 'zod'
import { PLUGIN_NAMESPACE } from '../../shared/rest'
import { underBase } from './base-path'
import { CDN_NEEDS } from './cdn'
import type { CdnSettings, ProviderName } from './cdn'
import { parseImages } from './images'
import type { ImagesSetting } from './images'
import { parseRedisUrl, readPem } from './redis'
import type { RedisSettings } from './redis'
import { parseWebAddress, parseWordPressAddress } from './wordpress-address'
import type { WordPressAddress } from './wordpress-address'

export interface Settings {
  wordpress: WordPressAddress
  /** Any of them signs and verifies. There are two during a rotation. */
  secrets: string[]
  siteUrl: string | undefined
  redis: RedisSettings | undefined
  namespaces: string[]
  /** Whether what depends on the visitor is passed on to WordPress. */
  relay: boolean
  /** The rules that name more WordPress pages. */
  wordpressPages: string[]
  timeoutMs: number
  maxAnswerBytes: number
  concurrency: number
  queueLength: number
  maxAgeMs: number
  restCacheBytes: number
  pageCacheBytes: number
  images: ImagesSetting
  imageColumn: number
  imageCacheBytes: number
  trustedProxies: number
  maxUploadBytes: number
  /** An Authorization header. */
  gravityFormsAuth: string | undefined
  journalIntervalMs: number
  warmPages: number
  workers: number
  metricsToken: string | undefined
  cdn: (CdnSettings & { provider: ProviderName, maxAgeMs: number }) | undefined
}

export class SettingsError extends Error {}

const MEGABYTE = 1024 * 1024

/** A setting that `parse` reads, or refuses by returning undefined. `rule` completes "NAME …". */
function setting<T>(rule: string, parse: (text: string) => T | undefined): z.ZodType<T, string> {
  return z.string({ error: `is not set. It ${rule}` }).transform((text, context) => {
    const value = parse(text)
    if (value === undefined) context.addIssue({ code: 'custom', message: rule })
    return value as T
  })
}

function amount(unit: string, scale: number, min: number, max: number): z.ZodType<number, string> {
  return setting(`must be a number of ${unit} from ${min} to ${max}`, text =>
    /^\d*\.?\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Math.round(Number(text) * scale) : undefined)
}

function parseSecret(text: string): string | undefined {
  const key = /^whsec_(.*)$/.exec(text)?.[1] ?? ''
  const bytes = Buffer.from(key, 'base64')
  // Node's decoder skips what it does not know, so the key must survive the round trip.
  const padded = bytes.toString('base64')
  return bytes.length >= 16 && padded.replace(/=+$/, '') === key.replace(/=+$/, '') ? `whsec_${padded}` : undefined
}

function parseSecrets(text: string): string[] | undefined {
  const secrets = text.split(/[\s,]+/).filter(Boolean).map(parseSecret)
  return secrets.length > 0 && secrets.every(secret => secret !== undefined) ? secrets : undefined
}

function parseSiteUrl(text: string): string | undefined {
  const url = parseWebAddress(text)
  return url && !url.username && !url.search && !url.hash ? url.origin + url.pathname.replace(/\/+$/, '') : undefined
}

function parseNamespaces(text: string): string[] | undefined {
  const namespaces = text.split(/[\s,]+/).filter(Boolean).map(name => name.replace(/^\/+|\/+$/g, ''))
  return namespaces.every(name => /^\w[\w.-]*(?:\/\w[\w.-]*)*$/.test(name)) ? [...new Set([...namespaces, PLUGIN_NAMESPACE])] : undefined
}

function parseUrls(text: string): string | undefined {
  const urls = text.split(/[\s,]+/).filter(Boolean).map(parseSiteUrl)
  return urls.length > 0 && urls.every(Boolean) ? urls.join(' ') : undefined
}

function parsePageRules(text: string): string[] | undefined {
  const rules = text.split(/[\s,]+/).filter(Boolean)
  return rules.every(rule => /^(?:all|\/[^?#]*|(?:type|template):[^/]+)$/.test(rule)) ? rules : undefined
}

const SWITCH: Record<string, boolean | undefined> = { true: true, 1: true, false: false, 0: false }

const flag = setting('must be true or false', text => Object.hasOwn(SWITCH, text.toLowerCase()) ? SWITCH[text.toLowerCase()] : undefined)

const REDIS_URL_RULE = 'must be redis://USER:PASSWORD@HOST:PORT/DB, or redis+sentinel://HOST:PORT,HOST:PORT/NAME, with rediss for TLS. '
  + 'In a password, write / as %2F, ? as %3F and # as %23'

const CDN_NAMES = [...Object.keys(CDN_NEEDS), 'none']

const schema = z.object({
  NUXT_WORDPRESS_URL: setting('must be the address of a WordPress site, such as https://example.com', parseWordPressAddress),
  NUXT_WORDPRESS_SECRET: setting('must be whsec_ and then at least 16 bytes in base64. Make one with: echo "whsec_$(openssl rand -base64 32)"', parseSecrets).optional(),
  NUXT_PUBLIC_SITE_URL: setting('must be the public address of this front end, such as https://www.example.com', parseSiteUrl).optional(),
  NUXT_REDIS_URL: setting(REDIS_URL_RULE, parseRedisUrl).optional(),
  NUXT_REDIS_SENTINEL_USERNAME: z.string().optional(),
  NUXT_REDIS_SENTINEL_PASSWORD: z.string().optional(),
  NUXT_REDIS_TLS_CA: z.string().optional(),
  NUXT_REDIS_TLS_CERT: z.string().optional(),
  NUXT_REDIS_TLS_KEY: z.string().optional(),
  NUXT_REDIS_TLS_VERIFY: flag.optional(),
  NUXT_WORDPRESS_NAMESPACES: setting('must be REST namespaces with commas between them, such as wp/v2,acf/v3', parseNamespaces).prefault('wp/v2'),
  NUXT_WORDPRESS_RELAY: flag.prefault('false'),
  NUXT_WORDPRESS_PAGES: setting('must be all, or paths, type:NAME and template:NAME with commas between them, such as /shop/*,type:event', parsePageRules).prefault(''),
  NUXT_WORDPRESS_TIMEOUT: amount('seconds', 1000, 0.1, 300).prefault('10'),
  NUXT_WORDPRESS_MAX_ANSWER_MB: amount('megabytes', MEGABYTE, 0.01, 256).prefault('10'),
  NUXT_WORDPRESS_CONCURRENCY: amount('requests', 1, 1, 1000).prefault('8'),
  NUXT_WORDPRESS_QUEUE: amount('requests', 1, 0, 100_000).prefault('200'),
  NUXT_CACHE_MAX_AGE: amount('seconds', 1000, 0.1, 31_536_000).prefault('300'),
  NUXT_CACHE_REST_MB: amount('megabytes', MEGABYTE, 0, 65_536).prefault('64'),
  NUXT_CACHE_PAGES_MB: amount('megabytes', MEGABYTE, 0, 65_536).prefault('128'),
  NUXT_CACHE_IMAGES_MB: amount('megabytes', MEGABYTE, 1, 65_536).prefault('128'),
  NUXT_IMAGES: setting('must be true, false or webp', parseImages).prefault('false'),
  NUXT_IMAGE_COLUMN: amount('pixels', 1, 100, 10_000).prefault('640'),
  NUXT_CACHE_WARM_PAGES: amount('pages', 1, 0, 1000).prefault('50'),
  NUXT_WORKERS: setting('must be a whole number of processes from 1 to 64', text => /^[1-9]\d?$/.test(text) && Number(text) <= 64 ? Number(text) : undefined).prefault('1'),
  NUXT_JOURNAL_INTERVAL: amount('seconds', 1000, 0.1, 86_400).prefault('15'),
  NUXT_TRUSTED_PROXIES: amount('proxies', 1, 0, 10).optional(),
  NUXT_FORMS_MAX_UPLOAD_MB: amount('megabytes', MEGABYTE, 0.01, 256).prefault('10'),
  NUXT_GRAVITY_FORMS_KEY: setting('must be a consumer key of Gravity Forms, such as ck_…', text => /^[^\s:]+$/.test(text) ? text : undefined).optional(),
  NUXT_GRAVITY_FORMS_SECRET: z.string().optional(),
  NUXT_METRICS_TOKEN: setting('must be at least 16 ASCII characters, with no space', text => /^[!-~]{16,}$/.test(text) ? text : undefined).optional(),
  NUXT_CDN_PROVIDER: setting(`must be one of ${CDN_NAMES.join(', ')}`, text => CDN_NAMES.find(name => name === text.toLowerCase()) as ProviderName | 'none' | undefined).optional(),
  NUXT_CDN_TOKEN: setting('must be ASCII characters, with no space', text => /^[!-~]+$/.test(text) ? text : undefined).optional(),
  NUXT_CDN_ID: setting('must be the id that the CDN has for this site', text => /^[\w./-]+$/.test(text) ? text : undefined).optional(),
  NUXT_CDN_URL: setting('must be where purges are sent, such as http://127.0.0.1:6081', parseUrls).optional(),
  NUXT_CDN_MAX_AGE: amount('seconds', 1000, 1, 31_536_000).prefault('86400'),
})

/** A CDN that cannot be purged must keep nothing, so a part that is missing is an error. */
function readCdn(data: z.infer<typeof schema>, isOnVercel: boolean): Settings['cdn'] {
  const { NUXT_CDN_TOKEN: token, NUXT_CDN_ID: id, NUXT_CDN_URL: url, NUXT_WORDPRESS_SECRET: secret } = data
  const provider = data.NUXT_CDN_PROVIDER ?? (isOnVercel && secret ? 'vercel' : undefined)
  if (!provider && (token || id || url)) throw new SettingsError(`NUXT_CDN_PROVIDER is not set, though other NUXT_CDN_ settings are. It must be one of ${CDN_NAMES.join(', ')}`)
  if (!provider || provider === 'none') return undefined

  // A function on Vercel can purge without a token.
  const needs = provider === 'vercel' && isOnVercel && !token ? [] : CDN_NEEDS[provider]
  const missing = [...needs.map(name => `NUXT_CDN_${name}` as const), 'NUXT_WORDPRESS_SECRET' as const].filter(name => !data[name])
  if (missing.length > 0) throw new SettingsError(missing.map(name => `${name} is not set. Without it, ${provider} cannot be purged`).join('\n'))
  if (provider !== 'varnish' && url?.includes(' ')) throw new SettingsError(`NUXT_CDN_URL must be one address for ${provider}`)
  return { provider, token, id, url, maxAgeMs: data.NUXT_CDN_MAX_AGE }
}

/** Without a URL, the other settings are not looked at, so that emptying it turns Redis off. */
function readRedis(data: z.infer<typeof schema>): Settings['redis'] {
  const url = data.NUXT_REDIS_URL
  if (!url) return undefined

  const [ca, cert, key] = (['NUXT_REDIS_TLS_CA', 'NUXT_REDIS_TLS_CERT', 'NUXT_REDIS_TLS_KEY'] as const).map((name) => {
    if (!data[name]) return undefined
    if (!url.isTls) throw new SettingsError(`${name} is set, so NUXT_REDIS_URL must start with rediss`)
    const pem = readPem(data[name])
    if (!pem) throw new SettingsError(`${name} must be PEM text, or the path of a PEM file that can be read`)
    return pem
  })
  if (!cert !== !key) throw new SettingsError(`NUXT_REDIS_TLS_${cert ? 'KEY' : 'CERT'} is not set. A client certificate needs its key`)
  try {
    if (cert) createSecureContext({ cert, key })
  }
  catch (error) {
    throw new SettingsError(`NUXT_REDIS_TLS_KEY must be the key of NUXT_REDIS_TLS_CERT, with no passphrase (${(error as Error).message})`)
  }

  return {
    ...url,
    sentinelLogin: { username: data.NUXT_REDIS_SENTINEL_USERNAME, password: data.NUXT_REDIS_SENTINEL_PASSWORD },
    tls: { ...ca && { ca }, ...cert && { cert, key }, ...data.NUXT_REDIS_TLS_VERIFY === false && { rejectUnauthorized: false } },
  }
}

function readGravityFormsAuth({ NUXT_GRAVITY_FORMS_KEY: key, NUXT_GRAVITY_FORMS_SECRET: secret }: z.infer<typeof schema>): string | undefined {
  if (!key !== !secret) throw new SettingsError(`NUXT_GRAVITY_FORMS_${key ? 'SECRET' : 'KEY'} is not set. Gravity Forms needs both the key and its secret`)
  return key && `Basic ${Buffer.from(`${key}:${secret}`).toString('base64')}`
}

/** Their values may hold a password, so no message repeats them. */
const isConfidential = (name: string, value: string): boolean => /SECRET|REDIS|TOKEN|KEY/.test(name) || value.includes('@')

/** `{ cache: { maxAge: 5 } }` as `NUXT_CACHE_MAX_AGE`, the name that Nuxt gives it. */
function flatten(value: unknown, name: string): [string, unknown][] {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return [[name, value]]
  return Object.entries(value).flatMap(([key, inner]) => flatten(inner, `${name}_${key.replace(/[A-Z]/g, '_$&').toUpperCase()}`))
}

/** Loaders of `.env` files differ: Docker's keeps quotes and carriage returns, and Node's a byte-order mark. */
function clean([name, value]: [string, unknown]): [string, string] {
  return [name.trim(), String(value ?? '').trim().replace(/^(["'])(.*)\1$/s, '$2').trim()]
}

/** Reads the settings from the environment, or else from `runtimeConfig`. Throws one error that names every bad one. */
export function readSettings(env: Record<string, string | undefined>, runtimeConfig: object = {}, isOnVercel = false): Settings {
  const given = Object.fromEntries([...flatten(runtimeConfig, 'NUXT'), ...Object.entries(env)].map(clean).filter(([, value]) => value))
  const { data, error } = schema.safeParse(given)
  if (error) {
    throw new SettingsError(error.issues.map(({ path, message }) => {
      const name = String(path[0])
      const value = given[name]
      return `${name} ${message}${value && !isConfidential(name, value) ? ` (it is ${JSON.stringify(value)})` : ''}`
    }).join('\n'))
  }

  const siteUrl = data.NUXT_PUBLIC_SITE_URL ?? (isOnVercel ? parseSiteUrl(given.VERCEL_PROJECT_PRODUCTION_URL ?? '') : undefined)
  return {
    wordpress: data.NUXT_WORDPRESS_URL,
    secrets: data.NUXT_WORDPRESS_SECRET ?? [],
    siteUrl: siteUrl && underBase(siteUrl, given.NUXT_APP_BASE_URL ?? (runtimeConfig as { app?: { baseURL?: string } }).app?.baseURL ?? '/'),
    redis: readRedis(data),
    namespaces: data.NUXT_WORDPRESS_NAMESPACES,
    relay: data.NUXT_WORDPRESS_RELAY,
    wordpressPages: data.NUXT_WORDPRESS_PAGES,
    timeoutMs: data.NUXT_WORDPRESS_TIMEOUT,
    maxAnswerBytes: data.NUXT_WORDPRESS_MAX_ANSWER_MB,
    concurrency: data.NUXT_WORDPRESS_CONCURRENCY,
    queueLength: data.NUXT_WORDPRESS_QUEUE,
    maxAgeMs: data.NUXT_CACHE_MAX_AGE,
    restCacheBytes: data.NUXT_CACHE_REST_MB,
    pageCacheBytes: data.NUXT_CACHE_PAGES_MB,
    images: data.NUXT_IMAGES,
    imageColumn: data.NUXT_IMAGE_COLUMN,
    imageCacheBytes: data.NUXT_CACHE_IMAGES_MB,
    // Vercel replaces X-Forwarded-For with the visitor's address.
    trustedProxies: data.NUXT_TRUSTED_PROXIES ?? Number(isOnVercel),
    maxUploadBytes: data.NUXT_FORMS_MAX_UPLOAD_MB,
    gravityFormsAuth: readGravityFormsAuth(data),
    journalIntervalMs: data.NUXT_JOURNAL_INTERVAL,
    workers: data.NUXT_WORKERS,
    warmPages: data.NUXT_CACHE_WARM_PAGES,
    metricsToken: data.NUXT_METRICS_TOKEN,
    cdn: readCdn(data, isOnVercel),
  }
}

/** The parts of the settings that no log may hold. */
export function confidentialValues({ secrets, metricsToken, redis, wordpress, cdn, gravityFormsAuth }: Settings): string[] {
  const passwords = [wordpress.authorization, gravityFormsAuth].flatMap(header => header?.replace('Basic ', '') ?? []).flatMap(basic => [basic, atob(basic).replace(/^[^:]*:/, '')])
  const values = [...secrets.map(secret => secret.replace(/^whsec_|=+$/g, '')), metricsToken, cdn?.token, ...passwords, redis?.password, redis?.sentinelLogin.password]
  // Hiding a short one, such as "a", would garble every line and give it away.
  return values.filter((value): value is string => (value?.length ?? 0) >= 6)
}
