import { expect, test } from 'vitest'
import { asksDetached, readDetachedSettings } from '../../server/settings/detached'
import { readSettings } from '../../server/settings/settings'

const SITE = { NUXT_WORDPRESS_URL: 'http://127.0.0.1:8881', NUXT_WORDPRESS_SECRET: `whsec_${'A'.repeat(32)}` }

test.each([
  ['the environment', { NUXT_REDIS_URL: 'redis://127.0.0.1', NUXT_CDN_PROVIDER: 'varnish', NUXT_CDN_URL: 'http://127.0.0.1', NUXT_CDN_TOKEN: 't' }, {}],
  ['the first line of a file with a byte-order mark', { '\uFEFFNUXT_REDIS_URL': 'redis://127.0.0.1' }, {}],
  ['nuxt.config', {}, { redis: { url: 'redis://127.0.0.1' }, cdn: { provider: 'fastly', id: 'a', token: 't' } }],
  ['Vercel\'s default', {}, {}, true],
])('a detached front end takes no Redis or CDN from %s', (_, env, config, isOnVercel) => {
  const alone = readSettings({ ...SITE, NUXT_CDN_PROVIDER: 'none' }, {}, isOnVercel)
  expect(readSettings({ ...SITE, ...env }, config, isOnVercel)).not.toEqual(alone)
  expect(readDetachedSettings({ ...SITE, ...env }, config, isOnVercel)).toEqual(alone)
})

test('it needs no token for the CDN that it ignores', () => {
  expect(readDetachedSettings({ ...SITE, NUXT_CDN_PROVIDER: 'cloudflare' }).cdn).toBeUndefined()
})

test('NUXT_DETACHED is true or false, and a slip of the pen is no way to go live', () => {
  expect([undefined, '', 'false', 'TRUE', '"1"\r'].map(NUXT_DETACHED => asksDetached({ NUXT_DETACHED }))).toEqual([false, false, false, true, true])
  expect(() => asksDetached({ NUXT_DETACHED: 'yes' })).toThrow('NUXT_DETACHED must be true or false')
})
