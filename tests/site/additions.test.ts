// What plugins print and enqueue, as it reaches a page's HTML.
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { compareHeads, readHead } from '../../cli/parity/head'
import { addPlugin, setContent, writeFiles } from '../support/add-plugin'
import { send } from '../support/http'
import { HIT, useSite } from '../support/site'

const SITE = 'https://www.example.com'
const POST = '/counting-curlews/'
const site = useSite({ settings: { NUXT_PUBLIC_SITE_URL: SITE } })

const html = async (path = POST) => (await site.get(path)).text.replace(/<script type="application\/json"[^]*?<\/script>/, '')
const all = (text, pattern) => [...text.matchAll(pattern)].map(match => match[1] ?? match[0])
const printing = (hook, text, priority = 10) => `add_action( '${hook}', function () { ?>${text}<?php }, ${priority} );`
const askWordPress = (path, headers) => send(site.wordpress.url, `/index.php?rest_route=/platen/v1/resolve&_platen=1&path=${path}`, { headers })

async function useClassicTheme(functions) {
  const folder = join(site.wordpress.wordpressDir, 'wp-content/themes/plain')
  await writeFiles(folder, { 'style.css': '/* Theme Name: Plain */', 'index.php': '<?php', 'functions.php': `<?php ${functions}` })
  const before = await site.php(`$before = get_stylesheet(); switch_theme( 'plain' ); return $before;`)
  onTestFinished(() => site.php(`switch_theme( $args );`, before))
}

test('a site with no such plugin gets nothing more', async () => {
  for (const path of [POST, '/', '/nothing-here/']) {
    const { json } = await site.get(`/api/wp/platen/v1/resolve?path=${path}`)
    expect([json.additions, json.head?.seo, json.comments?.fields ?? undefined]).toEqual([undefined, undefined, undefined])
    expect(await html(path)).not.toMatch(/<body [^>]*class|__platenWork|\/_wp\//)
  }
})

test('a plugin\'s head tags replace Platen\'s of their kind, as text and with the front end\'s URLs', async () => {
  await addPlugin(site, 'tags', printing('wp_head', `<title>Mud &amp; more</title><META NAME='Description' content='5 &lt; 6 "so"' onload="x">
    <meta name=robots content="noindex, follow"><meta name="verify" content="a"><meta name="verify" content="b"><link rel="icon" href="/i.png">
    <link rel="alternate" hreflang="fr" href="<?= home_url( '/fr/' ) ?>"><script type="application/ld+json">{"@id":"<?= home_url( '/#x' ) ?>"}</script>`))
  const page = await html()
  expect(all(page, /<title>(.*?)</g)).toEqual(['Mud &amp; more'])
  expect(all(page, /<meta name="(?:description|robots|verify)" content="([^"]*)"/g)).toEqual(['noindex, follow', '5 &lt; 6 &quot;so&quot;', 'a', 'b'])
  expect(all(page, /<link rel="(?:icon|canonical|alternate" hreflang="fr)" href="([^"]*)"/g).sort()).toEqual(['/i.png', SITE + POST, `${SITE}/fr/`])
  expect(all(page, /ld\+json">(.*?)</g)).toEqual([`{"@id":"${SITE}/#x"}`])
  expect(page).toContain('property="og:title"')
  expect(page).not.toContain('onload')
  // An older front end would drop all of its own tags for these.
  expect((await askWordPress(POST)).json.head).toMatchObject({ robots: 'noindex, follow' })
  expect((await askWordPress(POST)).json.head.seo).toBeUndefined()
})

test('a site that discourages search engines says so, even if a plugin removes every filter on that', async () => {
  await site.plugin(`add_filter( 'pre_option_blog_public', '__return_zero' ); add_action( 'wp_head', fn () => remove_all_filters( 'wp_robots' ), 0 );`)
  expect(all(await html(), /name="robots" content="([^"]*)"/g)).toEqual(['noindex'])
})

const ENQUEUES = `add_action( 'wp_enqueue_scripts', function () use ( $url ) {
    wp_register_style( 'base', $url( 'base.css' ) );
    wp_enqueue_style( 'look', $url( 'look.css' ), array( 'base' ), '2' );
    wp_add_inline_style( 'look', '.inline{}' );
    wp_enqueue_script( 'app', $url( 'app.js' ), array( 'jquery-core' ), null, true );
    wp_localize_script( 'app', 'appData', array( 'text' => '</script>', 'later' => $url( 'later.css' ) ) );
  } );
  add_filter( 'body_class', fn ( $classes ) => array_merge( $classes, array( 'has-look' ) ) );
  ${printing('wp_body_open', '<i id="top"></i>')} ${printing('wp_footer', `<a id="bottom" href="<?= home_url( '/about/' ) ?>">About</a>`)}`
const FILES = { 'base.css': '', 'look.css': 'a{}', 'app.js': '1' }

test('styles, scripts, markup and body classes come in WordPress\'s order, and none of the theme\'s', async () => {
  await useClassicTheme(`add_action( 'wp_enqueue_scripts', fn () => wp_enqueue_style( 'fonts', 'https://fonts.example/a.css' ) );
    add_action( 'init', fn () => wp_enqueue_script( 'nav', get_theme_file_uri( 'nav.js' ) ) );
    add_filter( 'body_class', fn ( $classes ) => array_merge( $classes, array( 'of-theme' ) ) ); ${printing('wp_footer', '<p id="credits"></p>')}`)
  await addPlugin(site, 'look', ENQUEUES, FILES)
  const page = await html()
  expect(all(page, / id=['"]([\w-]+-(?:css|js)(?:-extra)?|top|bottom|credits|main)['"]/g))
    .toEqual(['base-css', 'look-css', 'look-inline-css', 'jquery-core-js', 'top', 'main', 'bottom', 'app-js-extra', 'app-js'])
  expect(/<body\s+class="([^"]*)"/.exec(page)[1].split(' ')).toSatisfy(names => names.includes('has-look') && names.includes('single') && !/theme/.test(names.join()))
  expect(page).toContain('href="/about/">About')
  expect(page).toContain('"later":"/_wp/wp-content/plugins/look/later.css"')
  expect(page).not.toMatch(/emoji|admin-bar|global-styles/)
  expect(site.upstream.requests.filter(({ url }) => url.includes('resolve'))).toHaveLength(1)
  expect(await html('/nothing-here/')).toContain('id="bottom"')
})

test('a block theme renders the content before the head, and a classic one after it', async () => {
  await addPlugin(site, 'order', `add_filter( 'the_content', fn ( $html ) => $html . ( did_action( 'wp_head' ) ? 'AfterHead' : 'BeforeHead' ) );`)
  expect(await html()).toContain('BeforeHead')
  await useClassicTheme('')
  expect(await html()).toContain('AfterHead')
})

test('a plugin\'s part is left out when it is switched off, by the option or the filter, and its head tags stay', async () => {
  await addPlugin(site, 'look', ENQUEUES + printing('wp_head', '<meta name="kept" content="1">'), FILES)
  const shown = async () => all(await html(), /look-css|jquery-core-js|has-look|id="top"|name="kept"/g).length
  expect(await shown()).toBe(5)
  onTestFinished(() => site.php(`update_option( 'platen_additions', array( 'default' => true ) );`))
  await site.php(`update_option( 'platen_additions', array( 'look' => false ) );`)
  expect(await shown()).toBe(1)
  await site.plugin(`add_filter( 'platen_additions', fn ( $is_on, $plugin ) => 'look' === $plugin, 10, 2 );`)
  expect(await shown()).toBe(5)
})

test.each([
  ['throws', `add_action( 'wp_enqueue_scripts', function () { echo '<b>Half'; throw new Error( 'Oops' ); } );`],
  ['exits', `add_action( 'wp_head', fn () => exit( '<b>Half' ), 5 );`],
  ['calls wp_die()', `add_action( 'wp_enqueue_scripts', fn () => wp_die( 'Half' ) );`],
  ['leaves a script open', printing('wp_body_open', '<script>Half(')],
  ['leaves a comment open', printing('wp_head', '<!-- Half', 5)],
  ['leaves an attribute open', printing('wp_footer', '<div class="Half>', 5)],
])('a plugin that %s loses its own part, and the log names it', async (_, code) => {
  await addPlugin(site, 'look', ENQUEUES, FILES)
  await addPlugin(site, 'faulty', code)
  const logged = site.phpLog().length
  const page = await html()
  expect(page).not.toContain('Half')
  expect(all(page, /look-css|id="top"|id="bottom"|app-js"|On one Sunday a month, at the top of the tide, every roost[^"]*?<\/p>/g)).toHaveLength(5)
  expect(site.phpLog().slice(logged)).toContain('plugins/faulty')
  expect((await site.get(POST)).cache).toBe(HIT)
})

test('a page survives two plugins that exit, unbalanced tags, and closed output buffers', async () => {
  await addPlugin(site, 'faulty', `${printing('wp_body_open', '</div><div id="open"><p>Text')}
    add_action( 'wp_head', function () { while ( ob_get_level() ) ob_end_flush(); echo 'Out'; flush(); } );
    add_action( 'wp_footer', fn () => exit, 30 ); add_action( 'wp_footer', fn () => exit, 31 );`)
  expect(await html()).toMatch(/<body[^>]*><div id="open"><p>Text<\/p><\/div><div id="__nuxt">[^]*On one Sunday/)
  expect((await site.get(POST)).cache).toBe(HIT)
  await setContent(site, 'the-last-ferry', 'Other')
  expect((await site.get(POST)).cache).toBe(HIT)
})

test('a plugin that redirects from the head hides the page', async () => {
  await addPlugin(site, 'members', `add_action( 'wp_head', fn () => is_single() && wp_redirect( home_url( '/about/' ) ) && exit );`)
  expect(await site.get(POST)).toMatchObject({ status: 302, headers: { location: '/about/' }, text: expect.not.stringContaining('Sunday') })
})

test('a sitemap survives closed buffers, with its stylesheet, and an empty or broken one is not stored', async () => {
  await addPlugin(site, 'map', `add_action( 'init', function () use ( $url ) {
    if ( ! preg_match( '#^/(\\w+)\\.xml#', $_SERVER['REQUEST_URI'], $name ) ) return;
    while ( ob_get_level() ) ob_end_clean();
    header( 'Content-Type: text/xml' );
    $whole = '<?xml version="1.0"?><?xml-stylesheet href="' . strstr( $url( 'map.xsl' ), '//' ) . '"?><urlset><loc>' . home_url( '/é/' ) . '</loc></urlset>';
    exit( array( 'whole' => $whole, 'broken' => substr( $whole, 0, -5 ), 'empty' => '' )[ $name[1] ] );
  } );`, { 'map.xsl': '<stylesheet/>' })
  const twice = path => site.get(path).then(() => site.get(path))
  expect(await twice('/whole.xml')).toMatchObject({
    cache: HIT,
    text: `<?xml version="1.0"?><?xml-stylesheet href="${SITE}/wp-content/plugins/map/map.xsl"?><urlset><loc>${SITE}/%C3%A9/</loc></urlset>`,
  })
  expect(await site.get('/wp-content/plugins/map/map.xsl')).toMatchObject({ status: 200, text: '<stylesheet/>' })
  for (const path of ['/broken.xml', '/empty.xml']) expect((await twice(path)).cache, path).not.toBe(HIT)
})

test('the front end serves plugins\' styles, scripts and fonts, and no other file', async () => {
  const files = { 'a.css': `@font-face{src:url(${site.wordpress.url}/wp-content/plugins/files/f.woff2)}`, 'f.woff2': Buffer.from([0, 255, 128]), 'data.json': '{}', '.hidden.js': '' }
  await addPlugin(site, 'files', '', files)
  const get = file => site.get(`/_wp/wp-content/plugins/files/${file}`)
  expect(await get('a.css?ver=1')).toMatchObject({ text: '@font-face{src:url(/_wp/wp-content/plugins/files/f.woff2)}', headers: { 'content-type': 'text/css; charset=utf-8' } })
  expect((await get('a.css?ver=1&rest_route=/')).cache).toBe(HIT)
  expect((await get('f.woff2')).bytes).toEqual(files['f.woff2'])
  expect(await get('data.json')).toMatchObject({ status: 302, headers: { location: `${site.wordpress.url}/wp-content/plugins/files/data.json` } })
  site.upstream.requests = []
  for (const file of ['.hidden.js', '../../../wp-config.php', '%2e%2e/x.js', 'plugin.php/x.css', 'plugin.%70hp/x.css']) expect((await get(file)).status, file).toBe(404)
  expect((await site.get('/_wp/wp-admin/js/common.js')).status).toBe(404)
  expect(site.upstream.requests).toEqual([])
  expect((await get('missing.js')).status).not.toBe(200)
})

test('a preview gets no script that could pass its address on', async () => {
  await addPlugin(site, 'stats', `${ENQUEUES} ${printing('wp_head', '<script>track()</script>')}
    add_action( 'wp_enqueue_scripts', fn () => wp_enqueue_script( 'stats', 'https://stats.example/t.js' ) );
    add_action( 'wp_enqueue_scripts', fn () => wp_register_script( 'tag', false ) && wp_add_inline_script( 'tag', 'track()' ) && wp_enqueue_script( 'tag' ) );`, FILES)
  const link = await site.php(`return ( new Platen\\Content\\Preview_Token( wp_insert_post( array( 'post_title' => 'Draft' ) ), 1, 0, null ) )->url( '' );`)
  const scripts = async path => all(await html(path), /track\(\)|stats-js|app-js"/g)
  expect(await scripts(POST)).toHaveLength(4)
  expect(await scripts(link.replace(/^\w+:\/\/[^/]+/, ''))).toEqual(['app-js"'])
})

test('a call from the front end\'s origin to admin-ajax.php is nobody\'s, whatever its cookies', async () => {
  await site.plugin(`foreach ( array( 'wp_ajax_who', 'wp_ajax_nopriv_who' ) as $hook ) add_action( $hook, fn () => exit( 'User ' . get_current_user_id() ) );`)
  const cookie = await site.php(`return AUTH_COOKIE . '=' . wp_generate_auth_cookie( 1, time() + 99 ) . '; ' . LOGGED_IN_COOKIE . '=' . wp_generate_auth_cookie( 1, time() + 99, 'logged_in' );`)
  const ask = origin => send(site.wordpress.url, '/wp-admin/admin-ajax.php?action=who', { headers: { cookie, origin } })
  expect(await ask(site.webhooks.url)).toMatchObject({ text: 'User 0', headers: { 'access-control-allow-origin': site.webhooks.url } })
  expect((await ask(site.wordpress.url)).text).toBe('User 1')
  expect((await ask('https://elsewhere.example')).headers['access-control-allow-origin']).toBeUndefined()
})

test('the parity check names head tags that differ, and plugins\' files that a page lacks', async () => {
  await addPlugin(site, 'look', `${ENQUEUES} add_action( 'wp_head', fn () => Platen\\Core\\Front_End_Request::is_current() || print '<meta name="description" content="Theme">' );`, FILES)
  const heads = async () => Promise.all([send(site.wordpress.url, POST), site.get(POST)]).then(pages => compareHeads(...pages.map(({ text }) => readHead(text, url => new URL(url).pathname))))
  expect(await heads()).toEqual(['description “Theme”', expect.stringMatching(/^description “Three people[^;]*$/)])
  await site.plugin(`add_filter( 'platen_additions', '__return_false' );`)
  expect((await heads())[1]).toMatch(/lacks look\/app.js; lacks look\/base.css; lacks look\/look.css$/)
})

test('the parity check expects no files of a plugin\'s block in the theme\'s header, unless the content has that block too', async () => {
  await addPlugin(site, 'cart', `add_action( 'init', function () use ( $url ) {
      wp_register_style( 'cart', $url( 'cart.css' ) );
      wp_register_script( 'cart', $url( 'cart.js' ) );
      wp_register_script_module( 'cart', $url( 'module.js' ) );
      register_block_type( 'shop/cart', array( 'style_handles' => array( 'cart' ), 'view_script_handles' => array( 'cart' ), 'view_script_module_ids' => array( 'cart' ),
        'block_hooks' => array( 'core/site-title' => 'after' ), 'render_callback' => fn () => '<b>Cart</b>' ) );
    } );`, { 'cart.css': '', 'cart.js': '', 'module.js': '' })
  const files = ({ text }) => readHead(text, url => url).files.sort()
  const compared = () => send(site.wordpress.url, '/tides/', { headers: { 'x-platen-parity': '1' } })
  const own = ['cart/cart.css', 'cart/cart.js', 'cart/module.js']

  expect(files(await send(site.wordpress.url, '/tides/'))).toEqual(own)
  expect([files(await compared()), (await compared()).headers['cache-control']]).toEqual([[], expect.stringContaining('no-cache')])
  expect((await compared()).text).toContain('<!-- platen:template-block shop/cart --><b>Cart</b>')

  await setContent(site, 'tides', '<!-- wp:shop/cart /-->')
  expect([files(await compared()), files(await site.get('/tides/'))]).toEqual([own, own])

  // The theme's search shows whole posts, and Platen's shows excerpts.
  const search = await send(site.wordpress.url, '/?s=tides', { headers: { 'x-platen-parity': '1' } })
  expect([search.text.includes('cart/cart.js'), files(search)]).toEqual([true, []])
})

test('what a plugin sets up as the REST server starts stays off the page, as it does in the theme', async () => {
  await addPlugin(site, 'builder', `add_action( 'rest_api_init', function () use ( $url ) {
      add_action( 'wp_enqueue_scripts', fn () => wp_enqueue_script( 'editor', $url( 'editor.js' ) ) );
      add_action( 'wp_footer', fn () => print '<p>For the editor</p>' );
    } );
    add_action( 'wp_footer', fn () => print '<p>For visitors</p>' );`, { 'editor.js': '' })
  for (const page of [(await send(site.wordpress.url, POST)).text, await html()]) expect(all(page, /editor\.js|For the editor|For visitors/g)).toEqual(['For visitors'])
})
