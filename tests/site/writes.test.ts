import { beforeAll, expect, test } from 'vitest'
import { HIT, useSite } from '../support/site'

const site = useSite({ entry: 'layerEntry', settings: { NUXT_TRUSTED_PROXIES: '1' } })
const POST = '/counting-curlews/'
let id, passwords
let visitors = 0

const as = user => ({ authorization: `Basic ${btoa(`${user}:${passwords[user]}`)}` })
const send = (path, method, body, headers) => site.get(path, {
  method,
  body: typeof body === 'string' ? body : JSON.stringify(body),
  headers: { 'content-type': 'application/json', 'x-forwarded-for': `192.0.2.${++visitors}`, ...headers },
})
const retitle = (body, headers) => send(`/api/titles/${id}`, 'PATCH', body, { ...as('admin'), ...headers })

beforeAll(async () => {
  id = await site.id('counting-curlews')
  passwords = await site.php(`$make = fn ( $user ) => WP_Application_Passwords::create_new_application_password( $user, array( 'name' => 'Test' ) )[0];
    return array( 'admin' => $make( 1 ), 'reader' => $make( wp_create_user( 'reader', wp_generate_password() ) ) );`)
})

test('a write shows at once, even when its webhook is lost, and other pages are kept', async () => {
  for (const path of [POST, '/about/']) await site.get(path)
  site.webhooks.fault = () => 'reset'
  expect(await retitle({ title: 'Written through', status: 'draft' })).toMatchObject({ status: 200, json: { id, status: 'publish' }, headers: { 'cache-control': 'private, no-store' } })
  expect((await site.get(POST)).text).toContain('Written through')
  expect((await site.get('/about/')).cache).toBe(HIT)
})

test('WordPress decides who may write', async () => {
  expect(await send(`/api/titles/${id}`, 'PATCH', { title: 'No' })).toMatchObject({ status: 401, json: { code: 'rest_cannot_edit' } })
  expect(await retitle({ title: 'No' }, as('reader'))).toMatchObject({ status: 403, json: { code: 'rest_cannot_edit' } })
})

test('a handler that names the user takes nobody else\'s word', async () => {
  expect((await send('/api/drafts', 'POST', { title: 'Mine' }, { cookie: `session=${passwords.admin}` })).status).toBe(201)
  expect((await send('/api/drafts', 'POST', { title: 'No' }, as('admin'))).status).toBe(401)
})

test.each([
  ['a value outside the schema', () => retitle({ title: 5 }), 400, { code: 'platen_invalid', data: { params: { title: expect.stringContaining('string') } } }],
  ['broken JSON', () => retitle('{"title"'), 400, { code: 'platen_bad_body' }],
  ['another type', () => retitle({ title: 'No' }, { 'content-type': 'text/plain' }), 415, { code: 'platen_bad_type' }],
  ['too large a body', () => retitle({ title: 'No', more: 'x'.repeat(200) }), 413, { code: 'platen_body_too_large' }],
  ['another origin', () => retitle({ title: 'No' }, { origin: 'https://elsewhere.example' }), 403, { code: 'platen_other_origin' }],
  ['a parameter that leaves the route', () => send('/api/titles/1&rest_route=', 'PATCH', { title: 'No' }), 400, { code: 'platen_bad_route' }],
  ['another method', () => send('/api/drafts', 'PUT', { title: 'No' }), 405, { code: 'platen_method_not_allowed' }],
  ['a route that is not named', () => send('/api/wp/wp/v2/posts', 'POST', { title: 'No' }, as('admin')), 405, { code: 'platen_method_not_allowed' }],
])('%s is refused before WordPress hears of it', async (_, write, status, json) => {
  expect(await write()).toMatchObject({ status, json })
  expect(site.upstream.requests).toEqual([])
})

test('one address gets so many tries a minute', async () => {
  const statuses = []
  for (let at = 0; at < 4; at++) statuses.push((await retitle({}, { 'x-forwarded-for': '198.51.100.1' })).status)
  expect(statuses).toEqual([400, 400, 400, 429])
})

test('a write whose connection breaks is not sent twice', async () => {
  site.upstream.fault = () => 'reset'
  expect((await retitle({ title: 'Once' })).status).toBe(503)
  expect(site.upstream.requests).toHaveLength(1)
})
