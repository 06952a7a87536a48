import { expect, test } from 'vitest'
import { parseEnvFile } from '../../cli/support/env-file'
import { readSettings } from '../../server/settings/settings'

const SECRET = `whsec_${Buffer.alloc(32, 250).toString('base64')}`
const clean = { NUXT_WORDPRESS_URL: 'https://example.com', NUXT_WORDPRESS_SECRET: SECRET }

test.each([
  ['example.com', 'https://example.com'],
  ['https://Example.com/', 'https://example.com'],
  ['HTTPS://example.com:443/wp-json', 'https://example.com'],
  ['example.com/wp-json/wp/v2/posts?page=2', 'https://example.com'],
  ['https://example.com/wp-admin/', 'https://example.com'],
  ['https://example.com/Blog/wp-login.php?redirect_to=x', 'https://example.com/Blog'],
  ['https://example.com/index.php?rest_route=/', 'https://example.com'],
  ['https://example.com/wp-administration/', 'https://example.com/wp-administration'],
  ['localhost:8080', 'http://localhost:8080'],
  ['wordpress:80/', 'http://wordpress'],
  ['127.0.0.1:8881/wp-admin', 'http://127.0.0.1:8881'],
  ['[::1]:8080', 'http://[::1]:8080'],
])('the WordPress URL %s is %s', (typed, url) => {
  expect(readSettings({ NUXT_WORDPRESS_URL: typed }).wordpress).toEqual({ url })
})

test('a password in the WordPress URL becomes Basic auth', () => {
  expect(readSettings({ NUXT_WORDPRESS_URL: 'https://me:p%40ss@example.com' }).wordpress)
    .toEqual({ url: 'https://example.com', authorization: `Basic ${btoa('me:p@ss')}` })
})

test.each([
  ...['', 'not a url', 'wordpress', 'ftp://example.com', 'https://', 'https:/example.com', 'htp://example.com', 'https://https://example.com', '/blog', 'https://example.com"']
    .map(value => ['NUXT_WORDPRESS_URL', value]),
  ...['hunter2', 'whsec_', 'whsec_c2hvcnQ=', `${SECRET}!`, SECRET.slice(6)].map(value => ['NUXT_WORDPRESS_SECRET', value]),
  ['NUXT_PUBLIC_SITE_URL', 'my site'],
  ...['localhost:6379', 'https://example.com', 'redis://host:0', 'redis://host:70000', 'redis://one,,two', 'redis://host/cache', 'redis://host/0/1']
    .map(value => ['NUXT_REDIS_URL', value]),
  ...['redis://:pass/word@host', 'redis://:pass#word@host', 'redis+sentinel://one,two', 'redis://my host'].map(value => ['NUXT_REDIS_URL', value]),
  ['NUXT_REDIS_TLS_VERIFY', 'never'],
  ['NUXT_WORDPRESS_NAMESPACES', 'wp/v2,../x'],
  ['NUXT_WORDPRESS_TIMEOUT', '10s'],
  ['NUXT_CACHE_MAX_AGE', '-1'],
  ['NUXT_CACHE_PAGES_MB', '1,5'],
])('%s=%j is refused by name', (name, value) => {
  expect(() => readSettings({ ...clean, [name]: value })).toThrow(new RegExp(`^${name} [^\n]+$`))
})

test.each([
  ['redis://Cache', { addresses: [{ host: 'cache', port: 6379 }], isTls: false, db: 0, username: undefined, password: undefined }],
  ['rediss://me:p%40ss@[::1]:6380/2', { addresses: [{ host: '::1', port: 6380 }], isTls: true, db: 2, username: 'me', password: 'p@ss' }],
  ['redis://:a@b:c,d+100%@cache/', { addresses: [{ host: 'cache' }], username: undefined, password: 'a@b:c,d+100%' }],
  ['redis://cache?family=6&db=3&password=word', { db: 3, password: 'word', options: { family: '6' } }],
  ['redis://one:7000,two:7001', { addresses: [{ host: 'one', port: 7000 }, { host: 'two', port: 7001 }], primaryName: undefined }],
  ['rediss+sentinel://one,two:5000,one/main/1', { addresses: [{ port: 26_379 }, { port: 5000 }], primaryName: 'main', db: 1, isTls: true }],
])('the Redis URL %s is understood', (url, redis) => {
  expect(readSettings({ ...clean, NUXT_REDIS_URL: url }).redis).toMatchObject(redis)
})

const PEM = '-----BEGIN CERTIFICATE-----'
test.each([
  ['redis://cache', { NUXT_REDIS_TLS_CA: PEM }, /^NUXT_REDIS_TLS_CA is set, so NUXT_REDIS_URL must start with rediss/],
  ['rediss://cache', { NUXT_REDIS_TLS_CA: 'missing.pem' }, /^NUXT_REDIS_TLS_CA must be PEM/],
  ['rediss://cache', { NUXT_REDIS_TLS_CERT: PEM }, /^NUXT_REDIS_TLS_KEY is not set/],
  ['rediss://cache', { NUXT_REDIS_TLS_CERT: PEM, NUXT_REDIS_TLS_KEY: PEM }, /^NUXT_REDIS_TLS_KEY must be the key of/],
])('%s with %j is refused, and is not looked at without the URL', (url, tls, message) => {
  expect(() => readSettings({ ...clean, ...tls, NUXT_REDIS_URL: url })).toThrow(message)
  expect(readSettings({ ...clean, ...tls }).redis).toBeUndefined()
})

test('every bad setting is named at once, and no password is repeated', () => {
  const read = () => readSettings({ NUXT_WORDPRESS_URL: 'ftp://me:hunter2@host', NUXT_WORDPRESS_SECRET: 'hunter2', NUXT_REDIS_URL: 'hunter2' })
  expect(read).toThrow(/NUXT_WORDPRESS_URL[^]+NUXT_WORDPRESS_SECRET[^]+NUXT_REDIS_URL/)
  expect(read).not.toThrow(/hunter2/)
})

test('what other loaders leave of a .env file is cleaned up', () => {
  const left = { '\uFEFFNUXT_WORDPRESS_URL': '"https://example.com"\r', 'NUXT_WORDPRESS_SECRET ': ` '${SECRET}' `, 'NUXT_REDIS_URL': '""' }
  expect(readSettings(left)).toEqual(readSettings(clean))
})

const file = `NUXT_WORDPRESS_URL = "https://example.com" \r\n  NUXT_WORDPRESS_SECRET='${SECRET}'\r\n`
test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${file}`)],
  ['UTF-16', Buffer.from(`\uFEFF${file}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${file}`, 'utf16le').swap16()],
])('a .env file in %s, with CRLF, quotes and spaces, gives the same settings', (_, bytes) => {
  expect(parseEnvFile(bytes)).toEqual(clean)
})

test('the environment wins over runtimeConfig, and the plugin\'s namespace is always allowed', () => {
  const config = { wordpress: { url: 'a.example', namespaces: ['acf/v3', '/wp/v2/'] }, cache: { maxAge: 5 } }
  expect(readSettings({ NUXT_WORDPRESS_URL: 'b.example' }, config))
    .toMatchObject({ wordpress: { url: 'https://b.example' }, namespaces: ['acf/v3', 'wp/v2', 'platen/v1'], maxAgeMs: 5000 })
})

const WITH_SECRET = { NUXT_WORDPRESS_URL: 'https://example.com', NUXT_WORDPRESS_SECRET: SECRET }

test.each([
  [{ NUXT_CDN_PROVIDER: 'akamai' }, 'NUXT_CDN_PROVIDER must be one of cloudflare, fastly, netlify, varnish, vercel, none'],
  [{ NUXT_CDN_TOKEN: 'token' }, 'NUXT_CDN_PROVIDER is not set'],
  [{ NUXT_CDN_PROVIDER: 'Fastly', NUXT_CDN_TOKEN: 'token' }, 'NUXT_CDN_ID is not set. Without it, fastly cannot be purged'],
  [{ NUXT_CDN_PROVIDER: 'vercel' }, 'NUXT_CDN_TOKEN is not set'],
  [{ NUXT_CDN_PROVIDER: 'varnish', NUXT_CDN_TOKEN: 'token', NUXT_CDN_URL: 'varnish:6081', NUXT_WORDPRESS_SECRET: '' }, 'NUXT_WORDPRESS_SECRET is not set'],
])('a CDN that could not be purged is refused: %j', (env, message) => {
  expect(() => readSettings({ ...WITH_SECRET, ...env })).toThrow(message)
})

test('on Vercel, a secret turns its CDN on, and its proxy and address are known', () => {
  const read = env => readSettings({ ...WITH_SECRET, VERCEL_PROJECT_PRODUCTION_URL: 'www.example.com', ...env }, {}, true)
  expect(read({})).toMatchObject({ cdn: { provider: 'vercel' }, trustedProxies: 1, siteUrl: 'https://www.example.com' })
  expect([read({ NUXT_WORDPRESS_SECRET: '' }).cdn, read({ NUXT_CDN_PROVIDER: 'none' }).cdn]).toEqual([undefined, undefined])
})

test('a site address without a path gets the base, from the environment or the config', () => {
  const env = { NUXT_WORDPRESS_URL: 'https://cms.test', NUXT_PUBLIC_SITE_URL: 'https://front.test/' }
  const urls = [readSettings({ ...env, NUXT_APP_BASE_URL: '/blog/' }), readSettings(env, { app: { baseURL: '/blog/' } }), readSettings(env)].map(({ siteUrl }) => siteUrl)
  expect(urls).toEqual(['https://front.test/blog', 'https://front.test/blog', 'https://front.test'])
})
