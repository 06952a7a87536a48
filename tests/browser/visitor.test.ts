import { expect, test } from 'vitest'
import { useBrowser, visit } from '../support/browser'
import { useSite } from '../support/site'

const site = useSite({ entry: 'layerEntry' })
const open = useBrowser()
const [LIGHT, DARK] = ['rgb(251, 249, 244)', 'rgb(25, 23, 20)']

const look = page => page.evaluate(() => [getComputedStyle(document.body).backgroundColor, getComputedStyle(document.documentElement).fontSize])
const go = (page, to) => page.evaluate(path => window.useNuxtApp().$router.push(path).then(() => {}), to)
const stored = page => page.evaluate(() => JSON.parse(localStorage.getItem('platen:preferences')))

test('preferences apply at once and in other tabs, and on the next visit before any script has loaded', async () => {
  const page = await open()
  const before = await (await visit(page, `${site.frontEnd.url}/state`)).text()
  const other = await page.context().newPage()
  await visit(other, site.frontEnd.url)
  expect([await look(page), await stored(page)]).toEqual([[LIGHT, '16px'], null])

  await page.getByLabel('Colours').selectOption('dark')
  await page.getByLabel('Text size').selectOption('large')
  await expect.poll(() => look(other)).toEqual([DARK, '19px'])
  expect([await stored(page), await page.context().cookies()]).toEqual([{ version: 1, colorScheme: 'dark', fontSize: 'large' }, []])

  expect(await (await visit(page, `${site.frontEnd.url}/state`)).text()).toBe(before)
  await expect.poll(() => page.innerText('output')).toContain('large')
  expect(page.problems).toEqual([])

  await page.route('**/_nuxt/*.js', route => route.abort())
  await page.goto(`${site.frontEnd.url}/about/`)
  expect(await look(page)).toEqual([DARK, '19px'])
})

test('light wins over a dark system', async () => {
  const page = await open({ colorScheme: 'dark' })
  await visit(page, site.frontEnd.url)
  expect((await look(page))[0]).toBe(DARK)
  await page.getByLabel('Colours').selectOption('light')
  expect((await look(page))[0]).toBe(LIGHT)
})

test.each([
  ['{broken', { version: 1, fontSize: 'small' }],
  ['{"version":2,"colorScheme":"sepia","motion":"none"}', { version: 2, colorScheme: 'sepia', motion: 'none', fontSize: 'small' }],
])('stored %s gives the defaults, and what a later version wrote is kept', async (text, after) => {
  const page = await open()
  await page.addInitScript(value => localStorage.setItem('platen:preferences', value), text)
  await visit(page, site.frontEnd.url)
  expect(await look(page)).toEqual([LIGHT, '16px'])
  await page.getByLabel('Text size').selectOption('small')
  expect([await stored(page), page.problems]).toEqual([after, []])
})

test('the page-view hook fires once for each page that is shown, with its title', async () => {
  const page = await open()
  const views = () => page.evaluate(() => window.views.map(({ path, title, previousPath }) => [path, title.split(' – ')[0], previousPath]))
  const seen = []
  async function expectView(path, title) {
    seen.push([path, title, seen.at(-1)?.[0]])
    await expect.poll(views).toEqual(seen)
  }

  await visit(page, `${site.frontEnd.url}/counting-curlews/?utm_source=x`)
  await expectView('/counting-curlews/', 'Counting curlews, badly')
  expect(await page.evaluate(() => window.views[0].url)).toContain('utm_source=x')
  await go(page, '/counting-curlews/#comments')
  await page.evaluate(() => window.useNuxtApp().callHook('app:data:refresh'))
  await go(page, '/about')
  await expectView('/about/', 'About')
  await go(page, '/state')
  await expectView('/state', 'State')
  await go(page, '/state?tab=2')
  await expectView('/state?tab=2', 'State')
  await go(page, '/nothing-here/')
  await expectView('/nothing-here/', 'Page not found')
  await page.goBack()
  await expectView('/state?tab=2', 'State')
})

test('a navigation closes the menu and the modal and notes the previous page, and a jump within the page does not', async () => {
  const page = await open()
  await visit(page, `${site.frontEnd.url}/state`)
  await page.getByRole('button', { name: 'Open' }).click()
  await go(page, '/state#top')
  expect(await page.innerText('output')).toBe(' true search medium')
  await go(page, '/state?tab=2')
  await expect.poll(() => page.innerText('output')).toBe('/state false medium')
})
