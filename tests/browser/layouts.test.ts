import { join } from 'node:path'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { layOutAsBedrock } from '../../scripts/wordpress/layouts'
import { addPlugin, setContent, writeFiles } from '../support/add-plugin'
import { useBrowser, visit } from '../support/browser'
import { send } from '../support/http'
import { HIT, sign, useSite } from '../support/site'

// Bedrock, read at an internal address that lacks `/wp`, with the front end under `/blog` behind a proxy.
const site = useSite({ basePath: '/wp' })
const openPage = useBrowser()
let [constants, home, front] = []

beforeAll(async () => {
  [home, front] = [new URL(site.wordpress.url).origin, `${site.webhooks.url}/blog`]
  constants = { ...await layOutAsBedrock(site.wordpress), PLATEN_FRONTEND_URL: front }
  await site.wordpress.configure(constants)
  await writeFiles(join(site.wordpress.dir, 'public'), {
    'ads.txt': 'ads',
    '.env': 'SECRET=1',
    '.well-known/security.txt': 'Contact',
    'downloads/report.pdf': '%PDF',
    'forum/index.php': '<?php echo "<h1>The forum</h1>";',
    'order.php': '<?php echo "An order";',
    'wp-config.php': '<?php',
  })
  await site.frontEnd.stop()
  site.frontEnd = await site.launch({ NUXT_APP_BASE_URL: '/blog/', NUXT_PUBLIC_SITE_URL: site.webhooks.url, NUXT_WORDPRESS_URL: site.upstream.url, NUXT_WORDPRESS_RELAY: 'true' })
  site.sendPurge = (tags, body = JSON.stringify({ tags })) => site.get('/blog/api/purge', { method: 'POST', headers: sign(site.wordpress.secret, body), body })
})

const get = (path, options) => site.get(`/blog${path}`, options)
const outsideBase = html => [...html.matchAll(/\s(?:href|src|action)="(\/(?!blog\/)[^"]*)/g)].map(match => match[1])

test('links, files, the icon and the head keep the base, on a load and after a navigation', async () => {
  const image = await site.php(`return wp_make_link_relative( wp_get_attachment_url( get_post_thumbnail_id( $args ) ) );`, await site.id('counting-curlews'))
  await setContent(site, 'about', `<a href="${home}/tides/">Whole</a> <a href="/the-last-ferry/">Bare</a> <a href="${home}/forum/">Forum</a> <img id="bare" src="${image}" alt="">
    <!-- wp:archives {"displayAsDropdown":true} /-->`)
  for (const path of ['/', '/about/', '/counting-curlews/', '/category/wildlife/', '/?s=tide', '/no-such-page/']) expect([path, outsideBase((await get(path)).text)]).toEqual([path, []])
  expect((await get('/about/')).text).toContain(`<link rel="canonical" href="${front}/about/">`)

  const page = await openPage()
  await visit(page, `${front}/tides/`)
  await page.evaluate(() => useNuxtApp().$router.push('/about/'))
  await expect.poll(() => page.$eval('#bare', ({ naturalWidth }) => naturalWidth).catch(() => 0)).toBeGreaterThan(0)
  await page.getByRole('link', { name: 'Bare' }).click()
  await page.waitForURL(`${front}/the-last-ferry/`)
  await page.goBack()
  await page.locator('.wp-block-archives select').selectOption({ index: 1 })
  // WordPress's script and the app may both start this navigation, and `waitForURL` fails on the one that is dropped.
  await expect.poll(() => page.url()).toMatch(/\/blog\/\d{4}\/\d\d\/$/)
  await page.waitForLoadState()
  await page.goBack()
  await page.getByRole('link', { name: 'Forum' }).click()
  await page.getByRole('heading', { name: 'The forum' }).waitFor()
  expect([page.url(), page.problems.filter(problem => !problem.includes('404'))]).toEqual([`${home}/forum/`, []])
})

test('redirects, feeds, sitemaps, JSON and the proxy keep the base', async () => {
  const located = async path => (await site.get(path)).headers.location
  expect(await Promise.all(['/blog', '/blog?p=1', '/blog/about', '/blog/about?contentType=json'].map(located)))
    .toEqual(['/blog/', '/blog/?p=1', '/blog/about/', '/blog/about/?contentType=json'])
  expect((await site.get('/blogroll/')).status).toBe(404)
  expect((await get('/feed/')).text).toContain(`<link>${front}/counting-curlews/</link>`)
  expect((await get('/wp-sitemap.xml')).text).toMatch(new RegExp(`href="${front}/wp-sitemap-index.xsl"[^]*<loc>${front}/wp-sitemap-posts`))
  expect((await get('/api/wp/wp/v2/posts?per_page=1')).headers.link).toBe('</blog/api/wp/wp/v2/posts?per_page=1&page=2>; rel="next"')

  const page = await openPage()
  await visit(page, `${front}/about/`)
  await Promise.all([page.waitForRequest(request => request.isNavigationRequest() && request.url() === `${front}/robots.txt`), page.evaluate(() => void useNuxtApp().$router.push('/robots.txt'))])
})

test('an edit purges, a preview shows, and a comment arrives with scripts and without', async () => {
  const id = await site.id('counting-curlews')
  await get('/counting-curlews/')
  expect((await get('/counting-curlews/')).cache).toBe(HIT)
  const preview = await site.php(`wp_set_current_user( 1 ); update_option( 'comment_previously_approved', 0 );
    wp_update_post( array( 'ID' => $args, 'post_title' => 'Under a path', 'comment_status' => 'open' ) );
    $draft = wp_insert_post( array( 'post_title' => 'A draft under a path' ) );
    return array( get_preview_post_link( $draft ), LOGGED_IN_COOKIE . '=' . urlencode( wp_generate_auth_cookie( 1, time() + 99, 'logged_in' ) ) );`, id)
  expect((await get('/counting-curlews/')).text).toContain('Under a path')
  const { headers: { location } } = await send(home, preview[0].replace(home, ''), { headers: { cookie: preview[1] } })
  expect([location.startsWith(`${front}/?`), await (await fetch(location)).text()]).toEqual([true, expect.stringContaining('A draft under a path')])

  await site.plugin(`add_filter( 'wp_is_comment_flood', '__return_false', 99 );`)
  for (const javaScriptEnabled of [true, false]) {
    const page = await openPage({ javaScriptEnabled })
    await (javaScriptEnabled ? visit(page, `${front}/counting-curlews/`) : page.goto(`${front}/counting-curlews/`))
    for (const [name, value] of Object.entries({ content: `Scripts: ${javaScriptEnabled}`, name: 'A', email: 'a@example.com' })) await page.fill(`#respond [name=${name}]`, value)
    await page.getByRole('button', { name: 'Post comment' }).click()
    await page.locator('.comment-thread').getByText(`Scripts: ${javaScriptEnabled}`).waitFor()
    await page.waitForURL(/\/blog\/counting-curlews\/#comment-\d+$/)
  }
})

test('a plugin\'s page, its files and its calls work', async () => {
  await addPlugin(site, 'kiosk', `add_action( 'wp_ajax_nopriv_kiosk', fn () => wp_send_json( 'answered' ) );
    add_action( 'template_redirect', function () use ( $url ) {
      if ( ! is_page( 'tides' ) ) return;
      printf( '<link rel="stylesheet" href="%s"><script src="%s"></script><a href="/about/">A</a><form action="%s"></form>', $url( 'a.css' ), includes_url( 'js/utils.js' ), admin_url( 'admin-ajax.php' ) );
      exit;
    } );`, { 'a.css': 'a{}' })
  const urls = [...(await get('/tides/')).text.matchAll(/(?:href|src|action)="([^"]*)/g)].map(match => match[1])
  expect(urls).toEqual(['/blog/_wp/app/plugins/kiosk/a.css', '/blog/_wp/wp/wp-includes/js/utils.js', '/blog/about/', `${front}/wp-admin/admin-ajax.php`])
  expect(await Promise.all(urls.slice(0, 2).map(async url => (await site.get(url)).status))).toEqual([200, 200])
  expect((await get('/wp-admin/admin-ajax.php?action=kiosk')).text).toBe('"answered"')
})

test.each(['/ads.txt', '/downloads/report.pdf?a=1', '/.well-known/security.txt', '/forum/', '/forum', '/forum/topic/7?page=2', '/order.php', '/wp/readme.html'])(
  '%s is on WordPress\'s host, and leads there',
  async (path) => {
    const { status, headers } = await get(path, { headers: { accept: 'text/html' } })
    expect([status, headers.location]).toEqual([302, home + path])
  },
)

test('a form reaches another application, with the relay and without', async () => {
  const without = await site.otherFrontEnd({ NUXT_APP_BASE_URL: '/blog/' })
  for (const frontEnd of [site.frontEnd, without]) {
    const { status, headers } = await frontEnd.get('/blog/forum/?a=1', { method: 'POST', headers: { 'content-type': 'application/x-www-form-urlencoded' }, body: 'b=2' })
    expect([status, headers.location]).toEqual([307, `${home}/forum/?a=1`])
  }
})

test.each(['/.env', '/wp-config.php', '/wp/wp-config.php', '/app/mu-plugins/platen.php', '/app/plugins/', '/app/plugins/none/', '/wp/none/', '/downloads/'])('%s leads nowhere', async (path) => {
  expect((await get(path)).status).toBe(404)
})

test('the theme\'s redirect does not send back what may be another application\'s', async () => {
  onTestFinished(() => site.wordpress.configure(constants))
  await site.wordpress.configure({ ...constants, PLATEN_REDIRECT: true })
  expect((await send(home, '/none/topic/7')).headers.location).toBe(`${front}/none/topic/7`)
  expect((await send(home, '/forum/topic/7')).status).toBe(404)
})

test('permalinks that end in .php are the front end\'s, and a script is still found', async () => {
  const use = structure => site.php(`update_option( 'permalink_structure', $args ); delete_option( 'rewrite_rules' );`, structure)
  onTestFinished(() => use('/%postname%/'))
  await use('/%postname%.php')
  await setContent(site, 'the-last-ferry', `<a href="${home}/wp/wp-admin/">In</a>`)
  expect((await get('/')).text).toContain('href="/blog/counting-curlews.php"')
  expect((await get('/feed')).text).toContain(`<link>${front}/counting-curlews.php</link>`)
  const { text } = await get('/the-last-ferry.php')
  for (const part of [`rel="canonical" href="${front}/the-last-ferry.php"`, `href="${home}/wp/wp-admin/"`]) expect(text).toContain(part)
  expect((await get('/order.php')).headers.location).toBe(`${home}/order.php`)
})

test('an https site that is read over plain HTTP gives no http:// URL', async () => {
  await site.plugin(`add_filter( 'platen_site_fields', fn () => array( content_url( 'a.css' ), includes_url( 'a.png' ), plugins_url( 'a.js' ) ) );
    add_action( 'rest_api_init', fn () => register_rest_field( 'post', 'asset', array( 'get_callback' => fn () => plugins_url( 'a.js' ) ) ) );`)
  onTestFinished(() => site.wordpress.configure(constants))
  await site.wordpress.configure({ ...constants, WP_HOME: 'https://cms.test', WP_SITEURL: 'https://cms.test/wp', WP_CONTENT_URL: 'https://cms.test/app' })
  await site.purge(['all'])
  for (const path of ['/api/wp/platen/v1/site', '/api/wp/wp/v2/posts?_embed', '/counting-curlews/']) {
    const text = (await get(path)).text.replaceAll('\\', '')
    expect([path, text.includes('https://cms.test/app/'), text.match(/http:\/\/cms\.test[^"]*/g)]).toEqual([path, true, null])
  }
})
