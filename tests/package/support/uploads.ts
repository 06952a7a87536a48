// Installing the plugin as an owner does who has only wp-admin.
import { existsSync } from 'node:fs'
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import { afterAll, beforeAll, expect, inject } from 'vitest'
import { pluginZip } from '../../../cli/plugin-files'
import { startWordPress } from '../../../scripts/wordpress/embedded'
import { makeNetwork } from '../../../scripts/wordpress/network'
import { logIn, useBrowser } from '../../support/browser'
import { serve } from '../../support/http'

export const LOADER = '0-platen-loader.php'

/** The rows and tables that mention Platen, less WordPress's own notes on plugins. */
const LEFT_OVER = `global $wpdb;
  $found = array();
  foreach ( $wpdb->get_col( 'SHOW TABLES' ) as $table ) {
    if ( str_contains( $table, 'platen' ) ) { $found[] = $table; continue; }
    foreach ( $wpdb->get_results( "SELECT * FROM $table", ARRAY_N ) as $row ) {
      $text = implode( ' ', $row );
      if ( preg_match( '/platen[_-](?!package)/', $text ) && ! preg_match( '/recently_activated|update_plugins|plugins_delete_result/', $text ) ) $found[] = "$table " . substr( $text, 0, 80 );
    }
  }
  return $found;`

/** The zip as another version would have it. */
export async function zipOfVersion(version) {
  const files = unzipSync(await pluginZip())
  const change = (name, from, to) => (files[name] = strToU8(strFromU8(files[name]).replace(from, to)))
  change('platen.php', /Version: .*/, `Version: ${version}`)
  change(`platen/install/${LOADER}`, /$/, `// ${version}\n`)
  return zipSync(files)
}

/** A WordPress that has never had the plugin, and a stand-in for a front end that notes the tags of its webhooks. */
export function useBareWordPress({ stack = {}, isNetwork = false } = {}) {
  const openPage = useBrowser()
  const admin = isNetwork ? 'network/' : ''
  const site = {
    purged: [],
    path: below => join(site.wordpress.wordpressDir, 'wp-content', below),
    muPlugins: () => readdir(site.path('mu-plugins')).catch(() => []),
    leftOver: () => site.php(LEFT_OVER),
    runsFrom: () => site.php(`return function_exists( 'platen_tag' ) ? substr( dirname( ( new ReflectionFunction( 'platen_tag' ) )->getFileName(), 2 ), strlen( WP_CONTENT_DIR ) + 1 ) : null;`),
    resolve: (url = site.url) => fetch(`${url}/index.php?rest_route=/platen/v1/resolve&_platen=1&path=/`),

    async open() {
      const page = await openPage()
      page.on('dialog', dialog => dialog.accept())
      await logIn(page, { ...site.wordpress, url: site.url }, `${admin}plugins.php`)
      const row = page.locator('tr[data-plugin$="/platen.php"]:not(.plugin-update-tr)')
      const press = async (name) => {
        await page.goto(`${site.url}/wp-admin/${admin}plugins.php`)
        await row.getByRole('link', { name }).click()
      }
      return Object.assign(page, {
        row,
        notice: page.locator('#platen-install'),
        async upload(zip, name = 'platen.zip') {
          await page.goto(`${site.url}/wp-admin/${admin}plugin-install.php?tab=upload`)
          await page.setInputFiles('#pluginzip', { name, mimeType: 'application/zip', buffer: Buffer.from(zip ?? await pluginZip()) })
          await page.click('#install-plugin-submit')
          await page.waitForURL(/update\.php/)
        },
        async activate() {
          await press(/^(?:Network )?Activate/)
          await page.getByText('Plugin activated.').waitFor()
        },
        async deactivate() {
          await press(/Deactivate/)
          await page.getByText('Plugin deactivated.').waitFor()
        },
        async remove() {
          await press(/^Delete/)
          await page.getByText('was successfully deleted').first().waitFor()
        },
      })
    },
  }

  beforeAll(async () => {
    site.frontEnd = await serve(async (request, response) => {
      const chunks = await request.toArray()
      site.purged.push(...JSON.parse(String(Buffer.concat(chunks)) || '{}').tags ?? [])
      response.writeHead(200, { 'content-type': 'application/json' }).end('{"purged":0}')
    })
    const dir = await mkdtemp(join(inject('scratch'), 'upload-'))
    const removePlugin = ({ wordpressDir }) => rm(join(wordpressDir, 'wp-content/mu-plugins'), { recursive: true })
    const wordpress = site.wordpress = await startWordPress({ dir, stack, frontEndUrl: site.frontEnd.url, seed: removePlugin })
    site.network = isNetwork ? await makeNetwork(wordpress) : undefined
    const { url, php } = site.network?.main ?? wordpress
    Object.assign(site, { url, php, configure: (site.network ?? wordpress).configure })
  })

  afterAll(async () => {
    await Promise.all([site.wordpress?.stop(), site.frontEnd?.stop()])
    const file = join(site.wordpress.dir, 'debug.log')
    const log = existsSync(file) ? await readFile(file, 'utf8') : ''
    expect(log.split('\n').filter(line => /PHP Fatal|Platen c|PHP (?:Notice|Warning|Deprecated).* in \S+plugins\/(?:0-)?platen/.test(line))).toEqual([])
  })
  return site
}
