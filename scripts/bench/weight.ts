// What a page costs its visitor: scripts, hydration data, and layout shift.
import { setTimeout as sleep } from 'node:timers/promises'
import { brotliCompressSync, constants, gzipSync } from 'node:zlib'
import { chromium } from 'playwright-core'
import type { Browser, BrowserContextOptions, Page } from 'playwright-core'
import { findBrowser } from '../support/browser'
import type { Result } from './results'

const SCREENS: Record<string, BrowserContextOptions> = {
  desktop: { viewport: { width: 1280, height: 800 } },
  phone: { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true },
}

/** As the page cache compresses. */
const ENCODINGS: Record<string, (text: string) => Buffer> = {
  gzip: text => gzipSync(text, { level: 5 }),
  brotli: text => brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
}

const PAYLOAD = /<script[^>]* id="__NUXT_DATA__"[^>]*>(.*?)<\/script>/s
const CONFIG = /<script>window\.__NUXT__=.*?<\/script>/s

/** A stylesheet may block the first paint, so it cannot be made to wait for that. */
const STYLESHEET_DELAY_MS = 300

async function readPage(url: string): Promise<string> {
  const response = await fetch(url)
  const html = await response.text()
  if (!response.ok || !PAYLOAD.test(html) || !CONFIG.test(html)) throw new Error(`${url} answered ${response.status}, and not with a page that has hydration data.`)
  return html
}

async function withPage<T>(browser: Browser, options: BrowserContextOptions, use: (page: Page) => Promise<T>): Promise<T> {
  const context = await browser.newContext(options)
  context.setDefaultTimeout(120_000)
  return context.newPage().then(use).finally(() => context.close())
}

const hydrated = (page: Page): Promise<unknown> => page.waitForFunction('window.useNuxtApp?.().isHydrating === false')
const painted = (page: Page): Promise<unknown> => page.evaluate(() => new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve))))

/** A page's compressed size, over that of the same page without its payload and config. */
export async function measureHydrationData(name: string, url: string): Promise<Result[]> {
  const html = await readPage(url)
  const bare = html.replace(PAYLOAD, '').replace(CONFIG, '')
  return Object.entries(ENCODINGS).map(([encoding, compress]) =>
    ({ name: `${name}: HTML / HTML without hydration data, ${encoding}`, measured: compress(html).length / compress(bare).length, target: 1.25 }))
}

function countBodies(html: string): number {
  // In Nuxt's format, -1 is a field that has no value.
  return PAYLOAD.exec(html)![1]!.match(/"contentHtml\\?":(?!-1)/g)?.length ?? 0
}

/** Every script that a first visit fetches or is told to prefetch, in kB of gzip. */
function scriptKb(browser: Browser, url: string): Promise<number> {
  return withPage(browser, SCREENS.desktop!, async (page) => {
    const scripts = new Set<string>()
    page.on('request', request => request.resourceType() === 'script' && scripts.add(request.url()))
    await page.goto(url)
    await hydrated(page)
    await page.waitForLoadState('networkidle')
    const hints = page.locator('link[rel=modulepreload], link[rel=prefetch][as=script], link[rel=preload][as=script]')
    for (const href of await hints.evaluateAll(links => links.map(link => (link as HTMLLinkElement).href))) scripts.add(href)

    const sizes = await Promise.all([...scripts].map(async script => gzipSync(await (await fetch(script)).arrayBuffer()).length))
    return sizes.reduce((sum, size) => sum + size) / 1000
  })
}

/**
 * The sum of a page load's layout shifts, which its CLS cannot exceed. Stylesheets come late, scripts
 * only once the page is painted, and images only once it is hydrated.
 */
export function layoutShift(browser: Browser, url: string, screen: BrowserContextOptions): Promise<number> {
  return withPage(browser, screen, async (page) => {
    const shown = (): Promise<unknown> => page.waitForFunction(() => performance.getEntriesByName('first-contentful-paint').length > 0)
    const holds: Record<string, () => Promise<unknown>> = {
      stylesheet: () => sleep(STYLESHEET_DELAY_MS),
      script: shown,
      image: () => hydrated(page).then(() => painted(page)),
    }
    await page.route('**/*', async (route) => {
      await holds[route.request().resourceType()]?.()
      await route.continue()
    })
    await page.goto(url)
    await hydrated(page)
    await page.waitForLoadState('networkidle')
    await painted(page)
    await page.unrouteAll({ behavior: 'ignoreErrors' })

    return page.evaluate(() => {
      const observer = new PerformanceObserver(() => {})
      observer.observe({ type: 'layout-shift', buffered: true })
      return observer.takeRecords().reduce((sum, shift) => sum + (shift as PerformanceEntry & { value: number }).value, 0)
    })
  })
}

export async function launchBrowser(args: string[] = []): Promise<Browser> {
  const { executablePath, env } = await findBrowser()
  return chromium.launch({ executablePath, args: ['--disable-gpu', ...args], env: { ...process.env, ...env } })
}

/** Measures a front end's home page, and the first post on it. */
export async function measureWeight(frontEndUrl: string, given?: Browser): Promise<Result[]> {
  const homeHtml = await readPage(frontEndUrl)
  const link = /<article id="post-\d+".*?<h2><a href="([^"]+)"/s.exec(homeHtml)?.[1]
  if (!link) throw new Error(`${frontEndUrl} lists no post to measure.`)
  const post = new URL(link, frontEndUrl).href

  const browser = given ?? await launchBrowser()
  try {
    const figures = [
      { name: 'post: first-load JavaScript, kB of gzip', measured: await scriptKb(browser, post), target: 100 },
      ...await measureHydrationData('post', post),
      { name: 'home: post bodies in the hydration data', measured: countBodies(homeHtml), target: 0 },
    ]
    for (const [name, url] of Object.entries({ home: frontEndUrl, post })) {
      figures.push(...await Promise.all(Object.entries(SCREENS).map(async ([screen, options]) =>
        ({ name: `${name}: layout shift, ${screen}`, measured: await layoutShift(browser, url, options), target: 0.02 }))))
    }
    return figures
  }
  finally {
    if (!given) await browser.close()
  }
}
