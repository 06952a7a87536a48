// The bar for an editor who has come through View, with wp-admin and the front end on different sites.
import { expect, inject, onTestFinished, test } from 'vitest'
import { startFrontEnd } from '../../cli/support/front-end'
import { addUser, openEditor, useOtherSite } from '../support/block-editor'
import { logIn, useBrowser, visit } from '../support/browser'
import { HIT, useSite } from '../support/site'

const site = useSite({ settings: { NUXT_WORDPRESS_PAGES: '/tides/' } })
const openPage = useBrowser()
const front = useOtherSite(site)

const POST = '/counting-curlews/'
const barOf = page => page.getByRole('navigation', { name: 'For editors' })

async function view(slug, { type = 'post', account = site.wordpress, prepare } = {}) {
  const [page, id] = [await openPage(), await site.id(slug, type)]
  await prepare?.(page)
  await logIn(page, account, `edit.php?post_type=${type}&all_posts=1&s=${slug.split('-')[0]}`)
  await page.locator(`#post-${id}`).hover()
  await page.locator(`#post-${id} .view a`).click()
  await barOf(page).waitFor()
  return { page, id }
}

test.each([
  ['a Vue page whose framework never starts', 'counting-curlews', 'post'],
  ['a WordPress page', 'tides', 'page'],
])('on %s, the bar purges that page alone, and leads to its editor', async (_, slug, type) => {
  for (const path of [`/${slug}/`, '/about/']) await site.get(path)
  const cached = await site.get(`/${slug}/`)
  const responses = []
  const { page, id } = await view(slug, { type, async prepare(tab) {
    await tab.route('**/_nuxt/**', route => route.abort())
    tab.on('response', response => response.url() === `${front()}/${slug}/` && responses.push(response.headers()))
  } })
  expect([page.url(), 'x-platen-page' in cached.headers]).toEqual([`${front()}/${slug}/`, type === 'page'])
  expect(responses).toMatchObject([{ 'cache-status': HIT }])

  await barOf(page).getByRole('link', { name: 'Purge this page' }).click()
  await barOf(page).getByText('Purged').waitFor()
  expect([page.url(), responses[1]['cache-status']]).toEqual([`${front()}/${slug}/`, expect.stringContaining('fwd=')])
  expect([(await site.get('/about/')).cache, await page.context().cookies(front())]).toEqual([HIT, []])

  await barOf(page).getByRole('link', { name: 'Edit' }).click()
  await page.waitForURL(new RegExp(`post\\.php\\?post=${id}&action=edit`))
})

test('it follows the editor through the site, until it is closed', async () => {
  const { page } = await view('counting-curlews')
  await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
  expect([page.url(), page.problems.filter(problem => /hydrat|platen/i.test(problem))]).toEqual([front() + POST, []])
  await page.locator('.post__tags').getByRole('link', { name: /waders/i }).click()
  await page.waitForURL(/tag\/waders/)
  await barOf(page).getByRole('link', { name: 'Edit' }).click()
  await page.waitForURL(/term\.php\?taxonomy=post_tag/)

  await visit(page, `${front()}/`)
  await barOf(page).getByRole('link', { name: 'Edit' }).click()
  await page.waitForURL(/wp-admin\/edit\.php$/)

  await visit(page, `${front()}/about/`)
  await barOf(page).getByRole('button', { name: 'Hide this bar' }).click()
  expect([await barOf(page).count(), await page.evaluate(() => sessionStorage.length)]).toEqual([0, 0])
})

test('View in the block editor brings it up, and the link itself stays fit to share', async () => {
  const page = await openPage()
  await openEditor(page, site.wordpress, await site.id('counting-curlews'))
  await page.evaluate(() => window.wp.data.dispatch('core/editor').savePost())
  const link = page.locator('.components-snackbar').getByRole('link', { name: /View Post/ })
  expect(await link.getAttribute('href')).toBe(front() + POST)
  const [tab] = await Promise.all([page.context().waitForEvent('page'), link.click({ button: 'middle' })])
  await barOf(tab).waitFor()
  expect(await page.locator('a[href*="platen-editor"]').count()).toBe(0)
})

test('Edit finds a static front page, and the site\'s own pages have no bar', async () => {
  const frontEnd = await startFrontEnd(inject('layerEntry'), site.settings)
  onTestFinished(frontEnd.stop)
  await site.wordpress.configure({ PLATEN_FRONTEND_URL: front(frontEnd), PLATEN_TARGETS: frontEnd.url })
  const { page, id } = await view('about', { type: 'page' })
  await page.goto(`${front(frontEnd)}/latest`)
  await page.locator('platen-editor-bar').waitFor({ state: 'attached' })
  expect(await barOf(page).count()).toBe(0)

  await site.plugin(`add_filter( 'option_show_on_front', fn () => 'page' ); add_filter( 'option_page_on_front', fn () => ${id} );`)
  await page.goto(`${site.wordpress.url}/wp-admin/admin-post.php?action=platen_edit_page&url=${front(frontEnd)}/`, { waitUntil: 'commit' })
  expect(page.url()).toContain(`post.php?post=${id}&action=edit`)
})

test('another visitor asks for nothing of it', async () => {
  const [page, asked] = [await openPage(), []]
  page.on('request', request => asked.push(request.url()))
  await visit(page, front() + POST)
  expect([asked.filter(url => /editor|_platen/.test(url)), await barOf(page).count()]).toEqual([[], 0])
})

test('an author gets no purge, a stale link or another site\'s asks first, and a failed purge says why', async () => {
  const action = `${site.wordpress.url}/wp-admin/admin-post.php?action=platen_purge_page&_wpnonce=0123456789&url=`
  const author = (await view('counting-curlews', { account: await addUser(site, 'author') })).page
  expect(await barOf(author).getByRole('link').allInnerTexts()).toEqual(['Edit'])
  await barOf(author).getByRole('link', { name: 'Edit' }).click()
  await author.getByText('not allowed to edit').waitFor()
  expect((await author.goto(action + POST)).status()).toBe(403)

  const { page } = await view('counting-curlews', { account: await addUser(site, 'editor') })
  expect((await page.goto(`${action}https://other.example/`)).status()).toBe(400)
  await page.goto(action + POST)
  expect((await site.get(POST)).cache).toBe(HIT)
  await page.getByRole('link', { name: `Purge ${POST} now` }).click()
  await barOf(page).getByText('Purged').waitFor()

  const link = await barOf(page).getByRole('link', { name: 'Purge this page' }).getAttribute('href')
  for (const referer of ['http://other.example/', undefined]) {
    expect([(await page.goto(link, { referer })).status(), (await site.get(POST)).cache]).toEqual([403, HIT])
  }
  await visit(page, front() + POST)

  site.webhooks.fault = () => ({ status: 500, bytes: 'Out of order' })
  await barOf(page).getByRole('link', { name: 'Purge this page' }).click()
  await page.getByText(/The page was not purged.*Out of order/).waitFor()
})
