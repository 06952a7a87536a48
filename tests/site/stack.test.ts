import { existsSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { startWordPress } from '../../scripts/wordpress/embedded'
import { stackLacks } from '../../scripts/wordpress/stack'
import { send } from '../support/http'
import { useSite } from '../support/site'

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

  test('a site is refused on another database, and kept', async () => {
    const { dir, wordpressDir } = site.wordpress
    await expect(startWordPress({ dir, frontEndUrl: '', stack: { php: 'auto', database: 'sqlite', version: '7.1' } })).rejects.toThrow('PLATEN_DB=mariadb')
    expect(existsSync(wordpressDir)).toBe(true)
  })
})
