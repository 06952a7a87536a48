// The plugin and the front end are upgraded apart, in either order.
import { describe, expect, onTestFinished, test } from 'vitest'
import { addPlugin } from '../support/add-plugin'
import { editPost, openEditor, update } from '../support/block-editor'
import { useBrowser, visit } from '../support/browser'
import { retitlePost } from '../support/editing'
import { HIT, postIds, useSite } from '../support/site'
import { releases } from './support/releases'
import { previewDraft, signedCall } from './support/wordpress'

const POST = '/counting-curlews/'
const open = useBrowser()

const pairs = releases.flatMap(({ version, plugin, seeded, entries }) => [
  [`the plugin of ${version} with today's front end`, { seeded, plugin }],
  [`the front end of ${version} with today's plugin`, { seeded, entry: entries.frontEnd }],
])

describe.each(pairs)('%s', (_, options) => {
  const site = useSite(options)

  test.each([
    ['the home page', '/', {}],
    ['a post', POST, { name: 'counting-curlews' }],
    ['a page', '/about/', { pagename: 'about' }],
    ['a tag', '/tag/waders/', { tag: 'waders' }],
    ['a search', '/?s=ferry', { s: 'ferry' }],
  ])('%s shows what WordPress finds, and is cached', async (_, path, query) => {
    const ids = await site.php(`return wp_list_pluck( ( new WP_Query( $args + array( 'post_status' => 'publish' ) ) )->posts, 'ID' );`, query)
    const { status, text } = await site.get(path)
    expect(ids).not.toEqual([])
    expect([status, postIds(text), (await site.get(path)).cache]).toEqual([200, ids, HIT])
  })

  test('a missing page, a redirect and the feed answer as in WordPress', async () => {
    expect((await site.get('/nothing-here/')).status).toBe(404)
    expect(await site.get('/about')).toMatchObject({ status: 301, headers: { location: '/about/' } })
    expect(await site.get('/feed/')).toMatchObject({ status: 200, text: expect.stringContaining('<rss') })
  })

  test('a visitor reads a post and follows the menu, with no error in the browser', async () => {
    const page = await open()
    await visit(page, site.frontEnd.url + POST)
    expect(await page.innerText('main h1')).toBe('Counting curlews, badly')
    await page.getByRole('banner').getByRole('link', { name: 'About', exact: true }).click()
    await expect.poll(() => page.innerText('main h1')).toBe('About')
    expect(page.problems).toEqual([])
  })

  // An earlier plugin knows nothing of gates.
  if (!options.plugin) test('a gate hides its posts from pages, their JSON and the proxy, and a page that a plugin only restyles still shows', async () => {
    const files = { 'page.php': `<?php if ( get_option( 'closed' ) ) { echo 'Back soon'; } else { the_post(); the_content(); }` }
    await addPlugin(site, 'gate', `add_filter( 'template_include', fn () => __DIR__ . '/page.php' );`, files)
    const paths = [POST, `${POST}?contentType=json`, '/api/wp/wp/v2/posts']
    const shown = async () => (await Promise.all(paths.map(path => site.get(path)))).map(({ text }) => text.replaceAll('counting-curlews', '').includes('curlew'))
    expect(await shown()).toEqual([true, true, true])
    onTestFinished(() => site.php(`delete_option( 'closed' );`))
    await site.php(`update_option( 'closed', 1 );`)
    expect(await shown()).toEqual([false, false, false])
  })

  test('WordPress finds that the connection works', async () => {
    expect(await signedCall(site, 'status')).toMatchObject({ targets: [site.webhooks.url], pending: 0, problems: [] })
  })

  test('an edit purges its page, and an unrelated one stays cached', async () => {
    for (const path of [POST, '/about/']) await site.get(path)
    const title = await retitlePost(site)
    expect((await site.get(POST)).text).toContain(title)
    expect((await site.get('/about/')).cache).toBe(HIT)
  })

  test('a purge of one address, whose tag both sides work out, reaches that page alone', async () => {
    for (const path of [POST, '/about/']) await site.get(path)
    expect(await site.wordpress.cli(['platen', 'purge', '/about/'])).toMatchObject({ code: 0 })
    expect([(await site.get('/about/')).cache, (await site.get(POST)).cache]).toEqual([expect.stringContaining('fwd='), HIT])
  })

  test('a front end that gets no webhook catches up from the journal, and purges no more than changed', async () => {
    const frontEnd = await site.otherFrontEnd({ NUXT_JOURNAL_INTERVAL: '0.3' })
    for (const path of [POST, '/about/']) await frontEnd.get(path)
    const title = await retitlePost(site)
    await expect.poll(async () => (await frontEnd.get(POST)).text).toContain(title)
    expect((await frontEnd.get('/about/')).cache).toBe(HIT)
  })

  if (options.entry) test('the editor offers no live preview and View brings up no bar, but a save is still confirmed', async () => {
    const page = await open()
    await openEditor(page, site.wordpress, await site.id('the-last-ferry'))
    await editPost(page, { excerpt: 'A new excerpt' })
    await update(page)
    await page.locator('.components-snackbar').getByText('The change is live.').waitFor()
    expect(await page.getByRole('button', { name: 'Live preview' }).count()).toBe(0)
    const view = page.locator('.components-snackbar').getByRole('link', { name: /View Post/ })
    const [tab] = await Promise.all([page.context().waitForEvent('page'), view.click({ button: 'middle' })])
    await tab.locator('main h1').waitFor()
    expect(tab.url()).toBe(`${site.webhooks.url}/the-last-ferry/`)
  })

  test('a preview opens, uncached, and only with its token', async () => {
    const path = await previewDraft(site, 'Unseen words')
    expect(await site.get(path)).toMatchObject({
      status: 200,
      text: expect.stringContaining('Unseen words'),
      headers: { 'cache-control': 'private, no-store' },
    })
    expect((await site.get(path.replace(/&platen_preview=.*/, ''))).text).not.toContain('Unseen words')
  })
})
