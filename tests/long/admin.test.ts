import { expect, onTestFinished, test } from 'vitest'
import { logIn, useBrowser } from '../support/browser'
import { send, serve } from '../support/http'
import { HIT, useSite } from '../support/site'

const site = useSite()
const openPage = useBrowser()

const SCREEN = 'admin.php?page=platen'
const edit = title => site.php(`wp_set_current_user( 1 ); wp_update_post( array( 'ID' => get_page_by_path( 'the-last-ferry', OBJECT, 'post' )->ID, 'post_title' => $args ) );`, title)
const isHit = async path => (await site.get(path)).cache === HIT

async function open(path, account = site.wordpress) {
  const page = await openPage()
  await logIn(page, { ...site.wordpress, ...account }, path)
  return page
}

/** Presses a button, and returns what the screen then says. */
async function press(page, name) {
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name }).click()])
  return page.locator('#platen-outcome').innerText()
}

test('an administrator sets Platen up without wp-config.php, and a constant wins', async () => {
  await site.constants({ PLATEN_FRONTEND_URL: undefined, PLATEN_SECRET: undefined })
  const page = await open(SCREEN)
  expect(await page.getByLabel('Secret').inputValue()).toMatch(/^whsec_.{44}$/)
  await page.getByLabel('Front end', { exact: true }).fill('"><b>example.com')
  expect(await press(page, 'Save Changes')).toMatch(/Nothing was saved[^]*starts with https/)
  expect(await page.getByLabel('Front end', { exact: true }).inputValue()).toBe('"><b>example.com')

  await page.getByLabel('Front end', { exact: true }).fill(` ${site.frontEnd.url}/ `)
  expect(await press(page, 'Save Changes')).toBe('Settings saved.')
  expect(await press(page, 'Test the connection')).toContain('signature does not match')
  await page.getByLabel('Secret').fill(site.wordpress.secret)
  await page.getByLabel('Redirect the theme').check()
  await press(page, 'Save Changes')
  expect(await press(page, 'Test the connection')).toBe('The connection works.')
  expect((await send(site.wordpress.url, '/about/')).headers.location).toBe(`${site.frontEnd.url}/about/`)

  await site.wordpress.configure()
  await page.reload()
  expect([await page.getByLabel('Front end', { exact: true }).inputValue(), await page.getByLabel('Secret').isDisabled()]).toEqual([site.webhooks.url, true])
  expect(await page.content()).not.toContain(site.wordpress.secret)
  await page.getByLabel('Redirect the theme').uncheck()
  await press(page, 'Save Changes')
  expect((await send(site.wordpress.url, '/about/')).status).toBe(200)
})

test('a failed delivery shows on the screen, as a notice and in Site Health, until a retry gets through', async () => {
  await site.get('/the-last-ferry/')
  site.webhooks.fault = () => ({ status: 500, bytes: 'Broken <script>' })
  await edit('Ferry &lt;b&gt;')
  const page = await open('edit.php')
  await page.getByText('has failed to deliver edits').getByRole('link').click()
  const row = page.locator('#platen-purges tbody tr').first()
  await expect.poll(() => row.innerText()).toMatch(/Post “Ferry <b>”\s+admin[^]*Waiting for http/)
  expect(await site.php(`return apply_filters( 'site_status_tests', array() )['direct']['platen']['test']();`))
    .toMatchObject({ status: 'critical', description: expect.stringContaining('It answered 500. Broken') })

  site.webhooks.fault = undefined
  expect(await press(page, 'Retry now')).toBe('Everything has been delivered.')
  expect([await row.innerText(), await page.getByText('has failed to deliver').count()]).toEqual([expect.stringContaining('Delivered'), 0])
  expect((await site.get('/the-last-ferry/')).text).toContain('Ferry &lt;b&gt;')
  expect((await site.php(`return Platen\\Admin\\Site_Health::run();`)).status).toBe('good')
})

test('the screen purges one URL, or everything', async () => {
  for (const path of ['/about/', '/tides/']) await site.get(path)
  const page = await open(SCREEN)
  const purge = async (url) => {
    await page.getByLabel('The page’s address').fill(url)
    return press(page, 'Purge this URL')
  }
  expect(await purge('https://other.example/about/')).toContain('one of this site’s pages')
  expect(await purge(`${site.webhooks.url}/%61bout?utm_source=x&_ga=1&mc_cid#top`)).toContain('was purged')
  expect([await isHit('/about/'), await isHit('/tides/')]).toEqual([false, true])
  await press(page, 'Purge everything')
  expect(await isHit('/tides/')).toBe(false)
})

test('an editor sees purges but no settings, an author sees nothing, and no action works without its nonce', async () => {
  const account = role => site.php(`wp_insert_user( array( 'user_login' => $args, 'user_pass' => 'pw', 'role' => $args ) );`, role).then(() => ({ user: role, password: 'pw' }))
  const post = (page, form) => page.request.post(`${site.wordpress.url}/wp-admin/admin-post.php`, { form, maxRedirects: 0 }).then(response => response.status())

  const editor = await open(SCREEN, await account('editor'))
  expect(await editor.locator('.wrap').getByRole('button').evaluateAll(buttons => buttons.map(button => button.value))).toEqual(['Purge this URL'])
  const _wpnonce = await editor.locator('.wrap [name=_wpnonce]').inputValue()
  expect(await post(editor, { action: 'platen_purge_url', url: '/', _wpnonce })).toBe(303)
  expect(await post(editor, { action: 'platen_purge_url', url: '/' })).toBe(403)
  for (const action of ['platen_save', 'platen_purge_all']) expect(await post(editor, { action, _wpnonce })).toBe(403)

  const author = await open('index.php', await account('author'))
  expect((await author.goto(`${site.wordpress.url}/wp-admin/${SCREEN}`)).status()).toBe(403)
})

test('View opens the front end, and Preview shows unsaved changes there, on another host', async () => {
  // Cookies go by host, so the front end gets none of wp-admin's.
  const frontEnd = site.frontEnd.url.replace('127.0.0.1', 'www.localhost')
  await site.constants({ PLATEN_FRONTEND_URL: frontEnd, PLATEN_TARGETS: site.frontEnd.url })
  const id = await site.id('counting-curlews')
  const page = await open('edit.php')
  expect(await page.locator(`#post-${id} .view a`).getAttribute('href')).toBe(`${frontEnd}/counting-curlews/`)
  expect(await page.locator('#wp-admin-bar-view-site a').getAttribute('href')).toBe(`${frontEnd}/`)
  await page.goto(`${site.wordpress.url}/wp-admin/edit-comments.php`)
  expect(await page.locator('.comments-view-item-link').first().getAttribute('href')).toContain(frontEnd)

  for (const [path, title, status] of [[`post.php?post=${id}&action=edit`, 'Not saved', 'Published'], ['post-new.php', 'A new draft', 'Draft']]) {
    await page.goto(`${site.wordpress.url}/wp-admin/${path}`)
    await page.frameLocator('iframe[name="editor-canvas"]').getByRole('textbox', { name: 'Add title' }).fill(title)
    if (status === 'Published') expect(await page.getByRole('link', { name: 'View Post', exact: true }).first().getAttribute('href')).toBe(`${frontEnd}/counting-curlews/`)
    await page.getByRole('button', { name: 'View', exact: true }).click()
    const [preview] = await Promise.all([page.context().waitForEvent('page'), page.getByRole('menuitem', { name: /^Preview in new tab/ }).click()])
    await preview.getByRole('heading', { level: 1, name: title }).waitFor()
    expect([new URL(preview.url()).origin, await preview.getByRole('region', { name: 'Preview' }).innerText()]).toEqual([frontEnd, expect.stringContaining(status)])
    await preview.getByRole('link', { name: 'Back to the editor' }).click()
    await preview.waitForURL(/post\.php\?post=\d+&action=edit/)
    await preview.close()
    page.once('dialog', dialog => dialog.accept())
  }
  expect((await site.get('/counting-curlews/')).text).not.toContain('Not saved')
})

test('an administrator sets a build hook on the screen, which never shows it again, and builds at once', async () => {
  const statuses = [503, 201]
  const host = await serve((request, response) => response.writeHead(statuses.shift()).end())
  onTestFinished(host.stop)
  const forget = () => site.php(`delete_option( 'platen_settings' );`)
  onTestFinished(forget)
  await forget()
  await site.constants({ PLATEN_FRONTEND_URL: undefined, PLATEN_SECRET: undefined })

  const page = await open(SCREEN)
  await page.getByLabel('Front end', { exact: true }).fill('https://static.example')
  await page.getByLabel('Build hook').fill('build_hooks/1')
  expect(await press(page, 'Save Changes')).toMatch(/Nothing was saved[^]*The build hook needs an address/)
  await page.getByLabel('Build hook').fill(`${host.url}/build_hooks/k3y0fth3h00k`)
  await press(page, 'Save Changes')
  expect(await press(page, 'Save Changes')).toBe('Settings saved.')
  expect(await page.content()).not.toContain('k3y0fth3h00k')
  // The secret that the form suggested would have called for webhooks.
  expect(await site.php('return Platen\\Core\\Config::targets();')).toEqual([])

  expect(await press(page, 'Build now')).toContain('It answered 503')
  await page.goto(`${site.wordpress.url}/wp-admin/tools.php`)
  await page.getByText('has not been able to start a build').getByRole('link').click()
  expect(await press(page, 'Build now')).toBe('The host has accepted the build.')
  expect(await page.locator('#platen-builds').innerText()).toContain('No edit is waiting')
})
