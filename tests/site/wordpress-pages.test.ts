// Pages that a plugin takes over, with the relay off.
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { examine } from '../../cli/doctor/checks'
import { readSettings } from '../../server/settings/settings'
import { addPlugin, writeFiles } from '../support/add-plugin'
import { useBrowser } from '../support/browser'
import { send } from '../support/http'
import { HELPERS, usePurgeCheck } from '../support/purge-check'
import { FORM, installShop, PAID, WARE } from '../support/shop'
import { HIT, launch, postIds, STORED, useSite } from '../support/site'

const SITE = 'https://www.example.com'
const [POST, TEXT] = ['/counting-curlews/', 'curlew']
const site = useSite({ settings: { NUXT_PUBLIC_SITE_URL: SITE } })
const expectPurges = usePurgeCheck(site)
const openPage = useBrowser()

const resolveOf = path => `/api/wp/platen/v1/resolve?path=${encodeURIComponent(path)}`
const ownerOf = async (path, frontEnd = site) => (await frontEnd.get(path)).headers['x-platen-page']
const NOTICE = { 'notice.php': '<!DOCTYPE html><title><?php echo wp_get_document_title(); ?></title><p>Back soon</p>' }

async function withOwnTemplates(settings) {
  const frontEnd = await launch('layerEntry', { ...site.settings, ...settings })
  onTestFinished(frontEnd.stop)
  return frontEnd
}

async function useTheme(files) {
  await writeFiles(join(site.wordpress.wordpressDir, 'wp-content/themes/plain'), { 'style.css': '/* Theme Name: Plain */', 'index.php': '<?php', 'single.php': '<?php', ...files })
  const before = await site.php(`$before = get_stylesheet(); switch_theme( 'plain' ); return $before;`)
  onTestFinished(() => site.php(`switch_theme( $args );`, before))
}

describe('a gate over the whole site', () => {
  test.each([
    ['swaps the template', `add_filter( 'template_include', fn ( $file ) => get_option( 'closed' ) ? __DIR__ . '/notice.php' : $file, 999 );`, 200],
    ['prints its page and exits', `add_action( 'template_redirect', function () { if ( get_option( 'closed' ) ) { status_header( 403 ); require 'notice.php'; exit; } } );`, 403],
    ['comes last of all', `add_action( 'template_redirect', function () { if ( get_option( 'closed' ) ) { require 'notice.php'; exit; } }, PHP_INT_MAX );`, 200],
    ['follows a headless site\'s redirect', `add_filter( 'template_include', fn ( $file ) => get_option( 'closed' ) ? __DIR__ . '/notice.php' : $file );
      add_action( 'template_redirect', fn () => is_feed() || exit( wp_redirect( PLATEN_FRONTEND_URL . $_SERVER['REQUEST_URI'] ) ? '' : '' ) );`, 200],
    ['closes the buffers first', `add_action( 'wp', function () { if ( get_option( 'closed' ) ) { while ( ob_get_level() ) ob_end_clean(); require 'notice.php'; exit; } } );`, 200],
    ['supplies a block template', `add_filter( 'get_block_templates', function ( $found, $query ) {
      $own = new WP_Block_Template();
      list( $own->id, $own->slug, $own->content ) = array( 'gate//soon', $query['slug__in'][0] ?? '', '<p>Back soon</p>' );
      return get_option( 'closed' ) ? array( $own ) : $found;
    }, 10, 2 );`, 200],
  ])('that %s shows its notice, and nothing else of the site, from the moment that it is on', async (_, code, status) => {
    await addPlugin(site, 'gate', code, NOTICE)
    const data = [resolveOf(POST), `${resolveOf(POST)}&data=1`, `${POST}?contentType=json`, '/feed/', '/api/wp/wp/v2/posts', '/api/wp/wp/v2/search?search=curlews']
    for (const path of [POST, ...data]) expect((await site.get(path)).text, path).toContain(TEXT)
    expect((await site.get('/api/wp/platen/v1/site')).text).toContain('about')

    onTestFinished(() => site.php(`delete_option( 'closed' );`))
    await site.php(`update_option( 'closed', 1 );`)
    for (const path of ['/', POST]) expect(await site.get(path)).toMatchObject({ status, text: expect.stringContaining('Back soon'), headers: { 'x-platen-page': 'gate' } })
    for (const path of data) expect((await site.get(path)).text.replaceAll(POST, ''), path).not.toContain(TEXT)
    expect((await site.get('/api/wp/platen/v1/site')).text).not.toContain('about')

    await site.php(`delete_option( 'closed' );`)
    for (const path of [POST, ...data]) expect((await site.get(path)).text, path).toContain(TEXT)
  })

  test('cannot be talked round with a parameter, and hides posts from a site\'s own templates and pages', async () => {
    await addPlugin(site, 'gate', `add_filter( 'template_include', fn () => __DIR__ . '/notice.php' );`, NOTICE)
    expect((await site.get('/api/wp/wp/v2/posts?_platen_gate=open_0_0')).json.code).toBe('platen_site_hidden')
    await site.php(`wp_insert_post( array( 'post_title' => 'Soon', 'post_content' => 'curlew', 'post_status' => 'publish', 'post_date' => '2020-01-01' ) );`)
    expect((await site.get('/?s=curlew&contentType=json')).json.loop).toEqual([])
    const frontEnd = await withOwnTemplates()
    expect((await frontEnd.get('/tides/')).text).toContain('Back soon')
    expect((await frontEnd.get('/latest')).text).not.toMatch(/curlews|ferry/i)
  })

  test('that answers 5xx is an outage, and still closes the proxy', async () => {
    await addPlugin(site, 'gate', `add_action( 'template_redirect', fn () => wp_die( 'Back soon', '', 503 ) );`)
    expect([(await site.get(POST)).status, (await site.get('/api/wp/wp/v2/posts')).status]).toEqual([503, 403])
  })

  test('is not seen in a plugin that only lets output out early', async () => {
    await addPlugin(site, 'flusher', `add_action( 'template_redirect', function () { while ( ob_get_level() ) ob_end_flush(); echo ' '; flush(); } );`)
    expect((await site.get('/api/wp/wp/v2/posts')).status).toBe(200)
  })
})

test.each([
  ['a block theme', undefined],
  ['a classic theme', {}],
  ['a theme that wraps each template', { 'base.php': '<?php', 'functions.php': `<?php add_filter( 'template_include', fn () => __DIR__ . '/base.php', 109 );` }],
  ['a theme that prints each template in the filter', { 'functions.php': `<?php add_filter( 'template_include', function () { echo '<html>'; return __DIR__ . '/index.php'; }, PHP_INT_MAX );` }],
])('no URL changes sides in %s, beside a plugin that only listens', async (_, files) => {
  await addPlugin(site, 'listener', `add_filter( 'template_include', fn ( $file ) => $file ); add_filter( 'get_block_templates', fn ( $found ) => $found );`)
  if (files) await useTheme(files)
  for (const path of ['/', POST, '/nothing-here/']) expect(await ownerOf(path), path).toBeUndefined()
  expect(postIds((await site.get(POST)).text)).toHaveLength(1)
})

test('a 410 through the filter on status_header is a 410, and ends with its rule', async () => {
  await addPlugin(site, 'rules', `get_option( 'gone' ) === $_SERVER['REQUEST_URI'] && add_filter( 'status_header', fn () => 'HTTP/1.1 410 Gone' ) && add_action( 'wp', fn () => status_header( 410 ) );`)
  await site.php(`update_option( 'gone', $args );`, POST)
  expect((await site.get(POST)).status).toBe(410)
  await site.php(`delete_option( 'gone' );`)
  expect((await site.get(POST)).status).toBe(200)
})

test.each([['keeps', ''], ['closes', 'while ( ob_get_level() ) ob_end_clean();']])('a file from a plugin that %s the buffers is streamed, whatever its size', async (_, close) => {
  await addPlugin(site, 'downloads', `add_action( 'template_redirect', function () {
    if ( ! preg_match( '#^/download/(\\d+)/#', $_SERVER['REQUEST_URI'], $match ) ) return;
    ${close} status_header( 200 ); header( 'Content-Type: application/pdf' ); header( 'Content-Disposition: attachment; filename="a.pdf"' );
    for ( $left = $match[1]; $left--; ) echo str_repeat( "\\xFF", 1 << 20 );
    exit;
  }, 0 );`)
  for (const megabytes of [1, 12]) {
    const { status, headers, bytes } = await site.get(`/download/${megabytes}/`)
    expect([status, headers['content-disposition'], headers['cache-control'], bytes.length]).toEqual([200, 'attachment; filename="a.pdf"', 'private, no-store', megabytes << 20])
  }
})

test('what a plugin sends in place of a page is not stored if it is one visitor\'s, and opens no way to the REST API', async () => {
  await addPlugin(site, 'odd', `add_action( 'template_redirect', function () {
    isset( $_GET['start'] ) && exit( setcookie( 'id', uniqid() ) && wp_redirect( '/?id=' . uniqid() ) ? '' : '' );
    isset( $_GET['token'] ) && exit( nocache_headers() . header( 'Content-Type: text/plain' ) . uniqid() );
    isset( $_GET['ajax'] ) && wp_send_json( 'From the plugin', 200 );
  } );`)
  for (const path of ['/?start=1', '/?token=1']) expect((await site.get(path), await site.get(path)).cache, path).not.toBe(HIT)
  for (const path of ['/?ajax=1&rest_route=/wp/v2/users', '/a/wp-login.php?ajax=1']) expect((await site.get(path)).text, path).toBe('"From the plugin"')
})

test('a site names more WordPress pages by path, type or template, or all that it has no template for', async () => {
  const named = await site.otherFrontEnd({ NUXT_WORDPRESS_PAGES: '/category/*, type:page template:author' })
  const owners = (paths, frontEnd) => Promise.all(paths.map(path => ownerOf(path, frontEnd)))
  expect(await owners(['/category/wildlife/', '/about/', '/author/galley/', POST, '/'], named)).toEqual(['site', 'site', 'site', undefined, undefined])
  expect((await named.get('/about/')).text).toContain('wp-site-blocks')

  const all = await withOwnTemplates({ NUXT_WORDPRESS_PAGES: 'all' })
  expect(await owners(['/', POST, '/nothing-here/', '/tides/', '/tag/waders/', '/latest'], all)).toEqual(['site', 'site', 'site', undefined, undefined, undefined])
  expect((await all.get('/feed/')).headers['content-type']).toContain('rss')
})

test('a site\'s own template wins over a plugin\'s page that shows the post', async () => {
  await addPlugin(site, 'canvas', `add_filter( 'template_include', fn ( $file ) => is_page() ? __DIR__ . '/canvas.php' : $file );`, { 'canvas.php': '<?php wp_head(); the_post(); the_content(); wp_footer();' })
  const frontEnd = await withOwnTemplates()
  expect([await ownerOf('/tides/', frontEnd), await ownerOf('/about/', frontEnd)]).toEqual([undefined, 'canvas'])
  expect((await frontEnd.get(resolveOf('/tides/'))).json.items[0].content.rendered).toContain('The flood')
  expect((await site.get('/about/?contentType=json')).json.loop).toHaveLength(1)
})

test.each(['link', 'submenu'])('a navigation block\'s %s comes and goes with its post, and an edit to the text purges nothing', async (kind) => {
  const id = await site.php(`return wp_insert_post( array( 'post_title' => 'Linked', 'post_status' => 'publish' ) );`)
  const item = `<!-- wp:navigation-${kind} ${JSON.stringify({ id, kind: 'post-type', label: 'Linked', url: '/linked/' })} /-->`
  await addPlugin(site, 'menu', `add_filter( 'template_include', fn ( $file ) => is_page( 'about' ) ? __DIR__ . '/view.php' : $file );`, {
    'view.php': `<!DOCTYPE html><title>Menu</title><?php echo do_blocks( '<!-- wp:navigation -->${item}<!-- /wp:navigation -->' );`,
  })
  await expectPurges({ php: `$update( ${id}, array( 'post_content' => 'New' ) );`, keeps: ['/about/'] })
  for (const status of ['draft', 'publish']) await expectPurges({ php: `$update( ${id}, array( 'post_status' => '${status}' ) );`, changes: ['/about/'] })
  await expectPurges({ php: `wp_delete_post( ${id}, true );`, changes: ['/about/'] })
})

test('a plugin\'s template for comments hides what it does not show', async () => {
  const count = async () => (await site.get(resolveOf(POST))).json.comments?.items.length
  const before = await count()
  await addPlugin(site, 'talk', `add_filter( 'comments_template', fn () => __DIR__ . '/' . get_option( 'talk', 'all' ) . '.php' );`, { 'all.php': '<?php wp_list_comments();', 'none.php': '' })
  expect([before > 0, await count()]).toEqual([true, before])
  await site.php(`update_option( 'talk', 'none' );`)
  expect(await count()).toBeUndefined()
})

describe('a shop', () => {
  beforeAll(() => installShop(site))

  test('has WordPress\'s page for a product, for one request, with the front end\'s URLs, stored and compressed', async () => {
    await site.get('/')
    site.upstream.requests.length = 0
    const page = await site.get(WARE)
    expect([page.cache, page.headers['x-platen-page'], site.upstream.requests.length]).toEqual([STORED, 'shop', 1])
    expect(page.text).toMatch(/Price: 40[^]*action="\/ware\/oar\/"[^]*href="\/about\/"/)
    expect(page.text).toContain(`<link rel="canonical" href="${SITE}${WARE}"`)
    const data = JSON.parse(/var shop = (.*)</.exec(page.text)[1])
    expect(data).toEqual([`${SITE}/cart/`, ...['/wp-admin/admin-ajax.php', '/wp-json/', '/wp-admin/', '/wp-content/a.png'].map(path => site.wordpress.url + path)])
    expect(await site.get(WARE, { headers: { 'accept-encoding': 'br' } })).toMatchObject({ cache: HIT, headers: { 'content-encoding': 'br' } })
    expect((await site.get(resolveOf(WARE))).json).toMatchObject({ items: [], document: { body: '' } })
  })

  test('follows a new price', () => expectPurges({ php: `update_post_meta( $id( 'oar', 'ware' ), 'price', '45' );`, changes: [WARE, '/wares/'], keeps: [POST] }))

  test.each([
    `setcookie( 'seen', '1' )`,
    `header( 'Vary: User-Agent' )`,
    `nocache_headers()`,
    `define( 'DONOTCACHEPAGE', true )`,
  ])('does not store a page after %s', async (code) => {
    await site.plugin(`add_action( 'wp', fn () => ${code} );`)
    await site.get(WARE)
    const { status, cache, headers } = await site.get(WARE)
    expect([status, cache, headers['cache-control'], headers['set-cookie']]).toEqual([200, 'platen; fwd=uri-miss', 'no-store', undefined])
  })

  test('keeps a paid post\'s comments, and their names, out of its page and the proxy', async () => {
    const [id, comment] = await site.php(`${HELPERS} return array( $id( 'the-last-ferry' ), $wpdb->get_var( 'SELECT MAX(comment_ID) FROM wp_comments' ) );`)
    for (const path of [PAID, `/api/wp/wp/v2/comments?post=${id}`, `/api/wp/wp/v2/comments/${comment}`, `/api/wp/wp/v2/posts/${id}?_embed`]) {
      expect((await site.get(path)).text, path).not.toMatch(/Paid Commenter|paid remark/)
    }
    expect((await site.get('/api/wp/wp/v2/comments')).json.length).toBeGreaterThan(0)
  })

  test('tells a visitor that their form or their cart went nowhere, and gives back what they typed', async () => {
    const sent = await site.get(WARE, { method: 'POST', headers: { ...FORM, accept: 'text/html' }, body: 'note=%3Cb%3EGift&password=hunter2' })
    expect(sent.status).toBe(501)
    expect(sent.text).toMatch(/Nothing was sent[^]*&#60;b&#62;Gift/)
    expect(sent.text).not.toContain('hunter2')
    expect((await site.get('/wares/?add-to-cart=oar')).text).toContain('Nothing was sent')
    expect(site.frontEnd.output()).toContain('NUXT_WORDPRESS_RELAY')
  })

  test('tells a visitor whose button depends on a call that cannot reach WordPress', async () => {
    await site.plugin(`add_action( 'wp_footer', fn () => print '<button onclick="fetch(\\'/?shop-ajax=add\\', { method: \\'POST\\', body: new URLSearchParams() })">Buy now</button>' );`)
    const page = await openPage()
    await page.goto(site.frontEnd.url + WARE)
    expect(await page.getByRole('alert').count()).toBe(0)
    await page.getByRole('button', { name: 'Buy now' }).click()
    expect(await page.getByRole('alert').textContent()).toContain('Nothing was sent')
  })

  test('is named by the doctor, and left on WordPress by the theme\'s redirect, until the relay is on', async () => {
    await site.constants({ PLATEN_REDIRECT: true })
    const statuses = () => Promise.all([POST, WARE].map(async path => (await send(site.wordpress.url, path)).status))
    async function warnings(settings) {
      const found = []
      await examine(readSettings({ ...site.settings, ...settings }), site.frontEnd.url, finding => found.push(finding))
      return found.map(({ subject }) => subject).filter(subject => subject.includes('relay'))
    }
    expect([await statuses(), await warnings()]).toEqual([[301, 200], ['Corner Shop needs the relay']])

    await site.otherFrontEnd({ NUXT_WORDPRESS_RELAY: 'true' })
    await expect.poll(statuses).toEqual([301, 301])
    expect(await warnings({ NUXT_WORDPRESS_RELAY: 'true' })).toEqual([])
  })
})
