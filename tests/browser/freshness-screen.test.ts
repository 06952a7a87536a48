// What the Platen screen tells an owner about the site's freshness.
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { logIn, useBrowser } from '../support/browser'
import { retitlePost } from '../support/editing'
import { entriesOf } from '../support/purge-check'
import { HIT, useSite } from '../support/site'

const TOKEN = 'a-token-for-metrics'
const site = useSite()
const openPage = useBrowser()

async function openScreen() {
  const page = await openPage()
  await logIn(page, site.wordpress, 'admin.php?page=platen')
  return page
}
const press = (page, name) => Promise.all([page.waitForEvent('load'), page.getByRole('button', { name }).click()])

test('a change that nothing purged is counted, logged and listed, and a nonce or an edit is not', async () => {
  const stock = join(site.wordpress.wordpressDir, 'wp-content/stock')
  await writeFile(stock, 'In stock')
  await site.plugin(`add_filter( 'the_content', fn ( $html ) => $html . ( is_page( 'about' ) ? file_get_contents( WP_CONTENT_DIR . '/stock' ) : '' )
    . ( is_page( 'tides' ) ? 'Lucky number ' . implode( ' ', str_split( (string) mt_rand() ) ) : '' ) . '<i id="' . uniqid() . wp_create_nonce( uniqid() ) . '"></i>' );`)
  // It gets no webhooks, so it learns of the edit only from the journal.
  const frontEnd = await site.otherFrontEnd({ NUXT_CACHE_MAX_AGE: '1', NUXT_METRICS_TOKEN: TOKEN })
  async function readAndCount() {
    for (const path of ['/counting-curlews/', '/the-last-ferry/', '/tides/', '/about/']) await frontEnd.get(path)
    const { text } = await frontEnd.get('/api/metrics', { headers: { authorization: `Bearer ${TOKEN}` } })
    return ['missed_purges', 'varying_answers'].map(name => Number(new RegExp(`^platen_${name}_total (\\d+)`, 'm').exec(text)[1]))
  }
  await readAndCount()
  await retitlePost(site)
  await expect.poll(readAndCount, { interval: 500 }).toEqual([0, 1])
  await writeFile(stock, 'Sold <b>out')
  await expect.poll(readAndCount, { interval: 500 }).toEqual([1, 1])
  expect(frontEnd.output()).toMatch(/\/about\/ had changed when it aged.*In stock.*Sold/)

  const page = await openScreen()
  expect(await page.locator('#platen-missed tbody tr').allInnerTexts()).toEqual([
    expect.stringMatching(/^\/about\/[^]*In stock[^]*Sold <b>out/),
    expect.stringMatching(/^\/tides\/[^]*Differs on every read/),
  ])
  await press(page, 'Clear this list')
  expect(await page.locator('#platen-missed').count()).toBe(0)
})

test('a source that purges again and again is listed with its plugin, and can be silenced', async () => {
  await writeFile(join(site.wordpress.wordpressDir, 'wp-content/plugins/ticker.php'), `<?php /* Plugin Name: Tide Ticker */
    function tick() { update_option( 'ticker_text', uniqid( 'x' ) ); }
    add_filter( 'the_content', fn ( $html ) => $html . get_option( 'ticker_text' ) );`)
  await site.php(`activate_plugin( 'ticker.php' );`)
  const isKeptOverTick = async () => {
    await site.get('/about/')
    await site.php('tick();')
    return (await site.get('/about/')).cache === HIT
  }
  for (let ticks = 0; ticks < 10; ticks++) expect(await isKeptOverTick()).toBe(false)

  const page = await openScreen()
  expect(await page.locator('#platen-frequent tbody tr').allInnerTexts()).toEqual([expect.stringMatching(/Setting ticker_text\s+Tide Ticker\s+10 in/)])
  await press(page, 'Silence')
  expect(await entriesOf(site, async () => expect(await isKeptOverTick()).toBe(true))).toEqual([])
  await press(page, 'Let it purge')
  expect((await site.get('/about/')).text).toContain(await site.php(`return get_option( 'ticker_text' );`))
  expect(await isKeptOverTick()).toBe(false)
})
