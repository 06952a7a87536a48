import { existsSync, readFileSync } from 'node:fs'
import { cp, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest'
import { compareSites } from '../../cli/parity/compare'
import { openUrlList } from '../../server/export-job/url-list'
import { readSettings } from '../../server/settings/settings'
import { addPlugin, writeFiles } from '../support/add-plugin'
import { useBrowser, visit } from '../support/browser'
import { app, exportAgain, filesIn, generate, serveFiles } from '../support/export'
import { asEnvFile } from '../support/live-services'
import { postIds, useSite } from '../support/site'

const site = useSite()
const open = useBrowser()
const GREEK = `/${encodeURIComponent('θάλασσα')}/`
const SEARCHES = ['the', 'tide', 'Curlew', 'sea wall', 'tide -ferry', 'cafe', 'θαλασσα', '京都', 'secondleaf', 'quay', 'hiddenword']

let dir, host, settings, exported, ids
let mostAtOnce = 0
const read = file => readFileSync(join(dir, file), 'utf8')
const elsewhere = name => join(site.wordpress.dir, name)

beforeAll(async () => {
  await writeFile(join(site.wordpress.wordpressDir, 'wp-content/mu-plugins/places.php'), `<?php add_action( 'init', function () {
    register_post_type( 'place', array( 'public' => true, 'has_archive' => 'places' ) );
    add_theme_support( 'post-formats', array( 'aside' ) );
    add_rewrite_rule( '^unlisted/?$', 'index.php?post_type=place', 'top' );
  } );
  add_action( 'wp_enqueue_scripts', function () {
    if ( ! is_singular( 'place' ) ) return;
    wp_enqueue_style( 'dashicons' );
    wp_enqueue_script_module( 'quay', WPMU_PLUGIN_URL . '/quay/main.js' );
  } );`)
  await writeFiles(join(site.wordpress.wordpressDir, 'wp-content/mu-plugins/quay'), { 'main.js': `import './part.js'`, 'part.js': `document.body.dataset.ran = 'yes'` })
  await writeFile(join(site.wordpress.wordpressDir, 'wp-content/uploads/tide table.pdf'), 'High water')
  ids = await site.php(`
    // The quickest theme, for the parity check.
    switch_theme( 'twentytwentythree' );
    // The demo's pages may share a second, and the order of a tie is the database's choice.
    foreach ( get_pages() as $page ) wp_update_post( array( 'ID' => $page->ID, 'post_date' => gmdate( 'Y-m-d H:i:s', time() - 60 * $page->ID ) ) );
    $add = fn ( $title, $content, $more = array() ) => wp_insert_post( $more + array(
      'post_title' => $title, 'post_content' => $content, 'post_status' => 'publish', 'post_author' => 1, 'post_date' => '2020-01-02 03:04:05',
    ) );
    $ids = array(
      'greek' => $add( 'θάλασσα', 'A café in 東京都. <code>(/wp-content/uploads/said.png)</code> <a href="/unlisted/">More</a> <a href="/gone/">Gone</a> <a href="/picks">Picks</a> <a href="/feed/">Feed</a>
        <a href="/wp-content/uploads/tide%20table.pdf">Table</a> <a href="' . content_url( 'uploads/lost.pdf' ) . '">Lost</a>' ),
      'long' => $add( 'Long', 'Firstleaf<!--nextpage-->Secondleaf' ),
      'locked' => $add( 'Locked', 'Hiddenword', array( 'post_password' => 'open-sesame' ) ),
      'renamed' => $add( 'First name', 'Renamed' ),
      'place' => $add( 'Quay', 'Stone', array( 'post_type' => 'place' ) ),
    );
    // The order of posts with one date is the database's own.
    foreach ( get_pages() as $page ) wp_update_post( array( 'ID' => $page->ID, 'post_date' => gmdate( 'Y-m-d H:i:s', time() - 3600 - $page->ID ) ) );
    $add( 'Unpublished', 'Hiddenword', array( 'post_status' => 'draft' ) );
    $add( 'Kept back', 'Hiddenword', array( 'post_status' => 'private' ) );
    wp_insert_comment( array( 'comment_post_ID' => $ids['locked'], 'comment_content' => 'Hiddenword' ) );
    wp_update_post( array( 'ID' => $ids['renamed'], 'post_name' => 'second-name' ) );
    set_post_format( $ids['renamed'], 'aside' );
    foreach ( array( 'page_comments' => 1, 'comments_per_page' => 1, 'rewrite_rules' => '' ) as $name => $value ) update_option( $name, $value );
    return $ids;`)

  dir = elsewhere('exported')
  host = await serveFiles(dir)
  settings = { NUXT_WORDPRESS_URL: site.upstream.url, NUXT_WORDPRESS_SECRET: site.wordpress.secret, NUXT_WORDPRESS_TIMEOUT: '120', NUXT_PUBLIC_SITE_URL: host.url }
  await writeFile(elsewhere('.env'), asEnvFile({ ...settings, ...inject('liveSettings') }))

  let atOnce = 0
  let hasFailed = false
  site.upstream.fault = async ({ url }, forward) => {
    if (!hasFailed && (hasFailed = url.includes('path=/page/2/'))) return { status: 502, bytes: 'Bad gateway' }
    mostAtOnce = Math.max(mostAtOnce, ++atOnce)
    return forward().finally(() => atOnce--)
  }
  exported = await generate(['--dotenv', elsewhere('.env')])
  expect(exported, exported.output).toMatchObject({ code: 0 })
  expect(hasFailed).toBe(true)
  await cp(join(app, '.output/public'), dir, { recursive: true })
}, 900_000)

afterAll(async () => {
  await host?.stop()
  for (const name of ['.nuxt', '.output', 'dist', 'node_modules']) await rm(join(app, name), { recursive: true, force: true })
})

describe('the output', () => {
  test('has a file for each kind of URL, linked or not, though WordPress failed once', () => {
    const pages = ['θάλασσα', 'page/2', 'page/3', 'long/2', 'place/quay', 'places', 'type/aside', '2020', '2020/01/02', 'author/galley', 'category/wildlife/birds', 'unlisted', 'picks', 'the-causeway-at-first-light/comment-page-1']
    const documents = ['feed/index.xml', 'feed/atom/index.html', 'long/feed/index.xml', 'wp-sitemap.xml', 'wp-sitemap.xsl', 'wp-sitemap-posts-place-1.xml']
    expect(filesIn(dir)).toEqual(expect.arrayContaining([...pages.map(page => `${page}/index.html`), ...documents]))
    expect(read('404.html')).toContain('Page not found')
    expect(read('feed/index.xml')).toContain(`<link>${host.url}/counting-curlews/</link>`)
    expect(read('_headers')).toContain('/*/feed/\n  Content-Type: application/rss+xml')
  })

  test('keeps the site\'s own public files, and leaves out what it ignores', () => {
    expect(read('robots.txt')).toContain('Disallow: /picks')
    expect(read('_redirects')).toMatch(/^\/shop \S+ 302\n+\/first-name\/ \/second-name\/ 301\n/)
    expect(['tag/mud', 'tag/winter/feed', 'tag/winter'].map(name => existsSync(join(dir, name)))).toEqual([false, false, true])
  })

  test('holds no secret, password or protected text', () => {
    const hidden = new RegExp(`hiddenword|open-sesame|unpublished|kept.back|${site.wordpress.secret.slice(6, 30).replaceAll('+', '\\+')}`, 'i')
    expect(filesIn(dir).filter(file => hidden.test(read(file)))).toEqual([])
    expect(read('locked/index.html')).toContain('protected by a password')
  })

  test('has the media, under whole URLs where other sites read them', () => {
    expect(read('wp-content/uploads/tide table.pdf')).toBe('High water')
    expect(read('θάλασσα/index.html')).toContain('<code>(/wp-content/uploads/said.png)</code>')
    expect(read('counting-curlews/index.html')).toContain(`property="og:image" content="${host.url}/wp-content/uploads/`)
    expect(filesIn(dir).filter(file => /\.(?:html|xml)$/.test(file) && read(file).includes('platen.invalid'))).toEqual([])
  })

  test('was made with limited load, and its log names what was left out', () => {
    // Each of the three pages at a time may read two things at once, and the list is read beside them.
    expect(mostAtOnce).toBeGreaterThan(1)
    expect(mostAtOnce).toBeLessThanOrEqual(6)
    expect(exported.output).toMatch(/Exported \d+ pages, .*1 redirects/)
    expect(exported.output).toMatch(/private or use credentials, and are left out: \/members\n/)
    expect(exported.output).toContain('Links that lead nowhere: /gone/\n')
    expect(exported.output).toContain('WordPress does not have: /wp-content/uploads/lost.pdf\n')
  })

  test('passes the parity check, but for what the site ignores and adds', { timeout: 900_000 }, async () => {
    const found = []
    const visited = await compareSites(site.wordpress.url, host.url, ({ path }) => found.push(path), { isStatic: true })
    expect(found.sort()).toEqual(['/picks', '/tag/mud/'])
    expect(visited).toEqual(expect.arrayContaining([GREEK, '/long/2/', '/page/3/', '/wp-sitemap-posts-place-1.xml']))
  })

  test('of a build for a server has none of the export\'s code', () => {
    const assets = join(dirname(inject('entry')), '../public/_nuxt')
    const hasIt = folder => filesIn(folder).some(file => file.endsWith('.js') && /platen_not_exported|platensearchprobe/.test(readFileSync(join(folder, file), 'utf8')))
    expect([hasIt(assets), hasIt(join(dir, '_nuxt'))]).toEqual([false, true])
  })
})

describe('another export', () => {
  async function usePermalinks(structure) {
    const set = value => site.php(`update_option( 'permalink_structure', $args ); delete_option( 'rewrite_rules' );`, value)
    onTestFinished(() => set('/%postname%/'))
    await set(structure)
  }
  const noRoute = { status: 404, headers: { 'content-type': 'application/json' }, bytes: '{"code":"rest_no_route","message":"No route"}' }

  test.each([['/platen/v1/', 'needs the Platen plugin'], ['/platen/v1/urls', 'too old']])('refuses a WordPress without %s', async (route, message) => {
    site.upstream.fault = ({ url }, forward) => url.includes(route) ? noRoute : forward()
    await expect(openUrlList(readSettings(settings))).rejects.toThrow(message)
  })

  test('fails and leaves no files when a page lacks a part of its data', async () => {
    site.upstream.fault = ({ url }, forward) => url.includes('per_page=2') ? { status: 500, bytes: '<title>Database error</title>' } : forward()
    const { code, output } = await exportAgain({ dir: elsewhere('failed'), routes: ['/picks'], ignore: ['/2', '/tag', '/category', '/author'], concurrency: 1 }, settings)
    expect(code).toBe(1)
    expect(output).toMatch(/Fetching \/picks failed 3 times\..*Database error/)
    expect(existsSync(elsewhere('failed'))).toBe(false)
  })

  test('has a plugin\'s pages with their styles, but none that needs a server, and nothing behind a gate', async () => {
    await addPlugin(site, 'canvas', `add_action( 'wp_enqueue_scripts', fn () => wp_enqueue_style( 'canvas', $url( 'canvas.css' ) ) );
      add_action( 'wp', fn () => is_page( 'tides' ) && nocache_headers() );
      add_filter( 'template_include', fn ( $file ) => is_page() || get_option( 'closed' ) ? __DIR__ . '/page.php' : $file );`, { 'page.php': '<?php wp_head(); ?><h1>On a canvas</h1><a href="<?php echo home_url(); ?>">Home</a>', 'canvas.css': 'h1{color:red}' })
    const job = { dir: elsewhere('owned'), ignore: ['/2', '/tag', '/category', '/author'] }
    const { code, output } = await exportAgain(job, settings)
    expect([code, output]).toEqual([0, expect.stringMatching(/WordPress pages that need a server[^]*\/tides\//)])
    expect(readFileSync(join(job.dir, 'about/index.html'), 'utf8')).toMatch(/canvas\.css[^]*On a canvas<\/h1><a href="\/">/)
    expect(filesIn(job.dir)).toContainEqual(expect.stringContaining('canvas.css'))
    expect(existsSync(join(job.dir, 'tides/index.html'))).toBe(false)

    onTestFinished(() => site.php(`delete_option( 'closed' );`))
    await site.php(`update_option( 'closed', 1 );`)
    await expect(openUrlList(readSettings(settings))).rejects.toThrow('A plugin hides this site')
  })

  test('keeps permalinks that end in .html as files, unless a post has further pages, and by default leaves the media', async () => {
    await usePermalinks('/%postname%.html')
    const out = elsewhere('html')
    const { code, output } = await exportAgain({ dir: out, ignore: ['/202', '/tag', '/category', '/author'] }, settings)
    expect(code, output).toBe(0)
    expect(filesIn(out)).toEqual(expect.arrayContaining(['second-name.html', 'first-name.html', 'long.html/index.html', 'long.html/2/index.html', 'about/index.html', 'robots.txt']))
    expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain(`src="${site.wordpress.url}/wp-content/uploads/`)
    expect(existsSync(join(out, 'wp-content/uploads'))).toBe(false)
  })

  // This empties the build folder, which the tests above use.
  test('refuses plain permalinks before it builds anything', async () => {
    await usePermalinks('')
    const { code, output } = await generate([], settings)
    expect(code).toBe(1)
    expect(output).toContain('Settings > Permalinks')
    expect(output).not.toContain('Building client')
  })

  test('lists every post of a site that fills several batches', async () => {
    onTestFinished(() => site.php(`global $wpdb; $wpdb->delete( $wpdb->posts, array( 'post_title' => 'Bulk' ) );`))
    await site.php(`global $wpdb;
      $rows = array_map( fn ( $n ) => "('place', 'Bulk', 'bulk-$n', 'publish', '', '', '', '', '')", range( 1, 450 ) );
      $wpdb->query( "INSERT INTO $wpdb->posts (post_type, post_title, post_name, post_status, post_content, post_excerpt, to_ping, pinged, post_content_filtered) VALUES " . implode( ',', $rows ) );`)
    const list = await openUrlList(readSettings(settings))
    const urls = []
    for await (const url of list.urls()) urls.push(url)
    expect(urls.filter(url => url.includes('/place/bulk-'))).toHaveLength(450)
    expect(list.progress()).toBeCloseTo(1)
  })
})

describe('with WordPress switched off, a browser', () => {
  const inWordPress = {}
  const shownIds = async page => postIds(await page.innerHTML('main'))

  async function load(path) {
    const page = await open()
    page.setDefaultTimeout(30_000)
    page.on('request', request => request.url().startsWith(host.url) || request.url().startsWith('data:') || page.problems.push(request.url()))
    await visit(page, host.url + path)
    await page.evaluate(() => (window.isSameDocument = true))
    return page
  }
  const go = (page, path) => page.evaluate(to => window.useNuxtApp().$router.push(to).then(() => {}), path)

  beforeAll(async () => {
    for (const query of SEARCHES) {
      inWordPress[query] = await site.php(`return get_posts( array( 's' => $args, 'post_type' => 'any', 'has_password' => false, 'fields' => 'ids', 'numberposts' => 6, 'orderby' => '' ) );`, query)
    }
    await site.wordpress.stop()
  })

  test('reads, pages and navigates in the app, with its pictures', async () => {
    const page = await load('/')
    await page.click('a[rel=next]')
    await expect.poll(() => shownIds(page)).toEqual(postIds(read('page/2/index.html')))
    await page.getByRole('link', { name: /last ferry/i }).click()
    await expect.poll(() => page.title()).toMatch(/^The last ferry/i)
    await expect.poll(() => page.$eval('article img', image => image.naturalWidth)).toBeGreaterThan(0)
    await page.goBack()
    await expect.poll(() => shownIds(page)).toEqual(postIds(read('page/2/index.html')))
    await go(page, '/long/')
    await page.locator('.post-paging__numbers a', { hasText: '2' }).click()
    await page.getByText('Secondleaf').waitFor()
    expect(await page.evaluate(() => window.isSameDocument)).toBe(true)
    expect(page.problems).toEqual([])
  })

  test('loads a non-ASCII address with its tracking parameters, and follows a link to a feed', async () => {
    const page = await load(`${GREEK}?utm_source=x`)
    await expect.poll(() => page.url()).toBe(`${host.url}${GREEK}?utm_source=x`)
    expect(await shownIds(page)).toEqual([ids.greek])
    expect(page.problems).toEqual([])
    await page.getByRole('link', { name: 'Feed', exact: true }).click()
    await page.waitForFunction(() => location.pathname === '/feed/' && !window.isSameDocument)
  })

  test('follows an old slug and a short link', async () => {
    for (const path of ['/first-name/', `/?p=${ids.renamed}`]) {
      const page = await open()
      await page.goto(host.url + path)
      await page.waitForURL(`${host.url}/second-name/`)
      await expect.poll(() => shownIds(page)).toEqual([ids.renamed])
    }
  })

  test('shows the 404 page at the address that was asked for, and searches from it', async () => {
    const page = await load('/no/such/page/')
    expect(page.url()).toBe(`${host.url}/no/such/page/`)
    await page.getByRole('searchbox', { name: 'Search for it' }).fill('<b>$& nothing')
    await page.keyboard.press('Enter')
    await page.getByText('Nothing was found.').waitFor()
    expect(await page.innerText('h1')).toBe('<b>$& nothing')
    expect(await page.title()).toContain('<b>$& nothing')
    await go(page, '/gone/')
    await page.getByRole('heading', { name: 'Page not found' }).waitFor()
  })

  test('finds what WordPress finds, and pages through it', async () => {
    const page = await load('/?s=the')
    await expect.poll(() => page.innerText('h1')).toBe('the')
    await page.click('a[rel=next]')
    await page.getByText(/Page 2 of/).waitFor()
    expect(page.url()).toBe(`${host.url}/?s=the&paged=2`)

    // SQLite, unlike MySQL, tells accents apart.
    const expected = { ...inWordPress, cafe: [ids.greek], θαλασσα: [ids.greek] }
    for (const query of SEARCHES) {
      await go(page, `/?${new URLSearchParams({ s: query })}`)
      await expect.poll(() => page.innerText('h1')).toBe(query)
      await expect.poll(() => shownIds(page), { message: query }).toEqual(expected[query])
    }
    expect(Object.keys(expected).filter(query => expected[query].length === 0)).toEqual(['hiddenword'])
    expect(page.problems).toEqual([])
  })

  test('says that comments, passwords and previews need a server', async () => {
    const page = await load('/the-causeway-at-first-light/')
    expect(await page.innerText('#respond')).toBe('This copy of the site cannot take new comments.')
    expect(await page.locator('#comments form, #comments a[href*=replytocom]').count()).toBe(0)
    await page.getByRole('link', { name: 'Older comments' }).click()
    await page.waitForURL(/comment-page-1/)
    await go(page, '/locked/')
    await page.getByText('This copy of the site cannot unlock it.').waitFor()
    await page.goto(`${host.url}/long/?platen_preview=token`)
    await page.getByText('This copy of the site cannot show previews.').waitFor()
    expect(await shownIds(page)).toEqual([ids.long])
  })

  test('answers the composables of a page of the site\'s own', async () => {
    const page = await load(GREEK)
    await page.getByRole('link', { name: 'Picks' }).click()
    await expect.poll(() => page.innerText('#list')).toBe('the-causeway-at-first-light counting-curlews')
    await page.getByLabel('Page').fill('2')
    await expect.poll(() => page.innerText('#list')).toBe('a-plank-at-a-time mussels-cider-and-not-much-else')
    await page.getByLabel('Page').fill('3')
    await expect.poll(() => page.innerText('#list')).toBe('platen_not_exported')
    await page.getByLabel('Slug').fill('the-last-ferry')
    await expect.poll(() => page.innerText('#post')).toMatch(/^The last ferry/)
    expect(await page.evaluate(() => window.isSameDocument)).toBe(true)
  })
})

test('a page carries the styles, fonts and modules that plugins add to it', async () => {
  expect(filesIn(join(dir, '_wp'))).toEqual(expect.arrayContaining([expect.stringMatching(/css\/dashicons.min.css$/), expect.stringMatching(/fonts\/dashicons.\w+$/)]))
  const page = await open()
  await visit(page, `${host.url}/place/quay/`)
  await page.locator('body[data-ran]').waitFor()
  expect(page.problems).toEqual([])
})
