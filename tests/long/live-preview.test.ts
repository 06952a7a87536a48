// The block editor's live preview, with wp-admin and the front end on different sites.
import { expect, inject, onTestFinished, test } from 'vitest'
import { startFrontEnd } from '../../cli/support/front-end'
import { addPost, editPost, openEditor, paragraph, topBar, useOtherSite } from '../support/block-editor'
import { useBrowser } from '../support/browser'
import { serve } from '../support/http'
import { HIT, useSite } from '../support/site'

const site = useSite({ settings: { NUXT_WORDPRESS_PAGES: '/themed/*' } })
const openPage = useBrowser()
const front = useOtherSite(site)

const SHOWN = '.platen-preview iframe:not([inert])'
const group = inner => `<!-- wp:group -->\n<div class="wp-block-group">${inner}</div>\n<!-- /wp:group -->`
const lines = count => Array.from({ length: count }, (_, at) => paragraph(`Line ${at + 1}.`)).join('\n\n')

async function openPreview(id, prepare) {
  const page = await openPage({ viewport: { width: 1440, height: 900 } })
  await prepare?.(page)
  const canvas = await openEditor(page, site.wordpress, id)
  // WordPress remembers the open sidebar.
  const button = topBar(page).getByRole('button', { name: 'Live preview' })
  if (await button.getAttribute('aria-expanded') !== 'true') await button.click()
  await page.getByRole('button', { name: 'Phone' }).click()
  const preview = page.frameLocator(SHOWN)
  return { page, canvas, preview, inPreview: (...args) => preview.locator('html').evaluate(...args) }
}

const selected = page => page.evaluate(() => {
  const { name, attributes } = window.wp.data.select('core/block-editor').getSelectedBlock() ?? {}
  return `${name} ${attributes?.content ?? attributes?.text ?? ''}`.trim()
})

test('it follows typing at either width, keeps its scroll position, and leaves no trace', async () => {
  const id = await addPost(site, { post_title: 'Long', post_content: lines(60) })
  await site.get('/long/')
  const { page, canvas, preview, inPreview } = await openPreview(id)
  await preview.getByText('Line 60.').waitFor()
  const stored = () => site.php(`global $wpdb; return array( count( wp_get_post_revisions( $args ) ), get_post( $args )->post_content,
    $wpdb->get_var( "SELECT COUNT(*) FROM {$wpdb->prefix}platen_journal WHERE tags <> ''" ) );`, id)
  const [before, history] = [await stored(), await page.evaluate(() => window.history.length)]
  expect(await inPreview(() => [location.origin, innerWidth])).toEqual([front(), 390])

  await page.locator(SHOWN).hover()
  await page.mouse.wheel(0, 900)
  await expect.poll(() => inPreview(() => scrollY)).toBe(900)
  await canvas.getByText('Line 2.').click()
  for (const word of [' Unsaved', ' “wörds” \\ $&']) {
    await page.keyboard.press('End')
    await page.keyboard.type(word)
    await preview.getByText(word).waitFor()
    expect(await inPreview(() => scrollY)).toBe(900)
  }
  expect(await canvas.getByText('Line 2.').innerText()).toBe('Line 2. Unsaved “wörds” \\ $&')
  expect(await preview.getByRole('region', { name: 'Preview' }).count()).toBe(0)

  await page.getByRole('button', { name: 'Desktop' }).click()
  await expect.poll(() => inPreview(() => innerWidth)).toBe(1280)
  const [frame, panel] = await Promise.all([SHOWN, '.platen-preview'].map(selector => page.locator(selector).boundingBox()))
  expect(frame.width).toBeLessThanOrEqual(panel.width + 1)

  expect([await stored(), await page.evaluate(() => window.history.length)]).toEqual([before, history])
  expect(await site.get('/long/')).toMatchObject({ cache: HIT, text: expect.not.stringContaining('Unsaved') })
  expect(await page.context().cookies(front())).toEqual([])
  expect(page.problems.filter(problem => /platen|hydrat/i.test(problem))).toEqual([])
})

/** The editor may tidy a block that it selects. The panel then replaces its frame, perhaps in the middle of the next click. */
const selectedBy = (page, target) => target.click({ timeout: 5000 }).then(() => selected(page))

test('a click selects the innermost block, and no link leads away, even where the framework never starts', async () => {
  const shortcode = '<!-- wp:shortcode -->\n[caption width="99"]<b>A shortcode</b> here[/caption]\n<!-- /wp:shortcode -->'
  const content = ['<p>Classic text</p>', paragraph('First'), group(paragraph('Inner') + group(paragraph('<a href="/about/">A link</a>'))), shortcode]
  const id = await addPost(site, { post_title: 'Nested', post_content: content.join('\n\n') })
  const { page, preview } = await openPreview(id, tab => tab.route('**/_nuxt/**', route => route.abort()))
  for (const [text, block] of [
    ['Inner', 'core/paragraph Inner'],
    ['A link', 'core/paragraph <a href="/about/">A link</a>'],
    ['A shortcode', 'core/shortcode [caption'],
    ['First', 'core/paragraph First'],
    ['Classic text', 'core/freeform <p>Classic text</p>'],
  ]) {
    await expect.poll(() => selectedBy(page, preview.locator('article').getByText(text))).toContain(block)
  }
  expect(await preview.locator('h1').innerText()).toBe('Nested')
})

test('a block that the site has a component for can be selected too', async () => {
  const frontEnd = await startFrontEnd(inject('layerEntry'), site.settings)
  onTestFinished(frontEnd.stop)
  await site.wordpress.configure({ PLATEN_FRONTEND_URL: front(frontEnd), PLATEN_TARGETS: site.webhooks.url })
  const image = '<!-- wp:image -->\n<figure class="wp-block-image"><img src="/favicon.svg" alt="A picture"/></figure>\n<!-- /wp:image -->'
  const id = await addPost(site, { post_title: 'Parts', post_content: [paragraph('Ahead'), group(image + paragraph('Behind'))].join('\n\n') })
  const { page, preview, inPreview } = await openPreview(id)
  await expect.poll(() => inPreview(() => window.useNuxtApp?.().isHydrating)).toBe(false)
  expect(await preview.locator('#own-image').count()).toBe(1)
  for (const [text, block] of [['A picture', 'core/image'], ['Ahead', 'core/paragraph Ahead'], ['Behind', 'core/paragraph Behind']]) {
    await expect.poll(() => selectedBy(page, preview.getByText(text))).toBe(block)
  }
  expect(page.problems.filter(problem => /hydrat/i.test(problem))).toEqual([])
})

test('a post that was never saved shows its title, image, category and pages', async () => {
  const [image, [category]] = await site.php(`return array( get_posts( array( 'post_type' => 'attachment' ) )[0]->ID, array_values( get_categories() ) );`)
  const { page, canvas, preview } = await openPreview()
  await canvas.getByRole('textbox', { name: 'Add title' }).fill('Brand new')
  await preview.getByRole('heading', { level: 1, name: 'Brand new' }).waitFor()

  const content = `${paragraph('Page one')}\n\n<!-- wp:nextpage -->\n<!--nextpage-->\n<!-- /wp:nextpage -->\n\n${paragraph('Page two')}`
  await page.evaluate(html => window.wp.data.dispatch('core/block-editor').resetBlocks(window.wp.blocks.parse(html)), content)
  await editPost(page, { featured_media: image, categories: [category.term_id] })
  await preview.locator('article .post-image').waitFor()
  expect(await preview.locator('article header .label').textContent()).toBe(category.name.replace('&amp;', '&'))
  await preview.locator('a[href*="page=2"]').first().click()
  await preview.getByText('Page two').click()
  await expect.poll(() => selected(page)).toBe('core/paragraph Page two')
})

test('a WordPress page is shown in its theme, without the scripts of other hosts', async () => {
  const asked = []
  const tracker = await serve((request, response) => response.end(String(asked.push(request.url))))
  onTestFinished(tracker.stop)
  await site.plugin(`add_action( 'wp_head', fn () => print '<script src="${tracker.url}/track.js"></script>' );`)
  const parent = await addPost(site, { post_title: 'Themed', post_type: 'page' })
  const id = await addPost(site, { post_title: 'Child', post_type: 'page', post_status: 'draft', post_parent: parent, post_content: lines(3) })
  const { page, canvas, preview } = await openPreview(id)
  await canvas.getByText('Line 1.').click()
  await page.keyboard.press('End')
  await page.keyboard.type(' Unsaved')
  await preview.locator('.wp-site-blocks').getByText('Line 1. Unsaved').waitFor()
  await preview.getByText('Line 3.').click()
  await expect.poll(() => selected(page)).toBe('core/paragraph Line 3.')
  expect([await preview.locator('script[src$="track.js"]').count(), asked]).toEqual([1, []])

  // WordPress 6.1 cannot show the template around a post.
  if (site.wordpress.stack.version === '6.1') return
  await page.evaluate(() => window.wp.data.dispatch('core/editor').setRenderingMode('template-locked'))
  await canvas.locator('.wp-block-post-content').getByText('Line 2.').click()
  await page.keyboard.press('End')
  await page.keyboard.type(' Framed')
  await preview.getByText('Line 2. Framed').waitFor()
  await preview.getByText('Line 3.').click()
  await expect.poll(() => selected(page)).toBe('core/paragraph Line 3.')
})

test('a failure is named, the last version stays, and Try again recovers', async () => {
  const { page, canvas, preview } = await openPreview(await addPost(site, { post_title: 'Fragile', post_content: lines(1) }))
  await preview.getByText('Line 1.').waitFor()
  site.upstream.fault = () => 'reset'
  await canvas.getByRole('textbox', { name: 'Add title' }).fill('Mended')
  await page.locator('.platen-preview').getByText('The front end did not show the preview').waitFor()
  expect(await preview.locator('h1').innerText()).toBe('Fragile')

  site.upstream.fault = undefined
  await page.getByRole('button', { name: 'Try again' }).click()
  await preview.getByRole('heading', { name: 'Mended' }).waitFor()
  expect(await page.locator('.platen-preview .components-notice').count()).toBe(0)
})

test('each side takes messages from the other alone', async () => {
  const forged = [{ platen: 'scroll', top: 500 }, { platen: 'select', place: '3' }]
  const script = `onmessage = () => { for (const to of [parent, top]) for (const data of ${JSON.stringify(forged)}) to.postMessage(data, '*'); top.postMessage('sent', '*') }`
  const embed = await serve((_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(`<p>Embedded</p><script>${script}</script>`))
  onTestFinished(embed.stop)
  const id = await addPost(site, { post_title: 'Embeds', post_content: `<!-- wp:html -->\n<iframe id="other" src="${embed.url}"></iframe>\n<!-- /wp:html -->\n\n${lines(40)}` })
  const { page, preview, inPreview } = await openPreview(id)
  await preview.frameLocator('#other').getByText('Embedded').waitFor()

  await page.evaluate(() => addEventListener('message', ({ data }) => (window.heard ||= data === 'sent')))
  await inPreview(() => new Promise((resolve) => {
    addEventListener('message', ({ data }) => data.platen === 'select' && resolve())
    document.querySelector('#other').contentWindow.postMessage('go', '*')
  }))
  await page.waitForFunction(() => window.heard)
  expect([await inPreview(() => scrollY), await selected(page)]).toEqual([0, 'undefined'])
})
