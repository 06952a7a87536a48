import { inspect } from 'node:util'
import { expect, onTestFinished, test } from 'vitest'
import { reactive } from 'vue'
import { createClient, discover, WpError } from '../../shared/client'
import { serve } from '../support/http'

/** A server that records its requests. `answer` returns `[body, status, headers]`. */
async function server(answer = () => [[]]) {
  const requests = []
  const { url, stop } = await serve((request, response) => {
    requests.push(request)
    const [body, status = 200, headers = {}] = answer(new URL(request.url, url))
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body))
  })
  onTestFinished(stop)
  return { url, requests, stop, wp: createClient({ url }) }
}

const CREDENTIALS = [{ username: 'ada', password: 'hunter2' }, { token: 'hunter2' }, { nonce: 'hunter2' }]
const SECRET = new RegExp(`hunter2|${btoa('ada:hunter2')}`)
const INDEX = { routes: { '/acme/v1/boats': { namespace: 'acme/v1' } } }
const failure = request => Promise.resolve(request).then(() => expect.unreachable(), error => error)

test.each([
  ['<b>Notice</b>: x [1] <br>[{"id":1}]\n<!-- cached -->', 200, [{ id: 1 }]],
  ['Notice: x [] y\n{"id":1}', 200, { id: 1 }],
  ['array(1) {\n  ["key"]=>\n  int(1)\n}\n[]', 200, []],
  ['\uFEFF{"id":1}', 200, { id: 1 }],
  ['null', 200, null],
  ['', 204, undefined],
])('the body %j is read', async (body, status, expected) => {
  const { wp } = await server(() => [body, status])
  expect(await wp.route('/a')).toEqual(expected)
})

test('an error whose status was lost to a notice is still an error', async () => {
  const { wp } = await server(() => ['Notice: x [] y\n{"code":"gone","message":"Gone.","data":{"status":404}}', 200, { 'content-type': 'text/html' }])
  expect(await failure(wp.posts())).toMatchObject({ code: 'gone', status: 404 })
})

test('a host\'s 413 is an error that says what to change', async () => {
  const { wp } = await server(() => ['<title>413 Request Entity Too Large</title>', 413])
  expect(await failure(wp.posts().create({ title: 'Long' }))).toMatchObject({ status: 413, message: expect.stringContaining('client_max_body_size') })
})

test.each([
  ['<html><script>var a = {"id":1}</script>', 200, 'platen_not_json'],
  ['[{"id":1},{"id"', 200, 'platen_not_json'],
  ['Bad gateway', 502, 'platen_http_error'],
  ['Warning: x {"code":"no","message":"No."}', 403, 'no'],
])('the body %j with status %i is the error %s', async (body, status, code) => {
  const { wp } = await server(() => [body, status])
  const error = await failure(wp.posts())
  expect(error).toBeInstanceOf(WpError)
  expect(error).toMatchObject({ code, status })
})

test('an unreachable site is named, and an abort keeps its reason', async () => {
  const { wp, url, stop } = await server()
  expect(await failure(wp.posts().all({ signal: AbortSignal.abort('enough') }))).toBe('enough')
  await stop()
  expect(await failure(wp.posts())).toMatchObject({ code: 'platen_unreachable', status: 0, message: expect.stringContaining(`${url}/ (ECONNREFUSED)`) })
})

test('all() skips what a new post pushed along, and stops when the last page has gone', async () => {
  const pages = { 1: [{ id: 9 }, { id: 8 }], 2: [{ id: 8 }, { id: 7 }] }
  const { wp } = await server(({ searchParams }) => {
    const page = pages[searchParams.get('page') ?? 1]
    return page ? [page, 200, { 'x-wp-total': 5, 'x-wp-totalpages': 3 }] : [{ code: 'rest_post_invalid_page_number', message: '' }, 400]
  })
  expect(await wp.posts().perPage(2).all()).toEqual([{ id: 9 }, { id: 8 }, { id: 7 }])
})

test('a list without paging headers is one page, and iteration asks for no more than it uses', async () => {
  const plain = await server(() => [[1, 1, 2]])
  expect((await plain.wp.route('/a')).paging).toEqual({ total: 3, totalPages: 1, page: 1 })
  expect(await plain.wp.route('/a').all()).toEqual([1, 1, 2])

  const { wp, requests } = await server(() => [[1], 200, { 'x-wp-total': 900, 'x-wp-totalpages': 9 }])
  for await (const item of wp.posts()) if (item) break
  expect(requests).toHaveLength(1)
})

test('requests and lists work behind a Vue proxy', async () => {
  const { wp } = await server(() => [[{ id: 1 }]])
  expect(reactive(await reactive(wp.posts()).page(1)).paging.total).toBe(1)
})

test.each(CREDENTIALS)('%j shows in no text, JSON, log or error', async (auth) => {
  const fetch = (_, init) => Promise.reject(Object.assign(new Error(JSON.stringify(init)), { init }))
  const wp = createClient({ url: 'https://example.com', fetch, auth })
  for (const value of [wp, wp.posts(), wp.posts().describe(), await failure(wp.posts())]) {
    expect(`${value} ${JSON.stringify(value)} ${inspect(value, { depth: null, showHidden: true })}`).not.toMatch(SECRET)
  }
})

test.each([{ token: 'hunter2\nx' }, { token: undefined }, { username: 'hunter2', password: '' }])('%j is refused, and not repeated', (auth) => {
  expect(() => createClient({ url: '/wp-json', auth })).toThrow(expect.objectContaining({ code: 'platen_bad_auth', message: expect.not.stringMatching(SECRET) }))
})

test.each(CREDENTIALS)('%j follows no URL, redirect or discovery to another origin', async (auth) => {
  const other = await server(() => [INDEX])
  const moved = await server(() => ['', 307, { location: `${other.url}/wp-json/` }])
  const linking = await server(() => ['<html>', 200, { link: `<${other.url}/wp-json/>; rel="https://api.w.org/"` }])

  await moved.wp.auth(auth).url(`${other.url}/wp-json/wp/v2/posts`)
  expect(await failure(moved.wp.auth(auth).posts())).toMatchObject({ code: 'platen_redirected', status: 307 })
  expect(await failure(discover(linking.url, { auth }))).toMatchObject({ code: 'platen_other_origin' })
  const found = await discover(moved.url)
  await found.posts()
  expect(await failure(found.auth(auth).posts())).toMatchObject({ code: 'platen_redirected' })

  expect(other.requests).toHaveLength(3)
  expect(JSON.stringify(other.requests.map(request => request.headers))).not.toMatch(SECRET)
  expect(JSON.stringify(moved.requests[0].headers)).toMatch(SECRET)
})

test('writes, credentials and headers never use the proxy', async () => {
  const calls = []
  const fetch = async (url, { method, credentials }) => Response.json(calls.push([method, url, credentials]))
  const attempts = [wp => wp.posts().create({}), wp => wp.auth({ nonce: 'n' }).posts(), wp => wp.posts().setHeaders('Authorization', 'x')]

  for (const attempt of attempts) {
    expect(await failure(attempt(createClient({ url: '/api/wp', fetch })))).toMatchObject({ code: 'platen_no_direct_url' })
    await attempt(createClient({ url: '/api/wp', fetch, directUrl: () => 'https://example.com' }))
  }
  const direct = 'https://example.com/?rest_route=/wp/v2/posts'
  expect(calls).toEqual([['POST', direct, undefined], ['GET', direct, 'include'], ['GET', direct, undefined]])
})

test('discovery finds a renamed REST root in the page, and names a site that has none', async () => {
  const site = await server(({ pathname, origin }) => [pathname === '/data/' ? INDEX : `<html><link rel='https://api.w.org/' href='${origin}/data/' />`])
  expect((await discover(`${site.url}/about/`)).namespace('acme/v1').boats().toString()).toBe(`${site.url}/data/acme/v1/boats`)

  const { url } = await server(() => ['<html>'])
  expect(await failure(discover(url))).toMatchObject({ code: 'platen_no_api' })
})
