import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { sendReply } from '../../server/cache/send-reply'
import { serve } from '../support/http'

const reply = { status: 200, headers: { 'content-length': '5', 'etag': '"1"' }, body: Buffer.from('hello') }
const extras = { '/a': { 'x-extra': 'a' }, '/b': { 'x-extra': 'b' } }

/** Sends requests on one connection, and returns all that comes back until the server closes it. */
async function exchange(write, requests) {
  const server = await serve((request, response) => {
    if (request.url === '/closing') response.setHeader('connection', 'close')
    write(response, reply, extras[request.url])
  })
  onTestFinished(server.stop)
  const socket = connect(new URL(server.url).port, '127.0.0.1')
  socket.write(requests.map(line => `${line}\r\nHost: x\r\n\r\n`).join(''))
  return text(socket)
}

const plainly = (response, { status, headers, body }, extra) => response.writeHead(status, { ...extra, ...headers }).end(body)
const undated = output => output.replace(/^Date: .*/gm, 'Date')

test.each(['GET / HTTP/1.0', 'GET / HTTP/1.1\r\nConnection: close', 'GET /closing HTTP/1.1'])('a head that is used again gives the bytes that Node would, up to %j', async (last) => {
  const requests = [...['GET /', 'GET /', 'HEAD /', 'GET /a', 'GET /a', 'GET /b', 'GET /', 'GET /'].map(line => `${line} HTTP/1.1`), last]
  expect(undated(await exchange(sendReply, requests))).toBe(undated(await exchange(plainly, requests)))
})

test('its date moves on', async () => {
  const date = async () => /^Date: (.*)/m.exec(await exchange(sendReply, ['GET / HTTP/1.1', 'GET /closing HTTP/1.1']))[1]
  const first = await date()
  await expect.poll(date, { timeout: 5000 }).not.toBe(first)
})
