import { existsSync } from 'node:fs'
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { unzipSync } from 'fflate'
import { describe, expect, onTestFinished, test } from 'vitest'
import { pluginZip } from '../../cli/plugin-files'
import { run } from '../../cli/support/processes'
import { root } from '../../scripts/support/paths'
import { readStack } from '../../scripts/wordpress/stack'
import { stackLacks } from '../../scripts/wordpress/stack-lacks'
import { releases } from '../release/support/releases'
import { LOADER, useBareWordPress, zipOfVersion } from './support/uploads'

const USE_IT = `wp_set_current_user( 1 );
  $id = wp_insert_post( array( 'post_title' => 'Kept', 'post_type' => 'page', 'post_status' => 'publish', 'meta_input' => array( '_platen_id' => 'kept' ) ) );
  update_option( 'platen_settings', array( 'redirect' => '0' ) );
  set_theme_mod( 'nav_menu_locations', array( 'platen-header' => 5, 'primary' => 6 ) );
  set_transient( "platen_refused_id_$id", 'No', DAY_IN_SECONDS );`

const settingsOf = site => site.php(`return get_option( 'platen_settings' );`)

/** These follow on from each other. */
function testLifeOfPlugin(site) {
  test('the zip installs as one plugin, which puts its loader in place and purges what it has missed', async () => {
    const page = await site.open()
    await page.upload()
    await page.getByRole('link', { name: /^(?:Activate Plugin|Network Activate)$/ }).click()
    await page.getByText('Plugin activated.').waitFor()

    expect(await page.locator('tr[data-plugin^="platen/"]').count()).toBe(1)
    expect(await page.notice.count()).toBe(0)
    expect(await site.muPlugins()).toEqual([LOADER])
    expect(await site.runsFrom()).toBe('plugins/platen')
    await expect.poll(() => site.purged).toContain('all')
    await page.row.getByRole('link', { name: 'Settings' }).click()
    await page.getByRole('heading', { name: 'Platen', level: 1 }).waitFor()
  })

  test('it starts ahead of other plugins, resolves URLs and sends edits', async () => {
    const other = site.path('mu-plugins/another.php')
    await writeFile(other, `<?php header( 'X-Found-Platen: ' . (int) function_exists( 'platen_tag' ) );`)
    onTestFinished(() => rm(other))
    const { status, headers } = await site.resolve()
    expect([status, headers.get('x-found-platen'), headers.get('x-platen-tags')]).toEqual([200, '1', expect.stringMatching(/\w/)])

    const id = await site.php(`return wp_insert_post( array( 'post_title' => 'News', 'post_status' => 'publish' ) );`)
    await expect.poll(() => site.purged).toContain(`post:${id}`)
    await site.php(USE_IT)
  })

  test.each([['9.0.0', 'platen.zip'], ['9.1.0', 'platen (1).zip']])('version %s in %s replaces it, and its loader', async (version, name) => {
    const page = await site.open()
    await page.upload(await zipOfVersion(version), name)
    site.purged.length = 0
    await page.getByRole('link', { name: /^Replace (?:current|installed) with uploaded/ }).click()
    await page.getByText('Plugin updated successfully.').waitFor()
    await page.getByRole('link', { name: 'Go to Plugin Installer' }).or(page.locator('#menu-plugins > a')).first().click()

    await expect.poll(() => readFile(site.path(`mu-plugins/${LOADER}`), 'utf8')).toContain(version)
    await expect.poll(() => site.purged).toContain('all')
    expect((await readdir(site.path('plugins'))).filter(folder => folder.includes('platen'))).toEqual(['platen'])
    expect(await site.runsFrom()).toBe('plugins/platen')
    expect(await settingsOf(site)).toEqual({ redirect: '0' })
  })

  test('a loader that a deploy has removed comes back', async () => {
    await rm(site.path('mu-plugins'), { recursive: true })
    await site.resolve()
    expect((await site.resolve()).headers.has('x-platen-tags')).toBe(true)
  })

  test('deactivating stops it and removes the loader, and the data is there when it is active again', async () => {
    const page = await site.open()
    const entries = () => site.php(`return (int) $GLOBALS['wpdb']->get_var( 'SELECT COUNT(*) FROM wp_platen_journal' );`)
    const before = await entries()
    site.purged.length = 0
    await page.deactivate()
    await expect.poll(() => site.purged).toContain('all')
    expect([await site.runsFrom(), await site.muPlugins(), (await site.resolve()).status]).toEqual([null, [], 404])
    await expect.poll(() => site.php(`return wp_next_scheduled( 'platen_tidy' );`)).toBe(false)

    await page.activate()
    expect(await site.runsFrom()).toBe('plugins/platen')
    expect(await settingsOf(site)).toEqual({ redirect: '0' })
    expect(await entries()).toBeGreaterThan(before)
  })

  test('deleting leaves no file, and nothing in the database', async () => {
    if (site.network) {
      const two = await site.network.addSite('/two')
      await two.php(`${USE_IT} update_site_meta( 2, 'platen_due', 1 ); update_site_option( 'platen_settings', array( 'redirect' => '0' ) );`)
      expect((await site.resolve(two.url)).headers.has('x-platen-tags')).toBe(true)
      expect(await site.leftOver()).toContain('wp_2_platen_journal')
    }
    const page = await site.open()
    await page.deactivate()
    expect(await site.leftOver()).toContain('wp_platen_journal')
    await page.remove()

    expect(await site.leftOver()).toEqual([])
    expect([existsSync(site.path('plugins/platen')), await site.muPlugins()]).toEqual([false, []])
    expect(await site.php(`return get_theme_mod( 'nav_menu_locations' );`)).toEqual({ primary: 6 })
  })
}

describe('on one site', () => testLifeOfPlugin(useBareWordPress()))

const production = { php: 'fpm', database: 'mariadb' }
describe.skipIf(stackLacks(readStack(production)))('on a network', () => testLifeOfPlugin(useBareWordPress({ stack: production, isNetwork: true })))

describe('where something is in the way', () => {
  const site = useBareWordPress()
  const copies = {
    'today\'s zip, unpacked': async () => unzipSync(await pluginZip()),
    'the first release': async () => {
      const file = join(site.wordpress.dir, 'release.zip')
      await run('git', ['archive', '--output', file, `${releases[0].commit}:wordpress-plugin`], { cwd: root })
      return unzipSync(await readFile(file))
    },
  }

  async function unpack(files) {
    for (const [name, bytes] of Object.entries(files).filter(([name]) => !name.endsWith('/'))) {
      await mkdir(dirname(site.path(`mu-plugins/${name}`)), { recursive: true })
      await writeFile(site.path(`mu-plugins/${name}`), bytes)
    }
  }

  test('it says why it cannot place its loader, and starts once it can', async () => {
    await writeFile(site.path('mu-plugins'), '')
    const page = await site.open()
    await page.upload()
    await page.activate()
    expect(await page.notice.innerText()).toMatch(/not running.*cannot create the folder \S+mu-plugins \(File exists\).*copy \S+0-platen-loader\.php into/)

    await rm(site.path('mu-plugins'))
    await mkdir(site.path(`mu-plugins/${LOADER}/in-the-way`), { recursive: true })
    await page.reload()
    expect(await page.notice.innerText()).toMatch(/cannot write \S+0-platen-loader\.php \(Is a directory\)/)
    expect(await site.muPlugins()).toEqual([LOADER])

    await site.configure({ DISALLOW_FILE_MODS: true })
    // A request that began before that would still place the loader.
    await page.reload({ waitUntil: 'networkidle' })
    await rm(site.path('mu-plugins'), { recursive: true })
    await page.reload()
    expect(await page.notice.innerText()).toContain('DISALLOW_FILE_MODS')
    expect([await site.runsFrom(), site.purged]).toEqual([null, []])

    await site.configure()
    await page.reload()
    expect(await page.notice.count()).toBe(0)
    await expect.poll(() => site.purged).toContain('all')
    await page.deactivate()
    await page.remove()
  })

  test.each(Object.keys(copies))('a must-use copy of %s keeps running, and keeps its data', async (name) => {
    await rm(site.path('mu-plugins'), { recursive: true, force: true })
    await unpack(await copies[name]())
    const own = await site.muPlugins()
    await site.php(USE_IT)
    const page = await site.open()
    await page.upload()
    await page.activate()
    expect(await page.notice.innerText()).toMatch(/Platen 0\.\S+ runs from \S+mu-plugins, so the uploaded copy stays idle/)
    expect([await site.runsFrom(), (await site.resolve()).status]).toEqual(['mu-plugins', 200])

    await page.deactivate()
    await page.remove()
    expect([await site.runsFrom(), await site.muPlugins(), await settingsOf(site)]).toEqual(['mu-plugins', own, { redirect: '0' }])
  })

  test('the uploaded copy takes over when the must-use copy goes, and gives way when it comes back', async () => {
    const page = await site.open()
    await page.upload(undefined, 'platen-1.zip')
    await page.activate()
    await rm(site.path('mu-plugins/platen.php'))
    expect([await site.runsFrom(), await settingsOf(site)]).toEqual(['plugins/platen-1', { redirect: '0' }])

    await unpack(await copies['the first release']())
    expect(await site.runsFrom()).toBe('mu-plugins')
    await rm(site.path('mu-plugins/platen.php'))
  })

  test('a must-use file of the site\'s own can start it too', async () => {
    const page = await site.open()
    await page.deactivate()
    await writeFile(site.path('mu-plugins/ours.php'), `<?php require_once WP_PLUGIN_DIR . '/platen-1/platen.php';`)
    expect(await site.runsFrom()).toBe('plugins/platen-1')
    await rm(site.path('mu-plugins/ours.php'))
    await page.activate()
  })

  test.skipIf(readStack().php.startsWith('wasm'))('WP-CLI deactivates and deletes it in one go', async () => {
    site.purged.length = 0
    expect(await site.wordpress.cli(['plugin', 'uninstall', 'platen-1', '--deactivate'])).toMatchObject({ code: 0 })
    expect([site.purged, await site.leftOver()]).toEqual([['all'], []])
  })
})
