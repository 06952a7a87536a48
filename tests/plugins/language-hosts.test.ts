// Polylang with a subdomain or a domain for each language.
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { compareSites } from '../../cli/parity/compare'
import { freePort } from '../../cli/support/ports'
import { resolveLocalhosts } from '../../scripts/support/localhosts'
import { hasPlugin } from '../../scripts/wordpress/real-plugins'
import { taskFile } from '../../scripts/wordpress/task'
import { senderFor } from '../../server/wordpress/other-host'
import { useBrowser, visit } from '../support/browser'
import { app, generate, serveFiles } from '../support/export'
import { send } from '../support/http'
import { HIT, useSite } from '../support/site'
import { setUpPolylang } from './support/languages'

const openPage = useBrowser()
resolveLocalhosts()

describe.skipIf(!hasPlugin('polylang')).each([
  ['subdomains', 2, { en: 'cms.localhost', fr: 'fr.cms.localhost', ar: 'ar.cms.localhost' }, { en: 'site.localhost', fr: 'fr.site.localhost', ar: 'ar.site.localhost' }],
  ['domains', 3, { en: 'cms.localhost', fr: 'etale.localhost', ar: 'karawan.localhost' }, { en: 'site.localhost', fr: 'etale.localhost', ar: 'karawan.localhost' }],
])('Polylang on %s', (_, mode, hosts, fronts) => {
  const site = useSite({ stack: { php: 'fpm', database: 'mariadb' }, starts: false })
  const [home, front] = [{}, {}]
  const get = (code, path, headers) => send(site.frontEnd.url, path, { headers: { host: new URL(front[code]).host, ...headers } })

  beforeAll(async () => {
    const port = await freePort()
    // Polylang's domains do not work with a port, so WordPress has none in its public addresses.
    for (const code of Object.keys(hosts)) [home[code], front[code]] = [`http://${hosts[code]}`, `http://${fronts[code]}:${port}`]
    await site.wordpress.configure({ PLATEN_FRONTEND_URL: undefined })
    await setUpPolylang(site.wordpress)
    await site.php(await taskFile('wordpress/tasks/move.php'), { from: site.wordpress.url, to: home.en })
    await site.wordpress.configure({ WP_HOME: home.en, WP_SITEURL: home.en, WP_ACCESSIBLE_HOSTS: '127.0.0.1', PLATEN_FRONTEND_URL: front.en, PLATEN_TARGETS: site.webhooks.url })
    await site.php(`global $wpdb;
      $options = array( 'force_lang' => $args[0], 'domains' => $args[1], 'browser' => 2 === $args[0] ) + get_option( 'polylang' );
      $wpdb->update( $wpdb->options, array( 'option_value' => serialize( $options ) ), array( 'option_name' => 'polylang' ) );
      $wpdb->query( "DELETE FROM $wpdb->options WHERE option_name IN ('rewrite_rules', '_transient_pll_languages_list')" );
      foreach ( array( 'fr', 'ar' ) as $code ) $wpdb->update( $wpdb->postmeta, array( 'meta_value' => $args[1][ $code ] . '/' ), array( 'meta_value' => $args[1]['en'] . "/$code/" ) );`, [mode, home])
    await site.start({ NUXT_PUBLIC_SITE_URL: front.en }, port)
  })

  test('each host has its language, and its switcher and hreflang lead to the others', async () => {
    const links = [`${front.en}/counting-curlews/`, `${front.fr}/courlis/`, `${front.ar}/karawan/`]
    const page = await openPage()
    await visit(page, links[0])
    for (const [name, lang, dir, at] of [['Français', 'fr-FR', 'ltr', 1], ['العربية', 'ar', 'rtl', 2], ['English', 'en-US', 'ltr', 0]]) {
      await page.locator('.site-header').getByRole('link', { name, exact: true }).click()
      await page.waitForURL(links[at])
      await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
      expect(await page.evaluate(() => ({
        lang: document.documentElement.lang,
        dir: document.documentElement.dir,
        home: document.querySelector('.site-header__name').getAttribute('href'),
        switcher: [...document.querySelectorAll('.site-languages a')].map(link => link.href),
        hreflang: [...new Set([...document.querySelectorAll('link[hreflang]')].map(link => link.href))],
        canonical: document.querySelector('link[rel=canonical]').href,
      }))).toEqual({ lang, dir, home: '/', switcher: links, hreflang: links, canonical: links[at] })
    }
    // Nothing answers for the images at WordPress's public address.
    expect(page.problems.filter(problem => !problem.includes('ERR_CONNECTION_REFUSED'))).toEqual([])
  })

  test('a post on the wrong host is as in the theme, and any host can ask in any language', async () => {
    const [theme, platen] = [await send(site.wordpress.url, '/courlis/', { headers: { host: hosts.en } }), await get('en', '/courlis/')]
    expect([platen.status, platen.headers.location]).toEqual([theme.status, theme.headers.location?.replace(home.fr, front.fr)])
    expect((await get('ar', '/api/wp/wp/v2/posts?lang=fr')).json.map(({ link }) => link).sort()).toEqual([`${front.fr}/bac/`, `${front.fr}/courlis/`])
    expect((await get('fr', '/feed/')).text).toContain(`<link>${front.fr}/courlis/</link>`)
    expect((await get('en', '/', { 'accept-language': 'fr' })).headers.location).toBe(mode === 2 ? `${front.fr}/` : undefined)
  })

  test('an edit purges its page on its host, a cold page is one request, and View leads there', async () => {
    await Promise.all([get('fr', '/courlis/'), get('fr', '/bac/'), get('en', '/about/')])
    const view = await site.php(`$id = get_page_by_path( 'courlis', OBJECT, 'post' )->ID;
      wp_update_post( array( 'ID' => $id, 'post_content' => 'Marée basse' ) );
      return Platen\\Core\\Addresses::on_front_end( get_permalink( $id ) );`)
    expect(view).toBe(`${front.fr}/courlis/`)
    site.upstream.requests = []
    expect((await get('fr', '/courlis/')).text).toContain('Marée basse')
    expect([(await get('en', '/about/')).cache, site.upstream.requests.length]).toEqual([HIT, 1])
  })

  test.runIf(mode === 3)('the static export has a folder for each host, which searches in its language', async () => {
    const { code, output } = await generate([], site.settings)
    expect(code, output).toBe(0)
    const files = await serveFiles(join(app, '.output/public-hosts', fronts.fr))
    onTestFinished(files.stop)
    const page = await openPage()
    await visit(page, `${files.url}/?s=courlis`)
    await expect.poll(() => page.locator('main article h2').allTextContents()).toEqual(['Compter les courlis'])
    expect(await page.getAttribute('html', 'lang')).toBe('fr-FR')
  })

  test.each(['en', 'fr', 'ar'])('every URL of %s is as in the theme', async (code) => {
    const [found, plainFetch] = [[], fetch]
    vi.stubGlobal('fetch', (address, init) => {
      const { port, host, pathname, search } = new URL(address)
      return port ? plainFetch(address, init) : senderFor({ url: site.wordpress.url, host, headers: {} })(site.wordpress.url + pathname + search, init)
    })
    onTestFinished(() => vi.unstubAllGlobals())
    expect((await compareSites(home[code], front[code], difference => found.push(difference))).length).toBeGreaterThan(10)
    expect(found).toEqual([])
  })
})
