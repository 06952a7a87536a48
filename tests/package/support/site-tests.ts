import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, inject, onTestFinished, test } from 'vitest'
import { freePort, LOOPBACK } from '../../../cli/support/ports'
import { waitUntil } from '../../../cli/support/processes'
import { useBrowser, visit } from '../../support/browser'
import { send } from '../../support/http'
import { HIT } from '../../support/site'
import { guideCommand } from './guide'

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
      accent: getComputedStyle(document.documentElement).getPropertyValue('--platen-accent'),
      measure: getComputedStyle(document.documentElement).getPropertyValue('--platen-measure'),
    }))).toEqual({ isSameDocument: true, accent: 'teal', measure: '40rem' })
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

  test('the site passes its type check', async () => {
    for (const command of ['npm install --save-dev', 'npx nuxt prepare', 'npx vue-tsc']) await site.shell.run(guideCommand(command))
  })

  test('nuxt dev serves the site', async () => {
    const port = await freePort()
    const url = `http://${LOOPBACK}:${port}`
    const settings = { ...inject('liveSettings'), NUXT_WORDPRESS_TIMEOUT: '120' }
    const dev = site.shell.start([...guideCommand('npx nuxt dev'), '--host', LOOPBACK, '--port', String(port)], settings)
    onTestFinished(dev.stop)
    await waitUntil(dev, 'nuxt dev', () => fetch(`${url}/api/health`).then(response => response.ok, () => false))

    expect((await send(url, '/about/')).text).toContain('Hello from About')
    expect((await send(url, '/api/slugs')).json).toEqual(['first-light'])
    await expectWorkingInBrowser(url)
    expect(dev.output()).not.toMatch(/ERROR|\[error\]|Vue warn/)
  })
}
