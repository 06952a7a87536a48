// Plugins' and posts' styles and scripts in a browser, on a load and after a click.
import { beforeAll, expect, test } from 'vitest'
import { addPlugin, setContent } from '../support/add-plugin'
import { logIn, useBrowser, visit } from '../support/browser'
import { useSite } from '../support/site'

const site = useSite()
const openPage = useBrowser()

const POST = '/counting-curlews/'
// Scripts call WordPress from the front end's own origin.
beforeAll(() => site.wordpress.configure({ PLATEN_FRONTEND_URL: site.frontEnd.url }))

async function open(path) {
  const page = await openPage()
  await visit(page, site.frontEnd.url + path)
  return page
}

/** Follows a link, and says whether that stayed in the app. */
async function follow(page, path) {
  await page.evaluate(() => (window.isSameDocument = true))
  await page.locator(`a[href="${path}"]`).first().click()
  await page.waitForFunction(to => location.pathname === to && document.querySelector('link[rel=canonical]')?.href.endsWith(to) && window.useNuxtApp?.().isHydrating === false, path)
  return page.evaluate(() => window.isSameDocument === true)
}
const colourOf = (page, selector) => page.locator(selector).first().evaluate(element => getComputedStyle(element).color)

test('a post\'s own scripts run after a click as on a load, on a second visit too, and its page is prefetched', async () => {
  await addPlugin(site, 'lib', '', { 'lib.js': 'var Lib = { draw: () => (document.getElementById("drawn").textContent = "Drawn") }' })
  await setContent(site, 'counting-curlews', `<!-- wp:html --><p id="drawn"></p><script>document.write('<p>Written</p>'); const once = 1</script>
    <script src="${site.wordpress.url}/wp-content/plugins/lib/lib.js"></script><script>Lib.draw()
    addEventListener('DOMContentLoaded', () => document.querySelector('main').prepend(Object.assign(document.createElement('p'), { textContent: 'Ready' })))</script><!-- /wp:html -->`)
  const page = await open('/')
  await page.locator(`a[href="${POST}"]`).first().hover()
  await page.locator('script[type=speculationrules]').waitFor({ state: 'attached' })
  for (let visits = 0; visits < 2; visits++) {
    expect(await follow(page, POST)).toBe(false)
    expect(await page.innerText('main')).toMatch(/^Ready[^]*Drawn\s+Written/)
    expect(await follow(page, '/')).toBe(false)
  }
  expect(await follow(page, '/about/')).toBe(true)
  await page.goBack()
  await page.goBack()
  await expect.poll(() => page.innerText('main')).toMatch(/^Ready/)
  expect(page.problems).toEqual([])
  await setContent(site, 'counting-curlews', 'Plain again')
})

test('styles, body classes and head tags follow a navigation in the app, and do not stay on the next page', async () => {
  await addPlugin(site, 'red', `add_action( 'wp_enqueue_scripts', fn () => is_single() && wp_enqueue_style( 'red', $url( 'red.css' ) ) );
    add_action( 'wp_head', fn () => is_single() && print '<meta name="shade" content="red">' );`, { 'red.css': '.single main h1 { color: rgb(255, 0, 0) }' })
  const state = async page => [await colourOf(page, 'main h1') === 'rgb(255, 0, 0)', await page.locator('#red-css, body.single, meta[name=shade]').count()]
  for (const first of ['/', POST]) {
    const page = await open(first)
    if (first === '/') expect(await follow(page, POST)).toBe(true)
    await expect.poll(() => state(page)).toEqual([true, 3])
    expect(await follow(page, '/about/')).toBe(true)
    await expect.poll(() => state(page)).toEqual([false, 0])
    await page.goBack()
    await expect.poll(() => state(page)).toEqual([true, 3])
    expect(page.problems).toEqual([])
  }
})

test('an unlocked post gets the styles and scripts of its content', async () => {
  await addPlugin(site, 'red', `add_shortcode( 'red', fn () => wp_enqueue_style( 'red', $url( 'red.css' ) ) . '<b id="red">Red</b>' );`, { 'red.css': '#red { color: rgb(255, 0, 0) }' })
  for (const [slug, more] of [['styled', ''], ['scripted', '<script>document.write("<i id=written>Written</i>")</script>']]) {
    await site.php(`kses_remove_filters(); wp_insert_post( array( 'post_type' => 'page', 'post_status' => 'publish', 'post_password' => 'open', 'post_title' => $args[0], 'post_content' => "[red]$args[1]" ) );`, [slug, more])
    const page = await open(`/${slug}/`)
    await page.getByLabel('Password').fill('open')
    await page.getByLabel('Password').press('Enter')
    if (more) await page.locator('#written').waitFor()
    await expect.poll(() => colourOf(page, '#red').catch(() => {})).toBe('rgb(255, 0, 0)')
  }
})

const BANNER = `add_action( 'wp_enqueue_scripts', fn () => wp_enqueue_script( 'banner', $url( 'banner.js' ), array( 'jquery' ), null, true ) );
  add_filter( 'body_class', fn ( $classes ) => array_merge( $classes, array( 'no-js' ) ) );
  add_action( 'wp_footer', fn () => print '<button id="banner">Accept</button>' );`
const BANNER_FILES = { 'banner.js': `document.body.classList.remove('no-js'); jQuery('main').prepend('<p>Early</p>')
  jQuery($ => { $('header').first().wrapInner('<div id="wrap">'); $('#banner').on('click', event => event.target.remove()) })` }

test('hydration leaves what scripts have done, and the app still works', async () => {
  await addPlugin(site, 'banner', BANNER, BANNER_FILES)
  const page = await open('/')
  for (const path of [undefined, POST]) {
    if (path) expect(await follow(page, path)).toBe(false)
    await expect.poll(() => page.locator('#wrap a, main > p:first-child:text("Early")').count()).toBeGreaterThan(2)
    expect(await page.locator('body.no-js').count()).toBe(0)
    await page.click('#banner')
    expect(await page.locator('#banner').count()).toBe(0)
  }
  await page.getByRole('link', { name: /^Reply/ }).first().click()
  await page.getByRole('heading', { name: /^Reply to/ }).waitFor()
  expect(page.problems).toEqual([])
})

test('a script that the site calls safe runs once, and the visitor stays in the app', async () => {
  await addPlugin(site, 'banner', `${BANNER} add_filter( 'platen_safe_scripts', fn () => array( 'banner' ) );`, BANNER_FILES)
  const page = await open('/')
  expect(await follow(page, POST)).toBe(true)
  await page.click('#banner')
  expect([await page.locator('#banner').count(), await page.locator('body.no-js').count(), page.problems]).toEqual([0, 0, []])
})

test('modules and fonts load, and scripts reach admin-ajax.php and the REST API', async () => {
  await addPlugin(site, 'calls', `add_action( 'wp_enqueue_scripts', function () use ( $url ) {
      wp_register_script_module( 'part', $url( 'part.js' ) );
      wp_enqueue_script_module( 'main', $url( 'main.js' ), array( 'part' ) );
      wp_enqueue_style( 'dashicons' );
    } );
    add_action( 'wp_footer', fn () => printf( '<i id="calls" class="dashicons dashicons-yes" data-urls="%s %s %s"></i>', admin_url( 'admin-ajax.php' ), admin_url( 'admin-ajax.php', 'relative' ), rest_url( 'calls/1' ) ) );
    add_action( 'wp_ajax_nopriv_call', fn () => wp_send_json( $_POST['word'] ) );
    add_action( 'rest_api_init', fn () => register_rest_route( 'calls', '/1', array( 'methods' => 'POST', 'permission_callback' => '__return_true', 'callback' => fn ( $r ) => $r['word'] ) ) );`, {
    'part.js': `export { word } from './word.js'`,
    'word.js': `export const word = 'tide'`,
    'main.js': `import { word } from 'part'
      const call = url => fetch(url, { method: 'POST', body: new URLSearchParams({ action: 'call', word }), headers: url.includes('ajax') ? { 'x-requested-with': 'x' } : {} })
      window.answers = Promise.all(document.getElementById('calls').dataset.urls.split(' ').map(url => call(url).then(response => response.json())))`,
  })
  const page = await open(POST)
  await expect.poll(() => page.evaluate(() => window.answers)).toEqual(['tide', 'tide', 'tide'])
  expect(await page.evaluate(async () => (await document.fonts.load('1em dashicons')).map(font => font.status))).toContain('loaded')
  expect([await page.locator('script[type=importmap]').count(), page.problems]).toEqual([1, []])
})

test('the image lightbox opens and closes, after a click too', async () => {
  const image = await site.php(`$id = get_post_thumbnail_id( get_page_by_path( 'a-plank-at-a-time', OBJECT, 'post' ) ); return array( $id, wp_get_attachment_url( $id ) );`)
  await setContent(site, 'about', `<!-- wp:image {"id":${image[0]},"lightbox":{"enabled":true}} --><figure class="wp-block-image"><img src="${image[1]}" alt="" class="wp-image-${image[0]}"/></figure><!-- /wp:image -->`)
  const page = await open('/')
  await follow(page, '/about/')
  await page.click('.wp-lightbox-container img')
  await page.locator('.wp-lightbox-overlay.active').waitFor()
  expect((await page.locator('.wp-lightbox-overlay').boundingBox()).height).toBe(800)
  await page.keyboard.press('Escape')
  await page.locator('.wp-lightbox-overlay').waitFor({ state: 'hidden' })
  expect(page.problems).toEqual([])
})

// It does what Antispam Bee does, and has a nonce as Akismet has.
const SPAM_FILTER = `add_filter( 'comment_form_field_comment', fn ( $html ) => strtr( $html, array( 'name="comment"' => 'name="secret"', 'id="comment"' => 'id="secret"' ) )
    . '<textarea id="comment" name="comment" hidden></textarea><script>document.getElementById("secret").id = "comment"</script>' );
  add_action( 'comment_form', fn () => wp_nonce_field( 'filter', 'filter_nonce', false ) . wp_nonce_field( 'other' ) );
  add_action( 'init', function () {
    if ( ! str_contains( $_SERVER['REQUEST_URI'], 'wp-comments-post.php' ) ) return;
    $is_spam = ! empty( $_POST['comment'] ) || ! wp_verify_nonce( $_POST['filter_nonce'] ?? '', 'filter' ) || str_contains( $_POST['secret'], 'casino' );
    $_POST['comment'] = $_POST['secret'];
    add_filter( 'pre_comment_approved', fn () => $is_spam ? 'spam' : 1 );
  } );
  add_filter( 'comment_flood_filter', '__return_false', 99 );`

test('a comment gets the verdict of a spam filter that changes the form, also from a form that lacks its fields', async () => {
  await addPlugin(site, 'filter', SPAM_FILTER)
  const verdict = text => site.php(`return $GLOBALS['wpdb']->get_var( "SELECT comment_approved FROM wp_comments WHERE comment_content = '$args'" );`, text)
  for (const [text, trap, expected] of [['Well counted', '', '1'], ['A casino', '', 'spam'], ['From a bot', 'Filled', 'spam']]) {
    const page = await open(POST)
    await page.getByLabel('Comment', { exact: true }).fill(text)
    await page.getByLabel('Name').fill('Wader')
    await page.getByLabel('Email').fill('wader@example.com')
    await page.locator('textarea[name=comment]').evaluate((element, value) => (element.value = value), trap)
    await page.getByRole('button', { name: 'Post comment' }).click()
    await expect.poll(() => verdict(text)).toBe(expected)
    expect(page.problems).toEqual([])
  }
  for (const [content, expected] of [['From my own form', '1'], ['My own casino', 'spam']]) {
    const body = String(new URLSearchParams({ form: 'comment', post: await site.id('counting-curlews'), name: 'Own', email: 'own@example.com', content }))
    await site.get(POST, { method: 'POST', body, headers: { 'content-type': 'application/x-www-form-urlencoded', 'accept': 'application/json' } })
    expect(await verdict(content)).toBe(expected)
  }
})

test('the Platen screen lists what a plugin adds, and switches it off', async () => {
  await addPlugin(site, 'banner', BANNER, BANNER_FILES)
  expect((await site.get(POST)).text).toContain('id="banner"')
  const page = await openPage()
  await logIn(page, site.wordpress, 'admin.php?page=platen')
  await expect.poll(() => page.locator('#platen-additions tr', { hasText: 'The banner plugin' }).innerText()).toMatch(/—\s+\d+ KB\s+35 B/)
  await page.getByLabel('The banner plugin').uncheck()
  await page.getByRole('button', { name: 'Save these switches' }).click()
  await page.getByText('The switches were saved.').waitFor()
  expect((await site.get(POST)).text).not.toContain('banner')
})

test('a playlist lists its tracks in WordPress\'s player', async () => {
  const ids = await site.php(`return array_map( fn ( $name ) => wp_insert_attachment( array( 'post_title' => $name, 'post_mime_type' => 'audio/mpeg' ), "$name.mp3" ), array( 'Gulls', 'Geese' ) );`)
  await setContent(site, 'about', `[playlist ids="${ids}"]`)
  const page = await open('/')
  await follow(page, '/about/')
  await page.locator('.mejs-container').waitFor()
  expect(await page.locator('.wp-playlist-item').allInnerTexts()).toEqual([expect.stringContaining('Gulls'), expect.stringContaining('Geese')])
})
