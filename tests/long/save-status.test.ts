// What the block editor says after Publish or Update.
import { expect, test } from 'vitest'
import { addPost, addUser, editPost, openEditor, paragraph, topBar, update, useOtherSite } from '../support/block-editor'
import { useBrowser } from '../support/browser'
import { useSite } from '../support/site'

const site = useSite()
const openPage = useBrowser()
useOtherSite(site)

const notice = (page, text) => page.locator('.components-snackbar, .components-notice').filter({ hasText: text })
const save = page => page.evaluate(() => window.wp.data.dispatch('core/editor').savePost())

async function open(fields, account = site.wordpress) {
  const page = await openPage()
  await openEditor(page, account, await addPost(site, { post_content: paragraph('Text'), ...fields }))
  return page
}

test('Publish says that the post is live, and a later save that it is off the site, or when it returns', async () => {
  const page = await open({ post_title: 'Fresh', post_status: 'draft' })
  expect((await site.get('/fresh/')).status).toBe(404)
  await topBar(page).getByRole('button', { name: 'Publish', exact: true }).click()
  await page.getByRole('region', { name: 'Editor publish' }).getByRole('button', { name: 'Publish', exact: true }).click()
  await notice(page, 'The change is live.').waitFor()
  expect((await site.get('/fresh/')).status).toBe(200)

  await editPost(page, { status: 'private' })
  await save(page)
  await notice(page, 'It has been taken off the site. It is private').waitFor()
  expect((await site.get('/fresh/')).status).toBe(404)

  await editPost(page, { status: 'future', date: '2099-03-04T09:30:00' })
  await save(page)
  await notice(page, /It goes live on .*2099 at 0?9:30/).waitFor()
})

test('a delivery that fails is named with its cause, until it gets through', async () => {
  const page = await open({ post_title: 'Stale' })
  await site.get('/stale/')
  site.webhooks.fault = () => ({ status: 500, bytes: 'Out of order' })
  await editPost(page, { title: 'Stale no more' })
  await update(page)
  const warning = notice(page, 'visitors may not see it yet')
  expect(await warning.innerText()).toMatch(/It answered 500\. Out of order[^]*Open the Platen screen/)
  expect([await notice(page, 'is live').count(), (await site.get('/stale/')).text.includes('no more')]).toEqual([0, false])

  site.webhooks.fault = undefined
  await site.php('Platen\\Journal\\Delivery::send();')
  await notice(page, 'The change is live.').waitFor()
  expect([await warning.count(), (await site.get('/stale/')).text.includes('no more')]).toEqual([0, true])
})

test('an author hears of a missing secret, but not of the set-up', async () => {
  const account = await addUser(site, 'author')
  const page = await open({ post_title: 'Mine', post_author: await site.php(`return username_exists( 'author' );`) }, account)
  await site.wordpress.configure({ PLATEN_SECRET: undefined })
  await editPost(page, { title: 'Still mine' })
  await update(page)
  expect(await notice(page, 'not live yet').innerText()).toMatch(/is not set up\.\s*$/)
})

test('a static site has no panel, and a change waits for its build', async () => {
  await site.wordpress.configure({ PLATEN_SECRET: undefined, PLATEN_BUILD_HOOK_URL: `${site.webhooks.url}/hook` })
  const page = await open({ post_title: 'Built' })
  await editPost(page, { title: 'Built anew' })
  await update(page)
  await notice(page, 'goes live with the site’s next build').waitFor()
  expect(await page.getByRole('button', { name: 'Live preview' }).count()).toBe(0)
})
