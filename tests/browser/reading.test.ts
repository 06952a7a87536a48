import { expect, test } from 'vitest'
import { useBrowser, visit } from '../support/browser'
import { useSite } from '../support/site'

const site = useSite()
const openPage = useBrowser()

async function open(path) {
  const page = Object.assign(await openPage(), { calls: [], documents: 0 })
  page.on('request', (request) => {
    if (request.resourceType() === 'document') page.documents++
    if (['fetch', 'xhr'].includes(request.resourceType())) page.calls.push(decodeURIComponent(request.url().replace(site.frontEnd.url, '')))
  })
  await visit(page, site.frontEnd.url + path)
  return page
}

const heading = (page, name) => page.getByRole('heading', { level: 1, name }).waitFor()

test.each(['/', '/page/2/', '/mussels-cider-and-not-much-else/', '/tides/', '/category/wildlife/', '/?s=the+tide&x&utm_source=feed', '/no-such-%ce%b1/'])(
  'hydrating %s fetches nothing, changes nothing and logs nothing',
  async (path) => {
    const page = await open(path)
    await page.waitForLoadState('networkidle')
    expect(page.calls).toEqual([])
    expect(page.problems.filter(problem => !problem.includes('status of 404'))).toEqual([])
    expect([...new URL(page.url()).searchParams]).toEqual([...new URL(path, page.url()).searchParams])
  },
)

test('each navigation costs one request, sets the title, and starts at the top', async () => {
  const page = await open('/')
  await page.click('[rel=next]')
  await page.getByText('Page 2 of 3').waitFor()
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(0)
  await page.getByRole('link', { name: 'Kitchen' }).first().click()
  await page.getByRole('link', { name: 'Mussels, cider & not much else' }).click()
  await heading(page, 'Mussels, cider & not much else')
  await expect.poll(() => page.title()).toBe('Mussels, cider & not much else – Slack Water')

  expect(page.calls).toEqual(['/page/2/', '/category/kitchen/', '/mussels-cider-and-not-much-else/'].map(path => `/api/wp/platen/v1/resolve?path=${path}`))
  expect([page.documents, page.problems]).toEqual([1, []])
})

test('paging works when only the query changes', async () => {
  const page = await open('/?s=the')
  await page.evaluate(() => useNuxtApp().$router.push('/?s=samphire'))
  await heading(page, 'samphire')
  expect(await page.locator('article').count()).toBe(1)
})

test('after a purge, an open tab gets the new post and menu, going forward or back', async () => {
  const page = await open('/a-plank-at-a-time/')
  await page.getByRole('link', { name: 'Slack Water' }).first().click()
  await page.getByText('Page 1 of 3').waitFor()
  await site.php(`
    wp_update_post( array( 'ID' => get_page_by_path( 'a-plank-at-a-time', OBJECT, 'post' )->ID, 'post_content' => 'All seven are in.' ) );
    wp_update_post( array( 'ID' => get_page_by_path( 'about' )->ID, 'post_title' => 'Who we are' ) );`)

  await page.goBack()
  await page.getByText('All seven are in.').waitFor()
  expect(await page.getByRole('link', { name: 'Who we are' }).count()).toBe(1)
  expect(page.documents).toBe(1)
})

test('in the app, a redirect is followed and a missing page says so', async () => {
  const page = await open('/')
  await page.evaluate(() => useNuxtApp().$router.push('/tides'))
  await heading(page, 'Tides & safety')
  expect(page.url()).toBe(`${site.frontEnd.url}/tides/`)
  await page.evaluate(() => useNuxtApp().$router.push('/no-such-page/'))
  await heading(page, 'Page not found')
  expect([page.documents, page.problems]).toEqual([1, []])
})

test('in the app, an outage shows the 503 page, and the next navigation recovers', async () => {
  const page = await open('/')
  site.upstream.fault = () => 'reset'
  await page.getByRole('link', { name: 'Why the tide is late' }).click()
  await heading(page, 'Temporarily unavailable')
  site.upstream.fault = undefined
  await page.getByRole('link', { name: 'Boats' }).click()
  await page.getByRole('link', { name: 'Why the tide is late' }).click()
  await heading(page, 'Why the tide is late')
})

test('on a phone, nothing is wider than the screen and a submenu opens at a tap', async () => {
  const page = await openPage({ viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true })
  for (const path of ['/', '/tides/']) {
    await visit(page, site.frontEnd.url + path)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360)
  }
  await page.getByLabel(/^More in/).last().tap()
  await page.getByRole('link', { name: 'Write for us' }).tap()
  await heading(page, 'Write for us')
})

test('among hundreds of comments, an anchor, a reply and Back each arrive at their place', async () => {
  const ids = await site.php(`$post = get_page_by_path( 'a-plank-at-a-time', OBJECT, 'post' )->ID;
    return array_map( fn ( $n ) => wp_insert_comment( array( 'comment_post_ID' => $post, 'comment_author' => "Reader $n", 'comment_content' => str_repeat( 'Some words. ', 1 + $n * 7 % 90 ) ) ), range( 1, 150 ) );`)
  const settled = (page, selector) => page.evaluate(async (wanted) => {
    // A comment that comes into view gets its height in the next frame.
    for (let frames = 0; frames < 10; frames++) await new Promise(requestAnimationFrame)
    return document.querySelector(wanted).getBoundingClientRect().top
  }, selector)

  const page = await open(`/a-plank-at-a-time/#comment-${ids[70]}`)
  expect(Math.abs(await settled(page, `#comment-${ids[70]}`))).toBeLessThan(40)
  expect(await page.locator(`#comment-${ids[20]} p`).first().evaluate(element => element.checkVisibility({ contentVisibilityAuto: true }))).toBe(false)

  await page.locator(`#comment-${ids[70]}`).getByRole('link', { name: 'Reply to' }).click()
  const top = await settled(page, '#respond textarea')
  expect([top > 0, top < page.viewportSize().height - 40]).toEqual([true, true])

  await page.locator('.site-footer__name').dispatchEvent('click')
  await page.locator('.post-card').first().waitFor()
  await page.goBack()
  await page.locator('#respond').waitFor()
  expect(Math.abs(await settled(page, '#respond textarea') - top)).toBeLessThan(100)
  expect([page.documents, page.problems]).toEqual([1, []])
})
