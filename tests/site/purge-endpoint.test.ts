import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { startCdnFake } from '../support/cdn-fakes'
import { HIT, sign, STORED, useSite } from '../support/site'

const site = useSite()

const ALL = '{"tags":["all"]}'
const OTHER_SECRET = `whsec_${Buffer.alloc(32, 1).toString('base64')}`
const signed = (body, at) => sign(site.wordpress.secret, body, at)
const post = (body, headers, frontEnd = site) => frontEnd.get('/api/purge', { method: 'POST', body, headers })
const cacheStatus = async () => (await site.get('/about/')).cache
const minutes = count => new Date(Date.now() + count * 60_000)

beforeEach(() => site.get('/about/'))

test('a signed body purges, whatever its spacing, case and further fields', async () => {
  const body = `{ "tags": ["POST:${await site.id('about', 'page')}"],\n "note": "é" }`
  expect(await post(body, signed(body))).toMatchObject({ status: 200, json: { purged: 2 } })
  expect(await cacheStatus()).toBe(STORED)
})

test('one good signature among several is enough', async () => {
  const headers = signed(ALL)
  headers['webhook-signature'] = `${sign(OTHER_SECRET, ALL)['webhook-signature']} ${headers['webhook-signature']}`
  expect((await post(ALL, headers)).status).toBe(200)
  expect(await cacheStatus()).toBe(STORED)
})

test('a copy of a webhook is acknowledged, and purges nothing more', async () => {
  const headers = signed(ALL)
  await post(ALL, headers)
  expect(await cacheStatus()).toBe(STORED)
  expect(await post(ALL, headers)).toMatchObject({ status: 200, json: { purged: 0 } })
  expect(await cacheStatus()).toBe(HIT)
})

test('a copy of a webhook that failed is carried out, and so is its id with other tags', async () => {
  const cdn = await startCdnFake('cloudflare')
  onTestFinished(cdn.stop)
  const { token, id, url } = cdn.settings
  const frontEnd = await site.otherFrontEnd({ NUXT_CDN_PROVIDER: 'cloudflare', NUXT_CDN_TOKEN: token, NUXT_CDN_ID: id, NUXT_CDN_URL: url })
  const at = new Date()
  const send = (tag) => {
    const body = JSON.stringify({ tags: [tag], entries: [tag] })
    return post(body, sign(site.wordpress.secret, body, at, 'msg_same'), frontEnd)
  }

  cdn.fault = { status: 403 }
  expect((await send('stock:1')).status).toBe(502)
  cdn.fault = undefined
  for (const tag of ['stock:1', 'stock:2']) {
    expect((await send(tag)).status).toBe(200)
    expect(cdn.purges.flat()).toContainEqual(expect.stringContaining(tag))
  }
})

const huge = JSON.stringify({ tags: ['all'], padding: 'x'.repeat(300_000) })
test.each([
  ['no signature', 401, 'platen_unsigned', () => post(ALL, {})],
  ['another secret', 401, 'platen_bad_signature', () => post(ALL, sign(OTHER_SECRET, ALL))],
  ['a changed body', 401, 'platen_bad_signature', () => post(`${ALL} `, signed(ALL))],
  ['a changed id', 401, 'platen_bad_signature', () => post(ALL, { ...signed(ALL), 'webhook-id': 'other' })],
  ['a short signature', 401, 'platen_bad_signature', () => post(ALL, { ...signed(ALL), 'webhook-signature': 'v1,' })],
  ['an old timestamp', 401, 'platen_bad_timestamp', () => post(ALL, signed(ALL, minutes(-6)))],
  ['a future timestamp', 401, 'platen_bad_timestamp', () => post(ALL, signed(ALL, minutes(6)))],
  ['an oversized body', 413, 'platen_body_too_large', () => post(huge, { ...signed(huge), connection: 'keep-alive' })],
  ['an oversized body of unstated length', 413, 'platen_body_too_large', () => post(huge, { ...signed(huge), 'transfer-encoding': 'chunked', 'connection': 'keep-alive' })],
  ...['', 'all', '[]', '{}', '{"tags":"all"}', '{"tags":["all",1]}', '{"tags":["all",""]}'].map(body => [`the body ${body}`, 400, 'platen_bad_body', () => post(body, signed(body))]),
  ['GET', 405, 'platen_method_not_allowed', () => site.get('/api/purge')],
])('%s is refused with %i, and purges nothing', async (_, status, code, request) => {
  expect(await request()).toMatchObject({ status, json: { code } })
  expect(await cacheStatus()).toBe(HIT)
})

test('with no secret set, every purge is refused', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_SECRET: '' })
  expect(await post(ALL, signed(ALL), frontEnd)).toMatchObject({ status: 403, json: { message: expect.stringContaining('NUXT_WORDPRESS_SECRET') } })
})
