import { existsSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { createConnection } from '../../server/wordpress/connection'
import { startWordPress } from '../../scripts/wordpress/embedded'
import { stackLacks } from '../../scripts/wordpress/stack-lacks'
import { testCharsets } from '../support/charset-cases'
import { send } from '../support/http'
import { testJournal } from '../support/journal-cases'
import { HIT, useSite } from '../support/site'

const stack = { php: 'fpm', database: 'mariadb', version: '6.1' }

describe.skipIf(stackLacks(stack) || stackLacks({ ...stack, php: 'native' }))('WordPress 6.1 with nginx and MariaDB, in a subdirectory', () => {
  const site = useSite({ stack, basePath: '/blog' })

  test('the site runs on what was asked for', async () => {
    expect(await site.php(`return array( PHP_SAPI, $GLOBALS['wpdb']->db_server_info(), get_bloginfo( 'version' ) );`))
      .toEqual(['fpm-fcgi', expect.stringContaining('MariaDB'), expect.stringMatching(/^6\.1/)])
    expect(await send(site.wordpress.url, '/blog/about/')).toMatchObject({ status: 200, headers: { server: expect.stringContaining('nginx') } })
  })

  test('an edit with WP-CLI purges its page', async () => {
    expect((await site.get('/counting-curlews/')).text).not.toContain('Marmalade')
    const id = await site.id('counting-curlews')
    expect(await site.wordpress.cli(['post', 'update', String(id), '--post_title=Marmalade'])).toMatchObject({ code: 0, output: expect.stringContaining('Success') })
    expect((await site.get('/counting-curlews/')).text).toContain('Marmalade')
    expect((await site.wordpress.cli(['post', 'get', '999999'])).code).toBe(1)
  })

  test('wp search-replace purges, unless it is a dry run', async () => {
    for (const [flags, isHit] of [[['--dry-run'], true], [[], false]]) {
      await site.get('/about/')
      await site.wordpress.cli(['search-replace', 'eleven miles', 'twelve miles', 'wp_posts', ...flags])
      expect(await site.get('/about/').then(({ cache, text }) => [cache === HIT, text.includes('eleven miles of river,')])).toEqual([isHit, isHit])
    }
  })

  test('wp platen status tells a working connection from a broken one', async () => {
    expect(await site.wordpress.cli(['platen', 'status'])).toMatchObject({ code: 0, output: expect.stringMatching(/Purges waiting: 0[^]*The connection works/) })
    site.webhooks.fault = () => ({ status: 502, bytes: 'Bad gateway' })
    const { code, output } = await site.wordpress.cli(['platen', 'status', '--format=json'])
    expect([code, JSON.parse(/\{.*\}/.exec(output)[0]).problems]).toEqual([1, [expect.stringContaining('It answered 502')]])
  })

  test('wp platen purge takes URLs, paths, tags or --all, and refuses anything else', async () => {
    const paths = ['/about/', '/tides/', '/the-last-ferry/', '/']
    const hitsAfter = async (...args) => {
      for (const path of paths) await site.get(path)
      const { code } = await site.wordpress.cli(['platen', 'purge', ...args])
      return [code, ...await Promise.all(paths.map(async path => (await site.get(path)).cache === HIT))]
    }
    expect(await hitsAfter('/about', `${site.wordpress.url}/tides/`)).toEqual([0, false, false, true, true])
    expect(await hitsAfter(`post:${await site.id('tides', 'page')}`)).toEqual([0, true, false, true, true])
    expect(await hitsAfter('/about/', 'https://other.example/')).toEqual([1, true, true, true, true])
    expect(await hitsAfter('--all')).toEqual([0, false, false, false, false])
  })

  test('the editor has their answer while the front end still hangs', async () => {
    let release
    const gate = new Promise(resolve => (release = resolve))
    site.webhooks.fault = (_, forward) => gate.then(forward)
    await site.plugin(`add_action( 'init', fn () => isset( $_GET['save'] ) && platen_purge( 'anything' ) );`)
    const before = site.phpLog().length
    expect((await send(site.wordpress.url, '/blog/about/?save')).status).toBe(200)
    await expect.poll(() => site.webhooks.requests.length).toBe(1)
    release()
    await expect.poll(() => site.php(`return Platen\\Journal\\Journal::current()->count_pending();`)).toBe(0)
    expect(site.phpLog().slice(before)).not.toContain('could not purge')
  })

  test('a write\'s 200 with a Location header, which nginx makes a 302, is its answer', async () => {
    await site.plugin(`add_action( 'rest_api_init', fn () => register_rest_route( 'test/v1', '/send', array(
      'methods' => 'POST',
      'permission_callback' => '__return_true',
      'callback' => fn () => new WP_REST_Response( array( 'sent' => true ), 200, array( 'Location' => home_url( '/thanks/' ) ) ),
    ) ) );`)
    const statusWith = async headers => (await send(site.wordpress.url, '/blog/?rest_route=/test/v1/send', { method: 'POST', headers })).status
    // The plugin takes the header off a visitor's write. An older one does not.
    expect([await statusWith({}), await statusWith({ 'x-platen-visitor': 'address=' })]).toEqual([302, 200])
    const connection = createConnection({ address: { url: site.wordpress.url }, timeoutMs: 60_000, maxAnswerBytes: 1000 })
    expect(await connection({ route: '/test/v1/send', query: '', body: '{}' })).toMatchObject({ status: 200, body: '{"sent":true}' })
  })

  describe('the journal', () => testJournal(site))

  test('a site is refused on another database, and kept', async () => {
    const { dir, wordpressDir } = site.wordpress
    await expect(startWordPress({ dir, frontEndUrl: '', stack: { php: 'auto', database: 'sqlite', version: '7.1' } })).rejects.toThrow('PLATEN_DB=mariadb')
    expect(existsSync(wordpressDir)).toBe(true)
  })

  describe('other charsets', () => testCharsets(site))
})
