import { expect, test } from 'vitest'
import { HIT, useSite } from '../support/site'

const SITE = 'https://www.example.com'
const site = useSite({ entry: 'layerEntry', settings: { NUXT_PUBLIC_SITE_URL: SITE } })

const publish = (slug, content, more = {}) => site.php(`wp_set_current_user( 1 ); return wp_insert_post( wp_slash( $args ) );`, { post_name: slug, post_title: slug, post_content: content, post_status: 'publish', post_date: '2001-01-01', ...more })
const main = async path => /<main[^]*<\/main>/.exec((await site.get(path)).text)[0]
const head = async path => /<head>[^]*<\/head>/.exec((await site.get(path)).text)[0]

test('feeds, robots.txt and sitemaps past 100 items have front-end URLs, and are purged', async () => {
  await site.php(`foreach ( range( 1, 100 ) as $n ) $GLOBALS['wpdb']->insert( 'wp_posts', array(
    'post_name' => "bulk-$n", 'post_title' => 'Bulk', 'post_content' => '', 'post_date' => '2000-01-01 00:00:00', 'post_modified_gmt' => '2000-01-01 00:00:00' ) );`)
  expect((await site.get('/robots.txt')).text).toContain(`Sitemap: ${SITE}/wp-sitemap.xml`)
  expect((await site.get('/wp-sitemap.xml')).text).toContain(`<loc>${SITE}/wp-sitemap-posts-post-1.xml</loc>`)
  expect((await site.get('/wp-sitemap-posts-post-1.xml')).text.split(`<loc>${SITE}/`)).toHaveLength(115)

  const feed = await site.get('/feed/')
  expect(feed).toMatchObject({ status: 200, headers: { 'content-type': expect.stringContaining('application/rss+xml') }, text: expect.stringMatching(/^<\?xml/) })
  expect(feed.text).toContain(`<link>${SITE}/counting-curlews/</link>`)
  expect(feed.text.replace(/<guid.*<\/guid>/g, '')).not.toContain(site.wordpress.url)
  expect((await site.get('/feed/')).cache).toBe(HIT)
  await publish('newest', 'Text', { post_date: '' })
  expect((await site.get('/feed/')).text).toContain(`${SITE}/newest/`)
})

test('a feed searches all posts for the last change only when it has to print that date', async () => {
  await site.plugin(`add_filter( 'query', function ( $sql ) {
    if ( preg_match( '/^SELECT post_(date|modified)_gmt FROM/', $sql ) ) echo '<!-- scan -->';
    return $sql;
  } );
  add_filter( 'get_lastpostmodified', fn () => '2003-04-05 06:07:08' );`)
  for (const path of ['/feed/', '/counting-curlews/feed/']) {
    const { text } = await site.get(path)
    expect(text).toContain('<lastBuildDate>')
    expect(text).not.toContain('<!-- scan -->')
  }
  const { text: empty } = await site.get('/feed/?s=nothing-has-this')
  expect(empty).toContain('<!-- scan -->')
  expect(empty).toContain('Sat, 05 Apr 2003 06:07:08 +0000')
})

test('with no public address set, a document has the host that was asked, and is not shared', async () => {
  const frontEnd = await site.otherFrontEnd({ NUXT_PUBLIC_SITE_URL: '' })
  for (const host of ['a.example', 'b.example']) expect((await frontEnd.get('/robots.txt', { headers: { host } })).text).toContain(`http://${host}/wp-sitemap.xml`)
})

test('the head describes a post', async () => {
  const html = await head('/mussels-cider-and-not-much-else/?junk=1')
  for (const part of [
    `<link rel="canonical" href="${SITE}/mussels-cider-and-not-much-else/">`,
    '<meta name="description" content="Twenty minutes of scrubbing',
    '<meta property="og:type" content="article">',
    `href="${SITE}/feed/"`,
  ]) expect(html).toContain(part)
  expect(html).toContain('og:title" content="Mussels, cider &amp; not')
  expect(JSON.parse(/ld\+json">([^<]*)/.exec(html)[1])['@graph'][0])
    .toMatchObject({ '@type': 'BlogPosting', 'headline': 'Mussels, cider & not much else', 'author': { name: 'The Galley' } })
  expect(await head('/page/2/?junk=1')).toContain(`<link rel="canonical" href="${SITE}/page/2/">`)
})

test('discouraging search engines marks pages noindex', async () => {
  expect(await head('/about/')).not.toContain('noindex')
  await site.php(`update_option( 'blog_public', 0 );`)
  expect(await head('/about/')).toMatch(/name="robots" content="noindex/)
})

test('dates, direction and the theme\'s words follow the site', async () => {
  await publish('dated', 'Text', { post_date: '2001-01-01 23:30:00', post_date_gmt: '2001-01-02 04:30:00' })
  await site.plugin(`add_filter( 'locale', fn () => 'ar' ); add_action( 'init', function () { $GLOBALS['wp_locale']->text_direction = 'rtl'; } );
    add_filter( 'pre_option_date_format', fn () => 'd.m.Y' );`)
  expect(await main('/dated/')).toContain('<time datetime="2001-01-02T04:30:00Z">01.01.2001</time>')
  expect((await site.get('/')).text).toMatch(/lang="ar" dir="rtl"[^]*صفحة 1 من/)
})

test('a post format and a custom page template pick their files', async () => {
  await site.php(`set_post_format( $args[0], 'aside' ); update_post_meta( $args[1], '_wp_page_template', 'templates/full-width.php' );`, [await publish('brief', 'Text'), await publish('wide', 'Text', { post_type: 'page' })])
  expect(await main('/brief/')).toContain('The single-format-aside template')
  expect(await main('/wide/')).toContain('The full-width template')
})

test('a post with page breaks has numbered pages', async () => {
  await publish('long', 'Alpha<!--nextpage-->Beta<!--nextpage-->Gamma')
  const second = await main('/long/2/')
  expect(second).toMatch(/<p>Beta<\/p>[^]*href="\/long\/" rel="prev"[^]*href="\/long\/3\/" rel="next"/)
  expect(second).not.toMatch(/Alpha|Gamma/)
  expect((await site.get('/long/4/')).status).not.toBe(200)
})

test('a new neighbour or child purges the page that links to it, and no other', async () => {
  const paths = ['/the-last-ferry/', '/seals-on-the-bar/', '/counting-curlews/', '/about/', '/about/how-we-work/']
  for (const path of paths) await site.get(path)
  expect(await main('/about/how-we-work/')).toMatch(/Breadcrumbs[^]*href="\/about\/"/)
  expect(await main('/the-last-ferry/')).toMatch(/Previous post[^]*\/seals-on-the-bar\/[^]*Next post[^]*\/samphire-while-it-lasts\//)

  await publish('between', 'Text', { post_date: await site.php(`return gmdate( 'Y-m-d H:i:s', get_post_time( 'U', true, $args ) - 60 );`, await site.id('the-last-ferry')) })
  await publish('third', 'Text', { post_type: 'page', post_parent: await site.id('about', 'page') })
  expect([(await site.get(paths[2])).cache, (await site.get(paths[4])).cache]).toEqual([HIT, HIT])
  for (const path of paths.slice(0, 2)) expect(await main(path)).toContain('href="/between/"')
  expect(await main('/about/')).toContain('href="/about/third/"')
})

test('a page gets the CSS of its own blocks, and of no others', async () => {
  // Each version's default theme has its own palette.
  const [used, unused] = site.wordpress.stack.version === '6.1' ? ['primary', 'tertiary'] : ['accent-3', 'accent-4']
  await publish('columns', `<!-- wp:columns {"style":{"spacing":{"blockGap":"77px"}}} --><div class="wp-block-columns"><!-- wp:column --><div class="wp-block-column">
    <!-- wp:paragraph {"textColor":"${used}"} --><p class="has-${used}-color has-text-color">A</p><!-- /wp:paragraph --></div><!-- /wp:column --></div><!-- /wp:columns -->`)
  const css = await head('/columns/')
  const container = /wp-container-[\w-]+/.exec(await main('/columns/'))[0]
  expect(css).toMatch(new RegExp(`\\.${container}\\{[^}]*77px`))
  expect(css).toContain(`--wp--preset--color--${used}:#`)
  expect(css).toContain('.wp-block-columns{')
  expect(css).not.toMatch(new RegExp(`${unused}|wp-block-gallery|has-vivid-red`))
})

test('with WordPress\'s scripts switched off, blocks render in a form that needs none', async () => {
  await site.plugin(`add_filter( 'platen_additions', '__return_false' );`)
  await publish('scripted', `<!-- wp:search {"buttonPosition":"button-only"} /-->
    <!-- wp:image {"lightbox":{"enabled":true}} --><figure class="wp-block-image"><img src="/a.jpg" alt=""/></figure><!-- /wp:image -->
    <!-- wp:navigation {"overlayMenu":"always"} --><!-- wp:home-link {"label":"Start"} /--><!-- /wp:navigation -->
    <!-- wp:playlist --><figure><!-- wp:playlist-track {"src":"https://other.example/a.mp3","title":"Gulls"} /--></figure><!-- /wp:playlist -->`)
  const html = await main('/scripted/')
  expect(html).toMatch(/<form [^>]*action="\/"[^]*own-image[^]*Start[^]*<audio controls[^]*Gulls/)
  expect(html).not.toMatch(/searchfield-hidden|lightbox|responsive-container/)
})

test('the first image loads eagerly, and the rest lazily', async () => {
  await publish('pictures', '<img src="/a.jpg" loading="lazy" alt=""><img src="/b.jpg" alt="">')
  expect((await main('/pictures/')).match(/loading="\w+"/g)).toEqual(['loading="eager"', 'loading="lazy"'])
})

test('a plugin block\'s attributes go only to a front end that has the secret', async () => {
  await publish('boxed', '<!-- wp:test/box {"tone":"warm"} --><p>Inside</p><!-- /wp:test/box -->')
  expect(await main('/boxed/')).toMatch(/id="own-box" data-tone="warm">.*<p>Inside<\/p>/s)
  const { text } = await (await site.otherFrontEnd({ NUXT_WORDPRESS_SECRET: '' })).get('/boxed/')
  expect([text.includes('Inside'), text.includes('warm')]).toEqual([true, false])
})

test('a block theme\'s navigation stands in for a classic menu', async () => {
  await site.php(`set_theme_mod( 'nav_menu_locations', array() );`)
  const menu = async () => (await site.get('/api/wp/platen/v1/site')).json.menus['platen-header']
  await menu()
  await publish('nav', `<!-- wp:navigation-submenu {"label":"Top","url":"https://other.example/"} -->
    <!-- wp:navigation-link {"label":"Us","kind":"post-type","id":${await site.id('about', 'page')},"url":"/old/"} /--><!-- /wp:navigation-submenu -->`, { post_type: 'wp_navigation' })
  expect(await menu()).toMatchObject([{ title: 'Top', children: [{ title: 'Us', url: `${site.wordpress.url}/about/` }] }])
})

test('widget areas show in the footer, and follow their edits', async () => {
  await site.plugin(`add_action( 'widgets_init', fn () => register_sidebar( array( 'id' => 'side', 'name' => 'Side' ) ) );`)
  for (const words of ['First words', 'Second words']) {
    await site.php(`update_option( 'widget_block', array( 2 => array( 'content' => "<p>$args</p>" ), '_multiwidget' => 1 ) );
      wp_set_sidebars_widgets( array( 'side' => array( 'block-2' ) ) );`, words)
    expect((await site.get('/about/')).text).toMatch(new RegExp(`<footer[^]*aria-label="Side"[^]*<p>${words}</p>[^]*</footer>`))
  }
})

test('a change to a widget purges the pages\' own answers only if it may enqueue something', async () => {
  await site.plugin(`add_action( 'widgets_init', fn () => register_sidebar( array( 'id' => 'side', 'name' => 'Side' ) ) );
    add_shortcode( 'tide', fn () => wp_add_inline_style( 'tide', '.tide{color:teal}' ) && wp_enqueue_style( 'tide' ) );
    add_action( 'init', fn () => wp_register_style( 'tide', false ) );`)
  async function show(content, ids = ['block-2']) {
    await site.get('/about/')
    site.upstream.requests = []
    await site.php(`update_option( 'widget_block', array( 2 => array( 'content' => $args[0] ), '_multiwidget' => 1 ) );
      wp_set_sidebars_widgets( array( 'side' => $args[1] ) );`, [content, ids])
    const { text } = await site.get('/about/')
    return { hasStyle: text.includes('color:teal'), resolves: site.upstream.requests.filter(({ url }) => url.includes('resolve')).length }
  }
  expect(await show('<p>Plain</p>')).toEqual({ hasStyle: false, resolves: 0 })
  expect(await show('<p>Plain</p>', [])).toEqual({ hasStyle: false, resolves: 0 })
  expect(await show('[tide]')).toEqual({ hasStyle: true, resolves: 1 })
  expect(await show('[tide]', [])).toEqual({ hasStyle: false, resolves: 1 })
  await show('<p>Plain</p>')

  await site.plugin(`add_filter( 'widget_block_content', fn ( $html ) => do_shortcode( str_contains( $html, 'High' ) ? '[tide]' : '' ) . $html );`)
  expect(await show('<p>High water</p>')).toEqual({ hasStyle: true, resolves: 1 })
})

test('a resolve gives no meta of a locked post, or of a type that the REST API hides', async () => {
  await site.plugin(`add_action( 'init', function () {
    register_post_type( 'book', array( 'public' => true, 'rewrite' => false, 'supports' => array( 'editor', 'custom-fields' ) ) );
    register_post_meta( '', 'note', array( 'show_in_rest' => true, 'single' => true ) );
  } );`)
  const resolved = async more => (await site.get(`/api/wp/platen/v1/resolve?path=/${await site.php('return substr( get_permalink( $args ), strlen( home_url( "/" ) ) );', await publish('noted', 'Body', { meta_input: { note: 'Private words' }, ...more }))}`)).text
  expect(await resolved({})).toContain('Private words')
  expect(await resolved({ post_type: 'book' })).toMatch(/^(?!.*Private words).*Body/s)
  expect(await resolved({ post_password: 'pw' })).toMatch(/^(?!.*Private words).*"locked":true/s)
})

test('a file on WordPress\'s server redirects there, and a hidden file or a script does not', async () => {
  await site.php(`wp_mkdir_p( ABSPATH . 'downloads' ); foreach ( array( 'downloads/a b.pdf', 'wp-content/uploads/c.jpg', '.hidden' ) as $file ) touch( ABSPATH . $file );`)
  for (const path of ['/downloads/a%20b.pdf', '/wp-content/uploads/c.jpg?v=2', '/wp-admin/', '/wp-login.php']) {
    expect(await site.get(path)).toMatchObject({ status: 302, headers: { location: site.wordpress.url + path } })
  }
  for (const path of ['/.hidden', '/wp-config.php', '/downloads/none.pdf', '/downloads/%2e%2e/%2e%2e/site.json']) {
    expect((await site.get(path)).headers.location ?? '', path).not.toContain(site.wordpress.url)
  }
})

test('a teaser\'s anchor is there, a locked post says so in lists, and a canonical link has no anchor', async () => {
  const id = await publish('teased', 'Before<!--more-->After')
  expect(await main('/teased/')).toContain(`<span id="more-${id}"></span>`)
  await publish('lockedinlist', 'Hush', { post_password: 'pw', post_date: '1999-01-01' })
  expect(await main('/1999/')).toContain('protected by a password')
  expect(await head('/counting-curlews/comment-page-1/')).toMatch(/rel="canonical" href="[^"#]+"/)
})
