import { mkdir, mkdtemp, readFile } from 'node:fs/promises'
import { delimiter, dirname, join } from 'node:path'
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest'
import { listParts, nameOf } from '../../cli/eject/parts'
import { freePort, LOOPBACK } from '../../cli/support/ports'
import { waitForServer } from '../../cli/support/processes'
import { root } from '../../scripts/support/paths'
import { startWordPress } from '../../scripts/wordpress/embedded'
import { useBrowser, visit } from '../support/browser'
import { importsFromOutside } from './support/output'
import { createShell } from './support/shell'

const openPage = useBrowser()
const node = dirname(process.execPath)
let wordpress

beforeAll(async () => {
  const seed = ({ php }) => php(`wp_insert_post( array( 'post_title' => 'First light', 'post_content' => '<blockquote>Tea</blockquote>', 'post_status' => 'publish' ) );`)
  wordpress = await startWordPress({ dir: join(inject('scratch'), 'managers-wordpress'), frontEndUrl: '', seed })
})
afterAll(() => wordpress?.stop())

/** A new site, in a terminal that has the package manager. */
async function initWith(tool) {
  const folder = await mkdtemp(join(inject('scratch'), 'manager-'))
  await mkdir(join(folder, 'tool'))
  const outside = createShell(folder, node)
  await outside.run(['npm', 'install', '--prefix', 'tool', tool])
  await outside.run(['node', join(root, 'bin/platen.mjs'), 'init', 'site', '--wordpress', wordpress.url])

  // Yarn has a registry of its own, and would refuse to write a lockfile in CI.
  const registry = (await outside.run(['npm', 'config', 'get', 'registry', '--loglevel', 'silent'])).trim()
  const env = tool.startsWith('yarn@') ? { YARN_REGISTRY: registry } : { YARN_NPM_REGISTRY_SERVER: registry, YARN_ENABLE_IMMUTABLE_INSTALLS: 'false' }
  const dir = join(folder, 'site')
  const shell = createShell(dir, [join(folder, 'tool/node_modules/.bin'), node].join(delimiter))
  return { dir, run: (...words) => shell.run(words, env), start: (words, more) => shell.start(words, { ...env, ...more }) }
}

async function expectWorking(site, manager) {
  expect(await importsFromOutside(site.dir)).toEqual([])
  const port = await freePort()
  const url = `http://${LOOPBACK}:${port}`
  const server = site.start([manager, 'start'], { PORT: String(port), NUXT_WORDPRESS_SECRET: wordpress.secret, NUXT_WORDPRESS_TIMEOUT: '120' })
  onTestFinished(server.stop)
  await waitForServer(server, `${url}/api/health`, 'The site')
  expect((await fetch(url)).status, server.output()).toBe(200)

  const page = await openPage()
  await visit(page, url)
  await page.getByRole('main').getByRole('link', { name: 'First light' }).click()
  // The rule is in a stylesheet that ContentHtml links to.
  await expect.poll(() => page.locator('blockquote').evaluate(quote => getComputedStyle(quote).borderInlineStartStyle)).toBe('solid')
  expect(page.problems).toEqual([])
}

describe('with pnpm, which shows a site only its own dependencies', () => {
  let site
  beforeAll(async () => {
    site = await initWith('pnpm@12.30.1')
    await site.run('pnpm', 'install')
  })

  test('each template, component and layout can be ejected by the name that is listed', async () => {
    const parts = await listParts()
    const names = (await site.run('pnpm', '--silent', 'platen', 'eject')).match(/^ {2}.*/gm).flatMap(line => line.trim().split(' '))
    expect(names.sort()).toEqual(parts.map(nameOf).sort())
    await site.run('pnpm', 'platen', 'eject', ...names)
    for (const path of parts) expect(await readFile(join(site.dir, path), 'utf8'), path).not.toMatch(/['"](?:\.\.?|#platen)\//)
  })

  test('they pass the type check', () => site.run('pnpm', 'typecheck'))

  test('they build, and the site works', async () => {
    await site.run('pnpm', 'build')
    await expectWorking(site, 'pnpm')
  })
})

test.each(['@yarnpkg/cli-dist@4.18.1', 'yarn@1.22.22'])('%s installs and builds a site that works', async (tool) => {
  const site = await initWith(tool)
  await site.run('yarn', 'install')
  await site.run('yarn', 'build')
  await expectWorking(site, 'yarn')
})
