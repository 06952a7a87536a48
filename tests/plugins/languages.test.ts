// Polylang and TranslatePress, with languages in directories. Screenshots go into .platen/screenshots.
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { compareSites } from '../../cli/parity/compare'
import { workDir } from '../../scripts/support/paths'
import { hasPlugin } from '../../scripts/wordpress/real-plugins'
import { useBrowser, visit } from '../support/browser'
import { send } from '../support/http'
import { usePurgeCheck } from '../support/purge-check'
import { HIT, useSite } from '../support/site'
import { setUpPolylang, setUpTranslatePress, translateStrings } from './support/languages'

const stack = { php: 'fpm', database: 'mariadb' }
const openPage = useBrowser()

const frame = page => page.evaluate(() => ({
  lang: document.documentElement.lang,
  dir: document.documentElement.dir,
  name: document.querySelector('.site-header__name').textContent.trim(),
  home: document.querySelector('.site-header__name').getAttribute('href'),
  search: document.querySelector('.site-header [role=search]').getAttribute('action'),
  skip: document.querySelector('.skip-link').textContent,
  menu: [...document.querySelectorAll('.site-header nav a')].map(link => `${link.textContent.trim()} ${link.getAttribute('href')}`),
  switcher: [...document.querySelectorAll('.site-languages a')].map(link => link.getAttribute('href')),
}))

async function shoot(site, name, path) {
  const page = await openPage()
  for (const [side, base] of [['theme', site.wordpress.url], ['front', site.frontEnd.url]]) {
    await page.goto(base + path)
    await page.screenshot({ path: join(workDir, `screenshots/${name}-${side}.png`), fullPage: true })
  }
}

async function differences(site) {
  const found = []
  const visited = await compareSites(site.wordpress.url, site.frontEnd.url, difference => found.push(difference))
  expect(visited.filter(path => /^\/fr\/|lang=fr/.test(path)).length).toBeGreaterThan(3)
  return found
}

describe.skipIf(!hasPlugin('polylang'))('Polylang', () => {
  const site = useSite({ stack })
  const check = usePurgeCheck(site)
  beforeAll(() => setUpPolylang(site.wordpress))

  const switcher = ['/counting-curlews/', '/fr/courlis/', '/ar/karawan/']
  const menu = ['English', 'Français', 'العربية'].map((name, at) => `${name} ${switcher[at]}`)
  const FRAMES = {
    English: { lang: 'en-US', dir: 'ltr', name: 'Slack Water', home: '/', search: '/', skip: 'Skip to content', menu: ['Start /', ...menu], switcher },
    Français: { lang: 'fr-FR', dir: 'ltr', name: 'Étale', home: '/fr/', search: '/fr/', skip: 'Aller au contenu', menu: ['Accueil /fr/', ...menu], switcher },
    العربية: { lang: 'ar', dir: 'rtl', name: 'Slack Water', home: '/ar/', search: '/ar/', skip: 'Skip to content', menu: ['الرئيسية /ar/', ...menu], switcher },
  }

  test('a page is in its language, on a load, after a navigation and after Back', async () => {
    const [plain, page] = [await openPage({ javaScriptEnabled: false }), await openPage()]
    await visit(page, `${site.frontEnd.url}/ar/karawan/`)
    let documents = 0
    page.on('request', request => request.isNavigationRequest() && documents++)
    for (const [at, [name, expected]] of Object.entries(FRAMES).entries()) {
      await plain.goto(site.frontEnd.url + switcher[at])
      expect(await frame(plain)).toEqual(expected)
      await page.locator('.site-header').getByRole('link', { name }).click()
      await expect.poll(() => frame(page)).toEqual(expected)
    }
    await page.goBack()
    await expect.poll(() => frame(page)).toEqual(FRAMES.Français)
    await page.locator('.site-header').getByRole('link', { name: 'English' }).hover()
    await page.waitForTimeout(1000)
    expect([await frame(page), documents, page.problems]).toEqual([FRAMES.Français, 0, []])
    expect((await page.context().cookies()).map(({ name, value }) => `${name}=${value}`)).toEqual(['pll_language=fr'])
    await shoot(site, 'polylang-arabic', '/ar/karawan/')
  })

  test('a page\'s JSON and the proxy know the language, and a cold page is one request', async () => {
    const { meta, site: { name } } = (await site.get('/fr/bac/?contentType=json')).json
    expect([name, meta.language, meta.translations]).toEqual(['Étale', 'fr', [{ language: 'en', name: 'English', link: '/the-last-ferry/' }]])
    expect((await site.get('/api/wp/wp/v2/posts?lang=fr')).json.map(post => post.slug).sort()).toEqual(['bac', 'courlis'])
    site.upstream.requests = []
    expect((await site.get('/fr/?s=courlis')).text).toContain('Compter les courlis')
    expect(site.upstream.requests.length).toBe(1)
  })

  test('the home page sends each visitor where the theme does, and stores that for nobody else', async () => {
    const VISITORS = [
      { 'accept-language': 'fr-CA,fr;q=0.9,en;q=0.8' },
      {},
      { 'accept-language': 'de,en;q=0.5,fr;q=0.7' },
      { 'accept-language': 'de' },
      { 'accept-language': 'fr', 'cookie': 'pll_language=ar' },
      { 'accept-language': 'fr', 'cookie': 'pll_language=en' },
      { 'accept-language': 'fr', 'referer': '/fr/' },
    ]
    const outcome = async (base, headers) => {
      const answer = await send(base, '/', { headers: { ...headers, ...headers.referer && { referer: base + headers.referer } } })
      expect(answer.headers['cache-control'] ?? 'private').toMatch(base === site.wordpress.url ? /./ : /private/)
      return [answer.status, answer.headers.location?.replace(base, '')]
    }
    const all = async (base) => {
      const outcomes = []
      for (const headers of VISITORS) outcomes.push(await outcome(base, headers))
      return outcomes
    }
    const theme = await all(site.wordpress.url)
    expect([theme[0], await all(site.frontEnd.url)]).toEqual([[302, '/fr/'], theme])
    site.upstream.requests = []
    expect([await all(site.frontEnd.url), site.upstream.requests, (await site.get('/')).cache]).toEqual([theme, [], HIT])
  })

  test.each([
    ['publishing a translation', {
      before: `pll_set_post_language( $new = wp_insert_post( array( 'post_title' => 'Oies', 'post_name' => 'oies' ) ), 'fr' );
        pll_save_post_translations( array( 'fr' => $new, 'en' => $id( 'the-geese-are-back' ) ) );`,
      php: `$update( 'oies', array( 'post_status' => 'publish' ) );`,
      changes: ['/the-geese-are-back/', '/fr/'],
      keeps: ['/about/', '/a-plank-at-a-time/', '/', '/ar/', ...['en', 'fr', 'ar'].map(code => `/api/wp/platen/v1/site?lang=${code}`)],
    }],
    ['unpublishing a language\'s last post', { php: `$update( 'karawan', array( 'post_status' => 'draft' ) );`, changes: ['/about/', '/fr/bac/'] }],
    ['publishing a language\'s first post', { php: `$update( 'karawan', array( 'post_status' => 'publish' ) );`, changes: ['/about/', '/fr/bac/'] }],
    ...[['Arabic', 'عربي'], ['it back', 'العربية']].map(([what, name]) => [`renaming ${what} after a recount`, {
      php: `$arabic = PLL()->model->get_language( 'ar' );
        $arabic->update_count();
        PLL()->model->languages->update( array( 'lang_id' => $arabic->term_id, 'name' => '${name}', 'slug' => 'ar', 'locale' => 'ar', 'rtl' => 1, 'term_group' => 2 ) );`,
      changes: ['/about/', '/fr/bac/'],
    }]),
    ['unlinking two posts', { php: `PLL()->model->post->delete_translation( $id( 'oies' ) );`, changes: ['/the-geese-are-back/', '/fr/oies/'], keeps: ['/about/'] }],
    ['linking two posts', {
      php: `pll_save_post_translations( array( 'fr' => $id( 'oies' ), 'en' => $id( 'a-plank-at-a-time' ) ) );`,
      changes: ['/a-plank-at-a-time/', '/fr/oies/'],
      keeps: ['/about/'],
    }],
    ['the first post of a term\'s translation', {
      before: `pll_insert_term( 'Oiseaux', 'category', 'fr', array( 'translations' => array( 'en' => $category( 'birds' ) ) ) );`,
      php: `wp_set_post_categories( $id( 'oies' ), array( get_terms( array( 'taxonomy' => 'category', 'slug' => 'oiseaux', 'lang' => 'fr', 'hide_empty' => false ) )[0]->term_id ) );`,
      changes: ['/category/wildlife/birds/'],
      keeps: ['/about/'],
    }],
    ['a translated string', {
      php: `$strings = new PLL_MO(); $strings->add_entry( $strings->make_entry( 'Slack Water', 'Mer étale' ) ); $strings->export_to_db( PLL()->model->get_language( 'fr' ) );`,
      changes: ['/fr/bac/', '/fr/'],
    }],
    ...[['fr', '/fr/bac/', '/about/'], ['en', '/about/', '/fr/bac/']].map(([code, own, other]) => [`the menu in ${code}`, {
      php: `wp_update_nav_menu_item( wp_get_nav_menu_object( 'Main ${code}' )->term_id, 0, array( 'menu-item-title' => 'New', 'menu-item-url' => '/new/', 'menu-item-status' => 'publish' ) );`,
      changes: [own],
      keeps: [other, '/ar/karawan/'],
    }]),
  ])('%s purges what shows it', (_, edit) => check(edit))

  test('the parity check finds no difference', async () => {
    expect(await differences(site)).toEqual([])
  })

  test('with plain permalinks, the language is a parameter', async () => {
    const use = structure => site.php(`update_option( 'permalink_structure', $args ); delete_option( 'rewrite_rules' );`, structure)
    onTestFinished(() => use('/%postname%/'))
    await use('')
    const page = await openPage()
    await visit(page, `${site.frontEnd.url}/?lang=fr`)
    expect(await frame(page)).toMatchObject({ lang: 'fr-FR', home: '/?lang=fr' })
    await page.fill('.site-header [name=s]', 'courlis')
    await page.keyboard.press('Enter')
    await page.getByRole('heading', { level: 1, name: 'courlis' }).waitFor()
    expect([await page.locator('article').count(), (await frame(page)).lang]).toEqual([1, 'fr-FR'])
  })
})

describe.skipIf(!hasPlugin('translatepress-multilingual'))('TranslatePress', () => {
  const site = useSite({ stack })
  const check = usePurgeCheck(site, { ignored: /nonce\w*":"\w+/g })
  beforeAll(async () => {
    await setUpTranslatePress(site.wordpress)
    await translateStrings(site.wordpress, { 'Slack Water': 'Étale', 'The last ferry of the day': 'Le dernier bac', 'About': 'À propos' })
  })

  test('one post is in each language in turn, with none of the plugin\'s marks', async () => {
    const page = await openPage()
    await visit(page, `${site.frontEnd.url}/the-last-ferry/`)
    await page.locator('.site-languages a[hreflang^=fr]').click()
    await page.getByRole('heading', { level: 1, name: 'Le dernier bac' }).waitFor()
    expect(await frame(page)).toMatchObject({ lang: 'fr-FR', name: 'Étale', home: '/fr/', menu: expect.arrayContaining(['À propos /fr/about/']) })
    await page.goBack()
    await page.getByRole('heading', { level: 1, name: 'The last ferry of the day' }).waitFor()
    expect([(await frame(page)).name, page.problems]).toEqual(['Slack Water', []])
    for (const path of ['/fr/', '/fr/counting-curlews/', '/fr/feed/', '/fr/?s=tide', '/fr/none/', '/api/wp/wp/v2/posts?lang=fr&platen=1', '/counting-curlews/']) {
      expect([path, (await site.get(path)).text.match(/.{40}(?:#!trp|trp-gettext|<trp-post|TRPLINK).{20}/i)?.[0]]).toEqual([path, undefined])
    }
    expect((await site.get('/api/wp/wp/v2/posts?lang=fr&slug=the-last-ferry')).json[0].title.rendered).toBe('Le dernier bac')
    await shoot(site, 'translatepress', '/fr/the-last-ferry/')
  })

  test('a comment leads back to its page in the same language', async () => {
    await site.php(`update_option( 'comment_previously_approved', 0 ); update_option( 'require_name_email', 0 );`)
    const body = String(new URLSearchParams({ form: 'comment', post: await site.id('the-last-ferry'), content: 'Merci' }))
    const { headers } = await site.get('/fr/the-last-ferry/', { method: 'POST', headers: { 'content-type': 'application/x-www-form-urlencoded' }, body })
    expect(headers.location).toMatch(/^\/fr\/the-last-ferry\/#comment-\d+$/)
  })

  test('a translated string purges what shows it', () => check({
    act: () => translateStrings(site.wordpress, { 'A plank at a time': 'Planche par planche', 'Boats': 'Bateaux' }),
    changes: ['/fr/a-plank-at-a-time/', '/fr/', '/fr/about/'],
    keeps: ['/a-plank-at-a-time/'],
  }))

  test('the parity check finds no difference', async () => {
    expect(await differences(site)).toEqual([])
  })
})
