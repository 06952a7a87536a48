import { expect, test } from 'vitest'
import { useBrowser, visit } from '../support/browser'
import { useSite } from '../support/site'

const site = useSite({ entry: 'layerEntry', settings: { NUXT_PUBLIC_PLATEN_DEBUG: 'true', NUXT_PUBLIC_PLATEN_STORE_MAX_POSTS: '8' } })
const openPage = useBrowser()

async function open(path, prepare) {
  const page = Object.assign(await openPage(), { asked: [], logged: [] })
  page.on('request', request => request.url().includes('/api/wp/') && page.asked.push(decodeURIComponent(request.url())))
  page.on('console', message => page.logged.push(message.text()))
  await prepare?.(page)
  await visit(page, site.frontEnd.url + path)
  return page
}

/** Holds the browser's matching requests until the returned function is called. */
async function hold(page, pattern) {
  let release
  const gate = new Promise(resolve => (release = resolve))
  await page.route(pattern, route => gate.then(() => route.continue()))
  return release
}

const list = async page => JSON.parse(await page.locator('#list').innerText())
const heading = (page, name) => page.getByRole('heading', { level: 1, name }).waitFor()
const stored = page => page.evaluate(() => Object.values(window.useNuxtApp().$pinia.state.value['wp-content'].posts).flatMap(Object.keys).length)
const update = (slug, fields) => site.php(`wp_update_post( array( 'ID' => get_page_by_path( $args[0], OBJECT, 'post' )->ID ) + $args[1] );`, [slug, fields])

test('arguments are reactive, a slow earlier answer loses, and a list gathers its pages', async () => {
  const page = await open('/browse')
  expect([await list(page), page.asked]).toMatchObject([{ status: 'success', page: 1, loaded: 3 }, []])

  const release = await hold(page, /[?&]page=2/)
  await page.getByLabel('Page').fill('2')
  await expect.poll(() => list(page)).toMatchObject({ status: 'pending', page: 1 })
  await page.getByLabel('Page').fill('3')
  await expect.poll(() => list(page)).toMatchObject({ status: 'success', page: 3, loaded: 6 })
  const { ids } = await list(page)
  release()
  await expect.poll(() => list(page)).toEqual({ status: 'success', page: 3, ids, loaded: 9 })
  expect(page.problems).toEqual([])

  await page.getByLabel('Page').fill('99')
  await expect.poll(() => list(page)).toMatchObject({ status: 'error', code: 'rest_post_invalid_page_number', loaded: 9 })
})

test('a post in the store costs no request until it is refreshed or has aged, and the log says so', async () => {
  const page = await open('/browse', tab => tab.clock.install())
  const { ids } = await list(page)
  await page.getByLabel('Id').fill(String(ids[0]))
  await expect.poll(() => page.logged).toContain(`[platen] post ${ids[0]} ← the store`)
  expect(page.asked).toEqual([])

  await page.clock.fastForward(61_000)
  await page.getByLabel('Id').fill(String(ids[1]))
  await expect.poll(() => page.logged.at(-1)).toMatch(new RegExp(`include=${ids[1]}.* ← platen; `))
  await site.php(`wp_update_post( array( 'ID' => $args, 'post_title' => 'Refreshed' ) );`, ids[1])
  await page.getByRole('button', { name: 'Refresh' }).click()
  await page.locator('#title').getByText('Refreshed').waitFor()
})

test('going back needs no answer, and then shows what has changed', async () => {
  const page = await open('/a-plank-at-a-time/')
  await page.getByRole('link', { name: 'About', exact: true }).click()
  await heading(page, 'About')
  await update('a-plank-at-a-time', { post_title: 'Planked again' })
  const release = await hold(page, /\/api\/wp\//)
  await page.goBack()
  await heading(page, 'A plank at a time')
  release()
  await heading(page, 'Planked again')

  await page.goForward()
  await heading(page, 'About')
  await update('a-plank-at-a-time', { post_status: 'draft' })
  await page.goBack()
  await heading(page, 'not found')
})

test('two components that began with the same post stay apart, and a refresh reaches the site\'s data', async () => {
  const page = await open('/twins')
  expect(page.asked).toEqual([])
  await page.getByLabel('First').fill('why-the-tide-is-late')
  await page.getByText('Why the tide is late').waitFor()
  await site.php(`update_option( 'blogname', 'Renamed' );`)
  await page.getByRole('button', { name: 'Refresh' }).click()
  await page.getByRole('button', { name: 'Refresh Renamed' }).waitFor()
  expect(await page.locator('.lookup').allInnerTexts()).toEqual(['Why the tide is late', 'The geese are back'])
})

test.each([
  ['a template that asks for the route again', '/tag/waders/', page => heading(page, /Tagged \d/)],
  ['a site\'s own page', '/browse', page => page.locator('#list').getByText('"loaded":3').waitFor()],
])('going back to %s needs no answer', async (_, path, shown) => {
  const page = await open(path)
  await page.getByRole('link', { name: 'About', exact: true }).click()
  await heading(page, 'About')
  await hold(page, /\/api\/wp\//)
  await page.goBack()
  await shown(page)
  expect(page.problems).toEqual([])
})

test('going back to one page of a post shows that page', async () => {
  await update('the-last-ferry', { post_content: 'First part<!--nextpage-->Second part' })
  const page = await open('/the-last-ferry/')
  await page.locator('a[rel=next]').click()
  await page.locator('.content').getByText('Second part').waitFor()
  await hold(page, /\/api\/wp\//)
  await page.goBack()
  await page.locator('.content').getByText('First part').waitFor()
  expect(await page.getByText('Second part').count()).toBe(0)
})

test('pointing at a link fetches its page, so that the click waits for nothing', async () => {
  const page = await open('/')
  const link = page.getByRole('link', { name: 'The geese are back' })
  await link.hover()
  await expect.poll(() => page.logged.at(-1)).toContain('route /the-geese-are-back/ ← platen;')
  await hold(page, /\/api\/wp\//)
  await link.click()
  await heading(page, 'The geese are back')
  expect(page.logged).toContain('[platen] route /the-geese-are-back/ ← a prefetch')
})

test('the store keeps to its limit and ages out, but for what is on screen', async () => {
  const page = await open('/', tab => tab.clock.install())
  await page.locator('a[rel=next]').click()
  await page.getByText('Page 2 of').waitFor()
  await page.clock.fastForward(61_000)
  await expect.poll(() => stored(page)).toBe(8)
  await page.clock.fastForward('31:00')
  await expect.poll(() => stored(page)).toBe(6)
  expect(await page.locator('main article').count()).toBe(6)
})
