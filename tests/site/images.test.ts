import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import sharp from 'sharp'
import { beforeAll, expect, test } from 'vitest'
import { useBrowser, visit } from '../support/browser'
import { send } from '../support/http'
import { AVIF, converted, copyIn, describeImage, picture, publishImage, replaceImage, shownImages } from '../support/images'
import { HIT, useSite } from '../support/site'

const TOKEN = 'a-token-for-metrics'
const site = useSite({ settings: { NUXT_IMAGES: 'true', NUXT_METRICS_TOKEN: TOKEN } })
const openPage = useBrowser()
const fileRequests = () => site.upstream.requests.filter(({ url }) => url.includes('/uploads/'))
let photo

async function publish(colour = 'red') {
  const image = await publishImage(site.php, await picture(colour).toBuffer())
  return { ...image, copy: copyIn((await site.get(image.path)).text) }
}

/** Puts files into the uploads folder, and returns the URL that a post gives each. */
async function showFiles(files) {
  const folder = join(site.wordpress.wordpressDir, 'wp-content/uploads/loose')
  await mkdir(folder, { recursive: true })
  for (const [name, bytes] of Object.entries(files)) await writeFile(join(folder, name), bytes)
  const html = Object.keys(files).map(name => `<img width="80" src="${site.wordpress.url}/wp-content/uploads/loose/${name}">`).join('')
  const id = await site.php(`return wp_insert_post( array( 'post_title' => 'Files', 'post_content' => $args, 'post_status' => 'publish' ) );`, html)
  const { json } = await site.get(`/api/wp/wp/v2/posts/${id}?platen=1`)
  return [...json.content.rendered.matchAll(/ src="([^"]+)"/g)].map(([, url]) => url)
}

beforeAll(async () => {
  photo = await publishImage(site.php, await picture('green', 1400, 400).toBuffer(), 'θάλασσα.jpg')
  photo.copy = copyIn((await site.get(photo.path)).text)
  await converted(() => site.get(photo.copy, AVIF))
})

test('a browser gets each image from the front end, as wide as it is shown, with no script and after a navigation', async () => {
  const widths = async page => (await shownImages(page)).map(url => url.replace(site.frontEnd.url, '').split('/').slice(1, 3).join(' '))
  const phone = await openPage({ viewport: { width: 320, height: 700 }, javaScriptEnabled: false })
  const loaded = phone.waitForResponse(response => response.request().resourceType() === 'image' && !response.url().endsWith('.svg'))
  await phone.goto(site.frontEnd.url + photo.path)
  expect([(await loaded).url(), (await loaded).headers()['content-type']]).toEqual([site.frontEnd.url + photo.copy, 'image/avif'])

  const page = await openPage()
  await page.route(/\/_img\/(?!.*%CE)/i, route => route.fulfill({ status: 204 }))
  await visit(page, site.frontEnd.url)
  await page.evaluate(() => (window.isSame = true))
  await page.getByRole('link', { name: `Picture ${photo.id}` }).click()
  await page.locator('.wp-block-image').waitFor()
  const [featured, content] = await widths(page)
  // Chromium takes a wider copy that it already has.
  expect([featured, content]).toEqual(['_img 1024', expect.stringMatching(/^_img (?:640|1024)$/)])
  expect([await page.evaluate(() => window.isSame), page.problems]).toEqual([true, []])
})

test('the format is the best that the browser names', async () => {
  const ask = accept => site.get(photo.copy, { headers: { accept } })
  expect(await converted(() => ask(AVIF.headers.accept))).toMatchObject({ type: 'image/avif', width: 320, colour: 'green' })
  expect(await converted(() => ask('image/avif;q=0,image/webp'))).toMatchObject({ type: 'image/webp', width: 320 })
  expect(await describeImage((await ask('*/*')).bytes)).toMatchObject({ type: 'image/jpeg', width: 1400 })
  const { headers, cache } = await site.get(photo.copy, AVIF)
  expect([cache, headers.vary]).toEqual([HIT, 'accept'])
  expect((await site.get(photo.copy, { headers: { ...AVIF.headers, 'if-none-match': headers.etag } })).status).toBe(304)
})

test('feeds, og:image, links, searches and the plain REST API keep the originals', async () => {
  const { text } = await site.get(photo.path)
  expect(/<meta property="og:image" content="([^"]+)/.exec(text)[1]).toBe(photo.url)
  expect(text).toContain(`<a href='${photo.url}'>`)
  const search = `<img src="${photo.url}">`
  const resolved = await site.get(`/api/wp/platen/v1/resolve?path=${encodeURIComponent(`/?s=${encodeURIComponent(search)}`)}`)
  expect(resolved.json.search).toBe(search)
  for (const path of ['/feed/', '/api/wp/wp/v2/posts?_embed']) {
    const answer = await site.get(path)
    expect([answer.text.includes(`wp-image-${photo.id}`), answer.text.includes('_img')]).toEqual([true, false])
  }
})

test('a replaced image is converted anew, a deleted one is gone, and others stay', async () => {
  const image = await publish()
  await site.get(photo.copy, AVIF)
  expect(await converted(() => site.get(image.copy, AVIF))).toMatchObject({ colour: 'red' })
  await replaceImage(site.php, image, await picture('blue').toBuffer())
  expect(await describeImage((await site.get(image.copy, AVIF)).bytes)).toMatchObject({ colour: 'blue' })
  await converted(() => site.get(image.copy, AVIF))
  await site.php('wp_delete_attachment( $args, true );', image.id)
  // Under the relay's name, WordPress would first redirect to its own.
  site.upstream.fault = ({ url }) => send(site.wordpress.url, url)
  expect((await site.get(image.copy, AVIF)).status).toBe(404)
  expect((await site.get(photo.copy, AVIF)).cache).toBe(HIT)
})

test('an image that is deleted from the trash is gone', async () => {
  const image = await publish()
  await site.php('wp_trash_post( $args );', image.id)
  expect((await site.get(image.copy, AVIF)).status).toBe(200)
  await site.php('wp_delete_attachment( $args, true );', image.id)
  site.upstream.fault = ({ url }) => send(site.wordpress.url, url)
  expect((await site.get(image.copy, AVIF)).status).toBe(404)
})

test('a purge of everything converts nothing again', async () => {
  const metrics = async () => (await site.get('/api/metrics', { headers: { authorization: `Bearer ${TOKEN}` } })).text
  const [before] = /platen_image_conversions_total [1-9]\d*\n/.exec(await metrics())
  await site.purge(['all'])
  expect((await site.get(photo.copy, AVIF)).headers['content-type']).toBe('image/avif')
  expect([fileRequests().length, await metrics()]).toEqual([1, expect.stringContaining(before)])
})

test('while WordPress is down, an image that has been seen is served at any width', async () => {
  await site.get(photo.copy, AVIF)
  site.upstream.fault = () => 'reset'
  expect(await converted(() => site.get(photo.copy.replace('/320/', '/160/'), AVIF))).toMatchObject({ type: 'image/avif', width: 160 })
})

test('other widths, paths and queries are refused, and a file that no page names is left to WordPress', async () => {
  await site.get('/')
  const [start] = /^\/_img\/320\/[^/]+/.exec(photo.copy)
  const refused = [photo.copy.replace('/320/', '/321/'), `${photo.copy}?w=1`, `${start}/../plugins/a.png`, `${start}/%2e%2e/a.png`, `${start}/a.php`]
  expect(await Promise.all(refused.map(async path => (await site.get(path, AVIF)).status))).toEqual([400, 404, 404, 404, 404])
  expect(await site.get(`${start}/invoices/1.png`, AVIF)).toMatchObject({ status: 302, headers: { location: `${site.wordpress.url}/wp-content/uploads/invoices/1.png` } })
  expect(fileRequests()).toEqual([])
})

test('what WordPress keeps from strangers is left to the visitor\'s browser, and no password is tried', async () => {
  const bytes = await picture('red').toBuffer()
  const answers = {
    'denied.jpg': { status: 403, bytes },
    'private.jpg': { status: 200, headers: { 'cache-control': 'private' }, bytes },
    'login.jpg': { status: 302, headers: { location: '/wp-login.php' } },
    'form.jpg': { status: 200, bytes: '<!doctype html><html><svg></svg>Log in' },
  }
  const urls = await showFiles(Object.fromEntries(Object.keys(answers).map(name => [name, bytes])))
  const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: site.upstream.url.replace('//', '//gate:a-password@') })
  site.upstream.fault = (request, forward) => answers[/[^/]*(?=\?)/.exec(request.url)[0]] ?? forward()
  for (const url of urls) {
    const { status, headers } = await frontEnd.get(url, { headers: { ...AVIF.headers, cookie: 'wordpress_logged_in_a=b' } })
    expect([status, headers.location, headers['cache-control']]).toEqual([302, `${site.wordpress.url}/wp-content/uploads/loose/${url.split('/').at(-1)}`, 'no-store'])
  }
  expect(fileRequests().map(({ headers }) => headers.authorization ?? headers.cookie)).toEqual(urls.map(() => undefined))
})

test('animations, drawings, and broken or vast files come as they are, and a heavy one is left to WordPress', async () => {
  const frames = await Promise.all(['red', 'blue'].map(colour => picture(colour, 200, 100).toBuffer()))
  const vast = await picture('red').toBuffer()
  // The frame's header claims 20,000 × 20,000 pixels.
  vast.writeUInt32BE(20_000 * 0x10001, vast.indexOf(Buffer.from([0xFF, 0xC0])) + 5)
  const files = {
    'moving.gif': await sharp(frames, { join: { animated: true } }).gif().toBuffer(),
    'moving.webp': await sharp(frames, { join: { animated: true } }).webp({ lossless: true }).toBuffer(),
    'drawing.svg': Buffer.from('<?xml version="1.0"?>\n<!-- A boat -->\n<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>'),
    'broken.jpg': (await picture('red').toBuffer()).subarray(0, 2000),
    'vast.jpg': vast,
  }
  const [heavy, ...urls] = await showFiles({ 'heavy.jpg': Buffer.concat([vast, Buffer.alloc(21 * 1024 * 1024)]), ...files })
  for (const [at, [name, bytes]] of Object.entries(files).entries()) {
    const answer = await site.get(urls[at], AVIF)
    expect([name, answer.bytes.equals(bytes), answer.headers['content-security-policy']]).toEqual([name, true, expect.stringMatching(/^sandbox;/)])
  }
  expect((await site.get(heavy, AVIF)).status).toBe(302)
})

test('a photograph is turned upright, and transparency stays', async () => {
  const [turned, clear] = await showFiles({
    'turned.jpg': await picture('red').withMetadata({ orientation: 6 }).toBuffer(),
    'clear.png': await picture('red').ensureAlpha(0.5).png().toBuffer(),
  })
  expect(await converted(() => site.get(turned, AVIF))).toMatchObject({ type: 'image/avif', width: 160, height: 280 })
  expect(await converted(() => site.get(clear, AVIF))).toMatchObject({ type: 'image/avif', hasAlpha: true })
})
