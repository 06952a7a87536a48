import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { useBrowser, visit } from '../../support/browser'
import { send } from '../../support/http'
import { HIT } from '../../support/site'
import { testDevTools, useDevServer } from './dev-tests'
import { guideCommand } from './guide'
import { builtFilesWith, importsFromOutside } from './output'

/** What must hold for a site however it was installed, and on either Nuxt. */
export function testInstalledSite(site, nuxt) {
  const openPage = useBrowser()

  async function expectWorkingInBrowser(url) {
    const page = await openPage()
    // Where the manual's analytics example reports to.
    const views = []
    await page.route('https://stats.example.com/view', (route) => {
      views.push(route.request().postDataJSON())
      return route.fulfill({ status: 204 })
    })
    await visit(page, url)
    await page.evaluate(() => (window.isSameDocument = true))
    await page.getByRole('link', { name: 'First light' }).click()
    await page.getByText('Leave a comment').first().waitFor()
    expect(await page.evaluate(() => ({
      isSameDocument: window.isSameDocument,
      font: getComputedStyle(document.documentElement).getPropertyValue('--platen-font-text').split(',')[0],
      measure: getComputedStyle(document.documentElement).getPropertyValue('--platen-measure'),
    }))).toEqual({ isSameDocument: true, font: 'system-ui', measure: '40rem' })
    await expect.poll(() => views).toMatchObject([{ path: '/' }, { path: '/first-light/', previousPath: '/', title: expect.stringContaining('First light') }])
    expect(page.problems).toEqual([])
  }

  test(`it was built with Nuxt ${nuxt}`, async () => {
    const { framework } = JSON.parse(await readFile(join(site.dir, '.output/nitro.json'), 'utf8'))
    expect(Number.parseInt(framework.version)).toBe(nuxt)
  })

  test('a post is rendered, and the layer\'s public files are served', async () => {
    expect(await site.get('/first-light/')).toMatchObject({ status: 200, text: expect.stringContaining('<p>Tea &amp; toast.</p>') })
    expect((await site.get('/favicon.svg')).headers['content-type']).toBe('image/svg+xml')
  })

  test('a hit is answered ahead of h3', async () => {
    const handled = async () => (await site.get('/api/handled')).json.count
    await site.get('/first-light/')
    // Warming passes through h3 too, and may not have ended yet.
    await expect.poll(async () => {
      const before = await handled()
      const { cache } = await site.get('/first-light/')
      return { cache, inH3: await handled() - before - 1 }
    }).toEqual({ cache: HIT, inH3: 0 })
  })

  test('an edit in WordPress purges its page', async () => {
    await site.get('/about/')
    expect((await site.get('/about/')).cache).toBe(HIT)
    await site.wordpress.php(`wp_update_post( array( 'ID' => get_page_by_path( 'about' )->ID, 'post_content' => 'Edited just now' ) );`)
    await expect.poll(async () => (await site.get('/about/')).text).toContain('Edited just now')
  })

  test.each([
    ['adds a template', '/about/', 'Hello from About'],
    ['overrides a template', '/no-such-page/', 'Our own 404'],
    ['overrides a component', '/first-light/', 'Written on'],
    ['overrides a layout', '/first-light/', 'our-layout'],
  ])('a file of the site\'s %s', async (_, path, text) => {
    expect((await site.get(path)).text).toContain(text)
  })

  test('the client works in app and server code, with no compiler in the build', async () => {
    expect((await site.get('/client')).text).toContain('per_page=2')
    expect((await site.get('/api/slugs')).json).toEqual(['first-light'])
    expect(existsSync(join(site.dir, '.output/server/node_modules/jiti'))).toBe(false)
  })

  test('the reference\'s page and server route work', async () => {
    expect((await site.get('/journal')).text).toContain('First light')
    await site.get('/api/headlines')
    expect(await site.get('/api/headlines')).toMatchObject({ cache: HIT, json: ['First light'] })
  })

  test('the client works in a plain Node script', async () => {
    expect(await site.shell.run(guideCommand('node --env-file=.env latest.js'))).toBe('first-light\n')
  })

  test('the build hydrates and navigates, with the site\'s CSS variables', () => expectWorkingInBrowser(site.url))

  test('the guide\'s colour follows the footer\'s switch, whatever the system prefers', async () => {
    const colours = { light: 'rgb(0, 128, 128)', dark: 'rgb(64, 224, 208)' }
    for (const [system, chosen] of [['light', 'dark'], ['dark', 'light']]) {
      const page = await openPage({ colorScheme: system })
      await visit(page, `${site.url}/about/`)
      const accent = () => page.evaluate(() => {
        const probe = document.body.appendChild(document.createElement('p'))
        probe.style.color = 'var(--platen-accent)'
        return getComputedStyle(probe).color
      })
      expect(await accent()).toBe(colours[system])
      // The switch sets this. The site's own layout has no footer.
      await page.evaluate(scheme => (document.documentElement.dataset.colorScheme = scheme), chosen)
      expect(await accent()).toBe(colours[chosen])
    }
  })

  test('init has said what it found, and it and eject have put their files where this Nuxt looks', () => {
    expect(site.initOutput).toMatch(/Found WordPress at .*\n.*plugin: not installed yet/)
    const files = ['templates/home.vue', 'templates/single-event.vue', 'site/SiteLink.vue']
    expect(files.filter(file => !existsSync(join(site.dir, site.appFolder, 'components', file)))).toEqual([])
  })

  test('the build has nothing of the DevTools tab, or of reloading', async () => {
    expect(await builtFilesWith(site.dir, 'platen-dev')).toEqual([])
    expect((await site.get('/api/_platen-dev/panel')).status).toBe(404)
  })

  test('the build imports nothing from the folder in which it was made', async () => {
    expect(await importsFromOutside(site.dir)).toEqual([])
  })

  test('the site passes its type check', () => site.shell.run(guideCommand('npm run typecheck')))

  describe('nuxt dev', () => {
    const dev = useDevServer(site)

    test('it serves the site', async () => {
      expect((await send(dev.url, '/about/')).text).toContain('Hello from About')
      expect((await send(dev.url, '/api/slugs')).json).toEqual(['first-light'])
      await expectWorkingInBrowser(dev.url)
      expect(dev.output()).not.toMatch(/ERROR|\[error\]|Vue warn/)
    })

    testDevTools(site, dev, openPage, nuxt)
  })
}
