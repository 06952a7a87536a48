// Each form of Polylang's switcher, on a site whose default language has a directory too.
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { compareSites } from '../../cli/parity/compare'
import { workDir } from '../../scripts/support/paths'
import { inPolylangSettings } from '../../scripts/wordpress/polylang'
import { hasPlugin } from '../../scripts/wordpress/real-plugins'
import { useBrowser, visit } from '../support/browser'
import { addCode } from '../support/plugins'
import { useSite } from '../support/site'
import { setUpPolylang } from './support/languages'

const CURLEWS = { English: '/en/counting-curlews/', Français: '/fr/courlis/', العربية: '/ar/karawan/' }
const FERRY = { English: '/en/the-last-ferry/', Français: '/fr/bac/', العربية: '/ar/' }
const BLOCKS = ['{"className":"as-list"}', '{"className":"as-choice","dropdown":true}'].map(options => `<!-- wp:polylang/language-switcher ${options} /-->`).join('')

describe.skipIf(!hasPlugin('polylang'))('with English in /en/', () => {
  const site = useSite({ stack: { php: 'fpm', database: 'mariadb' } })
  const openPage = useBrowser()

  beforeAll(async () => {
    await addCode(site, 'area', `add_action( 'widgets_init', fn () => register_sidebar( array( 'id' => 'side', 'name' => 'Side' ) ) );`)
    await setUpPolylang(site.wordpress)
    await inPolylangSettings(site.wordpress, `PLL()->options['hide_default'] = false;
      PLL()->options['nav_menus'] = array();
      remove_theme_mod( 'nav_menu_locations' );
      PLL()->model->clean_languages_cache();
      delete_option( 'rewrite_rules' );`)
    await site.php(`wp_set_current_user( 1 );
      $switchers = '<!-- wp:polylang/navigation-language-switcher /--><!-- wp:polylang/navigation-language-switcher {"dropdown":true} /-->';
      wp_insert_post( array( 'post_type' => 'wp_navigation', 'post_status' => 'publish', 'post_content' => '<!-- wp:home-link {"label":"Start"} /-->' . $switchers ) );
      update_option( 'widget_polylang', array( 2 => array( 'show_names' => 1 ), 3 => array( 'dropdown' => 1 ), '_multiwidget' => 1 ) );
      update_option( 'widget_block', array( 2 => array( 'content' => $args ), '_multiwidget' => 1 ) );
      wp_set_sidebars_widgets( array( 'side' => array( 'polylang-2', 'polylang-3', 'block-2' ) ) );
      foreach ( array( 'counting-curlews', 'courlis', 'karawan', 'the-last-ferry', 'bac' ) as $slug ) {
        wp_update_post( array( 'ID' => get_page_by_path( $slug, OBJECT, 'post' )->ID, 'post_content' => wp_slash( $args ) ) );
      }`, BLOCKS)
  })

  const go = (page, path) => page.evaluate(to => window.useNuxtApp().$router.push(to).then(() => {}), path)
  const targets = (page, selector) => page.$$eval(selector, all =>
    Object.fromEntries(all.map(each => [each.textContent.trim(), each.getAttribute('href') ?? each.value])))

  async function arrived(page, path, lang) {
    // Two of Polylang's drop-downs may share an id. One then has both scripts, whose first load is cancelled.
    await expect.poll(() => page.url()).toBe(site.frontEnd.url + path)
    await page.waitForFunction(tag => document.documentElement.lang === tag && window.useNuxtApp?.().isHydrating === false, lang)
  }

  test.each([
    ['a Navigation block', '.site-header nav > ul > li:not(:has(ul)) > a[hreflang]'],
    ['a Navigation block\'s submenu', '.site-header nav ul ul a'],
    ['a widget', '#polylang-2 a'],
    ['a block among the widgets', 'footer .as-list a'],
    ['a block in a post', 'main .as-list a'],
  ])('the links of %s lead to the page\'s translations', async (name, selector) => {
    const page = await openPage()
    await visit(page, site.frontEnd.url + FERRY.English)
    expect(await targets(page, selector)).toEqual(FERRY)
    await go(page, CURLEWS.English)
    await expect.poll(() => targets(page, selector)).toEqual(CURLEWS)
    if (name.includes('submenu')) await page.locator('.site-header nav summary').last().click()
    await page.locator(selector, { hasText: 'Français' }).click()
    await arrived(page, CURLEWS.Français, 'fr-FR')
    await expect.poll(() => targets(page, selector)).toEqual(CURLEWS)
    expect(page.problems).toEqual([])
    await page.screenshot({ path: join(workDir, 'screenshots/polylang-switchers.png'), fullPage: true })
  })

  test.each([
    ['a widget', '#polylang-3 select'],
    ['a block among the widgets', 'footer .as-choice select'],
    ['a block in a post', 'main .as-choice select'],
  ])('the drop-down of %s does too, on a load and after a navigation', async (_, selector) => {
    const page = await openPage()
    await visit(page, site.frontEnd.url + FERRY.English)
    await page.selectOption(selector, { label: 'Français' })
    await arrived(page, FERRY.Français, 'fr-FR')
    await expect.poll(() => page.inputValue(selector)).toBe(FERRY.Français)
    await go(page, CURLEWS.العربية)
    await expect.poll(() => targets(page, `${selector} option`)).toEqual(CURLEWS)
    expect(await page.inputValue(selector)).toBe(CURLEWS.العربية)
    await page.selectOption(selector, { label: 'English' })
    await arrived(page, CURLEWS.English, 'en-US')
    expect(page.problems).toEqual([])
  })

  test('the root and a path with no directory lead where the theme\'s do', async () => {
    for (const [path, headers] of [['/', {}], ['/', { 'accept-language': 'fr' }], ['/', { cookie: 'pll_language=ar' }], ['/', {}], ['/about/', {}], ['/?s=tide', {}]]) {
      const outcome = async (base) => {
        const answer = await fetch(base + path, { headers, redirect: 'manual' })
        return [path, headers, answer.status, answer.headers.get('location')?.replace(base, '')]
      }
      expect(await outcome(site.frontEnd.url)).toEqual(await outcome(site.wordpress.url))
    }
  })

  test('home links and the search stay in the directory', async () => {
    const page = await openPage()
    await visit(page, site.frontEnd.url + FERRY.English)
    expect(await targets(page, '.site-header__name, .site-header nav a:not([hreflang])')).toEqual({ 'Slack Water': '/en/', 'Start': '/en/' })
    await page.fill('.site-header [name=s]', 'ferry')
    await page.keyboard.press('Enter')
    await arrived(page, '/en/?s=ferry', 'en-US')
    await page.locator('article', { hasText: 'The last ferry' }).waitFor()
    await go(page, '/')
    await arrived(page, '/en/', 'en-US')
    expect(page.problems).toEqual([])
  })

  test('the parity check finds no difference', async () => {
    const found = []
    const visited = await compareSites(site.wordpress.url, site.frontEnd.url, difference => found.push(difference))
    expect([found, visited]).toEqual([[], expect.arrayContaining(Object.values(CURLEWS))])
  })
})
