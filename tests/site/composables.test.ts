import { readFileSync } from 'node:fs'
import { decodeHTML } from 'entities'
import { beforeAll, expect, test } from 'vitest'
import { HIT, STORED, useSite } from '../support/site'

const site = useSite({ entry: 'layerEntry' })

const asked = () => site.upstream.requests.map(({ url }) => decodeURIComponent(url).replace(/^.*rest_route=|&_platen=[\w-]+|&_embed=[^&]+|&platen=1/g, '')).filter(url => !url.endsWith('/site'))
const lookups = async query => [...(await site.get(`/lookups?${query}`)).text.matchAll(/class="lookup">\s*([^<]*?)\s*</g)].map(match => decodeHTML(match[1]))
const shapes = async slug => JSON.parse(decodeHTML(/<pre>([^<]*)/.exec((await site.get(`/shapes?slug=${slug}`)).text)[1]))
const publish = fields => site.php(`wp_set_current_user( 1 ); return wp_insert_post( wp_slash( $args ) );`, { post_status: 'publish', post_date: '2001-01-01', ...fields })
const retitle = (id, title) => site.php(`wp_update_post( array( 'ID' => $args[0], 'post_title' => $args[1] ) );`, [id, title])

let newest
beforeAll(async () => {
  newest = await site.php(`return array_map( fn ( $post ) => array( 'id' => $post->ID, 'slug' => $post->post_name ), get_posts( array( 'numberposts' => 3 ) ) );`)
})

test('lookups by id in one tick are one request, and a missing one fails alone', async () => {
  const ids = [newest[0].id, 999_999, newest[1].id]
  expect(await lookups(`which=${ids}`)).toEqual([expect.stringMatching(/^\D/), '404 platen_not_found', expect.stringMatching(/^\D/)])
  expect(asked()).toEqual([`/wp/v2/posts&include=${ids.toSorted((a, b) => a - b)}&per_page=3`])
})

test('a post that a list has brought in full is not fetched again, by id or by slug', async () => {
  expect(await lookups(`list=3&which=${newest[0].id},${newest[2].slug}`)).toEqual([expect.stringMatching(/^\D/), expect.stringMatching(/^\D/)])
  expect(asked()).toEqual(['/wp/v2/posts&per_page=3'])
})

test('a slug in any script, a page\'s path and a custom type are found, and nothing else is', async () => {
  await site.plugin(`add_action( 'init', fn () => register_post_type( 'place', array( 'public' => true, 'show_in_rest' => true, 'rest_base' => 'spots' ) ) );`)
  await publish({ post_title: 'Λίμνη' })
  await publish({ post_title: 'Quay', post_type: 'place' })
  await publish({ post_title: 'Another', post_name: 'how-we-work', post_type: 'page' })
  expect(await lookups(`which=${encodeURIComponent('λίμνη')},about,/`)).toEqual(['Λίμνη', '404 platen_not_found', '404 platen_not_found'])
  expect(await lookups(`type=page&which=about/how-we-work,${newest[0].id}`)).toEqual(['How we work', '404 platen_not_found'])
  expect([await lookups('type=place&which=quay'), await lookups('type=none&which=1')]).toEqual([['Quay'], ['404 rest_type_invalid']])

  await retitle(newest[2].id, 'Unrelated')
  expect((await site.get('/lookups?type=place&which=quay')).cache).toBe(HIT)
})

test('components get a clean shape, with custom fields as they are named', async () => {
  await site.plugin(`add_action( 'init', fn () => register_post_meta( 'post', 'sea_state', array( 'show_in_rest' => true, 'single' => true ) ) );
    add_action( 'rest_api_init', fn () => register_rest_field( 'post', 'my_field', array( 'get_callback' => fn () => array( 'inner_name' => '&amp;' ) ) ) );
    add_shortcode( 'once', function () { static $runs = 0; return 'Run ' . ++$runs; } );`)
  const tags = Array.from({ length: 105 }, (_, n) => `tag & ${n}`)
  const content = '<!-- wp:columns --><div class="wp-block-columns">[once]</div><!-- /wp:columns -->'
  const id = await publish({ post_name: 'shaped', post_title: 'It\'s <em>A & B</em>', post_content: content, post_author: 2, tags_input: tags, meta_input: { sea_state: 'calm' } })
  await site.php(`wp_insert_comment( array( 'comment_post_ID' => $args, 'comment_content' => 'Reply', 'comment_date' => '2002-01-02',
    'comment_parent' => wp_insert_comment( array( 'comment_post_ID' => $args, 'comment_content' => 'First', 'comment_author' => 'A &amp; B', 'comment_date' => '2002-01-01' ) ) ) );`, id)

  const { post, menu, terms, comments, limited, refused, nothing } = await shapes('shaped')
  expect(post).toMatchObject({ id, title: 'It’s A & B', link: '/shaped/', commentStatus: 'open', meta: { sea_state: 'calm' }, my_field: { inner_name: '&amp;' }, author: { id: 2 } })
  expect([post.contentHtml, post.styles.css, post.dateText, post.terms.length]).toEqual([expect.stringContaining('Run 1'), expect.stringContaining('.wp-block-columns'), '1 January 2001', 106])
  expect(JSON.stringify(post)).not.toMatch(/_links|_embedded|rendered|date_gmt/)
  expect(limited).toEqual({ id, title: 'It’s A & B', featuredMedia: 0, my_field: { inner_name: '&amp;' } })
  expect(terms.filter(term => term.name.startsWith('tag & '))).toHaveLength(105)
  expect(comments).toMatchObject([{ author: 'A & B', replies: [{ contentHtml: expect.stringContaining('Reply') }] }])
  expect([menu[0].link, refused, nothing]).toEqual([expect.stringMatching(/^\/category\//), 'platen_empty_slug', undefined])
})

test('the manual\'s PHP examples limit fields and add their own', async () => {
  const [, code] = /```php\n([^]*?)```/.exec(readFileSync('docs/composables.md', 'utf8'))
  await site.plugin(code)
  await site.php(`update_option( 'shop_phone', '555' );`)
  expect(await shapes('counting-curlews')).toMatchObject({ post: { reading_minutes: 1 }, site: { fields: { phone: '555' } } })
  const [item] = (await site.get('/api/wp/platen/v1/resolve?path=/')).json.items
  expect([item.reading_minutes, item.excerpt]).toEqual([1, undefined])

  await site.php(`update_option( 'shop_phone', '556' );`)
  expect((await shapes('counting-curlews')).site.fields.phone).toBe('556')
})

test('nothing that one request looked up shows in another\'s page', async () => {
  await site.purge(['all'])
  const pages = await Promise.all(newest.map(({ id }) => site.get(`/lookups?which=${id}`)))
  for (const [at, { text }] of pages.entries()) expect(newest.map(({ slug }) => text.includes(`"${slug}\\"`))).toEqual(newest.map((_, other) => other === at))
})

test('a site\'s own page and server route are cached, and purged with what they read', async () => {
  const paths = [`/lookups?which=${newest[0].id}`, '/api/latest']
  const results = async () => Promise.all(paths.map(path => site.get(path)))
  await results()
  await retitle(await site.id('tides', 'page'), 'Tides')
  await results()
  await retitle(await site.id('why-the-tide-is-late'), 'Elsewhere')
  expect((await results()).map(({ cache }) => cache)).toEqual([HIT, HIT])
  await retitle(newest[0].id, 'Retitled')
  expect(await results()).toMatchObject(paths.map(() => ({ cache: STORED, text: expect.stringContaining('Retitled') })))
  expect(await site.get('/api/missing')).toMatchObject({ status: 404, text: expect.stringMatching(/^\{[^]*"code": ?"rest_post_invalid_id"/) })
})

test('a server route opts out, and its authenticated reads pass every cache', async () => {
  const password = await site.php(`return WP_Application_Passwords::create_new_application_password( 1, array( 'name' => 'Test' ) )[0];`)
  const drafts = async () => (await site.get('/api/mine', { headers: { 'x-password': password } })).text
  const before = Number(await drafts())
  await publish({ post_title: 'Draft', post_status: 'draft' })
  expect([await drafts(), await site.get('/api/mine')]).toMatchObject([String(before + 1), { text: expect.stringMatching(/^40[01]$/), cache: 'platen; fwd=bypass' }])
  await site.get('/api/direct')
  expect(await site.get('/api/direct')).toMatchObject({ text: '1', cache: 'platen; fwd=uri-miss', headers: { 'cache-control': 'no-store' } })
})

test('what a query read with credentials enters neither the store nor the page cache', async () => {
  const password = await site.php(`return WP_Application_Passwords::create_new_application_password( 1, array( 'name' => 'Page' ) )[0];`)
  const path = `/private?id=${await publish({ post_title: 'Hush', post_status: 'private' })}&password=${password}`
  await site.get(path)
  expect(await site.get(path)).toMatchObject({ text: expect.stringContaining('<main>Hush 404</main>'), cache: 'platen; fwd=bypass' })
})
