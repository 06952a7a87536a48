// The static export of a site of several languages, with WordPress switched off. It makes a build of its own.
import { cp, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { workDir } from '../../scripts/support/paths'
import { hasPlugin } from '../../scripts/wordpress/real-plugins'
import { useBrowser, visit } from '../support/browser'
import { app, generate, serveFiles } from '../support/export'
import { useSite } from '../support/site'
import { setUpPolylang, setUpTranslatePress, translateStrings } from './support/languages'

const openPage = useBrowser()

const shown = page => page.evaluate(() => ({
  lang: document.documentElement.lang,
  name: document.querySelector('.site-header__name').textContent.trim(),
  skip: document.querySelector('.skip-link').textContent,
  search: [...new Set([...document.querySelectorAll('[role=search]')].map(form => form.getAttribute('action')))],
  posts: [...document.querySelectorAll('main article h2 a')].map(link => `${link.textContent.trim()} ${link.getAttribute('href')}`),
}))
const ENGLISH = { lang: 'en-US', name: 'Slack Water', skip: 'Skip to content', search: ['/'] }
const FRENCH = { lang: 'fr-FR', name: 'Étale', skip: 'Aller au contenu', search: ['/fr/'] }

function useExport(setUp) {
  const site = useSite({ stack: { php: 'fpm', database: 'mariadb' } })
  let host
  const dir = () => join(site.wordpress.dir, 'exported')
  beforeAll(async () => {
    await setUp(site.wordpress)
    host = await serveFiles(dir())
    const { code, output } = await generate([], { NUXT_WORDPRESS_URL: site.wordpress.url, NUXT_WORDPRESS_SECRET: site.wordpress.secret, NUXT_WORDPRESS_TIMEOUT: '120', NUXT_PUBLIC_SITE_URL: host.url })
    expect(code, output).toBe(0)
    await cp(join(app, '.output/public'), dir(), { recursive: true })
    await site.wordpress.stop()
  }, 1_800_000)
  afterAll(async () => {
    await host?.stop()
    for (const name of ['.nuxt', '.output', 'dist', 'node_modules']) await rm(join(app, name), { recursive: true, force: true })
  })
  return {
    read: file => readFile(join(dir(), file), 'utf8'),
    async load(path) {
      const page = await openPage()
      await visit(page, host.url + path)
      return page
    },
  }
}

async function searchFor(page, words) {
  await page.fill('.site-header [name=s]', words)
  await page.keyboard.press('Enter')
  await page.getByRole('heading', { level: 1, name: words }).waitFor()
}

describe.skipIf(!hasPlugin('polylang'))('Polylang', () => {
  const { load, read } = useExport(async (wordpress) => {
    await setUpPolylang(wordpress)
    await wordpress.php(`foreach ( range( 1, 7 ) as $n ) {
      $id = wp_insert_post( array( 'post_title' => "Ferry $n", 'post_status' => 'publish', 'post_date' => "2020-01-0$n 00:00:00" ) );
      pll_set_post_language( $id, 'fr' );
    }`)
  })

  test('a search finds its language\'s posts, and its pages and switcher keep the words', async () => {
    const page = await load('/fr/bac/')
    await searchFor(page, 'ferry')
    expect(await shown(page)).toEqual({ ...FRENCH, posts: [7, 6, 5, 4, 3, 2].map(n => `Ferry ${n} /fr/ferry-${n}/`) })
    await page.screenshot({ path: join(workDir, 'screenshots/export-search-french.png'), fullPage: true })
    await page.click('a[rel=next]')
    await expect.poll(() => shown(page)).toEqual({ ...FRENCH, posts: ['Ferry 1 /fr/ferry-1/'] })
    await page.locator('.site-header').getByRole('link', { name: 'English' }).click()
    await expect.poll(() => shown(page)).toEqual({ ...ENGLISH, posts: expect.arrayContaining(['The last ferry of the day /the-last-ferry/']) })
    expect([page.url(), (await shown(page)).posts.join(), page.problems]).toEqual([expect.stringMatching(/\d\/\?s=ferry$/), expect.not.stringContaining('/fr/'), []])
  })

  test('the address of a search can be loaded', async () => {
    const page = await load(`/ar/?s=${encodeURIComponent('الكروان')}`)
    await expect.poll(() => shown(page)).toMatchObject({ lang: 'ar', search: ['/ar/'], posts: ['عد الكروان /ar/karawan/'] })
  })

  test('a missing page is in its directory\'s language, whichever 404.html the host sends', async () => {
    expect([await read('404.html'), await read('fr/404.html')]).toEqual([expect.stringContaining('lang="en-US"'), expect.stringContaining('lang="fr-FR"')])
    const page = await load('/fr/rien/')
    await expect.poll(() => shown(page)).toMatchObject(FRENCH)
    await page.screenshot({ path: join(workDir, 'screenshots/export-404-french.png'), fullPage: true })
    for (const [path, frame] of [['/nothing/', ENGLISH], ['/fr/non-plus/', FRENCH]]) {
      await page.evaluate(to => window.useNuxtApp().$router.push(to).then(() => {}), path)
      await expect.poll(() => shown(page)).toMatchObject(frame)
    }
    expect(page.problems.filter(problem => !problem.includes('404'))).toEqual([])
  })
})

describe.skipIf(!hasPlugin('translatepress-multilingual'))('TranslatePress', () => {
  const { load } = useExport(async (wordpress) => {
    await setUpTranslatePress(wordpress)
    await translateStrings(wordpress, { 'Slack Water': 'Étale', 'The last ferry of the day': 'Le dernier passeur' })
  })

  test('one post is found by each language\'s words, and shown in them', async () => {
    const french = await load('/fr/')
    await searchFor(french, 'passeur')
    expect(await shown(french)).toEqual({ ...FRENCH, posts: ['Le dernier passeur /fr/the-last-ferry/'] })
    const english = await load('/')
    await searchFor(english, 'passeur')
    expect((await shown(english)).posts).toEqual([])
    await searchFor(english, 'last ferry')
    expect(await shown(english)).toEqual({ ...ENGLISH, posts: expect.arrayContaining(['The last ferry of the day /the-last-ferry/']) })
  })
})
