// The live preview, the word after a save and the editor's bar on a network's further sites.
import { describe, expect, test } from 'vitest'
import { stackLacks } from '../../scripts/wordpress/stack-lacks'
import { editPost, openEditor, topBar, update } from '../support/block-editor'
import { useBrowser } from '../support/browser'
import { useNetwork } from '../support/network'
import { HIT } from '../support/site'

describe.skipIf(stackLacks({ php: 'fpm', database: 'sqlite', version: '7.1' }))('a network', () => {
  const network = useNetwork()
  const openPage = useBrowser()

  test.each([['in a subdirectory', 'two'], ['on a subdomain', 'three']])('a site %s has all three, for its own post', async (_, name) => {
    const [each, page] = [network[name], await openPage()]
    await openEditor(page, { ...network.site.wordpress, url: each.url }, 9000)
    const button = topBar(page).getByRole('button', { name: 'Live preview' })
    if (await button.getAttribute('aria-expanded') !== 'true') await button.click()
    await editPost(page, { title: `Unsaved on ${name}` })
    await page.frameLocator('.platen-preview iframe:not([inert])').getByRole('heading', { name: `Unsaved on ${name}` }).waitFor()

    await update(page)
    await page.locator('.components-snackbar').getByText('The change is live.').waitFor()
    expect((await each.get('/news/')).text).toContain(`Unsaved on ${name}`)

    await page.goto(`${each.url}/wp-admin/edit.php`)
    await page.locator('#post-9000').hover()
    await page.locator('#post-9000 .view a').click()
    await network.main.get('/news/')
    await page.getByRole('link', { name: 'Purge this page' }).click()
    await page.getByText('Purged').waitFor()
    expect([page.url(), (await network.main.get('/news/')).cache]).toEqual([`${each.front()}/news/`, HIT])
    await page.getByRole('link', { name: 'Edit', exact: true }).click()
    await page.waitForURL(`${each.url}/wp-admin/post.php?post=9000&action=edit`)
  })
})
