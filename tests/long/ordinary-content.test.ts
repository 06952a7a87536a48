import { beforeAll, describe, expect, test } from 'vitest'
import { containHtml } from '../../shared/html/contain.server'
import { isWellNested } from '../../shared/html/nesting'
import { useBrowser, visit } from '../support/browser'
import { brokenMarkup } from '../support/markup'
import { useSite } from '../support/site'

const site = useSite()
const openPage = useBrowser()
const SEED = Number(process.env.PLATEN_SEED ?? 16)

const publish = posts => site.php(`wp_set_current_user( 1 ); kses_remove_filters();
  return array_map( fn ( $post ) => wp_insert_post( wp_slash( $post + array( 'post_status' => 'publish', 'post_date' => '2001-01-01' ) ) ), $args );`, posts)
const raw = html => `<!-- wp:html -->${html}<!-- /wp:html -->`

async function open(path, options) {
  const page = Object.assign(await openPage(options), { documents: 0 })
  page.on('request', request => request.resourceType() === 'document' && page.documents++)
  await visit(page, site.frontEnd.url + path)
  return page
}

async function navigate(page, path) {
  await page.evaluate(to => new Promise((resolve) => {
    useNuxtApp().hooks.hookOnce('page:finish', () => void setTimeout(resolve, 50))
    useNuxtApp().$router.push(to)
  }), path)
}

describe('pasted HTML', () => {
  /** The samples after which the browser's parser has changed anything outside their element. */
  async function escaping(samples) {
    return (await openPage()).evaluate((all) => {
      const frame = document.body.appendChild(document.createElement('iframe')).contentDocument
      const around = html => '<!doctype html><meta http-equiv="content-security-policy" content="default-src \'none\'"><body><div><main><article><header><nav><footer><span>'
        + `<ol><li><section><div id="holder">${html}</div>one</section>two</li></ol></span></footer></nav></header></article></main><form><p>three</p></form></div>`
      const withScripts = source => (frame.open(), frame.write(source), frame.close(), frame)
      const without = source => new DOMParser().parseFromString(source, 'text/html')
      const outside = (parse, html) => {
        const parsed = parse(around(html))
        parsed.querySelector('#holder')?.replaceChildren()
        return parsed.documentElement.outerHTML
      }
      const whole = outside(without, '')
      return all.filter(html => [withScripts, without].some(parse => outside(parse, html) !== whole))
    }, samples)
  }

  test('stays inside its element in the browser\'s parser, with scripts and without', async () => {
    const samples = brokenMarkup(Number(process.env.PLATEN_SAMPLES ?? 800), SEED)
    expect((await escaping(samples.slice(0, 100))).length).toBeGreaterThan(20)
    expect(samples.filter(isWellNested).length).toBeGreaterThan(50)
    const contained = new Map(samples.map(html => [containHtml(html), html]))
    expect((await escaping([...contained.keys()])).map(html => [contained.get(html), html])).toEqual([])
  })

  const BROKEN = ['<div>box</div></div>', '</article></main><b><a href="/about/"><table><tr><td><!-- open', '<li>item</li></li></ol><html lang="xx"><plaintext>']
  const SAMPLES = [...BROKEN, ...brokenMarkup(60, SEED).filter(html => !isWellNested(html) && !/script|<img|<iframe|<image/.test(html)).slice(0, 1)]

  const outline = page => page.evaluate(() => {
    const app = document.querySelector('.site').cloneNode(true)
    app.querySelectorAll('.content').forEach(content => content.replaceChildren())
    const draw = element => `${element.localName}(${[...element.children].map(draw).join('')})`
    return `${document.documentElement.lang} ${document.querySelectorAll('.site-footer').length} ${draw(app)}`
  })

  test('in a post, a comment, a widget and a description, leaves the page whole before hydration, after it and after a navigation', async () => {
    await site.plugin(`add_action( 'widgets_init', fn () => register_sidebar( array( 'id' => 'pasted', 'name' => 'Pasted' ) ) );`)
    const [id] = await publish([{ post_title: 'Pasted', post_name: 'pasted', tags_input: ['pasted'] }])
    const comment = await site.php(`return wp_insert_comment( array( 'comment_post_ID' => $args, 'comment_author' => 'A', 'comment_content' => 'x' ) );`, id)
    const [plain, scripted] = [await openPage({ javaScriptEnabled: false }), await open('/about/')]
    async function outlines(html) {
      await site.php(`wp_set_current_user( 1 ); kses_remove_filters(); remove_all_filters( 'pre_term_description' );
        wp_update_post( wp_slash( array( 'ID' => $args['id'], 'post_content' => $args['content'] ) ) );
        wp_update_comment( wp_slash( array( 'comment_ID' => $args['comment'], 'comment_content' => "Said $args[html]" ) ) );
        wp_update_term( get_term_by( 'slug', 'pasted', 'post_tag' )->term_id, 'post_tag', wp_slash( array( 'description' => "About $args[html]" ) ) );
        update_option( 'widget_custom_html', array( 2 => array( 'content' => "Widget $args[html]" ), '_multiwidget' => 1 ) );
        update_option( 'sidebars_widgets', array( 'pasted' => array( 'custom_html-2' ), 'array_version' => 3 ) );`, { id, comment, html, content: `${raw(`First ${html}`)}<p>The rest.</p>` })
      const found = []
      for (const path of ['/pasted/', '/tag/pasted/']) {
        await navigate(scripted, path)
        found.push(await outline(scripted))
        await Promise.all([plain.goto(site.frontEnd.url + path), visit(scripted, site.frontEnd.url + path)])
        found.push(await outline(plain), await outline(scripted))
        if (path === '/pasted/' && html === BROKEN[0]) expect(await scripted.locator('.post .content').innerText()).toMatch(/^First\s+box\s+The rest\.$/)
        expect(await plain.locator('.site-footer').innerText()).toContain('Widget')
      }
      return found
    }
    const whole = await outlines('')
    for (const html of SAMPLES) expect([html, await outlines(html)]).toEqual([html, whole])
    expect(scripted.problems).toEqual([])
  })
})

test('no title, excerpt or search term is read as a template or a pattern', async () => {
  const TEXTS = ['What %s means, %separator %pageTitle 100% $& $\' $` $1 $$', '{{ 1 + 1 }} {page} {constructor} ${a} \\1 \\n ~0 [gallery] (.*) %1$s %E4 %']
  const escaped = text => text.replace(/[&'`[]/g, sign => `&#${sign.charCodeAt(0)};`)
  await publish(TEXTS.map((text, at) => ({ post_name: `text-${at}`, post_title: escaped(text), post_excerpt: escaped(text) })))
  await site.plugin(`add_filter( 'run_wptexturize', '__return_false' );`)
  const shown = page => page.evaluate(() => [
    document.title.replace(/ - Slack Water$/, ''),
    document.querySelector('h1').textContent.trim(),
    ...['[name=description]', '[property="og:title"]'].map(selector => document.querySelector(selector).content),
  ])
  const [plain, page] = [await openPage({ javaScriptEnabled: false }), await open('/')]
  for (const [at, text] of TEXTS.entries()) {
    await navigate(page, `/text-${at}/`)
    await expect.poll(() => shown(page)).toEqual(Array(4).fill(text))
    await Promise.all([plain.goto(`${site.frontEnd.url}/text-${at}/`), visit(page, `${site.frontEnd.url}/text-${at}/`)])
    expect([await shown(plain), await shown(page)]).toEqual(Array(2).fill(Array(4).fill(text)))

    await visit(page, `${site.frontEnd.url}/?s=${encodeURIComponent(text)}`)
    expect([await page.title(), await page.locator('h1').innerText(), await page.inputValue('main [name=s]')]).toEqual([expect.stringContaining(text), text, text])
  }
  expect(page.problems).toEqual([])
})

describe('scrolling', () => {
  const tall = '<div style="height: 3000px">.</div>'
  beforeAll(() => publish([
    { post_name: 'anchors', post_title: 'Anchors', post_content: raw(`<a href="#end">Down</a> ${['old', 'größe', 'folded', 'nothing'].map(id => `<a href="/targets/#${id}">to ${id}</a>`).join(' ')}${tall}<p id="end">End</p>${tall}`) },
    { post_name: 'targets', post_title: 'Targets', post_content: raw(`${tall}<a name="old">Old</a>${tall}<p id="größe">Size</p>${tall}<details><p id="folded">In</p></details>${tall}`) },
  ]))
  const top = page => page.evaluate(() => Math.round(scrollY))
  const isAt = (page, selector) => expect.poll(() => page.$eval(selector, target => Math.abs(target.getBoundingClientRect().top) < 100).catch(() => false)).toBe(true)
  const press = (page, name) => page.getByRole('link', { name, exact: true }).evaluate(link => link.click())
  async function staysAt(page, y) {
    await expect.poll(() => top(page)).toBe(y)
    await page.waitForTimeout(200)
    expect(await top(page)).toBe(y)
  }

  test('a link to an anchor jumps each time, and Back returns to where it was', async () => {
    const page = await open('/anchors/')
    for (const y of [40, 900]) {
      await page.evaluate(to => scrollTo(0, to), y)
      await press(page, 'Down')
      await page.waitForTimeout(200)
      await isAt(page, '#end')
    }
    await page.goBack()
    await staysAt(page, 40)
    await press(page, 'Down')
    await page.waitForTimeout(200)
    await isAt(page, '#end')
  })

  test.each([['a load', []], ['a navigation', ['/about/']]])('after %s, a reload stays part-way down, with no wait for a script', async (_, before) => {
    const page = await open(before[0] ?? '/anchors/#end')
    if (before[0]) await navigate(page, '/anchors/#end')
    await isAt(page, '#end')
    await page.evaluate(() => scrollTo(0, 1234))
    let release
    const held = new Promise(resolve => (release = resolve))
    await page.route('**/_nuxt/*.js', route => held.then(() => route.continue()))
    await page.reload({ waitUntil: 'commit' })
    await staysAt(page, 1234)
    release()
    await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
    await staysAt(page, 1234)
  })

  test('a link to another post finds a name, an encoded id and what is folded away, and else starts at the top', async () => {
    const page = await open('/anchors/')
    for (const id of ['old', 'größe', 'folded', 'nothing']) {
      await page.evaluate(() => scrollTo(0, 500))
      await press(page, `to ${id}`)
      await page.getByRole('heading', { name: 'Targets' }).waitFor()
      await (id === 'nothing' ? staysAt(page, 0) : isAt(page, ':target'))
      await page.goBack()
      await page.getByRole('heading', { name: 'Anchors' }).waitFor()
      await staysAt(page, 500)
    }
    expect([page.documents, page.problems]).toEqual([1, []])
  })
})

describe('a tab that outlives a deploy', () => {
  /** Makes each script that the page has not got yet a 404, until `until` says that the new build is there. */
  const loseChunks = (page, until = () => false) => page.route('**/_nuxt/*.js', route => until(route) ? route.continue() : route.fulfill({ status: 404 }))

  test('loads the page whose template is gone', async () => {
    const page = await open('/about/')
    await loseChunks(page, () => page.documents > 1)
    await page.evaluate(() => void useNuxtApp().$router.push('/no-such-page/?a=1#b'))
    await page.getByRole('heading', { name: 'Page not found' }).waitFor()
    expect([page.documents, page.url()]).toEqual([2, `${site.frontEnd.url}/no-such-page/?a=1#b`])
  })

  test('keeps the served page, and its links, when a script stays missing', async () => {
    const page = await open('/about/')
    const known = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name))
    await loseChunks(page, route => known.includes(route.request().url()))
    await page.evaluate(() => void useNuxtApp().$router.push('/no-such-page/'))
    await expect.poll(() => page.documents).toBe(3)
    await page.waitForTimeout(1500)
    expect([page.documents, await page.locator('h1').innerText()]).toEqual([3, 'Page not found'])
    await page.getByRole('link', { name: 'Slack Water' }).first().click()
    await page.getByText('Page 1 of').waitFor()
  })
})
