import axe from 'axe-core'
import { beforeAll, expect, test } from 'vitest'
import { useBrowser, visit } from '../support/browser'
import { useSite } from '../support/site'

const site = useSite({ entry: 'layerEntry' })
const openPage = useBrowser()

const block = (name, html, attributes = '') => `<!-- wp:${name} ${attributes && `${attributes} `}-->${html}<!-- /wp:${name} -->`
const tab = label => block('tab-panel', `<section role="tabpanel" tabindex="0" class="wp-block-tab-panel"><p>In ${label}</p></section>`, `{"label":"${label}"}`)
const POSTS = {
  links: `<a href="/about/">Plain</a> <a href="/about/" target="_blank">Blank</a> <a href="/favicon.svg" download>File</a> <a href="#end">Anchor</a><p id="end">End</p>`,
  replaced: block('group', `<div class="wp-block-group"><p>Before &amp; <em>after</em></p>${block('test/box', block('image', '<figure class="wp-block-image"><img src="/favicon.svg" alt="A mark"/></figure>', '{"sizeSlug":"large"}'), '{"tone":"warm"}')}</div>`),
  interactive: block('accordion', `<div role="group" class="wp-block-accordion">${block('accordion-item', `<div class="wp-block-accordion-item">${
    block('accordion-heading', '<h2 class="wp-block-accordion-heading"><button type="button" class="wp-block-accordion-heading__toggle">Question</button></h2>')
  }${block('accordion-panel', '<div role="region" class="wp-block-accordion-panel"><p>Answer</p></div>')}</div>`)}</div>`)
+ block('tabs', `<div class="wp-block-tabs">${block('tab-list', '<div role="tablist" class="wp-block-tab-list"><button type="button" role="tab">One</button><button type="button" role="tab">Two</button></div>')
}${block('tab-panels', `<div class="wp-block-tab-panels">${tab('One')}${tab('Two')}</div>`)}</div>`)
+ '<!-- wp:categories {"displayAsDropdown":true} /-->',
  long: 'One<!--nextpage-->Two',
  classic: `<table><tr>${'<td>Unbreakable</td>'.repeat(12)}</tr></table><audio controls></audio><p><span id="black" style="color:#000">Black</span></p><div id="white" style="background:#fff">White</div>${
    block('embed', '<figure class="wp-block-embed wp-embed-aspect-16-9 wp-has-aspect-ratio"><div class="wp-block-embed__wrapper"><iframe width="500" height="500" title="Film"></iframe></div></figure>')}`,
  ['w'.repeat(90)]: 'The neighbour with a long title',
}

beforeAll(() => site.php(`wp_set_current_user( 1 );
  foreach ( $args as $slug => $content ) wp_insert_post( wp_slash( array( 'post_title' => $slug, 'post_content' => $content, 'post_status' => 'publish', 'post_date' => '2001-01-01' ) ) );
  wp_insert_post( array( 'post_title' => 'Locked', 'post_content' => 'Hush', 'post_password' => 'pw', 'post_status' => 'publish', 'post_date' => '2001-01-01' ) );
  update_option( 'comment_previously_approved', 0 ); update_option( 'wp_attachment_pages_enabled', 1 );
  file_put_contents( WPMU_PLUGIN_DIR . '/no-flood.php', '<?php add_filter( "wp_is_comment_flood", "__return_false", 99 );' );`, POSTS))

const open = async (path, options) => {
  const page = await openPage(options)
  await (options?.javaScriptEnabled === false ? page.goto(site.frontEnd.url + path) : visit(page, site.frontEnd.url + path))
  return page
}
const heading = (page, name) => page.getByRole('heading', { level: 1, name }).waitFor()

test.each([
  ['wide and light', { viewport: { width: 1280, height: 800 } }],
  ['narrow and dark', { viewport: { width: 360, height: 740 }, colorScheme: 'dark', isMobile: true, hasTouch: true }],
])('%s, no template has an axe violation, a console error or a sideways scroll', async (_, options) => {
  const page = await openPage(options)
  for (const path of ['/', '/the-causeway-at-first-light/', '/about/how-we-work/', '/category/wildlife/birds/', '/?s=tide', '/long/2/', '/locked/', '/counting-curlews/estuary-1/', '/nothing/']) {
    await visit(page, site.frontEnd.url + path)
    await page.evaluate(axe.source)
    const violations = await page.evaluate(async () => (await window.axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`))
    expect(violations, path).toEqual([])
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(options.viewport.width)
  }
  expect(page.problems.filter(problem => !problem.includes('status of 404'))).toEqual([])
})

test('links in content navigate in the app, unless they ask for something else', async () => {
  const page = await open('/links/')
  const link = name => page.getByRole('link', { name, exact: true })
  await page.evaluate(() => (window.sameDocument = true))
  await Promise.all([page.context().waitForEvent('page'), link('Blank').click()])
  await Promise.all([page.context().waitForEvent('page'), link('Plain').click({ modifiers: ['ControlOrMeta'] })])
  await Promise.all([page.waitForEvent('download'), link('File').click()])
  await link('Anchor').click()
  expect(page.url()).toBe(`${site.frontEnd.url}/links/#end`)

  await link('Plain').click()
  await heading(page, 'About')
  expect(await page.evaluate(() => [window.sameDocument, document.activeElement.id])).toEqual([true, 'main'])
})

test('going back restores the scroll position', async () => {
  const page = await open('/')
  const link = page.getByRole('link', { name: 'The geese are back' })
  await link.scrollIntoViewIfNeeded()
  const position = await page.evaluate(() => scrollY)
  await link.click()
  await heading(page, 'The geese are back')
  await page.goBack()
  await link.waitFor()
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(position)
  expect(position).toBeGreaterThan(0)
})

test('a site\'s component stands in for a nested block, with its attributes, and is live', async () => {
  const page = await open('/replaced/')
  const image = page.locator('.wp-block-group #own-box #own-image')
  await image.click()
  expect([await image.innerText(), await image.getAttribute('data-url'), await image.getAttribute('data-size')]).toEqual(['A mark 1', '/favicon.svg', 'large'])
  expect(await page.locator('.wp-block-group p').innerHTML()).toBe('Before &amp; <em>after</em>')
  expect(page.problems).toEqual([])
})

test('accordions, tabs and drop-downs work, and show their text without JavaScript', async () => {
  const page = await open('/interactive/')
  const shown = tab => Promise.all(['Answer', 'In One', 'In Two'].map(text => tab.getByText(text, { exact: true }).isVisible()))
  expect(await shown(page)).toEqual([false, true, false])
  await page.getByRole('button', { name: 'Question' }).click()
  await page.getByRole('tab', { name: 'Two' }).click()
  expect(await shown(page)).toEqual([true, false, true])
  await page.locator('.wp-block-categories select').selectOption({ label: 'Boats' })
  await heading(page, 'Boats')
  expect(page.url()).toBe(`${site.frontEnd.url}/category/boats/`)

  expect(await shown(await open('/interactive/', { javaScriptEnabled: false }))).toEqual([true, true, true])
})

test.each([['with', true], ['without', false]])('%s JavaScript, a visitor searches, replies to a comment and unlocks a post', async (how, javaScriptEnabled) => {
  const page = await open('/', { javaScriptEnabled })
  await page.getByRole('searchbox').fill('curlews badly')
  await page.getByRole('button', { name: 'Search' }).click()
  await heading(page, 'curlews badly')
  await page.getByRole('link', { name: 'Counting curlews, badly' }).click()

  await page.getByRole('link', { name: 'Reply to Second counter' }).click()
  await page.getByRole('heading', { name: 'Reply to Second counter' }).waitFor()
  await page.getByRole('textbox', { name: 'Comment' }).fill(`Written ${how} scripts`)
  await page.getByRole('textbox', { name: 'Name' }).fill('Reader')
  await page.getByRole('textbox', { name: 'Email' }).fill('reader@example')
  await page.getByRole('button', { name: 'Post comment' }).click()
  await page.getByRole('alert').getByText('valid email address').waitFor()
  await page.getByRole('textbox', { name: 'Email' }).fill('reader@example.com')
  await page.getByRole('button', { name: 'Post comment' }).click()
  await page.locator('.comment-thread .comment-thread').getByText(`Written ${how} scripts`).waitFor()
  await page.waitForURL(/\/counting-curlews\/#comment-\d+$/)

  await (javaScriptEnabled ? visit(page, `${site.frontEnd.url}/locked/`) : page.goto(`${site.frontEnd.url}/locked/`))
  await page.getByLabel('Password').fill('pw')
  await page.getByRole('button', { name: 'Unlock' }).click()
  await page.locator('.content').getByText('Hush').waitFor()
  expect(page.problems.filter(problem => !problem.includes('status of 400'))).toEqual([])
})

test.each([1280, 360])('at %i px, classic content keeps to the column, an embed to its shape, and colours stay legible in the dark', async (width) => {
  const page = await open('/classic/', { viewport: { width, height: 800 }, colorScheme: 'dark' })
  const box = selector => page.locator(selector).boundingBox()
  const colour = selector => page.locator(selector).evaluate(element => getComputedStyle(element).color)
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width)
  expect((await box('audio')).x).toBe((await box('h1')).x)
  expect((await box('iframe')).width / (await box('iframe')).height).toBeCloseTo(16 / 9, 1)
  expect([await colour('#black'), await colour('#white')]).toEqual([await colour('h1'), 'rgb(17, 17, 17)'])
})

test('on a phone, a refused comment\'s message comes into view', async () => {
  const page = await open('/counting-curlews/', { viewport: { width: 360, height: 500 }, isMobile: true })
  for (const [name, text] of [['Comment', 'Words'], ['Name', 'Reader'], ['Email', 'reader@example']]) await page.getByRole('textbox', { name }).fill(text)
  await page.getByRole('button', { name: 'Post comment' }).click()
  await page.locator('#respond [role=alert]:focus').waitFor()
  expect((await page.locator('#respond [role=alert]').boundingBox()).y).toBeGreaterThanOrEqual(0)
})

test('without JavaScript, a reply can be cancelled, and a phone opens a submenu', async () => {
  const page = await open('/counting-curlews/', { javaScriptEnabled: false, viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true })
  await page.getByRole('link', { name: 'Reply to Second counter' }).first().click()
  await page.getByRole('link', { name: 'Cancel reply' }).click()
  await page.getByRole('heading', { name: 'Leave a comment' }).waitFor()

  const link = page.locator('header').getByText('How we work')
  expect(await link.isVisible()).toBe(false)
  await page.getByLabel('More in About').click()
  await link.click()
  await heading(page, 'How we work')
})
