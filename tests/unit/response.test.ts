import { expect, test } from 'vitest'
import { chooseReply, prepareResponse } from '../../server/cache/response'

const body = Buffer.from('words '.repeat(200))

test.each([
  [undefined, undefined],
  ['gzip, deflate, br, zstd', 'br'],
  ['GZIP', 'gzip'],
  ['br;q=0, gzip', 'gzip'],
  ['br;q=0.5, gzip; q=0.8', 'gzip'],
  ['*', 'br'],
  ['*;q=0, identity', undefined],
  ['deflate', undefined],
])('Accept-Encoding: %s gets %s', async (accepted, encoding) => {
  const reply = chooseReply(await prepareResponse(200, {}, body), { 'accept-encoding': accepted })
  expect(reply.headers['content-encoding']).toBe(encoding)
  expect(reply.headers['content-length']).toBe(String(reply.body.length))
})

test('a known ETag gets a 304, in a list or made strong, but only for a 200', async () => {
  const [found, missing] = await Promise.all([200, 404].map(status => prepareResponse(status, {}, body)))
  const status = (response, known) => chooseReply(response, { 'if-none-match': known }).status
  expect([found.etag, `"x", ${found.etag.slice(2)}`, '*', '"x"'].map(known => status(found, known))).toEqual([304, 304, 304, 200])
  expect(status(missing, missing.etag)).toBe(404)
})

test('a small body does not keep Node\'s buffer pool alive', async () => {
  const { identity, gzip, br } = await prepareResponse(200, {}, body)
  for (const reply of [identity, gzip, br]) expect(reply.body.buffer.byteLength).toBe(reply.body.length)
})
