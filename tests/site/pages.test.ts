import { expect, test } from 'vitest'
import { send } from '../support/http'
import { HIT, postIds, useSite } from '../support/site'

const site = useSite({ settings: { NUXT_PUBLIC_SITE_URL: '"https://www.example.com/"' } })

const title = html => /<title>([^<]*)/.exec(html)[1]
const paging = html => Object.fromEntries([...html.matchAll(/<a href="([^"]+)" rel="(prev|next)"/g)].map(([, href, rel]) => [rel, href]))

test.each([
  ['/', 'Slack Water – A journal of one estuary, written between tides'],
  ['/page/3/', 'Slack Water – Page 3 – A journal of one estuary, written between tides'],
  ['/category/wildlife/', 'Wildlife – Slack Water'],
  ['/tag/mud/', 'mud – Slack Water'],
  ['/author/shore-desk/page/2/', 'The Shore Desk – Page 2 – Slack Water'],
  ['/?s=samphire', 'Search Results for “samphire” – Slack Water'],
])('%s lists the posts that the theme lists', async (path, expected) => {
  // The theme's main query is its first list of posts.
  const theme = (await send(site.wordpress.url, path)).text.split('wp-block-post-template')
  const themeIds = [...theme.find(part => part.includes('<li class="wp-block-post post-')).matchAll(/<li class="wp-block-post post-(\d+)/g)]
  const page = await site.get(path)
  expect(page.status).toBe(200)
  expect(postIds(page.text)).toEqual(themeIds.map(match => Number(match[1])))
  expect(title(page.text)).toBe(expected)
})

test('paging follows the totals', async () => {
  expect(paging((await site.get('/')).text)).toEqual({ next: '/page/2/' })
  expect(paging((await site.get('/page/3/')).text)).toEqual({ prev: '/page/2/' })
  const second = await site.get('/page/2/')
  expect(paging(second.text)).toEqual({ prev: '/', next: '/page/3/' })
  expect(second.text).toContain('Page 2 of 3')
  expect((await site.get('/api/wp/platen/v1/resolve?path=/page/2/')).headers).toMatchObject({ 'x-wp-total': '14', 'x-wp-totalpages': '3' })
})

test('a post has its text, byline, terms, picture and canonical URL, and no link leads to WordPress', async () => {
  const { text } = await site.get('/the-causeway-at-first-light/?utm_source=x')
  expect(postIds(text)).toEqual([await site.id('the-causeway-at-first-light')])
  for (const part of ['thirty-one poles', 'href="/author/shore-desk/"', 'href="/tag/mud/"', '<a href="/tides/">our notes', 'alt="A sailing boat']) {
    expect(text).toContain(part)
  }
  expect(text).toContain('<link rel="canonical" href="https://www.example.com/the-causeway-at-first-light/">')
  expect(text).not.toContain(`<a href="${site.wordpress.url}`)
})

test('a nested page renders, and the menu marks it', async () => {
  const { text } = await site.get('/about/how-we-work/')
  expect(postIds(text)).toEqual([await site.id('about/how-we-work', 'page')])
  expect(text.match(/<a [^>]*aria-current="page"/g)).toEqual(['<a href="/about/how-we-work/" aria-current="page"'])
})

test.each(['/no-such-page/', '/page/4/', '/category/none/', '/?p=99999', '/%zz', '/about/%3Fs=a', '/wp-json/wp/v2/users', '/?rest_route=/wp/v2/users'])('%s is a real 404', async (path) => {
  const page = await site.get(path, { headers: { accept: 'application/json' } })
  expect([page.status, title(page.text), postIds(page.text)]).toEqual([404, 'Page not found – Slack Water', []])
})

test('a path that is not canonical redirects, with each visitor\'s own tracking parameters', async () => {
  const id = await site.id('counting-curlews')
  for (const [path, location] of [
    ['/about?utm_source=first', '/about/?utm_source=first'],
    ['/about?utm_source=second', '/about/?utm_source=second'],
    ['/about', '/about/'],
    [`/?p=${id}`, '/counting-curlews/'],
    ['//about/', '/about/'],
  ]) expect(await site.get(path)).toMatchObject({ status: 301, headers: { location } })
})

test('a slug in any spelling is one page and one cache entry', async () => {
  await site.php(`wp_insert_post( array( 'post_title' => 'Αλφα c♯', 'post_name' => 'αλφα-c♯', 'post_status' => 'publish', 'post_date' => '2001-01-01' ) );`)
  const encoded = encodeURI('/αλφα-c♯/')
  expect(title((await site.get(encoded)).text)).toBe('Αλφα c♯ – Slack Water')
  expect(await site.get(encoded.toLowerCase())).toMatchObject({ status: 200, cache: HIT })
  const { headers: { location } } = await site.get(encoded.slice(0, -1))
  expect(await site.get(location)).toMatchObject({ status: 200, cache: HIT })
})

test('titles and search terms stay text', async () => {
  await site.php(`wp_set_current_user( 1 ); wp_insert_post( array(
    'post_title' => 'It\\'s &lt;/title&gt;&lt;script&gt;x()&lt;/script&gt; & <img src=x onerror=x()>{{ 1 + 1 }}',
    'post_name' => 'odd', 'post_status' => 'publish', 'post_date' => '2001-01-01' ) );`)
  const { text } = await site.get('/odd/')
  expect(text.replace(/<!--.*?-->/g, '')).toContain('<h1 class="title">It’s &lt;/title&gt;&lt;script&gt;x()&lt;/script&gt; &amp; {{ 1 + 1 }}</h1>')
  expect(text).not.toMatch(/<script>x\(\)|onerror/)
  const search = await site.get(`/?s=${encodeURIComponent('</title><script>x()</script>')}`)
  expect(search.text).toContain('<h1 class="title">&lt;/title&gt;&lt;script&gt;x()&lt;/script&gt;</h1>')
  expect(search.text).not.toContain('<script>x()')
})

test.each(['draft', 'private', 'future', 'trash'])('a %s post is a 404, and nothing of it leaks', async (status) => {
  const id = await site.php(`return wp_insert_post( array(
    'post_title' => 'Hush', 'post_content' => 'Hush', 'post_name' => "hidden-$args", 'post_status' => $args, 'post_date' => 'future' === $args ? '2099-01-01' : '2001-01-01' ) );`, status)
  // A preview link leads to wp-admin's login, whether or not there is such a post.
  for (const [path, expected] of [[`/hidden-${status}/`, 404], [`/?p=${id}`, 404], [`/?p=${id}&preview=true`, 302]]) {
    const answer = await site.get(`/api/wp/platen/v1/resolve?path=${encodeURIComponent(path)}`)
    expect(answer.json.status).toBe(expected)
    expect(answer.text).not.toMatch(/hush|hidden/i)
  }
})

test('a protected post keeps its text to itself', async () => {
  await site.php(`wp_insert_post( array( 'post_title' => 'Locked', 'post_content' => 'Hush', 'post_password' => 'pw', 'post_status' => 'publish', 'post_date' => '2001-01-01' ) );`)
  const { status, text } = await site.get('/locked/')
  expect([status, text.includes('protected by a password'), text.includes('Hush')]).toEqual([200, true, false])
})

test('a post shows what the REST API would hold back: its author, a draft\'s image and 45 tags', async () => {
  await site.plugin(`add_filter( 'rest_endpoints', fn ( $routes ) => array_filter( $routes, fn ( $route ) => 0 !== strpos( $route, '/wp/v2/users' ), ARRAY_FILTER_USE_KEY ) );`)
  await site.php(`
    $image = get_post_thumbnail_id( get_page_by_path( 'the-last-ferry', OBJECT, 'post' ) );
    wp_update_post( array( 'ID' => $image, 'post_parent' => wp_insert_post( array( 'post_title' => 'Draft' ) ) ) );
    set_post_thumbnail( wp_insert_post( array(
      'post_title' => 'Full', 'post_status' => 'publish', 'post_author' => 2, 'post_date' => '2001-01-01', 'tags_input' => array_map( fn ( $n ) => "t$n", range( 1, 45 ) ),
    ) ), $image );`)
  const { text } = await site.get('/full/')
  expect(text.match(/href="\/tag\/t\d+\/"/g)).toHaveLength(45)
  expect(text).toMatch(/The Shore Desk[^]*<img class="post-image"/)
})

test('a page that a plugin forbids shows nothing of itself', async () => {
  await site.plugin(`add_action( 'template_redirect', fn () => status_header( 403 ) );`)
  const page = await site.get('/tides/')
  expect([page.status, postIds(page.text), page.text.includes('The flood')]).toEqual([403, [], false])
})

test.each([[429, 'exit;'], [503, '']])('a plugin\'s passing %i is an outage, and is not stored', async (status, end) => {
  await site.plugin(`add_action( 'template_redirect', function () { if ( get_option( 'busy' ) ) { status_header( ${status} ); ${end} } } );`)
  await site.php(`update_option( 'busy', 1 );`)
  expect((await site.get('/tides/')).status).toBe(503)
  await site.php(`delete_option( 'busy' );`)
  expect((await site.get('/tides/')).status).toBe(200)
})

test('redirects that plugins issue, early or late, reach the visitor', async () => {
  await site.plugin(`
    add_action( 'init', function () { if ( '/early' === $_SERVER['REQUEST_URI'] ) { header( 'Location: https://other.example/a?b=1', true, 307 ); exit; } } );
    add_action( 'template_redirect', function () { if ( is_page( 'tides' ) ) { wp_safe_redirect( '/about/#tides' ); exit; } } );`)
  expect(await site.get('/early')).toMatchObject({ status: 307, headers: { location: 'https://other.example/a?b=1' } })
  expect(await site.get('/tides/')).toMatchObject({ status: 302, headers: { location: '/about/#tides' } })
})

test('a site that sends its theme\'s visitors to the front end does not send the front end there', async () => {
  await site.plugin(`add_action( 'template_redirect', function () { wp_redirect( PLATEN_FRONTEND_URL . $_SERVER['REQUEST_URI'], 301 ); exit; } );`)
  expect([(await site.get('/about/')).status, (await site.get('/no-such-page/')).status]).toEqual([200, 404])
})

test.skipIf(process.env.PLATEN_WORDPRESS === '6.1')('a Navigation block with no menu takes a classic one, and then the pages', async () => {
  const header = async () => (await site.get('/api/wp/platen/v1/site')).json.menus['platen-header'].map(item => item.title)
  // Showing the theme has made WordPress copy the menu into a Navigation block.
  await site.php(`set_theme_mod( 'nav_menu_locations', array() ); foreach ( get_posts( 'post_type=wp_navigation' ) as $copy ) wp_delete_post( $copy->ID, true );`)
  expect(await header()).toEqual(['Walks', 'Wildlife', 'Boats', 'Kitchen', 'About'])
  await site.php(`wp_delete_nav_menu( 'Main' );`)
  expect(await header()).toEqual(['About', 'Tides &amp; safety'])
})
