import { expect, test } from 'vitest'
import { logIn, retitle, useBrowser } from '../support/browser'
import { HIT, useSite } from '../support/site'

const site = useSite()
const openPage = useBrowser()

async function warm(...paths) {
  for (const path of paths) {
    await site.get(path)
    expect((await site.get(path)).cache).toBe(HIT)
  }
}

/**
 * Loads each path in a visitor's tab straight after the save has been answered. There is no
 * waiting and no retry, so a change that took any time at all to arrive would fail.
 */
const load = (tabs, paths) => Promise.all(paths.map((path, at) => tabs[at].goto(site.frontEnd.url + path)))

test('a change in the block editor shows at once on the post and home, and an unrelated page stays a hit', async () => {
  const [editor, ...tabs] = [await openPage(), await openPage(), await openPage(), await openPage()]
  const paths = ['/counting-curlews/', '/', '/the-last-ferry/']
  await warm(...paths)
  await load(tabs, paths)

  await logIn(editor, site.wordpress, `post.php?post=${await site.id('counting-curlews')}&action=edit`)
  expect((await retitle(editor, 'Counting curlews, better')).status()).toBe(200)
  const [, , unrelated] = await load(tabs, paths)

  expect(await tabs[0].locator('h1').innerText()).toBe('Counting curlews, better')
  expect(await tabs[1].locator('main h2').allInnerTexts()).toContain('Counting curlews, better')
  expect(await unrelated.headerValue('cache-status')).toBe(HIT)
})

test('a change to a menu shows at once on the post and home, and no post is fetched again', async () => {
  const [editor, ...tabs] = [await openPage(), await openPage(), await openPage()]
  const paths = ['/the-last-ferry/', '/']
  await warm(...paths, '/api/wp/wp/v2/posts')
  await load(tabs, paths)

  await logIn(editor, site.wordpress, 'nav-menus.php')
  const item = editor.locator('#menu-to-edit > li').first()
  await item.locator('.item-edit').click()
  await item.locator('.edit-menu-item-title').fill('Walks & wades')
  site.webhooks.requests = []
  site.upstream.requests = []
  await editor.click('#save_menu_footer')
  await editor.getByText('has been updated').waitFor()
  await editor.waitForLoadState()
  await load(tabs, paths)

  for (const tab of tabs) expect(await tab.getByRole('navigation', { name: 'Main' }).getByRole('link').first().innerText()).toBe('Walks & wades')
  expect(site.webhooks.requests).toHaveLength(1)
  expect((await site.get('/api/wp/wp/v2/posts')).cache).toBe(HIT)
  expect(site.upstream.requests.map(request => /rest_route=([^&]+)/.exec(request.url)[1])).toEqual(['/platen/v1/site'])
})
