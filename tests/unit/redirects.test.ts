import { expect, onTestFinished, test } from 'vitest'
import { createVisit } from '../../server/core-resolver/visit'
import { createConnection } from '../../server/wordpress/connection'
import { serve } from '../support/http'

const CALL = { route: '/wp/v2/posts', query: '' }

/** The two ways to reach a WordPress that answers with `handler`. */
async function reach(handler, timeoutMs = 10_000) {
  const { url, stop } = await serve(handler)
  onTestFinished(stop)
  const address = { url }
  return {
    call: more => createConnection({ address, timeoutMs, maxAnswerBytes: 100 })({ ...CALL, ...more }),
    visit: () => createVisit(address, timeoutMs, 100)('/feed/'),
  }
}

test('a REST call gives up on a circle of redirects after five requests', async () => {
  let requests = 0
  const { call } = await reach((request, response) => response.writeHead(302, { 'location': request.url, 'x-count': ++requests }).end())
  await expect(call()).rejects.toMatchObject({ summary: 'redirects in a circle' })
  expect(requests).toBe(5)
})

test('a redirect to another page is an outage for a REST call, and the answer to a visit', async () => {
  const { call, visit } = await reach((_, response) => response.writeHead(301, { location: '/elsewhere/?a=1' }).end('Moved'))
  await expect(call()).rejects.toMatchObject({ summary: 'redirected away from its REST API' })
  expect(await visit()).toMatchObject({ status: 301, location: '/elsewhere/?a=1', body: 'Moved' })
})

test.each([
  ['has no body', 'application/json', ''],
  ['is a page', 'text/html', '<p>{"moved":true}</p>'],
])('a write\'s 302 that %s is a login wall\'s, and no answer', async (_, type, body) => {
  const { call } = await reach((_, response) => response.writeHead(302, { 'location': '/login/', 'content-type': type }).end(body))
  await expect(call({ body: '{}' })).rejects.toMatchObject({ summary: 'redirected away from its REST API' })
})

test.each([
  ['sent too large an answer', (_, response) => response.end('x'.repeat(101))],
  ['cannot be reached', request => request.socket.destroy()],
  ['did not answer in time', () => {}, 50],
])('a REST call and a visit both report that WordPress %s', async (summary, handler, timeoutMs) => {
  const { call, visit } = await reach(handler, timeoutMs)
  await expect(call()).rejects.toMatchObject({ summary })
  await expect(visit()).rejects.toMatchObject({ summary })
})
