// Images wherever else Platen runs: on a network under a base path, behind Varnish, on Vercel, in files, and without the plugin.
import { existsSync, readFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { buildFrontEnd } from '../../scripts/support/build'
import { root } from '../../scripts/support/paths'
import { startVarnish, varnishLacks } from '../../scripts/support/varnish'
import { useBrowser, visit } from '../support/browser'
import { app, filesIn, generate, serveFiles } from '../support/export'
import { send, startRelay } from '../support/http'
import { AVIF, converted, copyIn, picture, publishImage, replaceImage, shownImages } from '../support/images'
import { useNetwork } from '../support/network'
import { HIT, useSite } from '../support/site'
import { startVercel } from '../support/vercel'

const settings = { NUXT_IMAGES: 'true' }
const openPage = useBrowser()
const publish = async (php, colour, name) => publishImage(php, await picture(colour).toBuffer(), name)
const replace = async (php, image, colour) => replaceImage(php, image, await picture(colour).toBuffer())
const seen = ask => converted(ask).then(({ type, colour }) => `${colour} ${type}`)

describe('on a network', () => {
  const network = useNetwork({ settings })

  test('each site has its own images, and an edit purges only its site\'s', async () => {
    const sites = []
    for (const each of network.all) {
      const image = await publish(each.php, each === network.two ? 'green' : 'red', 'same.jpg')
      const copy = copyIn((await each.get(image.path)).text)
      sites.push({ each, image, copy, get: () => each.get(copy.slice(copy.indexOf('/_img')), AVIF) })
    }
    const [main, two, three, four] = sites
    expect(two.copy).toMatch(/^\/two\/_img\//)
    for (const { get, each } of sites) expect(await seen(get)).toBe(`${each === network.two ? 'green' : 'red'} image/avif`)

    expect(three.image.id).toBe(four.image.id)
    await replace(network.three.php, three.image, 'blue')
    expect(await seen(three.get)).toBe('blue image/avif')
    expect(await Promise.all([main, two, four].map(async ({ get }) => (await get()).cache))).toEqual([HIT, HIT, HIT])
    expect((await network.four.get(three.copy, AVIF)).status).toBe(302)
  })
})

describe('on one site', () => {
  const site = useSite({ settings })

  test('under a base path, Vue pages and WordPress pages show their copies', async () => {
    const { path } = await publish(site.php, 'red')
    for (const pages of ['', 'all']) {
      const frontEnd = await site.otherFrontEnd({ NUXT_APP_BASE_URL: '/blog/', NUXT_WORDPRESS_PAGES: pages })
      const { text, headers } = await frontEnd.get(`/blog${path}`)
      expect(['x-platen-page' in headers, copyIn(text)]).toEqual([pages === 'all', expect.stringMatching(/^\/blog\/_img\//)])
      expect(await seen(() => frontEnd.get(copyIn(text), AVIF))).toBe('red image/avif')
    }
  })

  test('turned off, the same build leaves images to WordPress', async () => {
    const { path } = await publish(site.php, 'red')
    const frontEnd = await site.otherFrontEnd({ NUXT_IMAGES: 'false' })
    expect(copyIn((await frontEnd.get(path)).text)).toBeUndefined()
    expect((await frontEnd.get(copyIn((await site.get(path)).text), AVIF)).status).toBe(404)
  })

  test.skipIf(varnishLacks())('Varnish keeps each format until the image is replaced', async () => {
    const image = await publish(site.php, 'red')
    const origin = await startRelay(() => frontEnd.url)
    const varnish = await startVarnish(origin.url, 'a-token')
    onTestFinished(() => Promise.all([origin.stop(), varnish.stop()]))
    const frontEnd = await site.otherFrontEnd({ NUXT_CDN_PROVIDER: 'varnish', NUXT_CDN_URL: varnish.url, NUXT_CDN_TOKEN: 'a-token' })
    site.webhooks.fault = request => send(frontEnd.url, request.url, request)

    const copy = copyIn((await send(varnish.url, image.path)).text)
    await seen(() => send(varnish.url, copy, AVIF))
    await expect.poll(async () => (await send(varnish.url, copy, AVIF)).cache).toMatch(/varnish; hit$/)
    expect(await seen(() => send(varnish.url, copy, { headers: { accept: 'image/webp' } }))).toBe('red image/webp')
    await replace(site.php, image, 'blue')
    expect(await seen(() => send(varnish.url, copy, AVIF))).toBe('blue image/avif')
  })

  test('on a stand-in for Vercel, the optimiser makes the copies, and an edit reaches past its cache', async () => {
    const entry = await buildFrontEnd('vercel', root, 'vercel')
    expect(existsSync(join(entry, '../node_modules/sharp'))).toBe(false)
    const vercel = await startVercel(entry, site.settings)
    onTestFinished(vercel.stop)
    site.webhooks.fault = request => vercel.functions[0].get(request.url, request)

    const image = await publish(site.php, 'red')
    const copy = copyIn((await vercel.get(image.path)).text)
    await expect.poll(async () => (await vercel.get(copy, AVIF)).headers['x-vercel-cache']).toBe('HIT')
    expect([await seen(() => vercel.get(copy, AVIF)), vercel.optimised.size]).toEqual(['red image/avif', 1])
    await replace(site.php, image, 'blue')
    expect(await seen(() => vercel.get(copy, AVIF))).toBe('blue image/avif')
    await site.php('wp_delete_attachment( $args, true );', image.id)
    expect((await vercel.get(copy, AVIF)).headers['content-type'] ?? '').not.toMatch(/^image/)
  })

  test('the export has a file for each copy that it names, and shows them with WordPress out of reach', async () => {
    // The demo's own pictures would take minutes.
    await site.php(`foreach ( get_posts( 'post_type=attachment&numberposts=-1' ) as $file ) wp_delete_attachment( $file->ID, true );`)
    const [lost, image] = [await publish(site.php, 'red', 'lost.jpg'), await publish(site.php, 'green', 'ξηρά.jpg')]
    await rm(lost.file)
    const dir = join(app, '.output/public')
    const host = await serveFiles(dir)
    onTestFinished(host.stop)
    const { code, output } = await generate([], { ...site.settings, NUXT_PUBLIC_SITE_URL: host.url })
    expect(code, output).toBe(0)
    expect(output).toMatch(/Images that pages use, and that WordPress does not give to the public: .*lost\.jpg/)
    expect(filesIn(join(dir, '_img')).map(file => Number.parseInt(file)).sort()).toEqual([160, 320, 480, 640, 768])
    expect(readFileSync(join(dir, 'feed/index.xml'), 'utf8')).not.toContain('_img')

    const page = await openPage()
    await page.route(`${site.wordpress.url}/**`, route => route.abort())
    await visit(page, host.url)
    await page.getByRole('link', { name: `Picture ${image.id}` }).click()
    await page.locator('.wp-block-image').waitFor()
    const shown = await shownImages(page)
    expect(shown).toEqual([1, 2].map(() => expect.stringMatching(/\/_img\/.*\.avif$/)))
    expect(await seen(() => send(host.url, new URL(shown[0]).pathname))).toBe('green image/avif')
  })

  test('without the plugin, featured and content images are converted too', async () => {
    const { path } = await publish(site.php, 'red')
    for (const name of ['platen.php', '0-platen.php']) await rm(join(site.wordpress.wordpressDir, 'wp-content/mu-plugins', name))
    const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_SECRET: '', NUXT_WORDPRESS_URL: site.wordpress.url })
    const { text } = await frontEnd.get(path)
    expect(text.match(/<img[^>]* srcset="\/_img\//g)).toHaveLength(2)
    expect(await seen(() => frontEnd.get(copyIn(text), AVIF))).toBe('red image/avif')
  })
})
