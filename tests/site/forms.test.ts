import { beforeAll, expect, test } from 'vitest'
import { send } from '../support/http'
import { useSite } from '../support/site'

const site = useSite({ settings: { NUXT_TRUSTED_PROXIES: '1' } })

const PATH = '/a-plank-at-a-time/'
let post
let visitors = 0
beforeAll(async () => (post = await site.id('a-plank-at-a-time')))

/** Each call comes from a new visitor, unless `headers` says otherwise. */
const submit = (fields, headers = {}, path = PATH, frontEnd = site) => frontEnd.get(path, {
  method: 'POST',
  body: new URLSearchParams(fields).toString(),
  headers: { 'content-type': 'application/x-www-form-urlencoded', 'x-forwarded-for': `192.0.2.${++visitors}`, ...headers },
})
const comment = (content, more) => ({ form: 'comment', post, name: 'Reader', email: `r${visitors}@example.com`, content, ...more })
const stored = content => site.php(`$found = get_comments( array( 'search' => $args ) ); return $found ? $found[0]->to_array() : null;`, content)

test('a first comment is held, with the visitor\'s address and browser', async () => {
  const page = await submit(comment('Held words'), { 'x-forwarded-for': '198.51.100.9, 192.0.2.200', 'user-agent': 'A browser' })
  expect(page).toMatchObject({ status: 200, text: expect.stringContaining('awaiting moderation'), headers: { 'cache-control': 'private, no-store' } })
  expect(await stored('Held words')).toMatchObject({ comment_approved: '0', comment_author_IP: '192.0.2.200', comment_agent: 'A browser' })
  expect((await site.get(PATH)).text).not.toMatch(/Held words|awaiting moderation/)
})

test('nobody can choose the address that WordPress sees', async () => {
  await submit(comment('Forged header'), {}, PATH, await site.otherFrontEnd({ NUXT_TRUSTED_PROXIES: '0' }))
  expect((await stored('Forged header')).comment_author_IP).toBe('127.0.0.1')

  const body = JSON.stringify({ ...comment('Forged body'), visitor: { address: '192.0.2.250' } })
  // Taken for the server's own address, it meets the flood check.
  expect((await send(site.wordpress.url, '/?rest_route=/platen/v1/comment', { method: 'POST', body, headers: { 'content-type': 'application/json' } })).json.code).toBe('comment_flood')
})

test('an approved comment shows at once, as text, even when the webhook is lost', async () => {
  await site.php(`update_option( 'comment_previously_approved', 0 );`)
  await site.get(PATH)
  site.webhooks.fault = () => 'reset'
  const sent = await submit(comment('Shown words <script>x()</script>', { name: 'A <b> & B' }))
  expect(sent).toMatchObject({ status: 303, headers: { location: expect.stringMatching(/^\/a-plank-at-a-time\/#comment-\d+$/) } })
  const { text } = await site.get(PATH)
  expect(text).toMatch(/<b>A &amp; B<\/b>[^]*Shown words x\(\)/)
  expect(text).not.toContain('<script>x()')
})

test('a refusal shows WordPress\'s message, and keeps what was typed', async () => {
  expect(await submit(comment('Kept <words>', { email: 'nonsense' })))
    .toMatchObject({ status: 400, text: expect.stringMatching(/Please enter a valid email address[^]*<textarea[^>]*>Kept &lt;words&gt;<\/textarea>/) })

  const same = { 'x-forwarded-for': '192.0.2.201', 'accept': 'application/json' }
  await submit(comment('Quick one'), same)
  expect(await submit(comment('Quick two'), same)).toMatchObject({ status: 429, json: { message: expect.stringContaining('too quickly') } })

  site.upstream.fault = (request, forward) => request.method === 'POST' ? 'reset' : forward()
  expect(await submit(comment('Unsent words'))).toMatchObject({ status: 503, text: expect.stringContaining('Unsent words</textarea>') })
})

test('with WordPress down and the page not cached, the 503 page keeps the comment', async () => {
  await site.purge(['all'])
  site.upstream.fault = () => ({ status: 503, bytes: '<h1>Maintenance</h1>' })
  expect(await submit(comment('Long <thoughts>'))).toMatchObject({ status: 503, text: expect.stringMatching(/name="name" value="Reader"[^]*Long &lt;thoughts&gt;<\/textarea>/) })
  expect((await submit(comment('Again'), { accept: 'application/json' })).json.message).toBe('This could not be sent right now. Please try again in a moment.')
})

test('a spam filter\'s wp_die() is a refusal with its message', async () => {
  await site.plugin(`add_filter( 'preprocess_comment', fn () => wp_die( 'No thanks.' ) );`)
  expect(await submit(comment('Spam'), { accept: 'application/json' })).toMatchObject({ status: 403, json: { message: 'No thanks.' } })
})

test('other origins and the eleventh write in a minute never reach WordPress', async () => {
  for (const headers of [{ origin: 'https://other.example' }, { origin: 'null' }, { 'sec-fetch-site': 'cross-site' }]) {
    expect((await submit(comment('Elsewhere'), headers)).status).toBe(403)
  }
  const statuses = []
  for (let i = 0; i < 11; i++) statuses.push((await submit({ form: 'unlock', post: 999_999 }, { 'x-forwarded-for': '192.0.2.202', 'accept': 'application/json' })).status)
  expect(statuses).toEqual([...Array(10).fill(403), 429])
  expect(site.upstream.requests).toHaveLength(10)
})

test('closed comments are shown as closed, and refused', async () => {
  await site.php(`wp_update_post( array( 'ID' => $args, 'comment_status' => 'closed' ) );`, post)
  expect((await site.get(PATH)).text).toContain('Comments are closed.')
  expect(await submit(comment('Late'))).toMatchObject({ status: 403, text: expect.stringContaining('comments are closed for this item') })
})

test('a password unlocks a post for its visitor alone', async () => {
  const id = await site.php(`return wp_insert_post( array( 'post_title' => 'Locked', 'post_content' => 'Hush', 'post_password' => 'p w', 'post_status' => 'publish' ) );`)
  const wrong = await submit({ form: 'unlock', post: id, password: 'guess' }, {}, '/locked/')
  expect([wrong.status, wrong.text.includes('Incorrect post password'), /Hush|guess/.test(wrong.text)]).toEqual([403, true, false])

  const right = await submit({ form: 'unlock', post: id, password: 'p w' }, {}, '/locked/')
  expect(right).toMatchObject({ status: 303, headers: { 'location': '/locked/', 'set-cookie': [expect.stringContaining('HttpOnly')] } })
  const headers = { cookie: right.headers['set-cookie'][0].split(';')[0] }
  for (const path of ['/locked/', '/api/unlocked?path=/locked/']) {
    expect(await site.get(path, { headers })).toMatchObject({ text: expect.stringContaining('Hush'), headers: { 'cache-control': 'private, no-store' } })
  }
  for (const path of ['/', '/feed/', '/api/wp/platen/v1/resolve?path=/locked/']) expect((await site.get(path, { headers })).text).not.toContain('Hush')
  for (const path of ['/locked/', '/api/unlocked?path=/locked/']) expect((await site.get(path)).text).not.toContain('Hush')
})
