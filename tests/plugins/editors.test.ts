// The live preview and the editor's bar in another language.
import { describe, expect, test } from 'vitest'
import { hasPlugin } from '../../scripts/wordpress/real-plugins'
import { editPost, openEditor, topBar, useOtherSite } from '../support/block-editor'
import { logIn, useBrowser } from '../support/browser'
import { useSite } from '../support/site'
import { setUpPolylang, setUpTranslatePress } from './support/languages'

const stack = { php: 'fpm', database: 'mariadb' }
const openPage = useBrowser()

async function editFromBar(page, url) {
  await page.goto(`${url}#platen-editor=0`)
  await page.getByRole('navigation', { name: 'For editors' }).getByRole('link', { name: 'Edit' }).click()
  await page.waitForURL(/wp-admin\/(?!admin-post)/, { waitUntil: 'commit' })
  return page.url().split('wp-admin/')[1]
}

describe.skipIf(!hasPlugin('polylang'))('Polylang', () => {
  const site = useSite({ stack })
  const front = useOtherSite(site)

  test('a translation is previewed in its language, and Edit opens it', async () => {
    await setUpPolylang(site.wordpress)
    // The first visit to wp-admin would open its wizard.
    await site.php(`delete_transient( 'pll_activation_redirect' );`)
    const [page, id] = [await openPage(), await site.id('courlis')]
    await openEditor(page, site.wordpress, id)
    await topBar(page).getByRole('button', { name: 'Live preview' }).click()
    await editPost(page, { title: 'Pas enregistré' })
    const preview = page.frameLocator('.platen-preview iframe:not([inert])')
    await preview.getByRole('heading', { name: 'Pas enregistré' }).waitFor()
    expect(await preview.locator('html').getAttribute('lang')).toBe('fr-FR')

    const tab = await page.context().newPage()
    expect(await editFromBar(tab, `${front()}/fr/courlis/`)).toBe(`post.php?post=${id}&action=edit`)
    expect(await editFromBar(tab, `${front()}/ar/`)).toMatch(/^edit\.php/)
  })
})

describe.skipIf(!hasPlugin('translatepress-multilingual'))('TranslatePress', () => {
  const site = useSite({ stack })
  const front = useOtherSite(site)

  test('Edit on a translated page opens its post', async () => {
    await setUpTranslatePress(site.wordpress)
    const page = await openPage()
    await logIn(page, site.wordpress, 'profile.php')
    expect(await editFromBar(page, `${front()}/fr/counting-curlews/`)).toBe(`post.php?post=${await site.id('counting-curlews')}&action=edit`)
  })
})
