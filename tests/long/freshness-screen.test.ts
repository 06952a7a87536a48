// What the Platen screen tells an owner about the site's freshness.
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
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

describe('a post that is too large for the front end', () => {
  const LIMIT = { NUXT_WORDPRESS_MAX_ANSWER_MB: '0.5' }
  const save = post => site.php('kses_remove_filters(); return wp_insert_post( wp_slash( $args ) );', { post_status: 'publish', post_author: 1, ...post })
  const listed = () => site.php(`return array_column( Platen\\Journal\\Large_Answers::all(), 'posts', 'url' ) ?: new stdClass();`)

  test('is named with the limit in the log and on the screen, in its lists too, until it is shortened', async () => {
    const frontEnd = await site.otherFrontEnd(LIMIT)
    site.webhooks.fault = request => frontEnd.get(request.url, request)
    const post = { post_title: 'Maps &amp; <i>charts</i> %s', post_name: 'maps' }
    const id = await save({ ...post, post_content: `<img src="data:image/png;base64,${'A'.repeat(600_000)}">` })

    const urls = ['/maps/', '/feed/', '/api/wp/wp/v2/posts']
    for (const url of urls) expect((await frontEnd.get(url)).status).toBeGreaterThan(500)
    expect((await frontEnd.get('/api/health')).json.wordpress.reachable).toBe(true)
    for (const url of urls) {
      const line = `${url} cannot be shown, as WordPress's answer is over the 0.5 MB of NUXT_WORDPRESS_MAX_ANSWER_MB. Its size comes from “Maps & charts %s” (post ${id})`
      await expect.poll(frontEnd.output).toContain(line)
    }
    const page = await openScreen()
    const rows = await page.locator('#platen-too-large tbody tr').allInnerTexts()
    expect(rows.map(row => row.split('\t').slice(0, 3)).sort()).toEqual(urls.map(url => [`Maps & charts %s (#${id})`, url, '0.5 MB']).sort())
    expect(await page.locator('#platen-too-large a').first().getAttribute('href')).toContain(`post=${id}&action=edit`)

    // Nobody visits it.
    await save({ ...post, ID: id, post_content: 'Short' })
    await expect.poll(listed).toEqual({})
    await page.reload()
    expect(await page.getByText('Too large to show').count()).toBe(0)
  })

  test('is found when a shortcode makes it so, and goes off the list when the live site\'s limit is raised', async () => {
    await site.plugin(`add_shortcode( 'atlas', fn () => str_repeat( 'A map. ', 100000 ) );`)
    const id = await save({ post_title: 'Atlas', post_type: 'page', post_content: '[atlas]' })
    onTestFinished(() => site.php('wp_delete_post( $args, true );', id))

    const detached = await site.otherFrontEnd({ ...LIMIT, NUXT_DETACHED: 'true' })
    await detached.get('/atlas/')
    await expect.poll(detached.output).toContain(`“Atlas” (post ${id})`)
    expect(await listed()).toEqual({})

    const frontEnd = await site.otherFrontEnd(LIMIT)
    await frontEnd.get('/atlas/')
    await expect.poll(listed).toEqual({ '/atlas/': [id] })
    await frontEnd.stop()
    await site.otherFrontEnd()
    await expect.poll(listed).toEqual({})
  })
})
