import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { examine } from '../../cli/doctor/checks'
import { copyPlugin } from '../../scripts/wordpress/files'
import { readSettings } from '../../server/settings/settings'
import { HIT, postIds, useSite } from '../support/site'

const site = useSite({ basePath: '/blog', settings: { NUXT_PUBLIC_SITE_URL: 'https://front.test' } })
let ids

const muPlugin = name => join(site.wordpress.wordpressDir, 'wp-content/mu-plugins', name)
const resolve = async (path, frontEnd = site.frontEnd) => (await frontEnd.get(`/api/wp/platen/v1/resolve?path=${encodeURIComponent(path)}`)).json
const shown = async path => postIds((await site.get(path)).text)
const routesAsked = () => site.upstream.requests.map(({ url }) => new URLSearchParams(url.split('?')[1]).get('rest_route'))

// The folder stays, for a request that is under way. WordPress loads nothing from it.
async function removePlugin() {
  for (const name of ['platen.php', '0-platen.php']) await rm(muPlugin(name), { recursive: true, force: true })
}

async function usePermalinks(structure) {
  await site.php(`update_option( 'permalink_structure', $args ); delete_option( 'rewrite_rules' );`, structure)
  await site.purge(['all'])
}

beforeAll(async () => {
  await removePlugin()
  await writeFile(muPlugin('books.php'), `<?php add_action( 'init', function () {
    register_post_type( 'book', array( 'public' => true, 'show_in_rest' => true, 'has_archive' => true, 'rewrite' => array( 'slug' => 'library' ) ) );
    register_post_type( 'memo', array( 'show_in_rest' => true ) );
    register_taxonomy( 'genre', array( 'book', 'post' ), array( 'show_in_rest' => true ) );
  } );`)
  ids = await site.php(`
    $add = fn ( $name, $more = array() ) => wp_insert_post( $more + array( 'post_title' => $name, 'post_status' => 'publish', 'post_author' => 1, 'post_date' => '2020-03-04 00:00:00' ) );
    $ids = array(
      'greek'  => $add( 'Επίπεδο', array( 'post_date' => '2020-03-05 00:00:00' ) ),
      'long'   => $add( 'Long', array( 'post_content' => "Part one\\n\\n<!--nextpage-->\\n\\nPart two", 'tags_input' => array_map( fn ( $n ) => "t$n", range( 1, 45 ) ) ) ),
      'sticky' => $add( 'Pinned', array( 'post_date' => '2019-01-01 00:00:00' ) ),
      'locked' => $add( 'Locked', array( 'post_date' => '2018-01-01 00:00:00', 'post_password' => 'pw', 'post_content' => 'Hidden words' ) ),
      'book'   => $add( 'Dune', array( 'post_type' => 'book', 'post_date' => '2020-03-04 12:00:00' ) ),
      'memo'   => $add( 'Memo', array( 'post_type' => 'memo' ) ),
      'draft'  => $add( 'Draft', array( 'post_status' => 'draft' ) ),
      'ferry'  => get_page_by_path( 'the-last-ferry', OBJECT, 'post' )->ID,
      'child'  => get_page_by_path( 'about/how-we-work' )->ID,
      'about'  => get_page_by_path( 'about' )->ID,
    );
    stick_post( $ids['sticky'] );
    foreach ( array( 'greek', 'book', 'long' ) as $name ) wp_set_object_terms( $ids[ $name ], 'Epic', 'genre' );
    wp_update_post( array( 'ID' => get_post_thumbnail_id( $ids['ferry'] ), 'post_parent' => $ids['draft'] ) );
    wp_insert_comment( array( 'comment_post_ID' => $ids['ferry'], 'comment_author' => 'Ann', 'comment_content' => 'I missed it.' ) );
    delete_option( 'rewrite_rules' );
    return $ids;`)
})

const queried = query => site.php(`return wp_list_pluck( ( new WP_Query( $args ) )->posts, 'ID' );`, query)

test('the home page has the theme\'s posts, sticky first, and a menu of pages', async () => {
  const { text } = await site.get('/')
  expect(postIds(text)).toEqual(await queried('post_type=post'))
  expect(postIds(text)[0]).toBe(ids.sticky)
  expect(text).toContain('href="/about/how-we-work/"')
  expect(text).toContain('<a href="/page/2/" rel="next"')
  expect((await site.get('/')).cache).toBe(HIT)
  expect((await site.get('/api/wp/platen/v1/resolve?path=/')).headers).toMatchObject({ 'x-wp-total': '18', 'x-wp-totalpages': '3' })
})

test.each([
  ['/page/2/', 'paged=2'],
  ['/category/wildlife/', 'category_name=wildlife'],
  ['/tag/t45/', 'tag=t45'],
  ['/author/galley/', 'author_name=galley'],
  ['/2020/03/04/', 'm=20200304'],
  ['/library/', 'post_type=book'],
  ['/genre/epic/', 'genre=epic'],
  ['/?s=tide', 's=tide'],
])('%s lists what WordPress does', async (path, query) => {
  const expected = await queried(query)
  expect(expected).not.toEqual([])
  expect(await shown(path)).toEqual(expected)
})

test('posts, nested pages, custom types and Greek slugs are at their permalinks', async () => {
  expect(await shown('/the-last-ferry/')).toEqual([ids.ferry])
  expect(await shown('/about/how-we-work/')).toEqual([ids.child])
  expect(await shown('/library/dune/')).toEqual([ids.book])
  expect(await shown(encodeURI('/επίπεδο/'))).toEqual([ids.greek])
})

test('what is not there, or not public, is a 404', async () => {
  for (const path of ['/nothing/', '/page/4/', '/1999/', '/2020/02/31/', `/?p=${ids.draft}`, `/?p=${ids.memo}`]) {
    expect((await site.get(path)).status, path).toBe(404)
  }
})

test('other spellings redirect to the permalink', async () => {
  const moves = { '/about?a=1': '/about/?a=1', [`/?p=${ids.ferry}`]: '/the-last-ferry/', '/how-we-work/': '/about/how-we-work/', '/?m=202003': '/2020/03/', '/long/3/': '/long/' }
  for (const [path, location] of Object.entries(moves)) expect(await site.get(path), path).toMatchObject({ status: 301, headers: { location } })
})

test('a post has its numbered pages and all 45 tags', async () => {
  const { items: [post], previous } = await resolve('/long/2/')
  expect(post.content.rendered.trim()).toBe('<p>Part two</p>')
  expect(previous).toBe(`${site.wordpress.url}/long/`)
  expect(post._embedded['wp:term'].flat().filter(term => term.taxonomy === 'post_tag')).toHaveLength(45)
})

test('a post shows with hidden users, an image that belongs to a draft, and comments to read', async () => {
  await site.plugin(`add_filter( 'rest_endpoints', fn ( $routes ) => array_filter( $routes, fn ( $route ) => ! str_contains( $route, '/users' ), ARRAY_FILTER_USE_KEY ) );`)
  const { status, text } = await site.get('/the-last-ferry/')
  expect(status).toBe(200)
  expect(text).toMatch(/<img[^>]*estuary-/)
  expect(text).toContain('I missed it.')
  expect(text).not.toContain('<textarea')
})

test('a protected post stays locked, and its form says why', async () => {
  expect((await site.get('/locked/')).text).not.toContain('Hidden words')
  const headers = { 'content-type': 'application/x-www-form-urlencoded' }
  const answer = await site.get('/locked/', { method: 'POST', headers, body: `form=unlock&post=${ids.locked}&password=pw` })
  expect(answer).toMatchObject({ status: 501, text: expect.stringContaining('does not have the Platen plugin') })
})

test('feeds and robots.txt pass through, with front-end URLs', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: site.wordpress.url })
  expect((await frontEnd.get('/feed/')).text).toContain('<link>https://front.test/the-last-ferry/</link>')
  expect((await frontEnd.get('/robots.txt')).text).toContain('Sitemap: https://front.test/wp-sitemap.xml')
})

test('a cold post costs four requests, and none for the plugin, even if the host sets a cookie', async () => {
  site.upstream.fault = async (_, forward) => {
    const answer = await forward()
    return { ...answer, headers: { ...answer.headers, 'set-cookie': 'balancer=1' } }
  }
  await site.get('/about/')
  await site.purge(['post:0'])
  expect((await site.get('/about/')).cache).not.toBe(HIT)
  site.upstream.requests = []
  await site.get('/seals-on-the-bar/')
  expect(routesAsked().sort()).toEqual(['/wp/v2/comments', '/wp/v2/posts', '/wp/v2/posts', '/wp/v2/posts'])
  expect(site.frontEnd.output().match(/The plugin adds/g)).toHaveLength(1)
})

test.each([500, 401])('a %i for the posts is an outage, and never a 404', async (status) => {
  const error = { status, headers: { 'content-type': 'application/json' }, bytes: '{"code":"no"}' }
  site.upstream.fault = ({ url }, forward) => url.includes('/wp/v2/posts') ? error : forward()
  await site.purge(['all'])
  expect((await site.get('/counting-curlews/')).status).toBe(503)
  site.upstream.fault = undefined
  expect((await site.get('/counting-curlews/')).status).toBe(200)
})

test('an edit shows once the cache has aged, and so does installing or removing the plugin', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_CACHE_MAX_AGE: '1', NUXT_WORDPRESS_SECRET: '' })
  const title = async () => (await resolve('/about/', frontEnd)).items[0].title.rendered
  const hasPlugin = async () => 'locked' in (await resolve('/about/', frontEnd)).items[0].platen
  await title()
  await site.php(`wp_update_post( array( 'ID' => $args, 'post_title' => 'Edited' ) );`, ids.about)
  await expect.poll(title).toBe('Edited')

  onTestFinished(removePlugin)
  await copyPlugin(site.wordpress.wordpressDir)
  await expect.poll(hasPlugin).toBe(true)
  await removePlugin()
  await expect.poll(hasPlugin).toBe(false)
})

test('with a password in the address, the plugin is required', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: site.wordpress.url.replace('//', '//staging:gate@') })
  expect((await frontEnd.get('/')).status).toBe(503)
  await expect.poll(frontEnd.output).toContain('it needs the Platen plugin')
})

test('a German site has German words and headings, its logo and its avatars', async () => {
  await site.plugin(`add_filter( 'locale', fn () => 'de_DE' ); add_filter( 'pre_option_show_avatars', '__return_true' );
    add_filter( 'pre_option_site_logo', fn () => ${await site.php(`return get_post_thumbnail_id( get_page_by_path( 'counting-curlews', OBJECT, 'post' ) );`)} );`)
  expect((await site.get('/category/wildlife/')).text).toMatch(/Zum Inhalt springen.*<img class="site-logo".*>Kategorie</s)
  expect((await site.get('/?s=tide')).text).toContain('<title>Suchergebnisse für „tide“')
  expect((await site.get('/the-last-ferry/')).text).toMatch(/Kommentare \(\d\).*src="[^"]*gravatar\.com/s)
})

test('the doctor reports the missing plugin', async () => {
  const findings = []
  await examine(readSettings({ NUXT_WORDPRESS_URL: site.wordpress.url }), undefined, finding => findings.push(finding))
  expect(findings[0]).toMatchObject({ level: 'problem', detail: expect.stringContaining('does not have the Platen plugin') })
})

test.each(['', '/archives/%post_id%', '/%category%/%year%-%postname%.html'])('links work under the structure "%s"', async (structure) => {
  onTestFinished(() => usePermalinks('/%postname%/'))
  await usePermalinks(structure)
  const links = await site.php(`return array( get_permalink( $args['ferry'] ), get_permalink( $args['child'] ), get_permalink( $args['book'] ), get_year_link( 2019 ) );`, ids)
  const found = await Promise.all(links.map(link => shown(link.slice(site.wordpress.url.length))))
  expect(found).toEqual([[ids.ferry], [ids.child], [ids.book], [ids.sticky]])
})

test.skipIf(process.env.PLATEN_WORDPRESS === '6.1')('a static front page and a page for posts take their places', async () => {
  await site.php(`update_option( 'show_on_front', 'page' ); update_option( 'page_on_front', $args['child'] ); update_option( 'page_for_posts', $args['about'] );`, ids)
  await site.purge(['all'])
  expect(await shown('/')).toEqual([ids.child])
  expect(await shown('/about/page/2/')).toEqual(await queried('post_type=post&paged=2'))
})
