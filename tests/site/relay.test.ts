// What depends on the visitor, with the relay on.
import { mkdtemp } from 'node:fs/promises'
import { join } from 'node:path'
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest'
import { redisLacks, startRedis } from '../../scripts/support/redis'
import { startVarnish, varnishLacks } from '../../scripts/support/varnish'
import { addPlugin } from '../support/add-plugin'
import { useBrowser, visit } from '../support/browser'
import { send, startRelay } from '../support/http'
import { createVisitor, FORM, installShop, PAID, PAID_TEXT, WARE } from '../support/shop'
import { HIT, postIds, useSite } from '../support/site'

const POST = '/counting-curlews/'
const site = useSite({ settings: { NUXT_WORDPRESS_RELAY: 'true', NUXT_TRUSTED_PROXIES: '1' } })
const openPage = useBrowser()
beforeAll(() => installShop(site))

const newVisitor = cookies => createVisitor(site.frontEnd.url, cookies)
const relayed = () => site.upstream.requests.filter(({ headers }) => headers['x-platen-relay'])

test('a cart fills by a link, a form and the REST API, each once, and shows on the shop\'s pages alone', async () => {
  for (const path of [POST, WARE]) await site.get(path)
  const visitor = newVisitor()
  await visitor.get('/wares/?add-to-cart=one')
  await visitor.post(WARE, { 'add-to-cart': 'two' })
  await visitor.get('/wp-json/shop/v1/cart', { method: 'PUT', headers: { 'content-type': 'application/json' }, body: '{"item":"three"}' })
  for (const path of ['/cart/', WARE]) {
    expect(await visitor.get(path)).toMatchObject({ text: expect.stringContaining('Cart: [one][two][three].'), headers: { 'cache-control': 'private, no-store' } })
    expect((await site.get(path)).text).toContain('Cart: .')
  }
  expect((await visitor.get(POST)).cache).toBe(HIT)
  expect((await newVisitor({ _ga: '1', sbjs_session: '1', cookie_notice_accepted: 'true' }).get(WARE)).cache).toBe(HIT)
})

test('admin-ajax.php sees the visitor\'s cookies and address, and its URLs lead to the front end', async () => {
  const visitor = newVisitor()
  await visitor.get('/?add-to-cart=one')
  const { json } = await visitor.post('/wp-admin/admin-ajax.php', { action: 'shop_cart' }, { 'x-forwarded-for': '10.9.8.7, 203.0.113.5' })
  expect(json).toEqual({ cart: '[one]', address: '203.0.113.5', next: `${site.frontEnd.url}/cart/` })

  const forged = { ...FORM, 'x-platen-relay': `address=203.0.113.5&time=${Math.floor(Date.now() / 1000)}&proof=0` }
  expect((await send(site.wordpress.url, '/wp-admin/admin-ajax.php', { method: 'POST', headers: forged, body: 'action=shop_cart' })).json.address).toBe('127.0.0.1')
})

test('a member logs in, reads a paid post and its comments in a Vue page, and logs out', async () => {
  await site.get(PAID)
  const member = newVisitor()
  expect((await member.logIn('member-a', site.frontEnd.url + PAID)).headers.location).toBe(site.frontEnd.url + PAID)
  const page = await member.get(PAID)
  expect([postIds(page.text).length, page.headers['cache-control']]).toEqual([1, 'private, no-store'])
  expect(page.text).toMatch(new RegExp(`${PAID_TEXT}[^]*A paid remark`))
  expect((await member.post('/wp-admin/admin-ajax.php', { action: 'shop_cart' })).json.name).toBe('member-a')
  for (const path of [PAID, `/api/wp/platen/v1/resolve?path=${PAID}`, '/wp-json/wp/v2/comments']) expect((await site.get(path)).text).not.toMatch(new RegExp(`${PAID_TEXT}|A paid remark`))
  expect((await member.get('/wp-admin/')).headers.location).toBe(`${site.wordpress.url}/wp-admin/`)

  const link = /href="([^"]*action=logout[^"]*)"/.exec((await member.get('/wp-login.php?action=logout')).text)[1].replaceAll('&amp;', '&')
  await member.get(link.replace(site.frontEnd.url, ''))
  expect(await member.get(PAID)).toMatchObject({ cache: HIT, text: expect.not.stringContaining(PAID_TEXT) })
})

test('a redirect to another site keeps the URL in its query', async () => {
  await site.plugin(`add_action( 'init', fn () => isset( $_POST['pay'] ) && exit( header( 'Location: https://pay.example/?return=' . home_url( '/done/' ) ) ) );`)
  expect((await newVisitor().post('/', { pay: 1 })).headers.location).toBe(`https://pay.example/?return=${site.wordpress.url}/done/`)
})

test('a password gate lets in one visitor, and keeps the REST API from the others', async () => {
  await addPlugin(site, 'password', `$is_in = fn () => 'yes' === ( $_COOKIE['gate_auth'] ?? '' );
    add_filter( 'rest_authentication_errors', fn ( $error ) => $is_in() ? $error : new WP_Error( 'closed', 'Closed', array( 'status' => 401 ) ) );
    add_action( 'template_redirect', function () use ( $is_in ) {
      nocache_headers();
      if ( 'open' === ( $_POST['word'] ?? '' ) ) exit( wp_safe_redirect( '${POST}' ) && setcookie( 'gate_auth', 'yes' ) ? '' : '' );
      $is_in() || exit( '<form method="post">Password</form>' );
    }, -10 );`)
  const visitor = newVisitor()
  expect((await visitor.get(POST)).text).toContain('Password')
  expect((await visitor.post(POST, { word: 'open' })).headers.location).toBe(POST)
  expect((await visitor.get(POST)).text).toMatch(/href="\/about\/"[^]*<article id="post-/)
  expect((await visitor.get('/api/wp/wp/v2/posts')).status).toBe(200)
  for (const path of [POST, '/api/wp/wp/v2/posts', '/wp-json/wp/v2/posts', '/api/wp/platen/v1/site']) expect((await site.get(path)).text, path).not.toMatch(/curlews|\/about/)
})

test('a gate that leaves the REST API open does not have it opened by the relay', async () => {
  await addPlugin(site, 'gate', `add_filter( 'template_include', fn () => __DIR__ . '/notice.php' );`, { 'notice.php': 'Back soon' })
  for (const name of ['platen.preview', 'platen_preview[]']) expect((await site.get(`${POST}?${name}=1`)).text).toBe('Back soon')
  for (const path of ['/wp-json/wp/v2/posts', '/?rest_route=/wp/v2/posts', '/wp-json/platen/v1/urls']) expect((await site.get(path)).status, path).toBe(403)
  expect((await newVisitor().post('/?_method=GET', { rest_route: '/wp/v2/posts' })).text).not.toContain('curlews')
})

test('it carries nothing of the front end\'s, nothing that a host adds, and reaches only WordPress\'s scripts for visitors', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: site.upstream.url.replace('//', '//staging:password@') })
  const headers = { ...FORM, 'x-platen-unlock': 'a', 'webhook-signature': 'a', 'x-vercel-oidc-token': 'a', 'x-real-ip': '1.1.1.1', 'x-wp-nonce': 'mine' }
  for (const path of ['/xmlrpc.php', '//other.example/', '/wp-admin/../xmlrpc.php', '/wp-admin/options.php', '/wp-login.php/../xmlrpc.php']) {
    await frontEnd.get(path, { method: 'POST', headers, body: 'a=1' })
  }
  expect(relayed().map(({ url }) => url.split('?')[0])).toEqual(Array.from({ length: 5 }, () => '/index.php'))
  const names = Object.keys(relayed()[0].headers)
  expect([names.includes('x-wp-nonce'), names.filter(name => /authorization|signature|unlock|vercel|real-ip/.test(name))]).toEqual([true, []])
})

test('a POST is never repeated, a prefetch carries out nothing, and a body has its limit', async () => {
  await site.get('/')
  site.upstream.fault = (request, forward) => request.headers['x-platen-relay'] ? 'reset' : forward()
  const lost = await newVisitor().post(WARE, { note: 'My words' }, { accept: 'text/html' })
  expect([lost.status, relayed().length]).toEqual([503, 1])
  expect(lost.text).toMatch(/may or may not[^]*My words/)

  expect((await site.get('/?add-to-cart=one', { headers: { 'sec-purpose': 'prefetch' } })).status).toBe(503)
  expect((await site.get('/api/wp/platen/v1/resolve?path=/?add-to-cart=one')).json.document.body).toBe('')
  expect((await site.get(WARE, { method: 'POST', headers: { 'content-length': 11 << 20 } })).status).toBe(413)
  expect(site.upstream.requests.filter(({ url }) => url.includes('add-to-cart'))).toEqual([])
})

test('in a browser, links lead between the two kinds of page, with Back and Forward, and a member stays one', async () => {
  await site.php(`wp_update_post( array( 'ID' => get_page_by_path( 'about' )->ID, 'post_content' => '<a href="${WARE}">An oar</a> <a href="${PAID}">Paid</a>' ) );`)
  const page = await openPage()
  const heading = () => page.locator('h1').first().textContent().catch(() => '')
  await visit(page, `${site.frontEnd.url}/about/`)
  for (const [step, expected] of [
    [() => page.getByRole('link', { name: 'An oar' }).click(), 'The shop'],
    [() => page.getByRole('link', { name: 'About' }).click(), 'About'],
    [() => page.goBack(), 'The shop'],
    [() => page.goBack(), 'About'],
    [() => page.goForward(), 'The shop'],
  ]) {
    await step()
    await expect.poll(heading).toContain(expected)
  }
  await page.getByRole('button', { name: 'Add to cart' }).click()
  await page.getByText('Cart: [oar]').waitFor()

  await page.request.post(`${site.frontEnd.url}/about/`, { form: { shop_user: 'member-b', shop_password: 'member-b-password', next: '/' } })
  await visit(page, `${site.frontEnd.url}/about/`)
  await page.getByRole('link', { name: 'Paid' }).click()
  await page.getByText(PAID_TEXT).waitFor()
  expect(page.problems.filter(problem => !problem.includes('404'))).toEqual([])
})

describe.skipIf(redisLacks() || varnishLacks())('several visitors at once, through Redis and Varnish', () => {
  const PATHS = [POST, PAID, PAID, WARE, WARE, '/cart/', '/', '/wp-json/shop/v1/cart', `/api/wp/platen/v1/resolve?path=${PAID}`, `${PAID}?contentType=json`]

  /** What visitors got that was another's, or not their own. `tamper` may change an answer of the front end's on its way to Varnish. */
  async function findLeaks(seed, rounds, tamper) {
    const redis = await startRedis(await mkdtemp(join(inject('scratch'), 'redis-')))
    const instances = []
    let turn = 0
    const origin = await startRelay(() => instances[turn++ % instances.length].url)
    const varnish = await startVarnish(origin.url, 'token', tamper?.vcl)
    onTestFinished(() => Promise.all([redis, origin, varnish].map(part => part.stop())))
    const settings = { NUXT_REDIS_URL: redis.url, NUXT_CDN_PROVIDER: 'varnish', NUXT_CDN_URL: varnish.url, NUXT_CDN_TOKEN: 'token' }
    instances.push(...await Promise.all([site.otherFrontEnd(settings), site.otherFrontEnd(settings)]))
    origin.fault = tamper?.answer && (async (_, forward) => tamper.answer(await forward()))

    const visitors = ['nobody', 'cart-a', 'cart-b', 'member-a', 'member-b'].map(name => ({ name, ...createVisitor(varnish.url, { _ga: '1' }) }))
    const nonceIn = ({ text }) => /Nonce: (\w+)/.exec(text)?.[1]
    for (const visitor of visitors.slice(1)) {
      await (visitor.name.startsWith('cart') ? visitor.post(WARE, { 'add-to-cart': visitor.name }) : visitor.logIn(visitor.name))
      const nonce = visitor.name.startsWith('member') && nonceIn(await visitor.post(WARE, {}))
      visitor.secrets = [visitor.name, nonce, ...[...visitor.jar].filter(([name]) => /shop_session|logged_in/.test(name)).map(([, value]) => value)].filter(Boolean)
    }

    const leaks = new Set()
    await Promise.all(visitors.map(async (visitor, at) => {
      let state = seed * 7919 + at
      const pick = count => (state = state * 48271 % 2147483647) % count
      const isMember = visitor.name.startsWith('member')
      const forbidden = [...visitors.filter(other => other !== visitor).flatMap(other => other.secrets ?? []), ...isMember ? [] : [PAID_TEXT]]
      for (let round = 0; round < rounds; round++) {
        if (pick(12) === 0) await site.purge(['all'], instances[0])
        const path = PATHS[pick(PATHS.length)]
        const { status, headers, text } = await visitor.get(path)
        for (const secret of forbidden) if ((JSON.stringify(headers) + text).includes(secret)) leaks.add(`${visitor.name} got another's at ${path}`)
        const own = isMember ? path === PAID && PAID_TEXT : visitor.name !== 'nobody' && /ware|cart/.test(path) && visitor.name
        if (status !== 200 || (own && !text.includes(own))) leaks.add(`${visitor.name} lacks their own at ${path}`)
      }
    }))
    return [...leaks]
  }

  test('nobody gets another\'s cookie, nonce, name, cart or paid text', async () => {
    expect(await findLeaks(1, 40)).toEqual([])
  })

  test('the check fails when relayed pages may be kept, and when the CDN does not look for sessions', async () => {
    const answer = response => ({ ...response, headers: { ...response.headers, 'x-platen-ttl': '60s' } })
    const vcl = text => text.replaceAll('return (pass);', '')
    const leaks = (await findLeaks(1, 15, { answer, vcl })).join()
    expect(leaks).toMatch(/got another's/)
    expect(leaks).toMatch(/lacks their own/)
  })
})
