import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, inject, onTestFinished, test } from 'vitest'
import { layoutShift, measureHydrationData, measureWeight } from '../../scripts/bench/weight'
import { startFrontEnd } from '../../cli/support/front-end'
import { root } from '../../scripts/support/paths'
import { containHtml } from '../../shared/html/contain.server'
import { useBrowser, visit } from '../support/browser'
import { useSite } from '../support/site'

const site = useSite()
const openPage = useBrowser()
const browser = async () => (await openPage()).context().browser()

/** The manual's paragraphs are real prose that does not repeat. */
function prose(words) {
  const paragraphs = readdirSync(join(root, 'docs')).filter(name => name.endsWith('.md')).sort()
    .flatMap(name => readFileSync(join(root, 'docs', name), 'utf8').replace(/```.*?```/gs, '').split('\n\n'))
    .filter(paragraph => /^[A-Z]/.test(paragraph))
    .map(paragraph => paragraph.replace(/\]\(.*?\)|[[\]`*<>]/g, '').replaceAll('\n', ' '))
  return paragraphs.filter(paragraph => (words -= paragraph.split(' ').length) > 0).map(paragraph => `<!-- wp:paragraph --><p>${paragraph}</p><!-- /wp:paragraph -->`).join('\n\n')
}

const raw = html => `<!-- wp:html -->${html}<!-- /wp:html -->${prose(200)}`
const POSTS = {
  long: prose(5000),
  spelled: raw(`<p title='"A" &#038; B' hidden>1 > 0 &hellip; &nbsp;\xA0&amp; 🐚<br />\r\n</p><pre>\nx</pre><svg viewBox="0 0 1 1"><path d="M0 0"/></svg><!-- <b /> --><style>a > b {}</style>`),
  scripted: raw('<p id="slot">Waiting</p><script>document.getElementById("slot").append(" and filled")</script>'),
  misnested: raw('<table><tr><td><b>One<i>two</b></i></table>'),
  unsized: raw('<img src="/favicon.svg" alt="" style="width:100%">'),
}

beforeAll(() => site.php(`wp_set_current_user( 1 ); kses_remove_filters();
  foreach ( $args as $slug => $content ) wp_insert_post( wp_slash( array( 'post_title' => $slug, 'post_content' => $content, 'post_status' => 'publish', 'post_date' => '2001-01-01' ) ) );`, POSTS))

async function open(path, prepare, frontEnd = site.frontEnd) {
  const page = Object.assign(await openPage(), { fetched: [] })
  page.on('request', request => request.resourceType() === 'fetch' && page.fetched.push(new URL(request.url()).pathname))
  await prepare?.(page)
  await visit(page, frontEnd.url + path)
  return page
}

const missed = figures => figures.filter(({ measured, target }) => !(measured <= target))

const stored = page => page.evaluate(() => {
  const [{ contentHtml, styles }] = Object.values(window.useNuxtApp().$pinia.state.value['wp-content'].posts).flatMap(Object.values)
  return { html: contentHtml, css: styles.css }
})

async function rendered(path) {
  const [{ content, platen }] = (await site.get(`/api/wp/platen/v1/resolve?path=${path}`)).json.items
  return { html: content.rendered, css: platen.css }
}

test('the demo keeps to its budgets for scripts, hydration data and layout shift', async () => {
  const figures = await measureWeight(site.frontEnd.url, await browser())
  expect([figures.length, missed(figures)]).toEqual([8, []])
})

test('a post of 5,000 words keeps to the budget for hydration data', async () => {
  expect(POSTS.long.replace(/<.*?>/g, ' ').split(/\s+/).length).toBeGreaterThan(4800)
  expect(missed(await measureHydrationData('long', `${site.frontEnd.url}/long/`))).toEqual([])
})

test('a late image that has no size counts as a layout shift', async () => {
  expect(await layoutShift(await browser(), `${site.frontEnd.url}/unsized/`, {})).toBeGreaterThan(0.02)
})

test('a post links no stylesheet, and asks for no script until it has been painted', async () => {
  const html = await (await fetch(`${site.frontEnd.url}/counting-curlews/`)).text()
  expect(html.match(/<link rel="(?:stylesheet|prefetch|modulepreload)|<script[^>]* src=/g)).toBe(null)

  const { paint, scripts } = await (await open('/counting-curlews/')).evaluate(() => ({
    paint: performance.getEntriesByType('paint')[0].startTime,
    scripts: performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('.js')).map(({ startTime }) => startTime),
  }))
  expect([scripts.length > 0, scripts.filter(start => start < paint)]).toEqual([true, []])
})

/** Opens a page whose scripts come only once `start` is called. */
async function openAheadOfApp(url) {
  const page = await openPage()
  let release
  const isReleased = new Promise(resolve => (release = resolve))
  await page.route('**/_nuxt/**', route => isReleased.then(() => route.continue()))
  await page.goto(url, { waitUntil: 'domcontentloaded' })
  return { page, start: () => (release(), page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)) }
}

test('what is typed ahead of the app stays, and each of many comments then works', async () => {
  await site.php(`for ( $at = 0; $at < 40; $at++ ) wp_insert_comment( array( 'comment_post_ID' => $args, 'comment_author' => "Reader $at", 'comment_content' => 'Seen.' ) );`, await site.id('long'))
  const { page, start } = await openAheadOfApp(`${site.frontEnd.url}/long/`)
  await page.fill('#respond textarea', 'Early words')
  await start()
  await page.getByRole('link', { name: 'Reply to Reader 39' }).click()
  await page.getByRole('heading', { name: 'Reply to Reader 39' }).waitFor()
  expect([await page.inputValue('#respond textarea'), page.url(), page.problems]).toEqual(['Early words', `${site.frontEnd.url}/long/`, []])
})

test('a site\'s own component gets what was entered ahead of the app, and one click', async () => {
  const frontEnd = await startFrontEnd(inject('layerEntry'), site.settings)
  onTestFinished(frontEnd.stop)
  const { page, start } = await openAheadOfApp(`${frontEnd.url}/tides/`)
  await page.getByLabel('Email').fill('reader@example.com')
  await page.getByLabel('Daily').check()
  await page.getByRole('button', { name: 'Counted 0' }).dblclick()
  await start()
  await page.getByRole('button', { name: 'Counted 1' }).click()
  expect([await page.locator('main button').innerText(), page.problems]).toEqual(['Counted 2', []])
  expect(await page.locator('output').innerText()).toBe('reader@example.com true')
})

test.each(['/long/', '/spelled/'])('the browser takes the exact HTML and CSS of %s from the page', async (path) => {
  const page = await open(path)
  expect(await page.locator('#__NUXT_DATA__').textContent()).not.toContain('wp-block-paragraph')
  expect([await stored(page), page.fetched, page.problems]).toEqual([await rendered(path), [], []])
})

test('HTML that the server has mended is still exact', async () => {
  const page = await open('/misnested/')
  const { html, css } = await rendered('/misnested/')
  expect([await stored(page), page.fetched, page.problems]).toEqual([{ html: containHtml(html), css }, [], []])
})

test('what a post\'s script has done outlasts hydration, stays out of the store, and is done once after Back', async () => {
  const page = await open('/scripted/')
  expect([await stored(page), await page.locator('#slot').innerText()]).toEqual([await rendered('/scripted/'), 'Waiting and filled'])

  await page.getByRole('link', { name: 'About', exact: true }).click()
  await page.getByRole('heading', { level: 1, name: 'About' }).waitFor()
  await page.goBack()
  await expect.poll(() => page.locator('#slot').innerText()).toBe('Waiting and filled')
  expect(page.problems).toEqual([])
})

test('when a changed page cannot be read again, it hydrates with what it shows', async () => {
  const page = await open('/scripted/', tab => tab.route('**/scripted/', route => route.request().isNavigationRequest() ? route.continue() : route.abort()))
  expect((await stored(page)).html).toContain('Waiting and filled')
})

test('a template that does not show the body still has it', async () => {
  const frontEnd = await startFrontEnd(inject('layerEntry'), site.settings)
  onTestFinished(frontEnd.stop)
  const page = await open('/tides/', undefined, frontEnd)
  await page.getByText('The tides template').waitFor()
  const { html, css } = await rendered('/tides/')
  expect([await stored(page), page.fetched]).toEqual([{ html: html.replaceAll(site.wordpress.url, ''), css }, []])
})
