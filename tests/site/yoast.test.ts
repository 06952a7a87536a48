import { beforeAll, expect, test } from 'vitest'
import { activate, addCode, jsonOf } from '../support/plugins'
import { HIT, useSite } from '../support/site'

const SITE = 'https://www.example.com'
const POST = '/counting-curlews/'
const site = useSite({ settings: { NUXT_PUBLIC_SITE_URL: SITE } })
let id

const headOf = async path => (await site.get(path)).text.split('</head>')[0]
const setMeta = values => site.php(`foreach ( $args[1] as $key => $value ) update_post_meta( $args[0], "_yoast_wpseo_$key", $value ); wp_update_post( array( 'ID' => $args[0] ) );`, [id, values])

beforeAll(async () => {
  // The real plugin fills its tables only on a production site.
  await addCode(site, 'production', String.raw`add_filter( 'Yoast\WP\SEO\should_index_indexables', '__return_true' );`)
  await activate(site, 'yoast')
  id = await site.id('counting-curlews')
})

test('Yoast\'s title, tags and schema take the defaults\' place, as text and with the front end\'s URLs', async () => {
  await setMeta({ title: 'Curlews & "counts"', metadesc: 'Mud & "more" at 5 < 6' })
  const head = await headOf(POST)
  expect(head).toMatch(/<title>Curlews &amp; (?:&quot;|")counts(?:&quot;|")<\/title>/)
  expect(head.match(/<meta name="description"[^>]*>/g)).toEqual(['<meta name="description" content="Mud &amp; &quot;more&quot; at 5 &lt; 6">'])
  expect(head.match(/<link rel="canonical"[^>]*>/g)).toEqual([`<link rel="canonical" href="${SITE}${POST}">`])
  expect(head).toContain(`<meta property="og:url" content="${SITE}${POST}">`)
  expect(head).toContain(`<meta property="og:image" content="${site.wordpress.url}/wp-content/uploads/`)

  const scripts = [...head.matchAll(/ld\+json">(.*?)<\/script>/g)].map(match => JSON.parse(match[1]))
  expect(scripts).toHaveLength(1)
  const of = type => scripts[0]['@graph'].find(node => node['@type'] === type)
  expect(of('WebPage')['@id']).toBe(SITE + POST)
  expect(of('WebSite')).toMatchObject({ '@id': `${SITE}/#website`, 'potentialAction': [{ target: { urlTemplate: `${SITE}/?s={search_term_string}` } }] })
  expect(head.replaceAll(`${site.wordpress.url}/wp-content/`, '')).not.toContain(site.wordpress.url)
  expect((await jsonOf(site, POST)).json.meta.head.seo.links).toEqual([{ rel: 'canonical', href: SITE + POST }])
})

test('a post that is kept from search engines says so, and has no canonical link', async () => {
  await headOf(POST)
  await setMeta({ 'meta-robots-noindex': '1' })
  const head = await headOf(POST)
  expect(head).toMatch(/<meta name="robots" content="[^"]*noindex/)
  expect(head).not.toContain('rel="canonical"')
  await setMeta({ 'meta-robots-noindex': '0' })
})

test('its settings purge, and its bookkeeping does not', async () => {
  await headOf('/')
  await site.php(`WPSEO_Options::set( 'title-home-wpseo', 'A home title' );`)
  expect(await headOf('/')).toMatch(new RegExp(`<title>A home title</title>[^]*<link rel="next" href="${SITE}/page/2/">`))
  await site.php(`WPSEO_Options::set( 'googleverify', 'abc123' );`)
  expect(await headOf('/')).toContain('<meta name="google-site-verification" content="abc123">')
  await site.php(`WPSEO_Options::set( 'indexing_started', time() );`)
  expect((await site.get('/')).cache).toBe(HIT)
})

test('a term\'s and an author\'s settings purge their archives, and no other', async () => {
  for (const path of ['/category/wildlife/birds/', '/author/shore-desk/', '/author/admin/']) await headOf(path)
  await site.php(`$id = get_cat_ID( 'Birds' ); WPSEO_Taxonomy_Meta::set_value( $id, 'category', 'title', 'A term title' );
    // The real plugin copies this into its tables when the term is saved.
    if ( function_exists( 'YoastSEO' ) ) wp_update_term( $id, 'category' );`)
  await site.php(`wp_update_user( array( 'ID' => get_user_by( 'slug', 'shore-desk' )->ID, 'meta_input' => array( 'wpseo_title' => 'An author title' ) ) );`)
  expect(await headOf('/category/wildlife/birds/')).toContain('<title>A term title</title>')
  expect(await headOf('/author/shore-desk/')).toContain('<title>An author title</title>')
  expect((await site.get('/author/admin/')).cache).toBe(HIT)
})

test('its sitemaps are served with their stylesheet, are fresh, and are among an export\'s URLs', async () => {
  const index = await site.get('/sitemap_index.xml')
  expect(index).toMatchObject({ status: 200, headers: { 'content-type': expect.stringContaining('xml') }, text: expect.stringContaining(`<loc>${SITE}/post-sitemap.xml</loc>`) })
  expect(index.text).toContain(`href="${SITE}/main-sitemap.xsl"`)
  expect((await site.get('/main-sitemap.xsl')).text).toContain('<xsl:stylesheet')

  await site.get('/post-sitemap.xml')
  await site.php(`wp_insert_post( array( 'post_title' => 'Brand new', 'post_status' => 'publish' ) );`)
  expect((await site.get('/post-sitemap.xml')).text).toContain(`<loc>${SITE}/brand-new/</loc>`)
  expect((await site.get('/api/wp/platen/v1/urls')).json.urls).toContain(`${site.wordpress.url}/sitemap_index.xml`)
})
