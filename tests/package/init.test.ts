import { existsSync } from 'node:fs'
import { mkdir, mkdtemp, readdir, readFile, rm, stat, symlink, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, inject, onTestFinished, test } from 'vitest'
import { parseEnvFile } from '../../cli/support/env-file'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { root } from '../../scripts/support/paths'
import { startWordPress } from '../../scripts/wordpress/embedded'
import { readSettings } from '../../server/settings/settings'
import { serve } from '../support/http'
import { createShell } from './support/shell'

const bin = join(root, 'bin/platen.mjs')
const result = (code, pattern) => ({ code, output: expect.stringMatching(pattern) })
let wordpress

beforeAll(async () => {
  wordpress = await startWordPress({ dir: join(inject('scratch'), 'init-wordpress'), basePath: '/blog', frontEndUrl: '' })
})
afterAll(() => wordpress?.stop())

async function emptyFolder() {
  const dir = await mkdtemp(join(inject('scratch'), 'init-'))
  const shell = createShell(dir, dirname(process.execPath))
  return {
    dir,
    shell,
    init: (...args) => shell.attempt(['node', bin, 'init', ...args]),
    env: async (site = 'site') => parseEnvFile(await readFile(join(dir, site, '.env'))),
  }
}

async function addPlugin(code) {
  const file = join(wordpress.wordpressDir, 'wp-content/mu-plugins/stand-in.php')
  await writeFile(file, `<?php ${code}`)
  onTestFinished(() => rm(file))
}

const SHOP = `add_action( 'rest_api_init', fn () => register_rest_route( 'shop/v1', '/cart', array( 'callback' => '__return_true', 'permission_callback' => '__return_true' ) ) );`

test('it finds the plugin and its languages, and writes settings that the server takes and only their owner reads', async () => {
  await addPlugin(`add_filter( 'platen_languages', fn () => array( 'en' => array( 'tag' => 'en_GB', 'is_current' => true ), 'de' => array( 'tag' => 'de_DE' ) ) );`)
  const { dir, init, env } = await emptyFolder()
  const attempt = await init('Mein Café', '--wordpress', `${wordpress.url}/wp-admin/edit.php?post_type=page`, '--front-end', 'www.example.com/news/')
  expect(attempt).toEqual(result(0, /plugin: installed\.\n {2}Languages: en-GB, de-DE\..*\n {2}Shop: none[^]*cd 'Mein Café' &&/))

  const settings = readSettings(await env('Mein Café'))
  expect(settings).toMatchObject({ wordpress: { url: wordpress.url }, siteUrl: 'https://www.example.com/news', relay: false })
  expect((await env('Mein Café')).NUXT_APP_BASE_URL).toBe('/news/')
  expect(attempt.output).not.toContain(settings.secrets[0])
  expect((await stat(join(dir, 'Mein Café/.env'))).mode & 0o077).toBe(0)
  expect(JSON.parse(await readFile(join(dir, 'Mein Café/package.json'), 'utf8')).name).toBe('mein-cafe')
})

test('without the plugin, it finds the languages in the home page, and turns on the relay for a shop', async () => {
  await addPlugin(`${SHOP}
    add_filter( 'rest_index', function ( $index ) { $index->data['namespaces'] = array_values( array_diff( $index->data['namespaces'], array( 'platen/v1' ) ) ); return $index; } );
    add_action( 'wp_head', function () { foreach ( array( 'en-US', 'en', 'fr', 'x-default' ) as $tag ) echo "<link rel=alternate hreflang='$tag' href='/'>"; } );`)
  const { init, env } = await emptyFolder()
  expect(await init('site', '--wordpress', wordpress.url)).toEqual(result(0, /not installed yet\.\n {2}Languages: en-US, fr\..*\n {2}Shop: .*relay is on[^]*Upload Plugin/))
  expect(readSettings(await env()).relay).toBe(true)

  expect(await init('other', '--wordpress', wordpress.url, '--no-relay')).toEqual(result(0, /needs the relay, which you have turned off/))
  expect(readSettings(await env('other')).relay).toBe(false)
  expect((await env('other')).NUXT_WORDPRESS_SECRET).not.toBe((await env()).NUXT_WORDPRESS_SECRET)
})

test('a page\'s address stands for its site, and a password is kept and not shown', async () => {
  const { init, env } = await emptyFolder()
  const attempt = await init('site', '--wordpress', `${wordpress.url.replace('//', '//stage:pa$s\'%23word@')}/2026/a-post/`)
  expect(attempt).toEqual(result(0, `Found WordPress at ${wordpress.url}:`))
  expect(attempt.output).not.toContain('stage')
  expect((await env()).NUXT_WORDPRESS_URL).not.toContain('$')
  expect(readSettings(await env()).wordpress).toEqual({ url: wordpress.url, authorization: `Basic ${btoa('stage:pa$s\'#word')}` })
})

test('a site that keeps its REST API from visitors gets its front end, and a warning', async () => {
  await addPlugin(`add_filter( 'rest_authentication_errors', fn () => new WP_Error( 'closed', 'Members only.', array( 'status' => 401 ) ) );`)
  expect(await (await emptyFolder()).init('site', '--wordpress', wordpress.url)).toEqual(result(0, /keeps its REST API from visitors: “Members only\.”/))
})

test('it overwrites nothing, and writes beside other files', async () => {
  const { dir, init } = await emptyFolder()
  await mkdir(join(dir, 'site'))
  await writeFile(join(dir, 'site/.env'), 'mine')
  await symlink('nowhere', join(dir, 'site/platen.zip'))
  expect(await init('site', '--wordpress', wordpress.url)).toEqual(result(1, /Nothing was written.*already has \.env, platen\.zip/))
  expect([await readdir(join(dir, 'site')), await readFile(join(dir, 'site/.env'), 'utf8')]).toEqual([['.env', 'platen.zip'], 'mine'])

  expect(await init('.', '--wordpress', wordpress.url)).toEqual(result(0, /\d\. npm install/))
})

test('when a file cannot be written, it takes back the others', async () => {
  const { dir, init } = await emptyFolder()
  await writeFile(join(dir, 'vendor'), 'mine')
  expect(await init('.', '--wordpress', wordpress.url)).toEqual(result(1, /Nothing was written \(EEXIST/))
  expect(await readdir(dir)).toEqual(['vendor'])
})

test('where no WordPress answers, it says why and writes nothing, unless it is told not to look', async () => {
  const other = await serve((_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<title>Parked</title>'))
  onTestFinished(other.stop)
  const { dir, init, env } = await emptyFolder()
  const closed = `http://${LOOPBACK}:${await freePort()}`
  expect(await init('site', '--wordpress', other.url)).toEqual(result(1, /No WordPress was found.*HTML page.*Parked/))
  expect(await init('site', '--wordpress', closed)).toEqual(result(1, /ECONNREFUSED[^]*--no-check/))
  expect(await readdir(dir)).toEqual([])

  expect((await init('site', '--wordpress', closed, '--no-check')).code).toBe(0)
  expect((await env()).NUXT_WORDPRESS_URL).toBe(closed)
})

test.each([
  ['', /Name one folder/],
  ['site', /no terminal.*--wordpress/],
  ['http://127.0.0.1', /Name a folder first/],
  ['site --wordpress nonsense', /not the address of a WordPress site/],
  ['site --nuxt 2', /--nuxt must be 3 or 4/],
  ['site --front-end https://example.com/?a=b', /--front-end must be a public address/],
])('"init %s" says what is wrong, and writes nothing', async (line, message) => {
  const { dir, init } = await emptyFolder()
  expect(await init(...line.split(' ').filter(Boolean))).toEqual(result(1, message))
  expect(await readdir(dir)).toEqual([])
})

// util-linux's script gives a command a terminal.
test.skipIf(process.platform !== 'linux' || !existsSync('/usr/bin/script'))('in a terminal, it asks until an address will do', async () => {
  const { dir, shell, env } = await emptyFolder()
  await writeFile(join(dir, 'typed'), `nonsense\n "${wordpress.url}/" \n`)
  const attempt = await shell.attempt(['sh', '-c', 'script --quiet --return --command "node \'$0\' init site" /dev/null < typed', bin])
  expect(attempt).toEqual(result(0, /The address of your WordPress site[^]*That is not the address[^]*Found WordPress/))
  expect((await env()).NUXT_WORDPRESS_URL).toBe(wordpress.url)
})
