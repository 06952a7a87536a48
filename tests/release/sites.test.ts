// The sites that a release came with, unchanged, on today's package and plugin.
import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { useBrowser, visit } from '../support/browser'
import { retitlePost } from '../support/editing'
import { HIT, useSite } from '../support/site'
import { releases } from './support/releases'

const open = useBrowser()
const NEW_PASSWORD = `return WP_Application_Passwords::create_new_application_password( 1, array( 'name' => 'Test' ) )[0];`

describe.each(releases)('the test layer of $version', ({ seeded, entries }) => {
  const site = useSite({ seeded, entry: entries.layer })
  const text = async path => (await site.get(path)).text

  test('its templates are chosen by slug, term and developer ID', async () => {
    await site.php(`update_post_meta( $args, '_platen_id', 'landing' );`, await site.id('about', 'page'))
    expect(await text('/tides/')).toContain('The tides template shows tides')
    expect(await text('/tag/waders/')).toMatch(/Tagged [1-9]/)
    expect(await text('/about/')).toContain('Landing template')
  })

  test('its block components get their attributes and children, and come alive', async () => {
    const image = '<!-- wp:image {"sizeSlug":"large"} --><figure class="wp-block-image"><img src="/favicon.svg" alt="Dunlin"></figure><!-- /wp:image -->'
    const post = { post_title: 'Boxed', post_status: 'publish', post_content: `<!-- wp:test/box {"tone":"warm"} -->${image}<!-- /wp:test/box -->` }
    await site.php('kses_remove_filters(); wp_insert_post( wp_slash( $args ) );', post)
    const page = await open()
    await visit(page, `${site.frontEnd.url}/boxed/`)
    await page.click('#own-box[data-tone=warm] #own-image[data-size=large]')
    expect([await page.innerText('#own-image'), page.problems]).toEqual(['Dunlin 1', []])
  })

  test('its composables return the site, a menu, terms, a post, comments and errors', async () => {
    const page = await open()
    await visit(page, `${site.frontEnd.url}/shapes?slug=counting-curlews`)
    const id = await site.id('counting-curlews')
    expect(JSON.parse(await page.innerText('pre'))).toMatchObject({
      post: { id, slug: 'counting-curlews', title: 'Counting curlews, badly', link: '/counting-curlews/' },
      site: { name: await site.php(`return get_option( 'blogname' );`) },
      menu: expect.arrayContaining([expect.objectContaining({ title: 'About' })]),
      terms: expect.arrayContaining([expect.objectContaining({ slug: 'waders' })]),
      comments: expect.any(Array),
      limited: { id, title: 'Counting curlews, badly' },
      refused: expect.any(String),
    })
    expect(page.problems).toEqual([])
  })

  test('its list follows a ref to the next page', async () => {
    const page = await open()
    const ids = await site.php(`return get_posts( array( 'numberposts' => 3, 'offset' => 3, 'fields' => 'ids' ) );`)
    await visit(page, `${site.frontEnd.url}/browse`)
    await page.getByLabel('Page', { exact: true }).fill('2')
    await expect.poll(async () => JSON.parse(await page.innerText('#list'))).toEqual({ status: 'success', page: 2, ids, loaded: 6 })
  })

  test('its page reads the public stores, and its plugin hears of page views', async () => {
    const page = await open()
    await visit(page, `${site.frontEnd.url}/state`)
    await page.getByRole('button', { name: 'Open', exact: true }).click()
    expect(await page.innerText('output')).toContain('true search medium')
    await expect.poll(() => page.evaluate(() => window.views.map(view => view.path))).toEqual(['/state'])
  })

  test('its own pages are cached and purged, and a private one is not shared', async () => {
    const path = '/lookups?which=the-last-ferry'
    await site.get(path)
    expect((await site.get(path)).cache).toBe(HIT)
    const title = await retitlePost(site, 'the-last-ferry')
    expect(await text(path)).toContain(title)
    for (const name of ['Ada', 'Ben']) expect((await site.get('/account', { headers: { cookie: `name=${name}` } })).text).toContain(`hello ${name}`)
  })

  test('its server routes read and write', async () => {
    expect(await text('/api/latest')).toContain(await site.php('return get_posts()[0]->post_title;'))
    expect((await site.get('/api/missing')).status).toBe(404)
    const headers = { 'content-type': 'application/json', 'origin': site.frontEnd.url, 'cookie': `session=${await site.php(NEW_PASSWORD)}` }
    const { json } = await site.get('/api/drafts', { method: 'POST', headers, body: JSON.stringify({ title: 'Sent in' }) })
    expect(await site.php('return get_post( $args )->post_title;', json.id)).toBe('Sent in')
  })
})

describe.each(releases)('the places example of $version', ({ source, seeded, entries }) => {
  const site = useSite({ seeded, entry: entries.places })
  const LONDON = '/nearby?latitude=51.5074&longitude=-0.1278'

  beforeAll(async () => {
    await cp(join(source, 'examples/places/wordpress'), join(site.wordpress.wordpressDir, 'wp-content/mu-plugins'), { recursive: true })
    await site.php(`flush_rewrite_rules();
      $position = array( 'latitude' => 48.8566, 'longitude' => 2.3522 );
      wp_insert_post( array( 'post_type' => 'place', 'post_status' => 'publish', 'post_title' => 'Paris', 'meta_input' => $position ) );`)
  })

  test('lists places by distance, adds one to the cached list, and shows one in its template', async () => {
    const page = await open()
    const listed = () => page.locator('.places li').allInnerTexts()
    await visit(page, site.frontEnd.url + LONDON)
    expect([await listed(), (await site.get(LONDON)).cache]).toEqual([['Paris (343.6 km)'], HIT])

    const typed = { 'Name': 'Greenwich', 'Latitude': '51.5', 'Longitude': '0', 'WordPress user': 'admin', 'Application password': await site.php(NEW_PASSWORD) }
    for (const [label, value] of Object.entries(typed)) await page.getByLabel(label).fill(value)
    await page.getByRole('button', { name: 'Add' }).click()
    await expect.poll(listed).toEqual(['Greenwich (8.9 km)', 'Paris (343.6 km)'])
    expect((await site.get(LONDON)).text).toContain('Greenwich')

    await page.getByRole('link', { name: 'Paris' }).click()
    await expect.poll(() => page.innerText('main')).toContain('At 48.8566, 2.3522.')
    expect(page.problems).toEqual([])
  })
})
