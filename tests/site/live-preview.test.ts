// The live preview's two requests. tests/long/ has its panel.
import { beforeAll, expect, test } from 'vitest'
import { addPlugin } from '../support/add-plugin'
import { addPost, paragraph } from '../support/block-editor'
import { send } from '../support/http'
import { HIT, useSite } from '../support/site'

const site = useSite()
const POST = '/counting-curlews/'
let id, contributor

beforeAll(async () => {
  id = await site.id('counting-curlews')
  contributor = await site.php(`return wp_insert_user( array( 'user_login' => 'guest', 'user_pass' => 'pw', 'role' => 'contributor' ) );`)
})

const sign = (post, fields, user = 1) => site.php(`wp_set_current_user( $args[2] );
  $request = new WP_REST_Request( 'POST', "/platen/v1/editor/$args[0]/preview" );
  $request->set_body_params( $args[1] );
  return rest_do_request( $request )->get_data();`, [post, fields, user])

const pathOf = url => url.slice(site.webhooks.url.length)
const show = ({ url, edits }, frontEnd = site.frontEnd, base = '') => frontEnd.get(base + pathOf(url), {
  method: 'POST',
  headers: { 'content-type': 'application/x-www-form-urlencoded', 'origin': site.wordpress.url, 'sec-fetch-site': 'cross-site' },
  body: String(new URLSearchParams({ edits })),
})

test('unsaved edits show to whoever posts them, are stored nowhere, and only wp-admin may frame them', async () => {
  site.webhooks.requests = []
  await site.get(POST)
  const signed = await sign(id, { title: 'Secret title', content: paragraph('Secret words') })
  const page = await show(signed)
  expect(page).toMatchObject({ status: 200, headers: { 'cache-control': 'private, no-store', 'x-robots-tag': 'noindex, nofollow' } })
  expect(page.text).toMatch(/Secret title[^]*<!--platen-place:0-->\s*<p[^>]*>Secret words/)
  expect(page.text).not.toContain(signed.edits.split('.')[0])
  expect([page.headers['content-security-policy'], page.headers['x-frame-options']])
    .toEqual([`base-uri 'self', frame-ancestors ${site.wordpress.url}`, undefined])

  const path = pathOf(signed.url)
  const [address, resolve, post] = await Promise.all([path, `/api/wp/platen/v1/resolve?path=${encodeURIComponent(path)}`, POST].map(each => site.get(each)))
  expect([address.status, resolve.json.status, post.cache]).toEqual([403, 403, HIT])
  expect(address.text + resolve.text + post.text).not.toContain('Secret')
  for (const { headers } of [address, post]) expect(headers['content-security-policy']).toContain(`frame-ancestors 'self'`)
  expect(site.webhooks.requests).toEqual([])
  expect(await site.php(`global $wpdb; return array_merge( ...array_map( fn ( $sql ) => $wpdb->get_col( "SELECT 1 FROM $wpdb->prefix$sql LIKE '%Secret %'" ),
    array( 'posts WHERE post_content', 'options WHERE option_value', 'postmeta WHERE meta_value' ) ) );`)).toEqual([])
})

test('edits that are missing, changed, expired or signed for another post are refused', async () => {
  const [signed, other] = [await sign(id, { title: 'One' }), await sign(await site.id('the-last-ferry'), { title: 'Two' })]
  const [token, data, signature] = signed.edits.split('.')
  const [otherToken, otherData] = other.edits.split('.')
  const expired = await site.php(`return ( new Platen\\Content\\Unsaved_Edits( new Platen\\Content\\Preview_Token( $args, 1, 0, time() - 1 ) ) )->sign();`, id)
  for (const edits of [token, `${token}.${otherData}.${signature}`, `${otherToken}.${data}.${signature}`, expired, '{"']) {
    expect(await show({ ...signed, edits })).toMatchObject({ status: 403, json: { code: 'platen_bad_preview' }, headers: { 'x-frame-options': 'SAMEORIGIN' } })
  }
  expect(await show({ ...signed, edits: '' })).toMatchObject({ status: 400, json: { code: 'platen_bad_body' } })
})

test('only a user who may edit the post gets a preview, with no more in it than they could save', async () => {
  const own = await addPost(site, { post_title: 'Own', post_status: 'draft', post_author: contributor })
  expect((await send(site.wordpress.url, `/?rest_route=/platen/v1/editor/${id}/preview`, { method: 'POST' })).status).toBe(401)
  expect((await send(site.wordpress.url, `/?rest_route=/platen/v1/editor/${id}/status`)).status).toBe(401)
  expect(await sign(id, { id: own }, contributor)).toMatchObject({ code: 'platen_not_editable', data: { status: 403 } })
  expect(await sign(own, { title: ['A list'] }, contributor)).toMatchObject({ code: 'rest_invalid_param' })

  const fields = { content: '<!-- wp:html --><b onclick="run()">Bold</b><script>run()</script><!-- /wp:html -->', author: 1 }
  const signed = await sign(own, fields, contributor)
  const { text } = await show(signed)
  expect([text.includes('<b>Bold</b>'), /onclick=|<script>run/.test(text), text.includes('/author/guest/')]).toEqual([true, false, true])
  expect((await show(await sign(own, fields))).text).toContain('<script>run()')

  await site.php(`wp_publish_post( $args );`, own)
  expect((await show(signed)).status).toBe(403)
})

test('the edits go to the front end, even for a post whose permalink leads elsewhere', async () => {
  await site.plugin(`add_filter( 'post_link', fn () => 'https://other.example/' );`)
  const signed = await sign(id, { title: 'Linked' })
  expect([signed.url, (await show(signed)).text]).toEqual([`${site.webhooks.url}/platen-preview/?p=${id}&platen_preview=live`, expect.stringContaining('Linked')])
})

test('unsaved meta and a new date show, but for a key that the user may not write', async () => {
  await site.plugin(`
    add_action( 'init', fn () => array_map( fn ( $key ) => register_meta( 'post', $key, array( 'single' => true, 'show_in_rest' => true ) ), array( 'tide', '_locked' ) ) );
    add_filter( 'the_content', fn ( $html ) => $html . 'Tide: ' . get_post_meta( get_the_ID(), 'tide', true ) . get_post_meta( get_the_ID(), '_locked', true ) . '.' );`)
  const { text } = await show(await sign(id, { meta: { tide: 'high', _locked: 'open' }, date: '2031-05-06T07:08:09' }))
  expect([text.includes('Tide: high.'), text.includes('datetime="2031-05-06')]).toEqual([true, true])
})

test('what a plugin would keep of the edits in the post\'s meta is not saved', async () => {
  await site.plugin(`add_filter( 'the_content', function ( $html ) {
    update_post_meta( get_the_ID(), 'outline', $html );
    return $html . ( is_preview() && defined( 'DONOTCACHEPAGE' ) ? 'Known as a preview' : '' );
  } );`)
  expect((await show(await sign(id, { content: paragraph('Unsaved outline') }))).text).toContain('Known as a preview')
  expect(await site.php(`return get_post_meta( $args, 'outline', true );`, id)).not.toContain('Unsaved')
})

test('a plugin\'s page shows the edits, and a Vue page stands in for a gate', async () => {
  const files = { 'page.php': `<html><head></head><body class="shop"><?php if ( get_the_title() === 'Closed' ) { echo 'Back soon'; } else { the_post(); the_content(); }` }
  await addPlugin(site, 'shop', `add_filter( 'template_include', fn () => __DIR__ . '/page.php' );`, files)
  const content = paragraph('Unsaved words in a shop')
  const [open, closed] = [await show(await sign(id, { content })), await show(await sign(id, { content, title: 'Closed' }))]
  expect(open.text).toMatch(/live-preview\.js[^]*class="shop"[^]*Unsaved words in a shop/)
  expect(open.headers).toMatchObject({ 'cache-control': 'private, no-store', 'content-security-policy': expect.stringContaining(`script-src 'self'`) })
  expect(closed.text).toMatch(/<article id="post-[^]*Unsaved words in a shop/)
  expect((await site.get(POST)).text).not.toContain('Unsaved')
})

test('under a base path and with the relay on, the preview and the bar find their scripts', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_APP_BASE_URL: '/blog/', NUXT_WORDPRESS_RELAY: 'true', NUXT_WORDPRESS_PAGES: '/about/' })
  const { text } = await show(await sign(id, { title: 'Below' }), frontEnd, '/blog')
  const loader = /import\("(\/blog\/api\/editor-bar)"\)/.exec((await frontEnd.get(`/blog${POST}`)).text)[1]
  const bar = /from "(.+?)"/.exec((await frontEnd.get(loader)).text)[1]
  for (const script of [/src="([^"]+live-preview\.js)"/.exec(text)[1], bar]) {
    expect(await frontEnd.get(script)).toMatchObject({ status: 200, headers: { 'content-type': expect.stringContaining('javascript') } })
  }
  expect(text).toContain('Below')
  expect(await frontEnd.get('/blog/about/', { headers: { cookie: 'wordpress_logged_in_1=member' } }))
    .toMatchObject({ cache: 'platen; fwd=bypass', text: expect.stringContaining(`import("${loader}")`) })
})
