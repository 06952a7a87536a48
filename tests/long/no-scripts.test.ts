import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { startFrontEnd } from '../../cli/support/front-end'
import { buildFrontEnd } from '../../scripts/support/build'
import { root } from '../../scripts/support/paths'
import { useBrowser } from '../support/browser'
import { send } from '../support/http'
import { useSite } from '../support/site'

const site = useSite({ starts: false })
const openPage = useBrowser()
let entry

beforeAll(async () => {
  entry = await buildFrontEnd('no-scripts', join(root, 'tests/fixtures/no-scripts'))
  const frontEnd = await startFrontEnd(entry, site.settings)
  site.frontEnd = { ...frontEnd, get: (path, options) => send(frontEnd.url, path, options) }
})
afterAll(() => site.frontEnd.stop())

test('with no script of the framework\'s, a visitor opens the menu, reads, searches and comments', async () => {
  await site.php(`update_option( 'comment_previously_approved', 0 );`)
  const page = await openPage({ viewport: { width: 400, height: 800 } })
  const scripts = []
  page.on('request', request => request.resourceType() === 'script' && scripts.push(request.url()))
  await page.goto(site.frontEnd.url)
  expect([(await page.content()).includes('__NUXT_DATA__"'), await page.getByLabel('Text size').isVisible()]).toEqual([false, false])

  await page.getByLabel('More in About').click()
  await page.getByRole('link', { name: 'How we work' }).click()
  await page.getByRole('heading', { level: 1, name: 'How we work' }).waitFor()
  await page.getByRole('searchbox').fill('curlews')
  await page.keyboard.press('Enter')
  await page.locator('main').getByRole('link', { name: /Counting curlews/ }).click()
  await page.fill('#respond textarea', 'Read without a script')
  await page.fill('#respond [name=name]', 'A reader')
  await page.fill('#respond [name=email]', 'reader@example.com')
  await page.getByRole('button', { name: 'Post comment' }).click()
  await page.locator('main li', { hasText: 'Read without a script' }).waitFor()
  expect([scripts, page.problems]).toEqual([[], []])
})

test('WordPress\'s own scripts still run', async () => {
  await site.plugin(`add_action( 'wp_footer', fn () => print '<script>document.title = "From a plugin"</script>' );`)
  const page = await openPage()
  await page.goto(`${site.frontEnd.url}/about/`)
  expect([await page.title(), (await page.content()).includes('__platenWork'), page.problems]).toEqual(['From a plugin', false, []])
})

test('a page whose template reads the clock is rendered again when it ages', async () => {
  const frontEnd = await startFrontEnd(entry, { ...site.settings, NUXT_CACHE_MAX_AGE: '0.5' })
  onTestFinished(frontEnd.stop)
  const time = async () => /Rendered at (\d+)/.exec((await send(frontEnd.url, '/tides/')).text)[1]
  const first = await time()
  await expect.poll(time).not.toBe(first)
})
