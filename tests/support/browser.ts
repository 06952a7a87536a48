import { chromium } from 'playwright-core'
import { afterAll, beforeAll, inject, onTestFinished } from 'vitest'

/** Returns a function that opens a page. `page.problems` collects its console errors and warnings. */
export function useBrowser() {
  let browser
  beforeAll(async () => {
    const { executablePath, env } = inject('browser')
    // Nothing but loopback resolves, so no page can reach beyond this machine.
    const args = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP localhost 127.0.0.1, MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1']
    browser = await chromium.launch({ executablePath, args, env: { ...process.env, ...env } })
  })
  afterAll(() => browser?.close())

  return async (options = {}) => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options })
    onTestFinished(() => context.close())
    context.setDefaultTimeout(120_000)
    const page = Object.assign(await context.newPage(), { problems: [] })
    page.on('console', message => ['error', 'warning'].includes(message.type()) && page.problems.push(message.text()))
    page.on('pageerror', error => page.problems.push(String(error)))
    return page
  }
}

export async function visit(page, url) {
  const response = await page.goto(url)
  await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
  return response
}

export async function logIn(page, wordpress, path) {
  await page.goto(`${wordpress.url}/wp-login.php?redirect_to=${encodeURIComponent(`${wordpress.url}/wp-admin/${path}`)}`)
  // The form moves the focus a moment after it loads, which would split the typing between fields.
  await page.waitForFunction(() => document.activeElement?.id === 'user_login')
  await page.fill('#user_login', wordpress.user)
  await page.fill('#user_pass', wordpress.password)
  await page.click('#wp-submit')
  await page.waitForURL(/wp-admin/)
}

/** Changes the title of the post that is open in the block editor, and waits for the save. */
export async function retitle(page, title) {
  await page.frameLocator('iframe[name="editor-canvas"]').getByRole('textbox', { name: 'Add title' }).fill(title)
  const [response] = await Promise.all([
    page.waitForResponse(answer => answer.request().method() === 'POST' && /wp\/v2\/posts\/\d+(?:[?&]|$)/.test(decodeURIComponent(answer.url()))),
    page.getByRole('region', { name: 'Editor top bar' }).getByRole('button', { name: 'Save', exact: true }).click(),
  ])
  await response.finished()
  return response
}
