// In each test the release's plugin stores something, today's files are copied over it, and today's code opens it.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { root } from '../../scripts/support/paths'
import { logIn, useBrowser } from '../support/browser'
import { retitlePost } from '../support/editing'
import { send, serve } from '../support/http'
import { HIT, launch, useSite } from '../support/site'
import { releases } from './support/releases'
import { upgradePlugin } from './support/upgrade'
import { pluginNotices, previewDraft, signedCall } from './support/wordpress'

const POST = '/counting-curlews/'
const SCREEN = 'admin.php?page=platen'
const open = useBrowser()

describe.each(releases)('over the plugin of $version', ({ plugin, seeded, entries }) => {
  /** A test with a site of its own, as a site can be upgraded only once. */
  function testUpgrade(subject, behaviour, run) {
    describe(subject, () => {
      const site = useSite({ plugin, seeded, entry: entries.frontEnd })
      test(behaviour, async () => {
        await run(site)
        expect(pluginNotices(site)).toEqual([])
      })
    })
  }

  testUpgrade('the files', 'that are left over are not loaded, and a preview link from before still opens', async (site) => {
    const preview = await previewDraft(site, 'Unseen words')
    await upgradePlugin(site)

    const loaded = await site.php(`rest_do_request( '/platen/v1/site' ); platen_purge( 'any' );
      return array_values( preg_filter( '#.*/mu-plugins/#', '', get_included_files() ) );`)
    expect(loaded).toContain('platen.php')
    expect(loaded.filter(file => !existsSync(join(root, 'wordpress-plugin', file)))).toEqual([])
    expect((await site.get(preview)).text).toContain('Unseen words')
    expect(await site.wordpress.cli(['platen', 'status'])).toMatchObject({ code: 0 })
  })

  testUpgrade('the journal', 'keeps its entries, reads on from an old cursor, and delivers what was waiting', async (site) => {
    const { cursor } = await signedCall(site, 'journal', { cursor: '' })
    await site.php(`wp_set_current_user( 1 ); platen_purge( 'stock:7', 'Stock of “eels” 😀' );`)
    for (const path of [POST, '/about/']) await site.get(path)
    site.webhooks.fault = () => ({ status: 503, bytes: 'Closed for repairs' })
    const title = await retitlePost(site)

    const page = await open()
    const read = async () => {
      await page.goto(`${site.wordpress.url}/wp-admin/${SCREEN}`)
      const { reset, entries } = await signedCall(site, 'journal', { cursor })
      return {
        reset,
        entries,
        failures: await site.php(`return get_option( 'platen_failures' );`),
        retryAt: await site.php(`return wp_next_scheduled( 'platen_retry' );`),
        times: await page.locator('#platen-purges time').evaluateAll(times => times.map(time => time.dateTime)),
      }
    }
    // The first visit to wp-admin writes options of WordPress's own.
    await logIn(page, site.wordpress, SCREEN)
    const before = await read()
    expect(before).toMatchObject({ reset: false, failures: { [site.webhooks.url]: { count: expect.any(Number) } }, retryAt: expect.any(Number) })
    expect(before.entries.slice(0, 2)).toMatchObject([{ tags: ['stock:7'], delivered: true }, { delivered: false }])

    await upgradePlugin(site)
    expect(await read()).toMatchObject(before)
    const row = text => page.locator('#platen-purges tr', { hasText: text }).innerText()
    expect(await row('Stock of “eels”')).toMatch(/admin[^]*Delivered/)
    // In a browser without an emoji font, WordPress swaps the emoji for an image.
    expect(await (await page.request.get(page.url())).text()).toContain('Stock of “eels” 😀')
    expect(await row(`Waiting for ${site.webhooks.url}`)).toMatch(/curlews|Title/)
    expect(await page.innerText('#wpbody')).toContain(before.failures[site.webhooks.url].problem)
    expect((await site.get(POST)).text).not.toContain(title)

    site.webhooks.fault = undefined
    await expect.poll(async () => {
      await send(site.wordpress.url, '/wp-cron.php')
      return (await site.get(POST)).text
    }, { interval: 500 }).toContain(title)
    expect((await site.get('/about/')).cache).toBe(HIT)
    await expect.poll(() => signedCall(site, 'status')).toMatchObject({ pending: 0, problems: [] })
  })

  testUpgrade('a page that it answered', 'follows a new site title', async (site) => {
    await site.get(POST)
    await upgradePlugin(site)
    await site.php(`update_option( 'blogname', 'High Water' );`)
    expect((await site.get(POST)).text).toContain('High Water')
  })

  testUpgrade('plugins\' scripts and styles', 'stay off, with a notice, while their head tags apply', async (site) => {
    await site.plugin(`add_action( 'wp_head', fn () => print '<meta name="printed" content="1"><script>printed()</script>' );`)
    await upgradePlugin(site)
    const frontEnd = await launch('entry', site.settings)
    onTestFinished(frontEnd.stop)
    const printed = async () => (await frontEnd.get(POST)).text.match(/<meta name="printed"|printed\(\)/g)
    expect(await printed()).toEqual(['<meta name="printed"'])

    const page = await open()
    await logIn(page, site.wordpress, 'index.php')
    await page.getByRole('link', { name: 'Choose which to turn on' }).click()
    await page.locator('#platen-additions label', { hasText: 'zz-' }).click()
    await page.getByRole('button', { name: 'Save these switches' }).click()
    await page.getByText('The switches were saved.').waitFor()
    expect(await page.getByText('Choose which to turn on').count()).toBe(0)
    await site.purge(['all'], frontEnd)
    expect(await printed()).toEqual(['<meta name="printed"', 'printed()'])
  })

  testUpgrade('the settings and builds', 'are as they were saved, and a build that failed is still owed', async (site) => {
    const calls = []
    let answer = 200
    const host = await serve((request, response) => calls.push(request.url) && response.writeHead(answer).end())
    onTestFinished(host.stop)
    const { secret, url } = site.wordpress
    await site.wordpress.configure({ PLATEN_FRONTEND_URL: undefined, PLATEN_SECRET: undefined, WP_ACCESSIBLE_HOSTS: '127.0.0.1' })
    const typed = { 'Front end': 'https://www.example.test', 'Secret': secret, 'Webhook targets': site.webhooks.url }

    const page = await open()
    const field = label => page.getByLabel(label, { exact: true })
    await logIn(page, site.wordpress, SCREEN)
    for (const [label, value] of Object.entries({ ...typed, 'Build hook': `${host.url}/build?key=1` })) await field(label).fill(value)
    await page.getByLabel('Redirect the theme’s visitors').check()
    await page.getByRole('button', { name: 'Save Changes' }).click()
    await page.getByText('Settings saved.').waitFor()
    expect((await site.wordpress.cli(['platen', 'build'])).code).toBe(0)
    answer = 500
    expect((await site.wordpress.cli(['platen', 'build'])).code).toBe(1)
    const before = await signedCall(site, 'status')
    expect(before.build).toMatchObject({ accepted: expect.any(Number), due: expect.any(Number), failures: 1 })

    await upgradePlugin(site)
    expect(await signedCall(site, 'status')).toMatchObject(before)
    await page.reload()
    for (const [label, value] of Object.entries(typed)) expect(await field(label).inputValue()).toBe(value)
    expect((await send(url, '/about/')).headers.location).toBe('https://www.example.test/about/')

    answer = 200
    expect((await site.wordpress.cli(['platen', 'build'])).code).toBe(0)
    expect([calls, (await signedCall(site, 'status')).build]).toMatchObject([Array(3).fill('/build?key=1'), { due: null, failures: 0 }])
    await site.get(POST)
    const title = await retitlePost(site)
    expect((await site.get(POST)).text).toContain(title)
  })

  testUpgrade('the options that answers have read', 'still purge the pages that were cached before, and others purge nothing', async (site) => {
    await site.php(`update_option( 'tide_notice', 'Low water' ); update_option( 'unread_count', 1 );`)
    await site.plugin(`add_filter( 'the_content', fn ( $html ) => is_page( 'about' ) ? $html . get_option( 'tide_notice' ) : $html );`)
    expect((await site.get('/about/')).text).toContain('Low water')
    await site.get(POST)

    // No answer is made in between, so only platen_fields can tell today's code what was read.
    await upgradePlugin(site)
    site.webhooks.requests = []
    await site.php(`update_option( 'unread_count', 2 );`)
    expect(site.webhooks.requests).toEqual([])
    await site.php(`update_option( 'tide_notice', 'High water' );`)
    expect([(await site.get('/about/')).text, (await site.get(POST)).cache]).toEqual([expect.stringContaining('High water'), HIT])
  })

  testUpgrade('a page\'s developer settings', 'still name it, lock it and hide its editor', async (site) => {
    const id = await site.id('about', 'page')
    // The classic screen saves the box in the same request as the page.
    await site.plugin(`isset( $_GET['classic'] ) && add_filter( 'use_block_editor_for_post', '__return_false' );`)
    const page = await open()
    await logIn(page, site.wordpress, `post.php?post=${id}&action=edit&classic`)
    await page.getByLabel('Developer ID').fill('landing')
    for (const label of ['Lock against deletion', 'Hide the editor']) await page.getByLabel(label).check()
    await page.click('#publish')
    await page.getByText('Page updated.').first().waitFor()

    await upgradePlugin(site)
    await page.goto(`${site.wordpress.url}/wp-admin/post.php?post=${id}&action=edit`)
    expect(await page.getByLabel('Developer ID').inputValue()).toBe('landing')
    expect(await page.locator('#content, .block-editor').count()).toBe(0)
    expect((await send(site.wordpress.url, '/?rest_route=/platen/v1/site')).json.pages).toMatchObject({ landing: { id } })
    expect(await site.php('wp_delete_post( $args, true ); return get_post_status( $args );', id)).toBe('publish')
  })
})
