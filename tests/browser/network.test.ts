import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { examine } from '../../cli/doctor/checks'
import { readSettings } from '../../server/settings/settings'
import { stackLacks } from '../../scripts/wordpress/stack-lacks'
import { logIn, useBrowser, visit } from '../support/browser'
import { send } from '../support/http'
import { useNetwork } from '../support/network'
import { HIT, sign } from '../support/site'

describe.skipIf(stackLacks({ php: 'fpm', database: 'sqlite', version: '7.1' }))('one front end for a network', () => {
  const network = useNetwork()
  const { site } = network
  const openPage = useBrowser()
  const RETITLE = `wp_update_post( array( 'ID' => 9000, 'post_title' => $args ) );`

  /** The ids of the sites on which an act purges a path. */
  async function purgedBy(act, paths = ['/news/', '/no-such-page/']) {
    const misses = async () => (await Promise.all(network.all.map(async each =>
      (await Promise.all(paths.map(path => each.get(path)))).every(({ cache }) => cache === HIT) ? [] : each.id))).flat()
    await vi.waitUntil(async () => (await misses()).length === 0, { timeout: 60_000 })
    await act()
    return misses()
  }

  test('each site has its own pages, links, answers and feeds, at its own address', async () => {
    for (const [at, name] of ['one', 'two', 'three', 'four'].entries()) {
      const each = network.all[at]
      const { text, status } = await each.get('/news/')
      expect([status, /<h1[^>]*>(?:<[^>]+>)*([^<]+)/.exec(text)[1]]).toEqual([200, `News of ${name}`])
      expect((await each.get('/')).text).toContain(`href="${new URL(`${each.front()}/news/`).pathname}"`)
      expect((await each.get('/api/wp/wp/v2/posts/9000')).json.title.rendered).toBe(`News of ${name}`)
      expect((await each.get('/news/?contentType=json')).json.loop[0].title).toBe(`News of ${name}`)
      expect((await each.get('/feed/')).text).toContain(`<link>${each.front()}/news/</link>`)
    }
    expect((await site.get('/two?a=b')).headers.location).toBe('/two/?a=b')
  })

  test('an edit purges its own site, also when it is made from another', async () => {
    const { main, two, three } = network
    expect(await purgedBy(() => two.php(RETITLE, 'Second'))).toEqual([two.id])
    expect(await purgedBy(() => main.php(RETITLE, 'First'))).toEqual([1])
    expect(await purgedBy(() => two.php(`update_option( 'posts_per_page', 7 );`))).toEqual([two.id])
    expect(await purgedBy(() => main.php(`switch_to_blog( ${three.id} ); ${RETITLE} restore_current_blog();`, 'Third'))).toEqual([three.id])
    // What is judged when the request has ended.
    const inSql = `global $wpdb; switch_to_blog( ${three.id} ); $wpdb->update( $wpdb->posts, array( 'post_title' => 'By SQL' ), array( 'ID' => 9000 ) ); clean_post_cache( 9000 ); restore_current_blog();`
    expect(await purgedBy(() => two.php(inSql))).toEqual([three.id])
    expect([(await three.get('/news/')).text.includes('By SQL'), (await two.get('/news/')).text.includes('Second')]).toEqual([true, true])
    expect(await purgedBy(() => two.php(`set_site_transient( 'unread', time() ); update_site_option( 'unread', time() );`))).toEqual([])
  })

  test('a page goes with what it has read of another site, of a user or of the network', async () => {
    const { main, two, three, four } = network
    await writeFile(join(site.wordpress.wordpressDir, 'wp-content/mu-plugins/reads.php'), `<?php add_filter( 'the_content', function ( $html ) {
      if ( ${three.id} === get_current_blog_id() ) return $html . get_site_option( 'motto' );
      if ( ${four.id} !== get_current_blog_id() ) return $html;
      switch_to_blog( ${two.id} );
      $html .= get_the_title( 9000 ) . get_transient( 'tide' );
      restore_current_blog();
      return $html;
    } );`)
    await site.purge(['all'])
    expect(await purgedBy(() => two.php(RETITLE, 'Borrowed'))).toEqual([two.id, four.id])
    expect((await four.get('/news/')).text).toContain('Borrowed')
    expect(await purgedBy(() => two.php(`set_transient( 'tide', 'High' );`), ['/news/'])).toEqual([four.id])
    expect(await purgedBy(() => main.php(`update_site_option( 'motto', 'Low tide' );`), ['/news/'])).toEqual([three.id])
    expect(await purgedBy(() => two.php(`wp_update_user( array( 'ID' => 1, 'display_name' => 'Renamed' ) );`), ['/news/'])).toEqual(network.all.map(({ id }) => id))
  })

  test('a webhook of the site\'s own purges the site that it is sent to', async () => {
    const body = '{"tags":["post:9000"]}'
    for (const each of [network.main, network.three]) {
      expect(await purgedBy(() => each.get('/api/purge', { method: 'POST', headers: sign(site.wordpress.secret, body), body }))).toEqual([each.id])
    }
  })

  test('an unknown host gets the main site\'s stored page, and costs no request', async () => {
    const frontEnd = await site.otherFrontEnd({ NUXT_METRICS_TOKEN: '0123456789abcdef' })
    const counted = async () => /requests_total\{outcome="answer"\} \d+/.exec((await frontEnd.get('/api/metrics', { headers: { authorization: 'Bearer 0123456789abcdef' } })).text)[0]
    const first = await frontEnd.get('/news/', { headers: { host: 'made-up.example' } })
    const before = [await counted(), (await frontEnd.get('/api/health')).json.cache]
    for (const host of ['other.example', 'x.three.localhost', '[::1]:1']) expect(await frontEnd.get('/news/', { headers: { host } })).toMatchObject({ cache: HIT, text: first.text })
    expect([await counted(), (await frontEnd.get('/api/health')).json.cache]).toEqual(before)
    expect(first.text).not.toContain('made-up')
  })

  test('only the secret lists the sites, and a front end with a wrong one shows no site for another', async () => {
    expect((await site.get('/api/wp/platen/v1/sites')).json.sites).toHaveLength(1)
    const frontEnd = await site.otherFrontEnd({ NUXT_WORDPRESS_SECRET: `whsec_${'A'.repeat(32)}` })
    expect((await network.three.get('/news/', {}, frontEnd)).status).toBe(503)
  })

  test('a site\'s administrator cannot change a set-up in constants', async () => {
    const mayChange = `wp_set_current_user( wp_insert_user( array( 'user_login' => 'keeper', 'user_pass' => 'x', 'role' => 'administrator' ) ) );
      return array_map( array( Platen\\Admin\\Admin_Form::class, 'is_allowed' ), array( 'save', 'save_network', 'purge_network', 'purge_all' ) );`
    expect(await network.two.php(mayChange)).toEqual([false, false, false, true])
  })

  test('a preview token holds on its own site alone', async () => {
    const draft = `wp_insert_post( array( 'import_id' => 9500, 'post_title' => 'Unfinished', 'post_status' => 'draft' ) ); return ( new Platen\\Content\\Preview_Token( 9500, 1 ) )->url( '' );`
    const [path] = [await network.two.php(draft), await network.three.php(draft)]
    expect((await network.two.get(path)).text).toContain('Unfinished')
    expect((await network.three.get(path)).text).not.toContain('Unfinished')
  })

  test('a site is there once it is added, and gone once it is archived or deleted', async () => {
    const five = await network.add('five.example', 'five')
    const status = async () => (await five.get('/news/')).status
    expect((await five.get('/news/')).text).toContain('News of five')
    expect(await purgedBy(() => network.main.php(`update_blog_status( ${five.id}, 'archived', 1 );`), ['/news/'])).toEqual([])
    expect([await status(), (await five.get('/api/wp/wp/v2/posts')).status]).toEqual([410, 410])
    await network.main.php(`update_blog_status( ${five.id}, 'archived', 0 );`)
    expect(await status()).toBe(200)
    await network.main.php(`wp_delete_site( ${five.id} );`)
    expect(await status()).toBe(410)
  })

  test('one catch-up makes up for every site\'s lost webhooks, and publishes its scheduled posts', async () => {
    const frontEnd = await site.otherFrontEnd({ NUXT_JOURNAL_INTERVAL: '0.3' })
    const { three } = network
    const shows = (path, text) => vi.waitUntil(async () => (await three.get(path, {}, frontEnd)).text.includes(text), { timeout: 60_000, interval: 100 })
    await shows('/news/', '</main>')
    await three.php(`${RETITLE} wp_insert_post( array( 'post_title' => 'On time', 'post_status' => 'future', 'post_date' => gmdate( 'Y-m-d H:i:s', time() + 90 ) ) );
      $id = get_posts( array( 'post_status' => 'future' ) )[0]->ID;
      $GLOBALS['wpdb']->update( $GLOBALS['wpdb']->posts, array( 'post_date_gmt' => gmdate( 'Y-m-d H:i:s' ) ), array( 'ID' => $id ) );
      wp_clear_scheduled_hook( 'publish_future_post', array( $id ) );
      wp_schedule_single_event( time() + 1, 'publish_future_post', array( $id ) );`, 'Caught up')
    await shows('/news/', 'Caught up')
    await shows('/', 'On time')
  })

  test('a visitor reads on within a site, goes on to the others, and comments', async () => {
    const { main, two, three } = network
    await main.php(`wp_update_post( array( 'ID' => 9000, 'post_content' => '<p><a href="${two.url}/">To two</a></p>' ) );`)
    await two.php(`update_option( 'comment_previously_approved', 0 ); wp_update_post( array( 'ID' => 9000, 'post_title' => 'Second', 'post_content' => '<p><a href="${three.url}/news/">To three</a></p>' ) );`)
    const page = await openPage()
    await visit(page, `${main.front()}/news/`)
    await page.getByRole('link', { name: 'To two' }).click()
    await page.waitForFunction(() => document.title.startsWith('two') && window.useNuxtApp?.().isHydrating === false)
    await page.evaluate(() => (window.isSame = true))
    await page.locator('main').getByRole('link', { name: 'Second' }).first().click()
    await page.waitForURL(`${two.front()}/news/`)
    await page.locator('textarea[name=content]').fill('Seen from the pier')
    await page.locator('input[name=name]').fill('A reader')
    await page.locator('input[name=email]').fill('reader@example.com')
    await page.locator('form:has(textarea) button').click()
    await page.locator('main li', { hasText: 'Seen from the pier' }).waitFor()
    expect(await page.evaluate(() => window.isSame)).toBe(true)
    await page.getByRole('link', { name: 'To three' }).click()
    await page.waitForURL(`${three.front()}/news/`)
    expect(page.problems).toEqual([])
  })

  test('from a site in a folder, a link with no host leads where it does in WordPress', async () => {
    const { main, two } = network
    const links = ['/news/?a=1#b', '/', '/two/news/', '/wp-admin/', '/?rest_route=/', '//other.example/']
    await two.php(`wp_insert_post( array( 'post_name' => 'links', 'post_title' => 'Links', 'post_status' => 'publish', 'post_content' => wp_slash( $args ) ) );
      $menu = wp_create_nav_menu( 'Links' );
      wp_update_nav_menu_item( $menu, 0, array( 'menu-item-title' => 'Up', 'menu-item-url' => '/about/', 'menu-item-status' => 'publish' ) );
      set_theme_mod( 'nav_menu_locations', array( 'platen-header' => $menu ) );`, `${links.map(link => `<a class="to"\thref="${link}">To</a>`).join('')}<code>&lt;a href="/typed/"&gt;</code>`)
    const { text } = await two.get('/links/')
    expect([...text.matchAll(/<a class="to"\shref="([^"]*)"/g)].map(([, link]) => link))
      .toEqual([`${main.front()}/news/?a=1#b`, `${main.front()}/`, '/two/news/', `${main.url}/wp-admin/`, `${main.url}/?rest_route=/`, '//other.example/'])
    expect(text).toContain('&lt;a href="/typed/"&gt;')
    expect(/<a href="([^"]*)"[^>]*>(?:<!--.-->)*Up\b/.exec(text)[1]).toBe(`${main.front()}/about/`)
  })

  test('the doctor and WP-CLI work for each site', async () => {
    const { two } = network
    const findings = []
    await examine(readSettings(site.settings), undefined, finding => findings.push(finding), { url: two.url })
    expect(findings.filter(({ level }) => level === 'problem')).toEqual([])
    expect(findings.map(({ subject }) => subject)).toContain(`The front end answers at ${two.front()}`)
    expect(await purgedBy(() => site.wordpress.cli(['platen', 'purge', '--all', `--url=${two.url}`]))).toEqual([two.id, network.four.id])
  })

  test('a site with a front end of its own gets its own purges, and those of the network', async () => {
    const { main, two } = network
    const own = await site.otherFrontEnd({ NUXT_WORDPRESS_URL: two.url })
    onTestFinished(() => main.php(`$state = get_site_option( 'platen_network' ); update_site_option( 'platen_network', array( 'own' => array() ) + $state );`))
    await own.get('/news/')
    await network.configure({ PLATEN_TARGETS: `${site.webhooks.url} ${own.url}` })
    onTestFinished(() => network.configure())
    for (const [code, text] of [[`switch_to_blog( ${two.id} ); ${RETITLE}`, 'Own title'], [`wp_update_user( array( 'ID' => 1, 'display_name' => $args ) );`, 'Own name']]) {
      await main.php(code, text)
      for (const answer of [await own.get('/news/'), await two.get('/news/')]) expect(answer.text).toContain(text)
    }
  })

  test('a link to a site with a set-up of its own stays with WordPress', async () => {
    const six = await network.add('/six', 'six')
    await six.php(`update_option( Platen\\Core\\Config::OPTION, array( 'build_hook_url' => $args ) );`, site.webhooks.url)
    await network.two.php(`wp_update_post( array( 'ID' => 9000, 'post_content' => $args ) );`, `<a href="${six.url}/news/">Whole</a> <a href="/six/news/">Bare</a>`)
    const { text } = await network.two.get('/news/')
    for (const name of ['Whole', 'Bare']) expect(text).toContain(`<a href="${six.url}/news/">${name}</a>`)
    await network.main.php(`wp_delete_site( ${six.id} );`)
  })

  test('it is set up once in the network admin, and a site\'s screen shows only that site', async () => {
    const { main, two } = network
    await network.configure({ PLATEN_FRONTEND_URL: undefined, PLATEN_SECRET: undefined, PLATEN_TARGETS: undefined })
    const page = await openPage()
    await logIn(page, { ...site.wordpress, url: main.url }, 'network/settings.php?page=platen')
    await page.fill('#platen-frontend_url', main.front())
    await page.fill('#platen-secret', site.wordpress.secret)
    await page.fill('#platen-hosts', 'four.example=www.four.example')
    await page.getByRole('button', { name: 'Save Changes' }).click()
    await page.getByRole('button', { name: 'Test the connection' }).click()
    await page.getByText('The connection works.').waitFor()

    expect(await purgedBy(() => main.php(RETITLE, 'Of the main site'))).toEqual([1])
    expect(await purgedBy(() => two.php(RETITLE, 'Of the second site'))).toContain(two.id)
    expect((await send(site.frontEnd.url, '/news/', { headers: { host: 'www.four.example' } })).text).toContain('News of four')
    await page.goto(`${two.url}/wp-admin/admin.php?page=platen`)
    const html = await page.content()
    expect(['Of the second site', 'Of the main site', site.wordpress.secret].map(text => html.includes(text))).toEqual([true, false, false])
    expect(await page.locator('#wp-admin-bar-view-site a').getAttribute('href')).toBe(`${two.front()}/`)
  })
})
