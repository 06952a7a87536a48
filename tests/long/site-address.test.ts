import { expect, test } from 'vitest'
import { logIn, retitle, useBrowser, visit } from '../support/browser'
import { useSite } from '../support/site'

const site = useSite({ basePath: '/blog' })
const openPage = useBrowser()

async function readsWell() {
  const page = await openPage()
  await visit(page, `${site.frontEnd.url}/`)
  await page.click('[rel=next]')
  await page.getByText('Page 2 of 3').waitFor()
  expect(page.url()).toBe(`${site.frontEnd.url}/page/2/`)

  await visit(page, `${site.frontEnd.url}/about`)
  expect(page.url()).toBe(`${site.frontEnd.url}/about/`)
  const links = await page.$$eval('a', all => all.map(link => link.getAttribute('href')))
  expect(links).toContain('/about/how-we-work/')
  expect(links.filter(link => /^http|^\/blog/.test(link))).toEqual([])

  await visit(page, `${site.frontEnd.url}/counting-curlews/`)
  expect(await page.$eval('.post-image', image => image.naturalWidth)).toBeGreaterThan(0)
  expect(page.problems).toEqual([])
}

test('with WordPress in a subdirectory, links lose its origin and base path', readsWell)

test('with the Site Address set to the front end, the site works and the block editor saves', async () => {
  await site.wordpress.configure({ WP_HOME: site.frontEnd.url })
  await site.purge(['all'])
  await readsWell()

  const editor = await openPage()
  await logIn(editor, site.wordpress, `post.php?post=${await site.id('counting-curlews')}&action=edit`)
  expect((await retitle(editor, 'Saved from afar')).status()).toBe(200)
  expect((await site.get('/counting-curlews/')).text).toContain('Saved from afar')
})
