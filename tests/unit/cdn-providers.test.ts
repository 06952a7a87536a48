import { describe, expect, onTestFinished, test } from 'vitest'
import { createCloudflare } from '../../server/cdn/providers/cloudflare'
import { createFastly } from '../../server/cdn/providers/fastly'
import { createNetlify } from '../../server/cdn/providers/netlify'
import { createVercel } from '../../server/cdn/providers/vercel'
import { waitUntil } from '../../server/base/vercel-context'
import { CDN_NAMES, setVercelContext, startCdnFake } from '../support/cdn-fakes'

const FACTORIES = { cloudflare: createCloudflare, fastly: createFastly, netlify: createNetlify, vercel: createVercel }
const TAGS = ['post:12', 'list', 'option:blog-name']

const HEADERS = {
  cloudflare: { 'cloudflare-cdn-cache-control': 'max-age=60', 'cache-tag': 'post:12,list,option:blog-name' },
  fastly: { 'surrogate-control': 'max-age=60', 'surrogate-key': 'post:12 list option:blog-name' },
  netlify: { 'netlify-cdn-cache-control': 'public, durable, max-age=60', 'netlify-cache-tag': 'post:12,list,option:blog-name', 'netlify-vary': 'query' },
  vercel: { 'vercel-cdn-cache-control': 'max-age=60', 'vercel-cache-tag': 'post:12,list,option:blog-name', 'cache-control': 'public, max-age=0, must-revalidate' },
}

async function setUp(name, overrides = {}) {
  const fake = await startCdnFake(name)
  onTestFinished(fake.stop)
  const provider = FACTORIES[name]({ ...fake.settings, ...overrides })
  return { fake, provider, purge: (tags = TAGS, ms = 10_000) => provider.purge(tags, AbortSignal.timeout(ms)) }
}

describe.each(CDN_NAMES)('%s', (name) => {
  test('a response gets its tags and lifetime in headers that only the CDN obeys', async () => {
    expect((await setUp(name)).provider.headers(TAGS, 60)).toEqual(HEADERS[name])
  })

  test('a full batch is purged for good in one request, and an empty one makes none', async () => {
    const { fake, provider, purge } = await setUp(name)
    const tags = Array.from({ length: provider.batchSize }, (_, index) => `post:${index}`)
    await purge(tags)
    await purge([])
    expect(fake.purges).toEqual([tags])
    expect(fake.urls).toHaveLength(1)
  })

  test('a wrong token and a wrong id are told apart', async () => {
    await expect((await setUp(name, { token: 'wrong' })).purge()).rejects.toThrow(/status 40[13] \(The token is not valid\)\. Check that the token/)
    await expect((await setUp(name, { id: 'wrong' })).purge()).rejects.toThrow(/status 404 \(No such id\)\. Check the \w+'s id/)
  })

  test('an error that quotes the token hides it', async () => {
    const { fake, purge } = await setUp(name)
    fake.fault = { status: 500, message: `No ${fake.settings.token} here` }
    await expect(purge()).rejects.toThrow('status 500 (No [hidden] here).')
  })

  test('a missing id or a malformed token is refused at once', () => {
    expect(() => FACTORIES[name]({ token: 'token' })).toThrow(/needs the \w+'s id/)
    expect(() => FACTORIES[name]({ token: 'to\nken', id: 'id' })).toThrow(/token has a space/)
  })
})

test.each(['cloudflare', 'fastly', 'netlify'])('%s is refused without a token', (name) => {
  expect(() => FACTORIES[name]({ id: 'id' })).toThrow(/needs an API token/)
})

test.each([
  ['a 200 whose body says failure', { status: 200, message: 'Unable to purge' }, 'status 200 (Unable to purge)'],
  ['a 200 with a login page', { status: 200, body: '<html>Log in</html>' }, 'status 200 (<html>Log in</html>)'],
  ['a redirect', { status: 302, headers: { location: '/elsewhere' } }, 'status 302'],
  ['a rate limit', { status: 429, headers: { 'retry-after': '12' } }, 'Its rate limit is reached for 12 s.'],
  ['a dropped connection', 'reset', 'Cloudflare cannot be reached: other side closed.'],
])('%s fails the purge', async (_, fault, message) => {
  const { fake, purge } = await setUp('cloudflare')
  fake.fault = fault
  await expect(purge()).rejects.toThrow(message)
  expect(fake.urls).toHaveLength(1)
})

test('an API that hangs is given up when the signal says so', async () => {
  const { fake, purge } = await setUp('fastly')
  fake.fault = 'hang'
  await expect(purge(TAGS, 50)).rejects.toThrow('Fastly did not answer a purge in time.')
})

test.each([['team_1', 'teamId=team_1'], ['acme', 'slug=acme']])('a Vercel project can be named with its team, as %s', async (team, query) => {
  const { fake, purge } = await setUp('vercel', { id: `${team}/vercel-id` })
  await purge()
  expect(fake.urls[0]).toContain(`?projectIdOrName=vercel-id&${query}`)
})

describe('Vercel without a token', () => {
  const purge = (ms = 10_000) => createVercel({}).purge(TAGS, AbortSignal.timeout(ms))
  const offer = dangerouslyDeleteByTag => onTestFinished(setVercelContext({ purge: { dangerouslyDeleteByTag } }))

  test('the purge goes through the request\'s context', async () => {
    const deleted = []
    offer(async tags => deleted.push(tags))
    await purge()
    expect(deleted).toEqual([TAGS])
  })

  test('the purge fails on another host, and between requests', async () => {
    await expect(purge()).rejects.toThrow(/only while a Vercel function handles a request/)
    onTestFinished(setVercelContext(undefined))
    await expect(purge()).rejects.toThrow(/only while a Vercel function handles a request/)
  })

  test('a purge that is refused or hangs fails with the cause', async () => {
    offer(() => Promise.reject(new Error('429')))
    await expect(purge()).rejects.toThrow('Vercel refused a purge (429).')
    offer(() => new Promise(() => {}))
    await expect(purge(20)).rejects.toThrow('Vercel did not answer a purge in time.')
  })
})

test('waitUntil hands its promise to Vercel, and does nothing elsewhere', () => {
  const kept = []
  waitUntil(Promise.resolve('elsewhere'))
  onTestFinished(setVercelContext({ waitUntil: promise => kept.push(promise) }))
  const work = Promise.resolve()
  waitUntil(work)
  expect(kept).toHaveLength(1)
  expect(kept[0]).toBe(work)
})
