import { afterAll, beforeAll, expect, inject, test, vi } from 'vitest'
import { freePort, LOOPBACK } from '../../../cli/support/ports'
import { visit } from '../../support/browser'
import { guideCommand } from './guide'

const EDIT = `return wp_update_post( array( 'ID' => get_page_by_path( $args[0], OBJECT, $args[1] )->ID ) + $args[2] );`

/** WordPress sends its webhooks to the site's build, and the usual catch-up is an hour apart. */
export function useDevServer(site) {
  const dev = {}
  beforeAll(async () => {
    const port = await freePort()
    const settings = {
      ...inject('liveSettings'),
      NUXT_WORDPRESS_TIMEOUT: '120',
      NUXT_JOURNAL_INTERVAL: '3600',
      NUXT_WORDPRESS_PAGES: '/author/*',
      NODE_OPTIONS: `--import ${new URL('loopback-only.mjs', import.meta.url)}`,
    }
    const child = site.shell.start([...guideCommand('npm run dev'), '--', '--host', LOOPBACK, '--port', String(port)], settings)
    Object.assign(dev, child, { url: `http://${LOOPBACK}:${port}` })
    // Its first start builds as much as a build does, which takes minutes on a busy machine.
    const isUp = () => fetch(`${dev.url}/api/health`).then(response => response.ok, () => false)
    const ended = child.exited.then(() => Promise.reject(new Error(`nuxt dev has ended:\n${child.output()}`)))
    await Promise.race([vi.waitUntil(isUp, { timeout: 600_000, interval: 500 }), ended])
  })
  afterAll(() => dev.stop?.())
  return dev
}

export function testDevTools(site, dev, openPage, nuxt) {
  const edit = (slug, type, changes) => site.wordpress.php(EDIT, [slug, type, changes])

  /** Nuxt 4 comes without DevTools. This frames the tab as that would. */
  async function frameTab(page) {
    await page.evaluate(() => document.body.append(Object.assign(document.createElement('iframe'), { id: 'tab', src: '/api/_platen-dev/panel' })))
    return name => page.frameLocator('#tab').getByRole('region', { name })
  }

  async function openTab(page) {
    await page.waitForFunction(() => window.__NUXT_DEVTOOLS_HOST__)
    await page.keyboard.press('Shift+Alt+KeyD')
    const devtools = page.frameLocator('#nuxt-devtools-iframe')
    // DevTools asks to run commands and read files. The tab needs neither.
    await page.addLocatorHandler(devtools.getByText('Permissions required'), () => devtools.getByRole('button', { name: 'Cancel' }).first().click())
    await devtools.getByText('Get Started').click()
    await devtools.locator('a[href$="overview"]').first().waitFor()
    await page.evaluate(() => window.__NUXT_DEVTOOLS_HOST__.devtools.navigate('/modules/custom-platen'))
    const tab = devtools.frameLocator('iframe[src*="_platen-dev"]')
    return name => tab.getByRole('region', { name })
  }

  test('its DevTools tab shows the page\'s templates, data, tags and purges, and follows a navigation', async () => {
    const page = await openPage()
    await visit(page, `${dev.url}/about/`)
    const section = await (nuxt === 3 ? openTab : frameTab)(page)
    expect(await section('Template').innerText()).toMatch(/page-about\s+chosen: (?:app\/)?components\/templates\/page-about\.vue\n[^]*singular\s+nuxt-platen\//)
    expect(await section('Data').innerText()).toContain('isSingular: true')

    // This one is not on the page, which therefore stays.
    await page.evaluate(() => (window.isSameDocument = true))
    const id = await edit('first-light', 'post', { post_excerpt: 'Early' })
    await section('Latest purges').getByText(`post:${id}`, { exact: true }).waitFor()
    expect(await section('Latest purges').getByRole('article').first().innerText()).not.toContain('It reaches this page')

    await page.evaluate(() => window.useNuxtApp().$router.push('/first-light/'))
    await section('Tags').getByText(`post:${id}`, { exact: true }).waitFor()
    expect(await section('Template').locator('[aria-current]').innerText()).toMatch(/^singular\s/)
    expect(await page.evaluate(() => window.isSameDocument)).toBe(true)
  })

  test('an edit reloads a Vue page and a WordPress page, with no webhook', async () => {
    const [vue, wordpress] = [await openPage(), await openPage()]
    await visit(vue, `${dev.url}/first-light/`)
    expect((await wordpress.goto(`${dev.url}/author/admin/`)).headers()).toHaveProperty('x-platen-page')
    await edit('first-light', 'post', { post_title: 'First light, edited' })
    for (const page of [vue, wordpress]) await page.getByRole('heading', { name: 'First light, edited' }).first().waitFor()
  })

  test('so does unpublishing its post', async () => {
    const page = await openPage()
    await visit(page, `${dev.url}/about/`)
    await edit('about', 'page', { post_status: 'draft' })
    await page.getByText('Our own 404').waitFor()
  })
}
