// How soon a page answers its first tap, on a phone with a quarter of this machine's speed.
import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser, Page } from 'playwright-core'
import { within } from '../../server/base/timing'
import { summary } from './results'
import type { Result } from './results'

const SLOWDOWN = 4

/** After the app's script has been asked for. The first falls before it runs, and the others into its start. */
const TAP_AFTER_MS = [0, 80, 160, 240, 320, 480]

const TARGETS = {
  'the menu': '.site-header summary:visible',
  'a link': '.site-header nav a:visible',
  'the comment form': '#respond textarea',
}

async function onPhone<T>(browser: Browser, slowdown: number, use: (page: Page) => Promise<T>): Promise<T> {
  const page = await browser.newPage({ viewport: { width: 412, height: 823 }, isMobile: true, hasTouch: true })
  await (await page.context().newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: slowdown })
  return use(page).finally(() => page.context().close())
}

/** Notes the time from a touch to the frame after its click, as Interaction to Next Paint does. A link's page is kept from loading, which would end the document. */
const WATCH_TAP = `window.tapped = new Promise((resolve) => {
  let downAt
  addEventListener('pointerdown', event => downAt = event.timeStamp, true)
  addEventListener('click', (event) => {
    if (event.target.closest('a')) event.preventDefault()
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - downAt)))
  })
})`

/** Without `afterMs`, the app never loads. */
function timeTap(browser: Browser, url: string, selector: string, afterMs?: number): Promise<number> {
  return onPhone(browser, SLOWDOWN, async (page) => {
    // The scripts wait until the finger is over its target.
    let release = (): void => {}
    const isReady = new Promise<void>(resolve => (release = resolve))
    await page.route('**/_nuxt/**', route => isReady.then(() => route.continue()))
    await page.goto(url)
    const target = page.locator(selector).first()
    await page.evaluate(`void (${WATCH_TAP})`)
    await target.evaluate(element => element.scrollIntoView({ block: 'center', behavior: 'instant' }))
    await sleep(300)
    const { x, y, width, height } = (await target.boundingBox())!
    if (afterMs !== undefined) {
      release()
      await sleep(afterMs)
    }
    await page.touchscreen.tap(x + width / 2, y + height / 2)
    const ms = await within(10_000, page.evaluate<number>('window.tapped'))
    if (ms === undefined) throw new Error(`The tap on ${selector} made no click.`)
    return ms
  })
}

/** From the click on a link that has been pointed at, to the first frame with its page. */
function timeNavigation(browser: Browser, url: string, slowdown: number): Promise<number> {
  return onPhone(browser, slowdown, async (page) => {
    await page.goto(url)
    await page.waitForFunction('window.useNuxtApp?.().isHydrating === false')
    const link = page.locator('main h2 a').first()
    await Promise.all([page.waitForResponse(/resolve/).then(response => response.finished()), link.hover()])
    await sleep(300)
    return link.evaluate((element: HTMLElement) => new Promise<number>((resolve) => {
      const start = performance.now()
      const look = (): unknown => document.querySelector('article.post') ? setTimeout(() => resolve(performance.now() - start)) : requestAnimationFrame(look)
      element.click()
      requestAnimationFrame(look)
    }))
  })
}

export async function measureTaps(browser: Browser, frontEndUrl: string, path: string): Promise<Result[]> {
  const results: Result[] = []
  for (const [name, selector] of Object.entries(TARGETS)) {
    const times: number[] = []
    for (const afterMs of TAP_AFTER_MS) times.push(await timeTap(browser, frontEndUrl + path, selector, afterMs))
    results.push({ name: `a first tap on ${name}: ms, the slowest of ${times.length}`, ...summary(times), measured: Math.max(...times), target: 100 })
  }
  const bare: number[] = []
  for (const selector of [...Object.values(TARGETS), ...Object.values(TARGETS)]) bare.push(await timeTap(browser, frontEndUrl + path, selector))
  results.push({ name: `the same taps with no app: ms, the slowest of ${bare.length}`, ...summary(bare), measured: Math.max(...bare) })
  for (const slowdown of [1, SLOWDOWN]) {
    const times: number[] = []
    while (times.length < 5) times.push(await timeNavigation(browser, frontEndUrl, slowdown))
    results.push({ name: `a prefetched navigation, ${slowdown} times slower: ms to its paint`, ...summary(times), target: 100 })
  }
  return results
}
