import { mkdir, mkdtemp, readdir, readFile, writeFile } from 'node:fs/promises'
import { dirname, join, relative } from 'node:path'
import { unzipSync } from 'fflate'
import { expect, inject, onTestFinished, test } from 'vitest'
import { root } from '../../../scripts/support/paths'
import { freePort, LOOPBACK } from '../../../cli/support/ports'
import { serve } from '../../support/http'
import { guideCommand } from './guide'
import { createShell } from './shell'

async function readTree(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true })
  const files = entries.filter(entry => entry.isFile()).map(entry => join(entry.parentPath, entry.name))
  return Object.fromEntries(await Promise.all(files.map(async file => [relative(folder, file), await readFile(file, 'utf8')])))
}

async function makeTree(files = {}) {
  const folder = await mkdtemp(join(inject('scratch'), 'folder-'))
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true })
    await writeFile(join(folder, path), text)
  }
  return folder
}

const pluginFiles = () => readTree(join(root, 'wordpress-plugin'))
const result = (code, pattern) => ({ code, output: expect.stringMatching(pattern) })

export function testCommands(site) {
  const bin = join(site.dir, 'node_modules/.bin/platen')
  const platen = (...args) => site.shell.attempt([bin, ...args])

  test.each(['init', 'eject', 'plugin', 'secret', 'doctor', 'parity', 'types'])('%s has help, and is listed', async (name) => {
    expect(await platen(name, '--help')).toEqual(result(0, `^Usage: platen ${name}`))
    expect(await platen()).toEqual(result(0, `\n  ${name} `))
  })

  test.each([
    ['nonsense', /"nonsense" is not a command/],
    ['secret --long', /Unknown option '--long'[^]*Usage: platen secret/],
    ['eject PostCard', /has no nuxt\.config\.ts/],
    ['plugin', /Name either one WordPress folder/],
    ['plugin . --zip platen.zip', /Name either one WordPress folder/],
    ['plugin .', /is not a WordPress folder/],
    ['plugin --zip .', /The plugin cannot be written/],
    ['doctor', /NUXT_WORDPRESS_URL is not set/],
    ['doctor --front-end nonsense', /--front-end must be an address/],
    ['parity', /NUXT_WORDPRESS_URL is not set/],
    ['parity --wordpress nonsense', /--wordpress must be the address/],
    ['types', /NUXT_WORDPRESS_URL is not set/],
  ])('"%s" in an empty folder says what is wrong, and writes nothing', async (line, message) => {
    const folder = await makeTree()
    const attempt = await createShell(folder, dirname(process.execPath)).attempt([bin, ...line.split(' ')])
    expect(attempt).toEqual(result(1, message))
    expect(attempt.output).not.toMatch(/^\s+at /m)
    expect(await readdir(folder)).toEqual([])
  })

  test('plugin replaces an older copy whole, and touches nothing else', async () => {
    const others = { 'other.php': 'kept', 'platen-extras/extra.php': 'kept' }
    const old = { 'platen.php': 'old', 'platen/class-gone.php': 'old', ...others }
    const folder = await makeTree({ 'wp-load.php': '', ...Object.fromEntries(Object.entries(old).map(([path, text]) => [`wp-content/mu-plugins/${path}`, text])) })

    expect(await platen('plugin', folder)).toEqual(result(0, /Copied the plugin/))
    const muPlugins = join(folder, 'wp-content/mu-plugins')
    expect(await readTree(muPlugins)).toEqual({ ...await pluginFiles(), ...others })
    expect((await readdir(muPlugins)).sort()).toEqual(['0-platen.php', 'other.php', 'platen', 'platen-extras', 'platen.php'])
  })

  test('plugin makes mu-plugins where there is none', async () => {
    const folder = await makeTree({ 'wp-config.php': '', 'wp-content/index.php': '' })
    await platen('plugin', folder)
    expect(await readTree(join(folder, 'wp-content/mu-plugins'))).toEqual(await pluginFiles())
  })

  test('plugin --zip holds the same files, and says where they go', async () => {
    expect(await platen('plugin', '--zip', 'new/platen.zip')).toEqual(result(0, /Upload Plugin[^]*unpack the zip in wp-content\/mu-plugins/))
    const entries = Object.entries(unzipSync(await readFile(join(site.dir, 'new/platen.zip'))))
    expect(Object.fromEntries(entries.map(([path, bytes]) => [path, Buffer.from(bytes).toString()]))).toEqual(await pluginFiles())
  })

  test('eject overwrites nothing, and then writes nothing', async () => {
    expect(await platen('eject', 'PostCard', 'PostByline')).toEqual(result(1, /already has components\/post\/PostByline\.vue/))
    expect(await readTree(join(site.dir, 'components/post'))).toEqual({ 'PostByline.vue': expect.stringContaining('Written on') })
  })

  test('secret prints a new one each time, and nothing else', async () => {
    const first = await platen('secret')
    expect(first).toEqual(result(0, /^whsec_[\w+/]{43}=\n$/))
    expect(await platen('secret')).not.toEqual(first)
  })

  test('doctor passes the site, with the settings in .env', async () => {
    expect(await site.shell.run(guideCommand('npx platen doctor', { 'http://localhost:3000': site.url }))).toContain('Edits reach the front end.')
  })

  test('parity finds no difference in the build, whatever its public address', async () => {
    const settings = { ...inject('liveSettings'), NUXT_PUBLIC_SITE_URL: 'https://www.example.com' }
    expect(await site.shell.run(guideCommand('npx platen parity'), settings)).toMatch(/\d\d URLs, 0 different/)
  })

  test('parity lists what differs in a running front end', async () => {
    const wrong = await serve((_, response) => response.writeHead(404).end())
    onTestFinished(wrong.stop)
    expect(await platen('parity', '--front-end', wrong.url)).toEqual(result(1, /\/first-light\/\n {2}WordPress {2}200 \[\d+\]\n {2}Platen +404/))
  })

  test('parity says when there is no front end to compare', async () => {
    expect(await platen('parity', '--front-end', `http://${LOOPBACK}:${await freePort()}`)).toEqual(result(1, /cannot be reached/))
    const elsewhere = createShell(await makeTree(), dirname(process.execPath))
    expect(await elsewhere.attempt([bin, 'parity', '--wordpress', site.wordpress.url])).toEqual(result(1, /Run "nuxt build" first/))
  })

  test('types writes the site\'s types', async () => {
    expect(await platen('types', '--out', 'shared/generated/wordpress.ts')).toEqual(result(0, /Wrote shared\/generated\/wordpress\.ts/))
    expect(await readFile(join(site.dir, 'shared/generated/wordpress.ts'), 'utf8')).toContain('platen/v1')
  })
}
